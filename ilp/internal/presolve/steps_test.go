package presolve_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/presolve"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func integerModel(rng *rand.Rand) *model.Model {
	if rng.IntN(2) == 0 {
		return enginetest.Model(oracle.General(rng, 1+rng.IntN(3), 2+rng.IntN(2), 6)).Sparse()
	}
	m := oracle.AnyMixed(rng)
	m.Integer = slices.Repeat([]bool{true}, len(m.C))
	return enginetest.MixedModel(m)
}

func mixedModel(rng *rand.Rand) *model.Model { return enginetest.MixedModel(oracle.AnyMixed(rng)) }

// draw returns a model of the given kind. Now and then it has a binary variable that
// switches a row off, a multiple of a row, and an objective in other units.
func draw(rng *rand.Rand, generate func(*rand.Rand) *model.Model) *model.Model {
	m := generate(rng)
	if row := &m.Rows[rng.IntN(len(m.Rows))]; row.Side.HasLo != row.Side.HasHi && rng.IntN(2) == 0 {
		row.Columns, row.Values = append(row.Columns, int32(len(m.Cost))), append(row.Values, exact.Of(1000-2000*rng.Int64N(2)))
		m.Bounds, m.Cost = append(m.Bounds, model.Interval{Hi: exact.One(), HasLo: true, HasHi: true}), append(m.Cost, exact.Of(rng.Int64N(19)-9))
		if m.Kinds != nil {
			m.Kinds = append(m.Kinds, model.Integer)
		}
	}
	if rng.IntN(3) == 0 {
		twin, factor := m.Rows[rng.IntN(len(m.Rows))], exact.Of([]int64{-3, -1, 1, 2}[rng.IntN(4)])
		values := make(exact.Vector, len(twin.Values))
		values.AddScaled(factor, twin.Values)
		twin.Values, twin.Side = values, twin.Side.Times(factor).Shifted(exact.Of(rng.Int64N(3)-1))
		m.Rows = append(m.Rows, twin)
	}
	if rng.IntN(2) == 0 {
		m.Units = model.Units{Scale: exact.Ratio(exact.Of(-2), exact.Of(3)), Offset: exact.Whole(exact.Of(7))}
	}
	return m
}

func spell(m *model.Model) string {
	return fmt.Sprintf("%vkinds %d, units %v", enginetest.OracleModel(m), m.Kinds, m.Units)
}

// mustReduce applies a step, and checks that its input is unchanged and its output in order.
func mustReduce(t *testing.T, s presolve.Step, m *model.Model) *presolve.Reduction {
	t.Helper()
	before := spell(m)
	r, err := s.Reduce(instances.Context(t), m)
	if err != nil || spell(m) != before {
		t.Fatalf("%s\nhas become %s\nwith the error %v", before, spell(m), err)
	}
	if r != nil && slices.ContainsFunc(r.Model.Rows, func(row model.Row) bool {
		return !slices.IsSorted(row.Columns) || slices.ContainsFunc(row.Values, exact.Int.IsZero)
	}) {
		t.Fatalf("%s\ngets a malformed row: %+v", before, r.Model.Rows)
	}
	return r
}

// nothing only drops the fixed variables.
var nothing = presolve.Together("drop fixed variables", func(presolve.Step) bool { return false })

// findings counts what became of the cases of a step.
type findings struct{ fired, unbounded, lossy int }

