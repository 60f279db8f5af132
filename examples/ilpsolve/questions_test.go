package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/komlos-ilp/komlos/internal/testkit/family"
)

const smallKnapsack = "max 3 x + 2 y\nst\nroom: 2 x + 3 y <= 5\ngen x y\nend"

func TestSolutionsFlag(t *testing.T) {
	for count, want := range map[string]string{"0": "6 5 3 2 0", "2": "6 5", "9": "6 5 3 2 0"} {
		code, out, errs := execute(t, smallKnapsack, "-json", "-solutions", count)
		var objectives []string
		for _, line := range strings.Split(strings.TrimSpace(out), "\n") {
			objectives = append(objectives, parse(t, line).Objective)
		}
		if got := strings.Join(objectives, " "); code != exitVerdict || got != want {
			t.Errorf("-solutions %s: code %d, objectives %q, want %q: %s", count, code, got, want, errs)
		}
	}
	if _, out, _ := execute(t, smallKnapsack, "-solutions", "2"); !strings.HasSuffix(out, "solution   2\nobjective  5\n\nx  1\ny  1\n\n") {
		t.Errorf("the text is %q", out)
	}
	if code, out, _ := execute(t, "min x\nst 2 x = 1\ngen x\nend", "-json", "-solutions", "0"); code != exitVerdict || parse(t, out).Status != "infeasible" {
		t.Errorf("no solution gives code %d and %q", code, out)
	}
	code, out, _ := execute(t, "min x\nst x + y >= 1\ngen x y\nend", "-json", "-solutions", "0", "-timeout", "30ms")
	if lines := strings.Split(strings.TrimSpace(out), "\n"); code != exitStopped || parse(t, lines[len(lines)-1]).Status != "stopped" {
		t.Errorf("an endless list gives code %d and %d lines", code, len(lines))
	}
}

func TestConflictFlag(t *testing.T) {
	const model = "min x\nst\nlow: x + y >= 5\nidle: x - y <= 9\nhigh: x + 2 y <= 4\ngen x\nend"
	code, out, _ := execute(t, model, "-json", "-conflict")
	var got struct{ Conflict []string }
	if err := json.Unmarshal([]byte(out), &got); err != nil || code != exitVerdict || !cmp.Equal(got.Conflict, []string{"low", "high"}) {
		t.Errorf("code %d and %q", code, out)
	}
	if _, out, _ := execute(t, model, "-conflict"); !strings.HasSuffix(out, "one of them:\nlow\nhigh\n") {
		t.Errorf("the text is %q", out)
	}
	if _, out, _ := execute(t, smallKnapsack, "-json", "-conflict"); parse(t, out).Objective != "6" || strings.Contains(out, "conflict") {
		t.Errorf("a feasible model gives %q", out)
	}
}

func TestARunGoesOnFromTheFileOfAnother(t *testing.T) {
	path := filepath.Join(t.TempDir(), "best.sol")
	model := string(family.MultiKnapsack(1, 10, 250, 1000, 50).LP())
	code, out, errs := execute(t, model, "-json", "-gap", "1%", "-write", path)
	first := parse(t, out)
	if code != exitVerdict || first.Status != "within-gap" || first.Bound == "" {
		t.Fatalf("code %d, %q, %q", code, out, errs)
	}
	// So wide a gap is met by the start itself, or by any better point.
	_, out, errs = execute(t, model, "-json", "-gap", "1000", "-start", path, "-write", path)
	if second := parse(t, out); len(second.Objective) != len(first.Objective) || second.Objective < first.Objective {
		t.Errorf("from %s it went to %q: %s", first.Objective, out, errs)
	}
}

func TestSolutionFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.sol")
	const model = "min 0 x + 0 y + 0 #z\nst\nroom: x + 3 y + #z <= 12\ngen x\nend"
	const written = "# Objective value = 0\nx 10\ny 1/3\n\"#z\" 0.25\n"
	for text, want := range map[string]string{
		written: written,
		"solution status: optimal\r\nobjective value: 0\r\n=obj= 0\r\n\r\n\"#z\"\t25e-2 (obj:0)\r\nx +010\ny 010/030": written,
		"":            "# Objective value = 0\nx 0\ny 0\n\"#z\" 0\n",
		"x 13":        `the start breaks row "room"`,
		"x 0.5":       `the start is fractional at "x"`,
		"x 1\nw 1":    `line 2: the model has no variable "w"`,
		"x 1\nx 1":    `line 2: "x" has a second value`,
		"x":           "line 1: want a name and a number",
		"x 1e9999999": "line 1: want a name and a number",
		"x 1/0":       `line 1: the value of "x" is out of range`,
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		code, out, errs := execute(t, model, "-start", path, "-write", path)
		if got, _ := os.ReadFile(path); want[0] == '#' && (code != exitVerdict || string(got) != want) {
			t.Errorf("%q became %q: %s", text, got, errs)
		} else if want[0] != '#' && (code != exitBadInput || out != "" || !strings.Contains(errs, want) || string(got) != text) {
			t.Errorf("%q gives code %d and %q, want %q", text, code, errs, want)
		}
	}
}

func TestBadQuestions(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing", "x.sol")
	for want, args := range map[string][]string{
		"-solutions excludes": {"-solutions", "1", "-gap", "0.1"},
		"or 0 for all":        {"-solutions", "-1"},
		"as in 0.01 or 1%":    {"-gap", "-1"},
		"-write: ":            {"-write", missing},
		"-start: ":            {"-start", missing},
	} {
		if code, out, errs := execute(t, smallKnapsack, args...); code != exitBadInput || out != "" || !strings.Contains(errs, want) {
			t.Errorf("%v: code %d, %q, want %q", args, code, errs, want)
		}
	}
	if code, _, errs := execute(t, "max x\nst x >= 1\ngen x\nend", "-solutions", "1"); code != exitBadInput || !strings.Contains(errs, "unbounded") {
		t.Errorf("an unbounded list gives code %d and %q", code, errs)
	}
}
