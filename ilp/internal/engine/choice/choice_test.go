package choice

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// sample describes a random model.
type sample struct {
	groups, options int // the most options in a group
	loose, budgets  int // loose variables are in no group
	entry           int64
}

// draw returns a model whose budgets, of all four kinds, lie near a random choice.
// Some groups are optional, negated or written in complemented variables, and some
// objectives follow the first budget, so that options tie.
func (s sample) draw(rng *rand.Rand) oracle.Model {
	var m oracle.Model
	var planted []int64
	var rows [][]int64
	for range s.groups {
		size, sign, optional := 2+rng.IntN(s.options-1), int64(1-2*rng.IntN(2)), rng.IntN(3) == 0
		row, chosen, top := make([]int64, len(planted)), rng.IntN(size), int64(1)
		for o := range size {
			x, a := int64(0), int64(1)
			if o == chosen {
				x = 1
			}
			if rng.IntN(8) == 0 {
				x, a, top = 1-x, -1, top-1
			}
			planted, row, m.Bounds = append(planted, x), append(row, sign*a), append(m.Bounds, oracle.Range{Lo: 0, Hi: 1})
		}
		side := oracle.Range{Lo: top, Hi: top}
		if optional {
			side.Lo = -oracle.Inf
		}
		if sign < 0 {
			side = oracle.Range{Lo: -side.Hi, Hi: -side.Lo}
		}
		rows, m.Sides = append(rows, row), append(m.Sides, side)
	}
	for range s.loose {
		lo, width := rng.Int64N(5)-2, 1+rng.Int64N(5)
		planted, m.Bounds = append(planted, lo+rng.Int64N(width+1)), append(m.Bounds, oracle.Range{Lo: lo, Hi: lo + width})
	}
	for _, row := range rows {
		m.A = append(m.A, append(row, make([]int64, len(planted)-len(row))...))
	}
	random := func() (row []int64, at int64) {
		shift := rng.Int64N(2) * s.entry / 2
		for _, x := range planted {
			row = append(row, rng.Int64N(s.entry)-shift)
			at += x * row[len(row)-1]
		}
		return row, at
	}
	for range s.budgets {
		row, at := random()
		at += rng.Int64N(2) * (rng.Int64N(s.entry) - s.entry/2)
		sides := [...]oracle.Range{{Lo: -oracle.Inf, Hi: at}, {Lo: at, Hi: oracle.Inf}, {Lo: at, Hi: at}, {Lo: at - rng.Int64N(s.entry), Hi: at}}
		m.A, m.Sides = append(m.A, row), append(m.Sides, sides[rng.IntN(4)])
	}
	m.C, _ = random()
	if noise, slope := rng.Int64N(3), rng.Int64N(5)-2; s.budgets > 0 && rng.IntN(3) == 0 {
		for j := range m.C {
			m.C[j] = slope*m.A[s.groups][j] + rng.Int64N(noise+1)
		}
	}
	return m
}

func small(rng *rand.Rand, budgets int) oracle.Model {
	return sample{1 + rng.IntN(4), 4, rng.IntN(3), budgets, [...]int64{4, 20, 1000}[rng.IntN(3)]}.draw(rng)
}

func solve(m *enginetest.Dense, e engine.Sparse) (enginetest.Outcome, error) {
	return enginetest.SolveWith(context.Background(), m, enginetest.SparseConfig(e))
}

func TestSweepAgreesWithExhaustiveSearch(t *testing.T) {
	generate := func(rng *rand.Rand) oracle.Model { return small(rng, 1) }
	tally := enginetest.AgreeWith(t, 3000, generate, enginetest.SparseConfig(Sweep()))
	if enginetest.Few(tally.Optimal, 1500) || enginetest.Few(tally.Infeasible, 50) {
		t.Errorf("%+v", tally)
	}
}

func TestMeetAgreesWithExhaustiveSearch(t *testing.T) {
	generate := func(rng *rand.Rand) oracle.Model { return small(rng, rng.IntN(5)) }
	tally := enginetest.AgreeWith(t, 3000, generate, enginetest.SparseConfig(Meet()))
	if enginetest.Few(tally.Optimal, 1500) || enginetest.Few(tally.Infeasible, 200) || tally.Aside > 0 {
		t.Errorf("%+v", tally)
	}
}

// Models without groups reach the implied bounds, and every way to step aside.
func TestOtherShapesAgreeWithExhaustiveSearch(t *testing.T) {
	for name, generate := range enginetest.Shapes() {
		if tally := enginetest.AgreeWith(t, 500, generate, enginetest.SparseConfig(Meet())); tally.Optimal < 20 {
			t.Errorf("%s: %+v", name, tally)
		}
		enginetest.AgreeWith(t, 500, generate, enginetest.SparseConfig(Sweep()))
	}
}

