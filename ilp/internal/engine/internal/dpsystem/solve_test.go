package dpsystem_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/dp"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/reference"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
	"github.com/komlos-ilp/komlos/precond"
)

// program makes a Program whose first k columns are the basis, or returns nil
// if they are dependent or their vertex is negative.
func program(columns exact.Matrix, target, cost exact.Vector) *engine.Program {
	k := len(target)
	p := &engine.Program{Columns: columns, Target: target, Cost: cost, Objective: cost, Step: exact.One(), Det: exact.One()}
	p.Upper = slices.Repeat(exact.Vector{engine.NoBound()}, len(columns))
	for i := range k {
		p.Basis = append(p.Basis, i)
	}
	if k > 0 {
		if p.Inverse, p.Det, _ = columns[:k].Transpose().Inverse(context.Background()); p.Det.IsZero() {
			return nil
		}
		p.Vertex = p.Inverse.Apply(target)
	}
	if slices.ContainsFunc(p.Vertex, func(v exact.Int) bool { return v.Sign() < 0 }) {
		return nil
	}
	return p
}

// shape describes random programs with three non-basic columns.
type shape struct {
	k       int
	entry   int64
	moduli  []int64
	bounded bool
}

func (s shape) random(rng *rand.Rand) *engine.Program {
	n, costBits, targetBits := s.k+3, []int{-1, 0, 0, 40, 70}[rng.IntN(5)], []int{0, 70}[rng.IntN(2)]
	columns, target, cost := exact.NewMatrix(n, s.k), make(exact.Vector, s.k), make(exact.Vector, n)
	for j, column := range columns {
		if j < s.k || rng.IntN(5) > 0 {
			for i := range column {
				column[i] = exact.Of(rng.Int64N(2*s.entry+1) - s.entry)
			}
		}
		if j < s.k {
			target.AddScaled(exact.Of(rng.Int64N(4)).Lsh(targetBits), column)
			target[j] = target[j].Add(exact.Of(rng.Int64N(s.entry + 1)))
		} else if costBits >= 0 {
			cost[j] = exact.Of(rng.Int64N(6)).Lsh(costBits).Add(exact.Of(rng.Int64N(3)))
		}
	}
	p := program(columns, target, cost)
	if p == nil {
		return s.random(rng)
	}
	for _, m := range s.moduli {
		c := engine.Congruence{Target: exact.Of(rng.Int64N(m)), Modulus: exact.Of(m)}
		for range n {
			c.Row = append(c.Row, exact.Of(rng.Int64N(m)))
		}
		p.Congruences = append(p.Congruences, c)
	}
	if j := rng.IntN(n); s.bounded {
		if p.Upper[j] = exact.Of(rng.Int64N(3)); j < s.k {
			p.Upper[j] = p.Upper[j].Add(p.Vertex[j].CeilDiv(p.Det))
		}
	}
	return p
}

// boxSearch offers every point whose non-basic variables are below side.
func boxSearch(side int64) engine.Engine {
	return engine.Engine{Name: "box", Solve: func(run engine.Run) error {
		p := run.Program()
		var try func(j int, x engine.Point)
		try = func(j int, x engine.Point) {
			switch {
			case j == len(p.Columns):
				run.Offer(p.Complete(x))
			case slices.Contains(p.Basis, j):
				try(j+1, x)
			default:
				for v := range side {
					try(j+1, append(x, engine.Term{Column: j, Value: exact.Of(v)}))
				}
			}
		}
		try(0, nil)
		return nil
	}}
}

func solve(p *engine.Program, engines ...engine.Engine) (enginetest.Outcome, error) {
	return enginetest.SolveProgram(p, enginetest.MemoryLimit, engines...)
}

// checkPrograms compares an engine with the search of a box. The scheduler has
// checked the engine's own point, so it remains to see that none is better.
func checkPrograms(t *testing.T, e engine.Engine, s shape, cases int) {
	t.Helper()
	matched := 0
	for seed := range enginetest.Cases(cases) {
		p := s.random(rand.New(rand.NewPCG(uint64(seed), 7)))
		got, err := solve(p, e)
		box, boxErr := solve(p, boxSearch(7))
		if err = errors.Join(err, boxErr); err != nil || box.X != nil && (got.X == nil || box.Objective.Less(*got.Objective)) {
			t.Fatalf("seed %d: %+v: got %+v, %v; the box holds %+v", seed, p, got, err, box)
		}
		if got.Winner == e.Name && box.X != nil && box.Objective.Equal(*got.Objective) {
			matched++
		}
	}
	if matched == 0 {
		t.Error("the engine never had to find an optimum")
	}
}

func TestCongruencesAndBounds(t *testing.T) {
	for _, c := range []struct {
		shape
		dp, reference int
	}{
		{shape{0, 0, []int64{11}, false}, 60, 10},
		{shape{0, 0, []int64{2, 6}, false}, 60, 10},
		{shape{0, 0, []int64{5}, true}, 60, 5},
		{shape{1, 5, nil, false}, 100, 50},
		{shape{1, 3, nil, true}, 100, 20},
		{shape{1, 4, []int64{5}, false}, 100, 10},
		{shape{1, 3, []int64{2, 4}, false}, 100, 5},
		{shape{1, 3, []int64{3}, true}, 100, 0},
		{shape{1, 1, []int64{300}, false}, 6, 0},
		{shape{2, 2, []int64{3}, false}, 60, 0},
		{shape{2, 2, []int64{2, 2}, true}, 30, 0},
		{shape{3, 1, []int64{2}, false}, 30, 0},
	} {
		t.Run(fmt.Sprint(c.shape), func(t *testing.T) {
			checkPrograms(t, dp.New(precond.Lowner), c.shape, c.dp)
			if c.reference > 0 {
				checkPrograms(t, reference.New(precond.Lowner), c.shape, c.reference)
			}
		})
	}
}

