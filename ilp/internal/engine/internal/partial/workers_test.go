package partial_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/meet"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/sweep"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// planted returns a subset-sum problem with a known optimum, which only the whole lists show.
func planted(n int) (_ *enginetest.Dense, optimum exact.Int) {
	rng := rand.New(rand.NewPCG(uint64(n), 4))
	m := &enginetest.Dense{Rows: exact.Matrix{nil}}
	for j := range n {
		weight := exact.Of(1<<44 + rng.Int64N(1<<44))
		m.Rows[0], m.Cost = append(m.Rows[0], weight), append(m.Cost, weight.Neg())
		m.Bounds = append(m.Bounds, model.Interval{HasLo: true, Hi: exact.One(), HasHi: true})
		if j%2 == 1 {
			optimum = optimum.Sub(weight)
		}
	}
	m.Sides = []model.Interval{{Hi: optimum.Neg(), HasHi: true}}
	return m, optimum
}

func TestLongListsGiveTheSameForAnyWorkers(t *testing.T) {
	for _, c := range []struct {
		engine engine.Engine
		items  int
	}{{sweep.New(), 21}, {sweep.NewHeaviestFirst(), 26}, {meet.New(), 36}} {
		m, optimum := planted(c.items)
		config := enginetest.Config(c.engine)
		var first enginetest.Outcome
		for _, config.Workers = range []int{1, 3} {
			o, err := enginetest.SolveWith(context.Background(), m, config)
			if err != nil || !o.Objective.Equal(optimum) {
				t.Fatalf("%s on %d workers: got %v, %v; want %v", c.engine.Name, config.Workers, o.Objective, err, optimum)
			}
			if config.Workers == 1 {
				first = o
			} else if !o.X.Equal(first.X) || o.Stats.Work != first.Stats.Work || o.Stats.States != first.Stats.States {
				t.Errorf("%s: %+v on one worker, and %+v on three", c.engine.Name, first, o)
			}
		}
		if first.Stats.States < 250_000 {
			t.Errorf("%s: %d states are too few to share", c.engine.Name, first.Stats.States)
		}
	}
}
