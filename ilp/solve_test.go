package ilp_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func TestSmallProblems(t *testing.T) {
	type row = []int64
	free, le, ge := ilp.Bound{}, ilp.Le, ilp.Ge
	between := func(lo, hi int64) ilp.Bound { return ilp.Bound{Lo: big.NewInt(lo), Hi: big.NewInt(hi)} }
	for _, c := range []struct {
		name      string
		a         []row
		b, c      row
		rel       []ilp.Relation
		bounds    []ilp.Bound
		status    ilp.Status
		objective int64
		certified bool
	}{
		{name: "nothing at all", status: ilp.Optimal},
		{name: "no rows", c: row{-1, 0}, status: ilp.Optimal},
		{name: "no rows, unbounded", c: row{-1, 2}, status: ilp.Unbounded},
		{name: "no rows, free", c: row{-1}, bounds: []ilp.Bound{free}, status: ilp.Unbounded},
		{name: "no rows, bounds alone", bounds: []ilp.Bound{between(3, 5), free}, status: ilp.Optimal},
		{name: "no columns", a: []row{{}}, b: row{0}, status: ilp.Optimal},
		{name: "no columns, infeasible", a: []row{{}}, b: row{1}, status: ilp.Infeasible, certified: true},
		{name: "zero right-hand side", a: []row{{2, -3}}, b: row{0}, c: row{-1, -1}, status: ilp.Optimal},
		{name: "zero matrix", a: []row{{0, 0}}, b: row{0}, c: row{-1, -1}, status: ilp.Optimal},
		{name: "zero column with profit", a: []row{{3, 5, 0}}, b: row{8}, c: row{0, 0, 1}, status: ilp.Unbounded},
		{name: "repeated columns", a: []row{{3, 3, 5}}, b: row{14}, c: row{1, 2, 1}, status: ilp.Optimal, objective: 7},
		{name: "dependent rows", a: []row{{3, 5, 1}, {1, 1, 2}, {4, 6, 3}}, b: row{9, 4, 13}, c: row{1, 1, 1}, status: ilp.Optimal, objective: 3},
		{name: "contradictory rows", a: []row{{1, 2}, {2, 4}}, b: row{3, 8}, status: ilp.Infeasible, certified: true},
		{name: "parity", a: []row{{2, -4}}, b: row{7}, status: ilp.Infeasible, certified: true},
		{name: "outside the cone", a: []row{{1, 2}, {2, 1}}, b: row{9, 0}, status: ilp.Infeasible, certified: true},
		{name: "Frobenius number", a: []row{{6, 9, 20}}, b: row{43}, status: ilp.Infeasible},
		{name: "one past it", a: []row{{6, 9, 20}}, b: row{44}, status: ilp.Optimal},
		{name: "unbounded LP without a point", a: []row{{6, 9, 20, 0}}, b: row{43}, c: row{0, 0, 0, 1}, status: ilp.Infeasible},
		{name: "unbounded", a: []row{{6, -10, 15}}, b: row{1}, c: row{1, 0, 0}, status: ilp.Unbounded},
		{name: "empty range", a: []row{{1, 1}}, b: row{1}, bounds: []ilp.Bound{free, between(2, 1)}, status: ilp.Infeasible, certified: true},
		{name: "thin strip", a: []row{{3, -3}, {3, -3}}, b: row{1, 2}, rel: []ilp.Relation{ge, le}, bounds: []ilp.Bound{free, free}, status: ilp.Infeasible},
		{
			name: "free variables", a: []row{{2, 1}, {-1, 3}, {0, -1}}, b: row{11, 9, 4}, c: row{2, 3},
			rel: []ilp.Relation{le, le, le}, bounds: []ilp.Bound{free, free}, status: ilp.Optimal, objective: 18,
		},
		{
			name: "negative and fixed bounds", a: []row{{4, 7, 1}}, b: row{-12}, c: row{1, 1, 1},
			rel: []ilp.Relation{le}, bounds: []ilp.Bound{between(-5, -1), between(-3, 3), between(2, 2)}, status: ilp.Optimal, objective: -1,
		},
	} {
		p := ilp.New(c.a, c.b, c.c)
		p.Rel, p.Bounds = c.rel, c.bounds
		for _, method := range []ilp.Method{ilp.Auto, ilp.DP, ilp.Reference} {
			t.Run(c.name+"/"+method.String(), func(t *testing.T) {
				r := mustProve(t, p, ilp.WithMethod(method))
				if r.Status != c.status || (r.Certificate != nil) != c.certified || r.Stats.Engine == "" {
					t.Fatalf("got %+v", r)
				}
				if r.Status == ilp.Optimal && (r.Objective.Int64() != c.objective || r.Bound.Int64() != c.objective) {
					t.Fatalf("objective %v, bound %v; want %d", r.Objective, r.Bound, c.objective)
				}
			})
		}
	}
}

