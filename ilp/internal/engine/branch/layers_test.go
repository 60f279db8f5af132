package branch

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	sparse "github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
)

// nearlyParallel returns a model with a planted point whose entries are all near
// 2^length. Its region is thin in some directions and very long in the others, so
// better solutions come in tiny steps.
func nearlyParallel(rng *rand.Rand, length int) (m *enginetest.Dense, planted exact.Vector) {
	n := 5 + rng.IntN(4)
	draw := func() exact.Vector {
		v := make(exact.Vector, n)
		for j := range v {
			if rng.IntN(6) > 0 {
				v[j] = exact.One().Lsh(length).Add(exact.Of(rng.Int64N(200) - 100))
			}
		}
		return v
	}
	m = &enginetest.Dense{Cost: draw()}
	for range n {
		planted, m.Bounds = append(planted, exact.Of(rng.Int64N(1<<40))), append(m.Bounds, sparse.Interval{HasLo: true})
	}
	for i := range 2 + rng.IntN(4) {
		row := draw()
		value := row.Dot(planted)
		m.Rows, m.Sides = append(m.Rows, row), append(m.Sides, sparse.Interval{Lo: value, Hi: value, HasLo: i%3 != 2, HasHi: i%3 != 1})
	}
	return m, planted
}

func TestImprovementsNarrowTheLayers(t *testing.T) {
	const work = 150_000_000
	for seed := range enginetest.Cases(20) {
		m, planted := nearlyParallel(rand.New(rand.NewPCG(uint64(seed), 5)), 20+seed%3*22)
		first, err := enginetest.Solve(m, enginetest.Within(work, NewLattice()))
		if err != nil || first.X == nil || planted.Dot(m.Cost).Less(*first.Objective) {
			t.Fatalf("seed %d: got %v (%v)", seed, first.Objective, err)
		}
		if second, err := enginetest.Solve(m, layered()); err != nil || !second.Objective.Equal(*first.Objective) {
			t.Fatalf("seed %d: %v, and %v (%v) without the tree search", seed, first.Objective, second.Objective, err)
		}
	}
}

// extreme returns family.Extreme's model for a seed that gives it an objective.
func extreme(seed uint64) *enginetest.Dense {
	drawn := family.Extreme(seed)
	vector := func(v []*big.Int) (out exact.Vector) {
		for _, a := range v {
			out = append(out, exact.FromBig(a))
		}
		return out
	}
	m := &enginetest.Dense{Cost: vector(drawn.C)}
	if !drawn.Minimize {
		m.Cost.Negate()
	}
	for i, b := range vector(drawn.B) {
		side := sparse.Interval{Lo: b, Hi: b, HasLo: drawn.Rel[i] != family.Le, HasHi: drawn.Rel[i] != family.Ge}
		m.Rows, m.Sides = append(m.Rows, vector(drawn.A[i])), append(m.Sides, side)
	}
	for _, b := range drawn.Bounds {
		ends := vector([]*big.Int{cmp.Or(b.Lo, new(big.Int)), cmp.Or(b.Hi, new(big.Int))})
		m.Bounds = append(m.Bounds, sparse.Interval{Lo: ends[0], Hi: ends[1], HasLo: b.Lo != nil, HasHi: b.Hi != nil})
	}
	return m
}

// Each model takes far more work if its cause of slowness is not dealt with.
func TestExtremeNumbersTakeLittleWork(t *testing.T) {
	for _, c := range []struct {
		cause string
		seed  uint64
		work  int64
	}{
		{"floats cannot tell the costs apart", 27540, 5e6},
		{"the tree outlives its basis", 14059, 80e6},
		{"the tree falls back on exact LPs", 10835, 25e6},
		{"wide coordinates need no split", 16647, 35e6},
		{"outer layers have shrunk", 19796, 75e6},
	} {
		m := extreme(c.seed)
		first, err := enginetest.Solve(m, enginetest.Within(c.work, NewLattice()))
		if err != nil || first.X == nil {
			t.Errorf("%s: got %v (%v)", c.cause, first.Objective, err)
		} else if second, err := enginetest.Solve(m, layered()); err != nil || !second.Objective.Equal(*first.Objective) {
			t.Errorf("%s: %v, and %v (%v) without the tree search", c.cause, first.Objective, second.Objective, err)
		}
	}
}
