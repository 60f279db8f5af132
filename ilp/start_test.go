package ilp_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

func TestAStartChangesNoVerdict(t *testing.T) {
	started := 0
	for seed := range enginetest.Cases(1000) {
		m := mixedModel(seeded(seed))
		p := problemOf(m)
		opposite := p
		opposite.Minimize = false
		start := mustSolve(t, opposite).X
		if start != nil {
			started++
		}
		r := mustSolve(t, p, ilp.WithStart(start))
		if err := m.Judge(r.X, r.Ray, enginetest.Reach); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if enginetest.Few(started, 300) {
		t.Errorf("only %d models had a start", started)
	}
}

func TestAStoppedSolveKeepsItsStart(t *testing.T) {
	p := longKnapsack()
	best := mustSolve(t, p)
	for polls := int64(0); polls < 200; polls += 1 + polls/4 {
		ctx := enginetest.NewFuse(polls)
		r, err := ilp.Solve(ctx, p, ilp.WithStart(best.X))
		if ctx.Cancel(); err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		if !cmp.Equal(r.Objective, best.Objective, byValue) {
			t.Fatalf("after %d polls the objective is %v, want %v", polls, r.Objective, best.Objective)
		}
	}
}

func TestBadStartsAndGapsAreNamed(t *testing.T) {
	p := ilp.New([][]int{{1, 1}, {1, -1}}, []int{4, 0}, []int{1, 2})
	for want, option := range map[string]ilp.Option{
		"the start breaks row 1":                  ilp.WithStart(ints(3, 1)),
		"the start breaks the bounds of column 1": ilp.WithStart(ints(5, -1)),
		"the start has 1 ":                        ilp.WithStart(ints(2)),
		"the start has a nil":                     ilp.WithStart([]*big.Int{nil, nil}),
		"the gap is nil":                          ilp.WithGap(nil),
		"the gap is -1/2":                         ilp.WithGap(big.NewRat(-1, 2)),
	} {
		if _, err := ilp.Solve(instances.Context(t), p, option); !errors.Is(err, ilp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAGapEnclosesTheOptimum(t *testing.T) {
	early := 0
	for seed := range enginetest.Cases(60) {
		p, gap := mediumProblem(seed), big.NewRat(int64(seed%4), 20)
		best, r := mustSolve(t, p), mustSolve(t, p, ilp.WithGap(gap), ilp.WithWorkers(1))
		if other := mustSolve(t, p, ilp.WithGap(gap), ilp.WithWorkers(3)); !cmp.Equal(r, other, byValue) {
			t.Fatalf("seed %d: the workers change the result: %s", seed, cmp.Diff(r, other, byValue))
		}
		if r.Status != ilp.WithinGap {
			if r.Status != best.Status || r.Status == ilp.Optimal && r.Objective.Cmp(best.Objective) != 0 {
				t.Fatalf("seed %d: got %+v, want %+v", seed, r, best)
			}
			continue
		}
		early++
		distance := new(big.Int).Sub(r.Objective, r.Bound)
		if reached := new(big.Rat).SetFrac(distance, r.Objective); gap.Sign() == 0 || reached.Abs(reached).Cmp(gap) > 0 ||
			r.Objective.Cmp(best.Objective)*r.Bound.Cmp(best.Objective) > 0 || ilp.Verify(p, r) != nil {
			t.Fatalf("seed %d: %v and %v for the optimum %v and the gap %v", seed, r.Objective, r.Bound, best.Objective, gap)
		}
		if r.Bound = nil; ilp.Verify(p, r) == nil || ilp.Verify(p, ilp.Result{Status: ilp.WithinGap, Bound: best.Bound}) == nil {
			t.Fatal("Verify accepts a gap without a bound or a point")
		}
	}
	if enginetest.Few(early, 3) {
		t.Errorf("only %d solves ended within their gap", early)
	}
}