// A model gets a last row that contradicts a combination of the others.
func TestLinearContradictionsAreCertified(t *testing.T) {
	for seed := range 1000 {
		rng := seeded(seed)
		m := oracle.General(rng, 1+rng.IntN(4), 1+rng.IntN(6), 9)
		sum, least := make([]int64, len(m.C)), int64(0)
		for i, side := range m.Sides {
			y, end := rng.Int64N(4), side.Lo
			if end == -oracle.Inf {
				y, end = -y, side.Hi
			}
			for j, a := range m.A[i] {
				sum[j] += y * a
			}
			least += y * end
		}
		m.A, m.Sides = append(m.A, sum), append(m.Sides, oracle.Range{Lo: -oracle.Inf, Hi: least - 1})
		if r := mustSolve(t, problemOf(m)); r.Certificate == nil {
			t.Fatalf("seed %d: %+v: got %+v", seed, m, r)
		}
	}
}

// A model gets a last equation that differs from another by a multiple of 3 in
// every entry, but not in its right-hand side.
func TestDivisibilityContradictionsAreCertified(t *testing.T) {
	for seed := range 1000 {
		rng := seeded(seed)
		m := oracle.General(rng, 1+rng.IntN(4), 1+rng.IntN(6), 9)
		twin := slices.Clone(m.A[0])
		for j := range twin {
			twin[j] += 3 * (rng.Int64N(7) - 3)
		}
		m.Sides[0] = oracle.Range{Lo: 4, Hi: 4}
		m.A, m.Sides = append(m.A, twin), append(m.Sides, oracle.Range{Lo: 11, Hi: 11})
		if r := mustSolve(t, problemOf(m)); r.Certificate == nil {
			t.Fatalf("seed %d: %+v: got %+v", seed, m, r)
		}
	}
}

func FuzzSolve(f *testing.F) {
	f.Add([]byte{1, 3, 0, 0, 20, 6, 9, 20, 1, 1, 1, 0, 0, 0, 0, 0, 0})
	f.Add([]byte{2, 4, 1, 1, 7, 2, 250, 3, 251, 5, 1, 2, 2, 255, 4, 9, 8, 7, 6, 1, 3, 2, 9, 3, 0, 4, 4})
	f.Fuzz(func(t *testing.T, data []byte) {
		next := func(size int64) int64 {
			if len(data) == 0 {
				return 0
			}
			v := int64(int8(data[0])) % size
			data = data[1:]
			return v
		}
		vector := func(n, size int64) (v []int64) {
			for range n {
				v = append(v, next(size))
			}
			return v
		}
		k, n, method := next(128)&3, 1+next(128)&3, ilp.Method(next(128)&1)
		entry := []int64{1, 100, 12, 5}[k]
		if method == ilp.DP {
			entry = []int64{1, 40, 5, 2}[k]
		}
		var m oracle.Model
		for range k {
			kind, b := next(128)&3, next(128)
			m.Sides = append(m.Sides, []oracle.Range{{Lo: b, Hi: b}, {Lo: b, Hi: b}, {Lo: -oracle.Inf, Hi: b}, {Lo: b, Hi: oracle.Inf}}[kind])
			m.A = append(m.A, vector(n, entry))
		}
		m.C = vector(n, 128)
		for range n {
			kind, lo := next(128)&3, next(6)
			m.Bounds = append(m.Bounds, []oracle.Range{
				{Lo: lo, Hi: oracle.Inf}, {Lo: lo, Hi: lo + next(9)}, {Lo: -oracle.Inf, Hi: lo}, {Lo: -oracle.Inf, Hi: oracle.Inf},
			}[kind])
		}
		r, decided := solveIfItFits(t, problemOf(m), method)
		if !decided {
			return
		}
		if err := m.Judge(r.X, r.Ray, enginetest.Reach); err != nil {
			t.Fatalf("%+v: %s: %v", m, r.Stats.Engine, err)
		}
	})
}

// The rows say x₀ < x₁ < … < x₀, and no dense matrix of theirs would fit the memory limit.
func TestALongCycleIsCertified(t *testing.T) {
	const n = 400
	p := ilp.Problem{Bounds: make([]ilp.Bound, n)}
	for i := range n {
		row := make([]int64, n)
		row[i], row[(i+1)%n] = 1, -1
		p.A, p.B, p.Rel = append(p.A, ints(row...)), append(p.B, big.NewInt(-1)), append(p.Rel, ilp.Le)
	}
	if r := mustSolve(t, p, ilp.WithMemoryLimit(16<<20)); r.Certificate == nil || r.Certificate.Multipliers[n-1].Sign() <= 0 {
		t.Errorf("got %+v", r)
	}
}
