package cut_test

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/cut"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for name, shape := range enginetest.Shapes() {
		t.Run(name, func(t *testing.T) {
			if tally := enginetest.AgreeWith(t, 600, shape, enginetest.SparseConfig(cut.New())); tally.Aside > 0 || enginetest.Few(tally.Optimal, 100) {
				t.Errorf("%+v", tally)
			}
		})
	}
}

func TestAgreesOnMixedModels(t *testing.T) {
	for _, shape := range oracle.MixedShapes() {
		t.Run(shape.Name, func(t *testing.T) {
			tally := enginetest.AgreeMixed(t, 100, shape.Generate, enginetest.SparseConfig(cut.New()))
			if tally.Aside > 0 || enginetest.Few(tally.Optimal+tally.Infeasible+tally.Unbounded, 10) {
				t.Errorf("%+v", tally)
			}
		})
	}
}

// Moving every variable far from 0 changes no verdict. The distances lie on both sides of
// the largest bound that a region holds.
func TestVariablesBeyondTheReachOfFloats(t *testing.T) {
	for seed := range enginetest.Cases(400) {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		small := oracle.Bounded(rng, 1+rng.IntN(2), 4+rng.IntN(3), 20, 4)
		m, origin := enginetest.Model(small), make(exact.Vector, len(small.C))
		for j := range origin {
			origin[j] = exact.One().Lsh([]int{40, 53, 53, 63, 100}[seed%5]).Sub(exact.Of(rng.Int64N(6))).Mul(exact.Of(1 - 2*rng.Int64N(2)))
			m.Bounds[j] = m.Bounds[j].Shifted(origin[j])
		}
		for i, row := range m.Rows {
			m.Sides[i] = m.Sides[i].Shifted(row.Dot(origin))
		}
		o, err := enginetest.SolveWith(context.Background(), m, enginetest.SparseConfig(cut.New()))
		var x []*big.Int
		if o.X != nil {
			o.X.AddScaled(exact.Of(-1), origin)
			x = o.X.Big()
		}
		if err := cmp.Or(err, small.Judge(x, nil, enginetest.Reach)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// The LP of this model has a line of cost 0 whose integer steps run into the millions.
func TestALongLineOfOptima(t *testing.T) {
	side := func(lo, hi int64) model.Interval {
		return model.Interval{Lo: exact.Of(lo), Hi: exact.Of(hi), HasLo: true, HasHi: hi != oracle.Inf}
	}
	m := &model.Model{
		Rows: []model.Row{
			model.RowOf(enginetest.Vector(6, 48, -9, -72, 0), side(28, oracle.Inf)),
			model.RowOf(enginetest.Vector(0, 0, 12, -3, 12), side(-34, -22)),
			model.RowOf(enginetest.Vector(-49, -50, -60, 50, 0), side(-64, oracle.Inf)),
			model.RowOf(enginetest.Vector(-88, 0, -40, 20, 64), side(-364, -249)),
		},
		Bounds: []model.Interval{{}, {}, {HasLo: true}, {}, {}}, Cost: enginetest.Vector(93, 30, 25, -110, -56),
		Kinds: []model.Kind{model.Integer, model.Integer, model.Integer, model.Continuous, model.Continuous},
	}
	o, err := pipeline.Solve(instances.Context(t), m, enginetest.SparseConfig(cut.New()))
	if err != nil || !m.Satisfied(o.X) || o.Stats.States > 5000 {
		t.Errorf("got %+v, %v", o, err)
	}
}

// On these equations, one side of every trial split is empty, and the other leads further out.
func TestTrialsDoNotFollowARayForEver(t *testing.T) {
	m := oracle.Model{
		A: [][]int64{{-1, 4, -3, -1}, {6, 1, -2, 6}}, Sides: []oracle.Range{{Lo: -9, Hi: -9}, {Lo: 13, Hi: 13}},
		Bounds: slices.Repeat([]oracle.Range{{Hi: oracle.Inf}}, 4), C: make([]int64, 4),
	}
	enginetest.AgreeWith(t, 1, func(*rand.Rand) oracle.Model { return m }, enginetest.SparseConfig(cut.New()))
}