func TestRightHandSidesPast64Bits(t *testing.T) {
	factor := exact.One().Lsh(70).Add(exact.One())
	for i, e := range []engine.Engine{dp.New(precond.Lowner), reference.New(precond.Lowner)} {
		solved := 0
		for seed := range enginetest.Cases([]int{600, 150}[i]) {
			rng := rand.New(rand.NewPCG(uint64(seed), 0))
			k := 1 + rng.IntN([]int{4, 1}[i])
			m := enginetest.Model(oracle.Standard(rng, k, k+1+rng.IntN(3), []int64{0, 12, 5, 2, 1}[k]))
			for i, side := range m.Sides {
				m.Sides[i].Lo, m.Sides[i].Hi = side.Lo.Mul(factor), side.Hi.Mul(factor)
			}
			got, err := enginetest.Solve(m, e)
			box, boxErr := enginetest.Solve(m, boxSearch(6))
			if err = errors.Join(err, boxErr); err != nil || box.X != nil && (got.X == nil || got.Ray == nil && box.Objective.Less(*got.Objective)) {
				t.Fatalf("%s, seed %d: got %+v, %v; the box holds %+v", e.Name, seed, got, err, box)
			}
			if got.Winner == e.Name && box.X != nil {
				solved++
			}
		}
		if enginetest.Few(solved, 20) {
			t.Errorf("%s had only %d programs to solve", e.Name, solved)
		}
	}
}

// offer is an engine that offers one point and leaves.
func offer(x ...int64) engine.Engine {
	return engine.Engine{Name: "offer", Solve: func(run engine.Run) error {
		run.Offer(engine.PointOf(enginetest.Vector(x...)))
		return engine.ErrStepAside
	}}
}

// coins is 7a + 5b + 3c + 10¹²d = 22, where d is costly and b is cheaper than c.
func coins() *engine.Program {
	columns := exact.Matrix{enginetest.Vector(7), enginetest.Vector(5), enginetest.Vector(3), enginetest.Vector(1e12)}
	return program(columns, enginetest.Vector(22), enginetest.Vector(0, 1, 2, 100))
}

func TestCeilingDropsColumns(t *testing.T) {
	if _, err := solve(coins(), dp.New(precond.Lowner)); !errors.Is(err, engine.ErrTooLarge) {
		t.Fatalf("with every column: %v", err)
	}
	got, err := solve(coins(), offer(1, 0, 5, 0), dp.New(precond.Lowner))
	if err != nil || got.Winner != "dp" || !got.Objective.Equal(exact.Of(3)) || !got.Stats.DetB.Equal(exact.Of(7)) {
		t.Errorf("under a ceiling: %+v, %v", got, err)
	}
}

func TestLateCeilingRestarts(t *testing.T) {
	late := engine.Engine{Name: "late", Solve: func(run engine.Run) error {
		if err := run.Spend(1e7); err != nil {
			return err
		}
		return offer(1, 0, 5, 0).Solve(run)
	}}
	got, err := solve(coins(), late, dp.New(precond.Lowner))
	if err != nil || got.Winner != "dp" || !got.Objective.Equal(exact.Of(3)) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestHopelessSizesAreRefused(t *testing.T) {
	diagonal := func(k int, entry exact.Int) *engine.Program {
		columns := append(exact.NewMatrix(k, k), slices.Repeat(enginetest.Vector(1), k))
		for i := range k {
			columns[i][i] = entry
		}
		return program(columns, columns[k], append(make(exact.Vector, k), exact.One()))
	}
	for pattern, p := range map[string]*engine.Program{
		`k = 1 and det B ≥ 1.07151e\+301 .* 2.14e\+301 bytes`: diagonal(1, exact.One().Lsh(1000)),
		`k = 2 and det B ≥ 1.14813e\+602 .*e\+602 bytes`:      diagonal(2, exact.One().Lsh(1000)),
		`k = 30 and det B ≥ 1.07374e\+09 .*e\+26 bytes`:       diagonal(30, exact.Of(2)),
		`k = 1 and det B = 1e\+12 .* bytes`:                   coins(),
	} {
		for _, e := range []engine.Engine{dp.New(precond.Lowner), reference.New(precond.Lowner)} {
			if _, err := solve(p, e); !errors.Is(err, engine.ErrTooLarge) || !regexp.MustCompile(pattern).MatchString(err.Error()) {
				t.Errorf("%s: got %v, want %s", e.Name, err, pattern)
			}
		}
	}
}

func TestWrongPointIsAnInternalError(t *testing.T) {
	wrong := engine.Engine{Name: "wrong", Solve: func(run engine.Run) error {
		return dpsystem.Solve(run, precond.Lowner, func(s *dpsystem.System) (exact.Vector, error) {
			return make(exact.Vector, len(s.Columns)), nil
		})
	}}
	if got, err := solve(coins(), wrong); !errors.Is(err, fault.ErrInternal) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// Package ilp checks the kind of preconditioner, so only a bug can pass a bad one.
// The engine itself must say so, whatever the scheduler makes of its error.
func TestBuildingBlockErrorIsAnInternalError(t *testing.T) {
	for _, e := range []engine.Engine{dp.New(precond.Kind(99)), reference.New(precond.Kind(99))} {
		var own error
		_, err := solve(coins(), engine.Engine{Name: e.Name, Solve: func(run engine.Run) error {
			own = e.Solve(run)
			return own
		}})
		if !errors.Is(own, fault.ErrInternal) || !errors.Is(err, fault.ErrInternal) || errors.Is(err, engine.ErrTooLarge) {
			t.Errorf("%s: the engine returned %v, and the solve %v", e.Name, own, err)
		}
	}
}
