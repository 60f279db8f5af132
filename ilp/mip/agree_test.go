package mip_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// solveJudged solves within so many looks at the context, has the oracle judge the
// result and every report of progress, and returns the number of looks.
func (c *trial) solveJudged(polls int64) (mip.Result, int64, error) {
	ctx := enginetest.NewFuse(polls)
	defer ctx.Cancel()
	var wrongReports error
	r, err := c.model.Solve(ctx, mip.WithProgress(func(p mip.Progress) {
		wrongReports = errors.Join(wrongReports, c.Judge(c.truth, oracle.Claim{Objective: c.cost(p.Objective), Bound: c.cost(p.Bound)}))
	}))
	if (err == nil) == (r.Status == ilp.Stopped) {
		return r, 0, errors.Join(errors.New("a solve must end with either a verdict or an error"), err)
	}
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	return r, ctx.Polls(), errors.Join(err, wrongReports, c.judge(r))
}

func TestMixedModelsAgreeWithEnumeration(t *testing.T) {
	for _, shape := range oracle.MixedShapes() {
		t.Run(shape.Name, func(t *testing.T) {
			cases, complete, winners := enginetest.Cases(80), 0, map[string]int{}
			for seed := range cases {
				c := newTrial(seed, shape.Generate)
				r, _, err := c.solveJudged(math.MaxInt64)
				if err == nil {
					err = proves(instances.Context(t), &c.model, r)
				}
				if err != nil {
					t.Fatalf("seed %d: %v%s: %v", seed, c.Mixed, r.Stats.Engine, err)
				}
				if winners[r.Stats.Engine]++; c.truth.Complete {
					complete++
				}
			}
			if t.Logf("%d of %d enumerated in full; verdicts by %v", complete, cases, winners); 5*complete < 4*cases {
				t.Error("the oracle leaves too many models open")
			}
		})
	}
}

func TestStoppingAtAnyPollLeavesASoundResult(t *testing.T) {
	stops := 0
	for seed := range enginetest.Cases(60) {
		c := newTrial(seed, oracle.AnyMixed)
		_, all, err := c.solveJudged(math.MaxInt64)
		for polls := int64(0); err == nil && polls < all; polls += 1 + all/60 {
			var r mip.Result
			if r, _, err = c.solveJudged(polls); r.Status == ilp.Stopped {
				stops++
			}
		}
		if err != nil {
			t.Fatalf("seed %d: %v%v", seed, c.Mixed, err)
		}
	}
	if enginetest.Few(stops, 600) {
		t.Errorf("only %d solves were stopped", stops)
	}
}
