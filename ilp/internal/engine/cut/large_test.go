package cut_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/cut"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// machines puts jobs on equal machines, at a charge for each that is used and for each job
// left out. Loads must lie in a window, and some jobs clash. All numberings of the machines
// are equally good, and jobs of equal size may be exchanged.
func machines(rng *rand.Rand) oracle.Model {
	jobs, count := 5+rng.IntN(3), 3
	var m oracle.Model
	add := func(row []int64, side oracle.Range) { m.A, m.Sides = append(m.A, row), append(m.Sides, side) }
	n, sizes, gains := count*(jobs+1), make([]int64, jobs), make([]int64, jobs)
	for i := range sizes {
		sizes[i], gains[i] = 11+3*rng.Int64N(9), 20+rng.Int64N(3)
		row := make([]int64, n)
		for b := range count {
			row[b*(jobs+1)+i] = 1
		}
		add(row, oracle.Range{Lo: -oracle.Inf, Hi: 1})
	}
	capacity, window, charge := 45+rng.Int64N(25), 1+rng.Int64N(12), rng.Int64N(40)
	for b := range count {
		for _, side := range []struct {
			load int64
			oracle.Range
		}{{capacity, oracle.Range{Lo: -oracle.Inf}}, {capacity - window, oracle.Range{Hi: oracle.Inf}}} {
			row := make([]int64, n)
			copy(row[b*(jobs+1):], append(slices.Clone(sizes), -side.load))
			add(row, side.Range)
		}
		for _, gain := range gains {
			m.C = append(m.C, -gain)
		}
		m.C = append(m.C, charge)
	}
	m.Bounds = slices.Repeat([]oracle.Range{{Hi: 1}}, n)
	return m
}

// equations has a weak LP, and so a tree of hundreds of nodes. Half of the seeds repeat
// each column in a second set of equations, which can be exchanged with the first.
func equations(rng *rand.Rand) oracle.Model {
	half, mirrored := 7, rng.IntN(2) == 0
	m := oracle.Model{Bounds: slices.Repeat([]oracle.Range{{Hi: 1 + rng.Int64N(2)}}, 2*half)}
	draw := func(top int64) (v []int64) {
		for range 2 * half {
			v = append(v, 1+rng.Int64N(top))
		}
		return v
	}
	m.C = draw(50)
	row, target := draw(200), 500+rng.Int64N(300)
	other := draw(200)
	if mirrored {
		other = slices.Concat(row[half:], row[:half])
		copy(m.C[half:], m.C[:half])
	}
	for _, a := range [][]int64{row, other} {
		m.A = append(m.A, a, a)
		m.Sides = append(m.Sides, oracle.Range{Lo: target, Hi: oracle.Inf}, oracle.Range{Lo: -oracle.Inf, Hi: target + 6})
	}
	return m
}

// The eager engine uses its symmetries, decompositions and workers on these small models.
func TestLargeTreesAgreeWithExhaustiveSearch(t *testing.T) {
	for name, shape := range map[string]func(*rand.Rand) oracle.Model{"machines": machines, "equations": equations} {
		t.Run(name, func(t *testing.T) {
			if tally := enginetest.AgreeWith(t, 80, shape, enginetest.SparseConfig(cut.NewEager())); enginetest.Few(tally.Optimal, 40) || tally.Aside > 0 {
				t.Errorf("%+v", tally)
			}
		})
	}
	t.Run("mixed", func(t *testing.T) {
		enginetest.AgreeMixed(t, 300, oracle.AnyMixed, enginetest.SparseConfig(cut.NewEager()))
	})
}

func TestWorkersChangeNothingEvenOnALockedThread(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var nodes int64
	for seed := range uint64(15) {
		m, config := enginetest.Model(equations(rand.New(rand.NewPCG(seed, 1)))), enginetest.SparseConfig(cut.NewEager())
		want, err := enginetest.SolveWith(context.Background(), m, config)
		config.Workers = 3
		got, otherErr := enginetest.SolveWith(context.Background(), m, config)
		if nodes += got.Stats.States; err != nil || otherErr != nil || !got.X.Equal(want.X) || got.Stats.States != want.Stats.States {
			t.Fatalf("seed %d: %+v, %v on one worker, and %+v, %v on three", seed, want, err, got, otherErr)
		}
	}
	if nodes < 2000 {
		t.Errorf("only %d nodes", nodes)
	}
}

// A search that is short of memory goes depth first, and gives up only if that is too much too.
func TestMemoryLimit(t *testing.T) {
	m, config := enginetest.Model(equations(rand.New(rand.NewPCG(1, 1)))), enginetest.SparseConfig(cut.New())
	want, _ := enginetest.SolveWith(context.Background(), m, config)
	refused, solved := 0, 0
	for config.MemoryLimit = 1000; config.MemoryLimit < 1<<20; config.MemoryLimit += config.MemoryLimit / 2 {
		switch got, err := enginetest.SolveWith(context.Background(), m, config); {
		case errors.Is(err, engine.ErrTooLarge):
			refused++
		case err == nil && got.Objective.Equal(*want.Objective):
			solved++
		default:
			t.Fatalf("%d bytes: %+v, %v", config.MemoryLimit, got, err)
		}
	}
	if refused == 0 || solved == 0 {
		t.Errorf("%d refused, %d solved", refused, solved)
	}
}

// Counters that cost nothing and have no upper bound give as many rays of cost 0. Removing
// them must take neither dense matrices nor much work.
func TestManyIdleCounters(t *testing.T) {
	const counters = 150
	base := equations(rand.New(rand.NewPCG(1, 1)))
	m, config := enginetest.Model(base), enginetest.SparseConfig(cut.NewEager())
	n := len(m.Cost)
	for c := range counters {
		row := make(exact.Vector, n+counters)
		row[c%n], row[(c+1)%n], row[n+c] = exact.Of(7), exact.Of(int64(2+c)), exact.Of(-5)
		m.Rows, m.Sides = append(m.Rows, row), append(m.Sides, model.Interval{HasHi: true})
		m.Cost, m.Bounds = append(m.Cost, exact.Int{}), append(m.Bounds, model.Interval{HasLo: true})
	}
	config.MemoryLimit = 8 << 20
	o, err := enginetest.SolveWith(context.Background(), m, config)
	if _, want := base.Search(enginetest.Reach); err != nil || !o.Objective.Equal(exact.Of(want)) || o.Stats.Work > 1e9 {
		t.Errorf("got %v after %d units, %v; want %d", o.Objective, o.Stats.Work, err, want)
	}
}
