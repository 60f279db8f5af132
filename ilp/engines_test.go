package ilp_test

import (
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// reduced reports a verdict that needed no engine.
func reduced(r ilp.Result) bool { return r.Stats.Engine == "lp" || r.Stats.Engine == "presolve" }

// crossCheck runs every engine alone, the dynamic program among them, against
// the verdict of Auto. An engine that stops must still have a sound bound.
func crossCheck(t *testing.T, seed int, p ilp.Problem, want ilp.Result, work int64, decided map[int]int) {
	t.Helper()
	results, err := ilp.SolveByEach(instances.Context(t), p, work)
	if err != nil {
		t.Fatal(err)
	}
	for engine, got := range results {
		err := ilp.Verify(p, got)
		if err == nil && got.Bound != nil && want.X != nil {
			err = ilp.Verify(p, ilp.Result{X: want.X, Objective: want.Objective, Bound: got.Bound})
		}
		if err == nil && got.X != nil && want.Bound != nil {
			err = ilp.Verify(p, ilp.Result{X: got.X, Objective: got.Objective, Bound: want.Bound})
		}
		if err != nil || got.Status != ilp.Stopped && got.Status != want.Status {
			t.Fatalf("seed %d: engine %d gives %v %v, Auto %v %v: %v", seed, engine, got.Status, got.Objective, want.Status, want.Objective, err)
		}
		count := decided[engine]
		if got.Status != ilp.Stopped && !reduced(got) {
			count++
		}
		decided[engine] = count
	}
}

func requireEach(t *testing.T, decided map[int]int, least int) {
	t.Helper()
	t.Logf("verdicts by engine: %v", decided)
	for engine, count := range decided {
		if enginetest.Few(count, least) {
			t.Errorf("engine %d reached only %d verdicts", engine, count)
		}
	}
}

func TestEnginesAgreeWithExhaustiveSearch(t *testing.T) {
	seen, decided := map[ilp.Status]int{}, map[int]int{}
	for seed := range enginetest.Cases(5000) {
		m := mixedModel(seeded(seed))
		p := problemOf(m)
		r := mustProve(t, p)
		if err := m.Judge(r.X, r.Ray, enginetest.Reach); err != nil {
			t.Fatalf("seed %d: %+v: %s: %v", seed, m, r.Stats.Engine, err)
		}
		if seen[r.Status]++; !reduced(r) {
			crossCheck(t, seed, p, r, 3e6, decided)
		}
	}
	requireEach(t, decided, 200)
	if enginetest.Few(min(seen[ilp.Optimal], seen[ilp.Infeasible], seen[ilp.Unbounded]), 150) {
		t.Errorf("a status is rare: %v", seen)
	}
}

func TestEnginesAgreeOnMediumProblems(t *testing.T) {
	decided := map[int]int{}
	for seed := range enginetest.Cases(150) {
		p := spelledOut(mediumProblem(seed))
		if seed%7 == 0 {
			blurCosts(seeded(seed), &p)
		}
		crossCheck(t, seed, p, mustProve(t, p), 2e7, decided)
	}
	requireEach(t, decided, 15)
}
