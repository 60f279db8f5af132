package branch

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func TestEnumerationAgreesWithExhaustiveSearch(t *testing.T) {
	shapes := enginetest.Shapes()
	shapes["rays"] = rayModel
	shapes["binary"] = func(rng *rand.Rand) oracle.Model { return oracle.Bounded(rng, 1+rng.IntN(3), 9+rng.IntN(4), 30, 1) }
	for name, generate := range shapes {
		t.Run(name, func(t *testing.T) {
			if tally := enginetest.Agree(t, 200, generate, enginetest.Within(20_000_000, NewEnumeration())); enginetest.Few(tally.Optimal, 20) {
				t.Errorf("%+v", tally)
			}
		})
	}
}

// halfSums returns dense equations over n binaries that ask for half of each row's sum,
// or, with slack set, the inequalities of a knapsack.
func halfSums(rng *rand.Rand, k, n int, slack bool) oracle.Model {
	m := oracle.Model{C: make([]int64, n), Bounds: slices.Repeat([]oracle.Range{{Hi: 1}}, n)}
	for range k {
		row, sum := make([]int64, n), int64(0)
		for j := range row {
			row[j] = rng.Int64N(100)
			if sum += row[j]; slack {
				m.C[j] -= row[j] + rng.Int64N(50)
			}
		}
		side := oracle.Range{Lo: sum / 2, Hi: sum / 2}
		if slack {
			side.Lo = -oracle.Inf
		}
		m.A, m.Sides = append(m.A, row), append(m.Sides, side)
	}
	return m
}

// The wide model has so many solutions that only a sample of its columns is quick.
func TestEnumerationSuitsDenseEquations(t *testing.T) {
	for _, c := range []struct {
		k, n  int
		slack bool
	}{{4, 30, false}, {5, 110, false}, {4, 30, true}} {
		m, e := enginetest.Model(halfSums(rand.New(rand.NewPCG(1, 6)), c.k, c.n, c.slack)), enginetest.Within(100_000_000, NewEnumeration())
		got, err := enginetest.Solve(m, engine.Engine{Name: e.Name, Solve: func(run engine.Run) error {
			if !SuitsEnumeration(run.Program()) {
				return engine.ErrStepAside
			}
			return e.Solve(run)
		}})
		if errors.Is(err, engine.ErrStepAside) != c.slack || !c.slack && (err != nil || c.n > 100 && got.X == nil) {
			t.Errorf("%+v: %v (%v)", c, got.X, err)
		}
		if c.n <= 30 && !c.slack {
			if want, err := enginetest.Solve(m, NewLattice()); err != nil || (want.X == nil) != (got.X == nil) {
				t.Errorf("%+v: %v, but the lattice engine has %v (%v)", c, got.X, want.X, err)
			}
		}
	}
}