// These have too many choices to enumerate. Their lists outgrow a block of the
// history, their groups have more options than such a block, and their trees have
// many levels.
func TestAgreesWithBranchAndBound(t *testing.T) {
	swept := 0
	for seed := range enginetest.Cases(120) {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		s := [...]sample{{25, 5, 3, 1, 300}, {4, 70, 1, 1, 2000}, {10, 5, 2, 2, 30}, {7, 4, 2, 3, 12}}[seed%4]
		m := enginetest.Model(s.draw(rng))
		want, err := enginetest.Solve(m, branch.New(), branch.NewLattice())
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range []engine.Sparse{Sweep(), Meet()} {
			got, err := solve(m, e)
			if e.Name == Sweep().Name && errors.Is(err, engine.ErrStepAside) {
				continue
			}
			if err != nil || (got.X == nil) != (want.X == nil) ||
				got.X != nil && !(got.Objective.Equal(*want.Objective) && m.Sparse().Satisfied(model.PointOf(got.X))) {
				t.Fatalf("seed %d: %s finds %v (%v), want %v", seed, e.Name, got.Objective, err, want.Objective)
			}
			if got.Winner == Sweep().Name {
				swept++
			}
		}
	}
	if enginetest.Few(swept, 40) {
		t.Errorf("the sweep decided only %d cases", swept)
	}
}

// The budgets and the objective are scaled so that their sums lie on either side of
// the largest that a table takes, with noise in the low bits that decides the answer.
func TestNumbersAtTheWordBoundary(t *testing.T) {
	decided, aside := 0, 0
	for seed := range enginetest.Cases(2000) {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		s := sample{2 + rng.IntN(2), 3, rng.IntN(2), 1 + rng.IntN(3), 8}
		m := enginetest.Model(s.draw(rng))
		enlarge := func(v exact.Vector) int {
			bits := [...]int{0, 26 + rng.IntN(8), 49 + rng.IntN(8)}[rng.IntN(3)]
			for j := range v {
				v[j] = v[j].Lsh(bits).Add(exact.Of(rng.Int64N(2)))
			}
			return bits
		}
		enlarge(m.Cost)
		for i := s.groups; i < len(m.Rows); i++ {
			m.Sides[i] = m.Sides[i].Times(exact.One().Lsh(enlarge(m.Rows[i]))).Shifted(exact.Of(rng.Int64N(3)))
		}
		want := enumerate(m.Sparse())
		for _, e := range []engine.Sparse{Sweep(), Meet()} {
			got, err := solve(m, e)
			if errors.Is(err, engine.ErrStepAside) {
				if e.Name == Meet().Name {
					aside++
				}
				continue
			}
			if err != nil || (got.X == nil) != (want == nil) || want != nil && !got.Objective.Equal(*want) {
				t.Fatalf("seed %d: %s finds %v (%v), want %v", seed, e.Name, got.Objective, err, want)
			}
			if got.Winner == e.Name {
				decided++
			}
		}
	}
	if enginetest.Few(decided, 1000) || enginetest.Few(aside, 20) {
		t.Errorf("%d verdicts, and %d models were too long", decided, aside)
	}
}

// enumerate returns the optimum of a model with a small box, or nil if there is none.
func enumerate(m *model.Model) (best *exact.Int) {
	var visit func(x model.Point)
	visit = func(x model.Point) {
		if len(x) < len(m.Bounds) {
			for v := m.Bounds[len(x)].Lo; v.Cmp(m.Bounds[len(x)].Hi) <= 0; v = v.Add(exact.One()) {
				visit(append(x, exact.Whole(v)))
			}
		} else if cost := x.Dot(m.Cost).Floor(); (best == nil || cost.Less(*best)) && m.Satisfied(x) {
			best = &cost
		}
	}
	visit(make(model.Point, 0, len(m.Bounds)))
	return best
}

func TestShape(t *testing.T) {
	one := model.Only(exact.One())
	m := &enginetest.Dense{
		Rows: exact.Matrix{
			enginetest.Vector(1, 1, 1, 1, 0, 0),   // overlaps the next two, which are shorter
			enginetest.Vector(1, 1, 0, 0, 0, 0),   // a group
			enginetest.Vector(0, 0, -1, -1, 0, 0), // a negated group
			enginetest.Vector(0, 0, 0, 0, 1, 2),   // a budget
		},
		Sides:  []model.Interval{one, one, {Lo: exact.Of(-1), HasLo: true}, one},
		Bounds: slices.Repeat([]model.Interval{{HasLo: true}}, 6), Cost: make(exact.Vector, 6),
	}
	if groups, budgets := Shape(m.Sparse()); groups != 2 || budgets != 2 {
		t.Errorf("%d groups and %d budgets, want 2 and 2", groups, budgets)
	}
}
