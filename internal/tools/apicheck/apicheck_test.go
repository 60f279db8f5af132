package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// sample is a small module, as the text of each file.
var sample = map[string]string{
	"go.mod": "module example.com/m\n\ngo 1.23\n",
	"ilp/ilp.go": `package ilp
import "example.com/m/internal/deep"
const Limit, Share, Huge, Tiny = 3, 0.5, 1e308, 1e-5000
type Bound struct{ Lo, Hi int }
type Result struct{ Value deep.Number; secret int }
func (Result) Good() bool { return true }
type Status struct{ Code int }
type Option func(*settings)
type settings struct{ Workers int }
type Expr interface{ Twice() Expr; scale(deep.Factor) }
func Solve(b Bound, opts ...Option) (s Status) { return }
func First[T ~int | ~int32](v []T) T { return v[0] }
`,
	"internal/deep/deep.go": `package deep
type Number struct{}
func (Number) Sign() int { return 0 }
type Status struct{ Code int }
type Renumbered struct{ Code uint }
type Factor struct{ Num int }
func Helper() {}
`,
}

// listSample lists the sample module with one piece of text replaced.
func listSample(t *testing.T, from, to string) (module, string) {
	t.Helper()
	folder, replaced := t.TempDir(), false
	for name, text := range sample {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(strings.Replace(text, from, to, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		replaced = replaced || strings.Contains(text, from)
	}
	m := openModule(folder)
	listing, err := m.list()
	if err != nil || !replaced {
		t.Fatalf("replaced %v, error %v", replaced, err)
	}
	return m, listing
}

func TestChanges(t *testing.T) {
	_, original := listSample(t, "", "")
	for _, c := range []struct{ from, to, broken string }{
		{"secret int", "More string", ""},
		{"func Helper() {}", "", ""},
		{"func(*settings)", "func(*deep.Status)", ""},
		{"type Status struct{ Code int }\ntype Option", "type Status = deep.Status\ntype Option", ""},
		{"type Status struct{ Code int }\ntype Option", "type Status = deep.Renumbered\ntype Option", "Code"},
		{"func Solve(b Bound, ", "func Solve(", "Ilp_Solve"},
		{"Factor struct{ Num int }", "Factor struct{}", ""},
		{"Twice() Expr;", "Twice() Expr; Thrice() Expr;", ""},
		{"Twice() Expr;", "", "Twice"},
		{"Good()", "Fine()", "Good: removed"},
		{"Sign() int", "Sign() int8", "Sign"},
		{"3, 0.5", "3, 0.25", "Ilp_Share"},
		{"~int | ~int32", "any", ""},
		{"~int | ~int32", "~int", "Ilp_First"},
		{"secret int", "secret []int", "comparable"},
		{"Lo, Hi int", "Lo, Hi, Step int", "without keys"},
		{"Lo, Hi int", "Lo, Hi, step int", "without keys"},
		{"Lo, Hi int", "Hi, Lo int", "without keys"},
	} {
		m, changed := listSample(t, c.from, c.to)
		breaks, err := m.compare(original, changed, unkeyed)
		if report := strings.Join(breaks, "\n"); err != nil || (report == "") != (c.broken == "") || !strings.Contains(report, c.broken) {
			t.Errorf("%q for %q: got %q and %v, want %q", c.to, c.from, report, err, c.broken)
		}
	}
}