// examine judges a step on each model that it changes.
func examine(t *testing.T, s presolve.Step, cases int, generate func(*rand.Rand) *model.Model) (f findings) {
	t.Helper()
	for seed := range cases {
		m := draw(seeded(seed), generate)
		r, untouched := mustReduce(t, s, m), m
		if plain := mustReduce(t, nothing, m); plain != nil && s.Name != nothing.Name {
			untouched = plain.Model
		}
		if r == nil {
			if x := enginetest.OracleModel(m).Solve().X; x != nil {
				t.Fatalf("seed %d: %s\nis called infeasible, but %v is a solution", seed, spell(m), x)
			}
			continue
		}
		if spell(r.Model) == spell(untouched) {
			continue
		}
		c := compare(m, r)
		err := c.soundness()
		if f.fired++; err == nil && (s.KeepsAll || f.lossy == 0) {
			if err = c.lost(); err != nil && !s.KeepsAll {
				f.lossy, err = 1, nil
			}
		}
		if err != nil {
			t.Fatalf("seed %d: %s\nbecomes %s\n%v", seed, spell(m), spell(r.Model), err)
		}
		if c.after.Ray() != nil {
			f.unbounded++
		}
	}
	return f
}

func TestEachStepKeepsItsPromises(t *testing.T) {
	steps := append(presolve.Steps(), nothing,
		presolve.Together("all that keep every solution", func(s presolve.Step) bool { return s.KeepsAll }),
		presolve.Together("all", func(presolve.Step) bool { return true }))
	for _, s := range steps {
		t.Run(s.Name, func(t *testing.T) {
			cases := enginetest.Cases(50)
			integer, mixed := examine(t, s, cases, integerModel), examine(t, s, cases, mixedModel)
			t.Logf("of %d cases: integer %+v, mixed %+v", cases, integer, mixed)
			if mixed.fired < cases/10 || integer.fired < cases/10 && s.Name != gridStep {
				t.Error("the step rarely fires")
			}
			if !s.KeepsAll && integer.lossy+mixed.lossy == 0 {
				t.Error("the step is not marked as keeping every solution, yet the search finds none lost")
			}
		})
	}
}

func TestRaysUndoToRays(t *testing.T) {
	shapes := oracle.MixedShapes()
	unbounded := shapes[slices.IndexFunc(shapes, func(s oracle.MixedShape) bool { return s.Name == "unbounded" })]
	cases := enginetest.Cases(40)
	all := presolve.Together("all", func(presolve.Step) bool { return true })
	f := examine(t, all, cases, func(rng *rand.Rand) *model.Model { return enginetest.MixedModel(unbounded.Generate(rng)) })
	if f.unbounded < cases/2 {
		t.Errorf("only %d of %d reductions had a ray", f.unbounded, cases)
	}
}

// withSidesMoved returns m with the side of row i moved by by[i].
func withSidesMoved(m *model.Model, by []int64) *model.Model {
	moved := *m
	moved.Rows = slices.Clone(m.Rows)
	for i := range moved.Rows {
		moved.Rows[i].Side = moved.Rows[i].Side.Shifted(exact.Of(by[i]))
	}
	return &moved
}

func TestOnlyTheStepsThatSaySoReadTheSides(t *testing.T) {
	for _, s := range append(presolve.Steps(), nothing) {
		differences := 0
		for seed := 0; seed < enginetest.Cases(150) && differences == 0; seed++ {
			rng := seeded(seed)
			m := draw(rng, []func(*rand.Rand) *model.Model{integerModel, mixedModel}[seed%2])
			m.Rows = slices.DeleteFunc(m.Rows, func(row model.Row) bool { return row.Side.Free() })
			by := make([]int64, len(m.Rows))
			for i := range by {
				by[i] = rng.Int64N(7) - 3
			}
			a, b := mustReduce(t, s, m), mustReduce(t, s, withSidesMoved(m, by))
			if a == nil || b == nil || len(a.Model.Rows) == len(by) && spell(withSidesMoved(a.Model, by)) == spell(b.Model) {
				continue
			}
			if differences++; !s.ReadsSides {
				t.Errorf("%s, seed %d: %s\ngives %s\nand for other sides %s", s.Name, seed, spell(m), spell(a.Model), spell(b.Model))
			}
		}
		if s.ReadsSides && differences == 0 {
			t.Errorf("%s is marked as reading the sides, yet they never matter", s.Name)
		}
	}
}
