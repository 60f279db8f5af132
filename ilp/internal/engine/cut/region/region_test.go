package region

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func (r *Region) holds(x model.Point) bool {
	for j, b := range r.Intervals() {
		if !b.Contains(x[j]) {
			return false
		}
	}
	return true
}

// With a cutoff just above the optimum, nothing may exclude the optimum: neither the
// LP's multipliers, nor disturbed ones, nor the propagation that follows.
func TestNoMultipliersExcludeTheOptimum(t *testing.T) {
	proved, narrowed := 0, 0
	for seed := range enginetest.Cases(1500) {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		source := oracle.AnyMixed(rng)
		truth, m := source.Solve(), enginetest.MixedModel(source)
		if truth.X == nil {
			continue
		}
		var x model.Point
		for _, v := range truth.X {
			x = append(x, exact.FromRat(v))
		}
		r, _ := New(context.Background(), m, m.Bounds)
		r.SetCutoff(x.Dot(m.Cost).Add(exact.Ratio(exact.One(), exact.One().Lsh(rng.IntN(200)))))
		lp := dual.New(r.Relaxation(), func(int64) bool { return true })
		lp.Solve(1000, math.Inf(1))
		for _, noise := range []float64{0, 1e-12, 1e-3, 10} {
			y := lp.Duals(nil)
			for k := range y {
				y[k].Weight *= 1 + noise*rng.NormFloat64()
			}
			level := r.Prove(y, true)
			if level > r.Highest() || !math.IsInf(level, -1) && x.Dot(m.Cost).Less(r.Objective(level)) || r.Refutes(y) || !r.Propagate() || !r.holds(x) {
				t.Fatalf("seed %d, noise %g: level %g excludes %v from\n%v", seed, noise, level, x, source)
			}
			if !math.IsInf(level, -1) {
				proved++
			}
		}
		narrowed += min(r.Mark(), 1)
	}
	if enginetest.Few(proved, 1000) || enginetest.Few(narrowed, 100) {
		t.Errorf("%d bounds, %d narrowed regions", proved, narrowed)
	}
}

// Every entry, bound and weight is as large as the fixed-point forms allow, and one past that.
func TestSumsAtTheirLimits(t *testing.T) {
	const n = 1<<14 - 1 // the most variables that have the full reach
	for _, bits := range []int{WordBits, WordBits + 1, 200} {
		entry, reach := exact.One().Lsh(bits).Sub(exact.One()), exact.One().Lsh(53)
		m := &model.Model{
			Cost:   slices.Repeat(exact.Vector{entry}, n),
			Bounds: slices.Repeat([]model.Interval{{Lo: reach.Neg(), Hi: reach, HasLo: true, HasHi: true}}, n),
		}
		m.Rows = []model.Row{model.RowOf(m.Cost, model.Interval{HasHi: true})}
		r, _ := New(context.Background(), m, m.Bounds)
		// With the multiplier −y, the bound is (1 + y) times the least cost.
		for _, y := range []int64{0, 1, 1 << 40} {
			want := exact.Whole(entry.Mul(reach).Mul(exact.Of(-n * (1 + y))))
			got := r.Objective(r.Prove([]dual.Multiplier{{Weight: -float64(y)}}, false))
			if ratio := got.Quo(want).Float64(); want.Less(got) || ratio > 1+1e-12 {
				t.Errorf("%d bits, y = %d: the bound is %g times the right one", bits, y, ratio)
			}
		}
	}
}

// In a·x + a·y ≤ a with x = 1, y must become 0 if the row has a knapsack, and may never become less.
func TestPropagationAtTheLongestKnapsack(t *testing.T) {
	for bits := 57; bits <= 64; bits++ {
		a, binary := exact.One().Lsh(bits).Sub(exact.One()), model.Interval{Hi: exact.One(), HasLo: true, HasHi: true}
		m := &model.Model{Cost: make(exact.Vector, 2), Bounds: []model.Interval{binary, binary}}
		m.Rows = []model.Row{model.RowOf(exact.Vector{a, a}, model.Interval{Hi: a, HasHi: true})}
		r, _ := New(context.Background(), m, m.Bounds)
		if !r.Raise(Plus(0), 1) || !r.Propagate() || r.Width(1) == 0 != (bits < 60) {
			t.Errorf("%d bits: y has the width %d", bits, r.Width(1))
		}
	}
}
