package lll

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// searched runs one whole search on the rows as they are, which must be reduced.
func searched(t *testing.T, rows exact.Matrix, target exact.Vector, reach float64) exact.Int {
	t.Helper()
	q := query{rows: rows, width: rows.Width(), scale: exact.One(), reach: reach, nodes: math.MaxInt64}
	var err error
	if q.g, err = Orthogonalise(context.Background(), rows, q.width); err != nil {
		t.Fatal(err)
	}
	if target == nil {
		q.searchShortest()
	} else {
		offset := make(exact.Vector, q.width)
		offset.AddScaled(exact.Of(-1), target)
		q.searchClosest(offset, len(rows), math.Inf(1))
	}
	return q.length
}

// descend returns the least ‖v − Σ xᵢ·rows[i]‖² below limit for triangular rows, or
// limit. It tries every xᵢ that fits, in integers. Zero counts only if allowed.
func descend(rows exact.Matrix, v exact.Vector, limit int64, zero bool) int64 {
	i := len(rows) - 1
	if i < 0 {
		if zero {
			return 0
		}
		return limit
	}
	middle := v[i].FloorDiv(rows[i][i])
	for _, step := range []int64{-1, 1} {
		for x := middle.Add(exact.Of(max(step, 0))); ; x = x.Add(exact.Of(step)) {
			w := append(exact.Vector(nil), v...)
			w.AddScaled(x.Neg(), rows[i])
			gap, _ := w[i].Int64()
			if gap*gap >= limit {
				break
			}
			limit = gap*gap + descend(rows[:i], w, limit-gap*gap, zero || !x.IsZero())
		}
	}
	return limit
}

// The diagonals fall as fast as a reduced basis allows, so the answer is seldom the
// first guess. A reach of 1 sends many subtrees through the exact restart.
func TestSearchMatchesExhaustiveSearchAtAnyReach(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 8))
		n := 1 + rng.IntN(10)
		rows, target, diagonal := exact.NewMatrix(n, n), make(exact.Vector, n), int64(2000)
		for i, row := range rows {
			for j := range i {
				d, _ := rows[j][j].Int64()
				if row[j] = exact.Of(rng.Int64N(d) - d/2); j == i-1 {
					row[j] = exact.Of(d / 2)
				}
			}
			row[i], target[i], diagonal = exact.Of(diagonal), exact.Of(rng.Int64N(9999)), diagonal*7/8
		}
		shortest, closest := descend(rows, make(exact.Vector, n), 2001*2001, false), descend(rows, target, 1<<23, true)
		for _, reach := range []float64{1, defaultReach} {
			if got := searched(t, rows, nil, reach); !got.Equal(exact.Of(shortest)) {
				t.Fatalf("seed %d, reach %g: the shortest has %v, want %d", seed, reach, got, shortest)
			}
			if got := searched(t, rows, target, reach); !got.Equal(exact.Of(closest)) {
				t.Fatalf("seed %d, reach %g: the closest has %v, want %d", seed, reach, got, closest)
			}
		}
	}
}

// With every μ at −7/15, the second choice at the last level makes the coefficients
// grow from level to level, to beyond 2⁵³. The target lies right below that vector.
func TestCoefficientsMayOutgrowFloats(t *testing.T) {
	const n = 112
	rows, target := exact.NewMatrix(n, n), make(exact.Vector, n)
	for i, row := range rows {
		for j := range i {
			row[j] = exact.Of(-7).Lsh(j / 3)
		}
		row[i] = exact.Of(15).Lsh(i / 3)
	}
	x := exact.One()
	target.AddScaled(x, rows[n-1])
	for i := n - 2; i >= 0; i-- {
		x = target[i].Neg().CeilDiv(rows[i][i])
		target.AddScaled(x, rows[i])
	}
	if x.BitLen() <= 53 {
		t.Fatalf("the largest coefficient has only %d bits", x.BitLen())
	}
	half := rows[n-1][n-1].Rsh(1)
	target[n-1] = half
	if got := searched(t, rows, target, defaultReach); !got.Equal(half.Mul(half)) {
		t.Errorf("got %v, want %v²", got, half)
	}
}
