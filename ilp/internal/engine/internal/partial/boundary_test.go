package partial_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/meet"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/sweep"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// Rows and costs grow by powers of two with noise that keeps the answer, through
// every size at which a packed field, a label, a cost or a sum leaves its word.
func TestBothEnginesAtTheWordBoundary(t *testing.T) {
	decided := 0
	for seed := range enginetest.Cases(1500) {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		small := oracle.Bounded(rng, 1+rng.IntN(2), 6, 20, 3)
		rowBits, costBits := []int{0, 22 + rng.IntN(12), 48 + rng.IntN(18)}[rng.IntN(3)], []int{0, 40 + rng.IntN(30)}[rng.IntN(2)]
		m := enginetest.Model(small)
		for i, row := range m.Rows {
			side := &m.Sides[i]
			if rowBits == 0 || side.HasLo && side.HasHi {
				continue
			}
			// The noise in a row's activity is less than the added half unit.
			half := exact.One().Lsh(rowBits - 1)
			side.Lo, side.Hi = side.Lo.Lsh(rowBits).Sub(half), side.Hi.Lsh(rowBits).Add(half)
			scaleWithNoise(rng, row, rowBits)
		}
		scaleWithNoise(rng, m.Cost, costBits)
		for _, e := range []engine.Engine{sweep.New(), meet.New()} {
			o, err := enginetest.Solve(m, enginetest.Within(3e6, e))
			if errors.Is(err, engine.ErrStepAside) {
				continue
			}
			var x []*big.Int
			if o.X != nil {
				x = o.X.Big()
			}
			if err = errors.Join(err, small.Judge(x, nil, 0)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if o.Winner == e.Name {
				decided++
			}
		}
	}
	if enginetest.Few(decided, 700) {
		t.Errorf("only %d verdicts", decided)
	}
}

func scaleWithNoise(rng *rand.Rand, v exact.Vector, bits int) {
	for j := range v {
		v[j] = v[j].Lsh(bits).Add(exact.Of(rng.Int64N(1 + int64(min(bits, 2)))))
	}
}
