package dp_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

func problem(m family.Model) ilp.Problem { return family.As[ilp.Problem](m) }

func feasibility(m family.Model) ilp.Problem {
	m.C = nil
	return problem(m)
}

func solve(ctx context.Context, p ilp.Problem, opts ...ilp.Option) (ilp.Result, error) {
	return ilp.Solve(ctx, p, append(opts, ilp.WithMethod(ilp.DP))...)
}

// middling are problems whose steps are long enough to be shared among workers.
func middling() map[string]ilp.Problem {
	return map[string]ilp.Problem{
		"k=1":    problem(family.Table(1, 1, 30, 3000)),
		"k=2":    problem(family.Table(1, 2, 30, 25)),
		"box":    problem(family.Table(1, 3, 20, 3)),
		"labels": problem(family.Canonical(1, 1, 6, 50, 19)),
		"sparse": problem(family.Member(1, 3, 8, 12, 6)),
		"bits":   feasibility(family.Member(1, 2, 8, 200, 12)),
	}
}

func TestWorkersDoNotChangeTheAnswer(t *testing.T) {
	for name, p := range middling() {
		var first string
		for _, workers := range []int{1, 2, 5} {
			r, err := solve(instances.Context(t), p, ilp.WithWorkers(workers))
			got := fmt.Sprint(r.Status, r.X, r.Stats)
			if workers == 1 {
				first = got
			}
			if err != nil || r.Stats.Engine != "dp" || got != first {
				t.Errorf("%s, %d workers: got %s, %v; want %s", name, workers, got, err, first)
			}
		}
	}
}

// countdown is a context that is cancelled by the nth look at it.
type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func (c *countdown) look() {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
}

func (c *countdown) Err() error            { c.look(); return c.Context.Err() }
func (c *countdown) Done() <-chan struct{} { c.look(); return c.Context.Done() }

// A half-filled table must never turn into a verdict.
func TestCancellationInEveryPhase(t *testing.T) {
	for name, p := range middling() {
		want, err := solve(instances.Context(t), p)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for looks := int64(1); ; looks += 1 + looks/2 {
			ctx := &countdown{}
			ctx.Context, ctx.cancel = context.WithCancel(instances.Context(t))
			ctx.left.Store(looks)
			r, err := solve(ctx, p, ilp.WithWorkers(2))
			ctx.cancel()
			if err == nil && r.Status == want.Status && fmt.Sprint(r.X) == fmt.Sprint(want.X) {
				break
			}
			if !errors.Is(err, context.Canceled) || errors.Is(err, fault.ErrInternal) || r.Status != ilp.Stopped {
				t.Fatalf("%s, cancelled at look %d: %v, %v", name, looks, r.Status, err)
			}
		}
	}
}

// At the least limit that lets a solve through, it allocates little more than that.
func TestMemoryLimit(t *testing.T) {
	for name, p := range map[string]ilp.Problem{
		"words": problem(family.Table(1, 2, 20, 40)),
		"bits":  feasibility(family.Table(1, 2, 20, 150)),
		"box":   problem(family.Table(1, 2, 20, 20)),
	} {
		for limit := int64(1 << 16); ; limit += limit / 8 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := solve(instances.Context(t), p, ilp.WithMemoryLimit(limit), ilp.WithWorkers(1))
			runtime.ReadMemStats(&after)
			if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > limit+limit/4+300<<10 {
				t.Errorf("%s: allocated %d bytes under a limit of %d", name, allocated, limit)
			}
			if err == nil {
				break
			}
			if !errors.Is(err, ilp.ErrTooLarge) || !strings.Contains(err.Error(), "k = 2 and det B") {
				t.Fatalf("%s: %v", name, err)
			}
		}
	}
}
