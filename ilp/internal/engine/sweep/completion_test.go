package sweep

import (
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// capped is a run with a ceiling of its own.
type capped struct {
	engine.Run
	ceiling exact.Int
}

func (r capped) Ceiling() exact.Int { return r.ceiling }

// With the optimum as the goal, and no greedy completion to make up for a lost
// state, a sweep that every table prunes must still end at the optimum.
func TestCompletionsKeepTheOptimum(t *testing.T) {
	var seed, dropped int
	probe := engine.Engine{Name: "probe", Solve: func(run engine.Run) error {
		p, err := firstPass(run, 1<<(seed%12))
		if err != nil || len(p.pieces) == 0 {
			return engine.ErrStepAside
		}
		plain := textbook{capacity: p.capacity}
		for _, piece := range p.pieces {
			plain.weights, plain.profits, plain.counts = append(plain.weights, piece.Weight), append(plain.profits, -piece.Value), append(plain.counts, 1)
		}
		optimum := -plain.optimum()
		p.run = capped{run, p.knapsack.cost(p.value + optimum)}
		for _, step := range []func() error{p.rank, p.tabulate, p.restart} {
			if err := step(); err != nil {
				return err
			}
		}
		for place, piece := range p.pieces {
			table, _ := p.table(place)
			dropped += p.list.Len()
			err := p.list.Keep(1, func() pareto.Filter {
				return func(states []pareto.State) []pareto.State {
					return slices.DeleteFunc(states, func(s pareto.State) bool {
						least, fits := table.fit(s)
						return !fits || least > optimum
					})
				}
			})
			if dropped -= p.list.Len(); err == nil {
				err = p.add(piece)
			}
			if err != nil {
				return err
			}
		}
		if best, found := p.list.Best(0); !found || best.Value != optimum {
			t.Errorf("seed %d: the sweep ends at %+v, want a value of %d", seed, best, optimum)
		}
		return engine.ErrStepAside
	}}
	for seed = range enginetest.Cases(200) {
		clustered(seed).check(t, 0, probe)
	}
	if dropped < 1000 {
		t.Errorf("the tables dropped only %d states", dropped)
	}
}
