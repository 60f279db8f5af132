package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/komlos-ilp/komlos/internal/testkit/family"
)

func TestAProofIsWrittenAndChecked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for _, c := range [][3]string{
		{"min x\nst 6 x + 9 y + 20 z = 43\ngen x y z\nend", "infeasible", ""},
		{"max 0.5 x + y + 10\nst x + 3 y <= 3.5\ngen x\nend", "optimal", "35/3"},
		{smallKnapsack, "optimal", "6"},
	} {
		if code, out, errs := execute(t, c[0], "-json", "-proof", path); code != exitVerdict || !strings.Contains(out, `"proof":"written"`) {
			t.Fatalf("code %d, %q, %q", code, out, errs)
		}
		code, out, errs := execute(t, c[0], "-json", "-check", path)
		if got := parse(t, out); code != exitVerdict || got.Status != c[1] || got.Objective != c[2] || !strings.Contains(out, `"proof":"accepted"`) {
			t.Errorf("code %d, %q, %q", code, out, errs)
		}
	}
	code, out, errs := execute(t, strings.Replace(smallKnapsack, "<= 5", "<= 6", 1), "-check", path)
	if code != exitBadInput || out != "" || !strings.Contains(errs, "line 12: constraint 2 is not in the model") {
		t.Errorf("another model gives code %d, %q, %q", code, out, errs)
	}
	if code, _, errs := execute(t, smallKnapsack, "-check", path, "-proof", path); code != exitBadInput || !strings.Contains(errs, "-check excludes") {
		t.Errorf("both flags give code %d and %q", code, errs)
	}
}

func TestAMissingProofLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "proof.vipr")
	for status, model := range map[string]string{"unbounded": "max x\nst x >= 1\ngen x\nend", "stopped": string(family.MarketSplit(1, 12, false).LP())} {
		timeout := map[string]string{"unbounded": "1m", "stopped": "50ms"}[status]
		code, out, _ := execute(t, model, "-json", "-timeout", timeout, "-proof", path)
		if got := parse(t, out); code != exitStopped || got.Status != status || got.Reason == "" {
			t.Errorf("code %d and %q", code, out)
		}
	}
	partial := proofFile{path: path}
	if _, err := partial.Write([]byte("VER 1.0")); err != nil || partial.finish(false) != nil {
		t.Error(err)
	}
	if files, err := os.ReadDir(folder); err != nil || len(files) > 0 {
		t.Errorf("the folder holds %v: %v", files, err)
	}
}
