// Package hostbuild builds ilpsolve for the tests that run it as a process.
package hostbuild

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const ilpsolve = "github.com/komlos-ilp/komlos/examples/ilpsolve"

// Ilpsolve builds the command into a folder of the test's, and returns its path.
// It builds for the machine that the go command runs on, because a test under an
// emulator cannot start a program of its own architecture. The test is skipped
// if there is no go command, and under -short, which is for runs whose architecture,
// tags or race detector the command would not share.
func Ilpsolve(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("-short builds no program")
	}
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	// The cache of test results notices a change only in what the test itself
	// has opened, and the compiler's reading does not count.
	folders := runGo(t, "list", "-deps", "-f", "{{if not .Standard}}{{.Dir}}{{end}}", ilpsolve)
	for _, folder := range strings.Split(folders, "\n") {
		if _, err := os.ReadDir(folder); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "ilpsolve.exe")
	runGo(t, "build", "-o", path, ilpsolve)
	return path
}

func runGo(t testing.TB, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=", "GOARCH="), &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(out))
}
