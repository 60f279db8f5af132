package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Go's disassembler knows the instructions that its assembler lacks.
func TestEncodingsDisassembleToTheirComments(t *testing.T) {
	words := regexp.MustCompile(`WORD \$0x(\w+) // (.*)`).FindAllStringSubmatch(generate().assembly.String(), -1)
	source := "TEXT ·words(SB), $0\n"
	for _, word := range words {
		source += word[0] + "\n"
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "words.s"), []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	tool := func(arch string, args ...string) string {
		command := exec.Command("go", append([]string{"tool"}, args...)...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOARCH="+arch)
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
		return string(out)
	}
	tool("arm64", "asm", "-p", "words", "words.s")
	decoded := map[string]string{}
	for _, line := range regexp.MustCompile(`\s([0-9a-f]{8})\s.*// (.*)`).FindAllStringSubmatch(tool("", "objdump", "-gnu", "words.o"), -1) {
		decoded[line[1]] = strings.TrimSpace(line[2])
	}
	for _, word := range words {
		if decoded[word[1]] != word[2] {
			t.Errorf("%s is %q, not %q", word[1], decoded[word[1]], word[2])
		}
	}
	if len(words) == 0 {
		t.Error("the assembly has no encoded instruction")
	}
}
