package dp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// wordCosts returns the algebra of int32 entries at their full capacity.
func wordCosts(t *testing.T, p *plan, withBox bool) *costs[int32] {
	t.Helper()
	enc, err := newEncoding(p)
	if err != nil {
		t.Error(err)
	}
	budget := tierOf[int32](enc).capacity
	a := &wordArithmetic[int32]{kernel: kernel.Best[int32]()}
	a.limit = a.of(enc.limit(budget))
	c := newCosts[int32](p, enc, budget, a)
	if withBox && c.considerBox() != nil {
		t.Error("no memory")
	}
	return c
}

// allTables fills the base and the plan's levels. With fromBase, levels copy what the base has.
func allTables(t *testing.T, c *costs[int32], fromBase bool) []*costTable[int32] {
	t.Helper()
	base, _, err := fillBase(c.plan, algebra[*costTable[int32]](c))
	if err != nil {
		t.Error(err)
	}
	return levelsOn(t, c, base, fromBase)
}

// levelsOn is allTables on a filled base.
func levelsOn(t *testing.T, c *costs[int32], base *costTable[int32], fromBase bool) []*costTable[int32] {
	t.Helper()
	var err error
	tables := []*costTable[int32]{base}
	if !fromBase {
		base = nil
	}
	for j := len(c.windows) - 2; j >= 0 && err == nil; j-- {
		var table *costTable[int32]
		if table, err = c.allocate(c.windows[j]); err == nil {
			_, err = c.advance(table, tables[0], base, c.levelStep(j))
		}
		tables = slices.Insert(tables, 0, table)
	}
	if err != nil {
		t.Error(err)
	}
	return tables
}

// Every entry is an optimum, so it does not depend on how its step found the pairs.
func TestBoxAndCopiesChangeNoEntry(t *testing.T) {
	boxes := 0
	forEachPlan(t, 50, deep, func(p *plan, rng *rand.Rand) {
		if len(p.Target) < 3 {
			p.Group = []dpsystem.Group{nil, {3}, {2, 2}}[rng.IntN(3)]
			p.labels = p.Group.Order()
			for j := range p.Labels {
				p.Labels[j] = rng.IntN(p.labels)
			}
		}
		if withLevels(t, p); p.Cost.IsZero() {
			return
		}
		c := wordCosts(t, p, true)
		got, want := allTables(t, c, true), allTables(t, wordCosts(t, p, false), false)
		if c.box != nil {
			boxes++
		}
		// A store may hand a base that was filled in a box to a solve without one.
		if rng.IntN(2) == 0 {
			got = levelsOn(t, wordCosts(t, p, false), got[len(got)-1], false)
		}
		for j, w := range p.windows {
			for number := range p.runs(w) {
				line := &w.rows[number/p.labels]
				first := state{p.runAt(number), int(line.lo)}
				if a, b := c.cellsFrom(got[j], first, line.length()), c.cellsFrom(want[j], first, line.length()); !slices.Equal(a, b) {
					t.Errorf("window %d, run %d: got %v, want %v", j, number, a, b)
					return
				}
			}
		}
	})
	if boxes < 5 {
		t.Errorf("only %d plans had a box", boxes)
	}
}

func TestShiftKeepsTheOptimumAndSavesLevels(t *testing.T) {
	var with, without int
	generate := func(rng *rand.Rand) oracle.Model {
		k := 1 + rng.IntN(2)
		m := deepWith(rng, k, []int64{0, 60, 6}[k])
		m.Sides[0].Lo, m.Sides[0].Hi = m.Sides[0].Lo+1, m.Sides[0].Hi+1
		return m
	}
	forEachPlan(t, 200, generate, func(p *plan, _ *rand.Rand) {
		if p.Cost.IsZero() {
			return
		}
		x, err := p.optimum()
		withLevels(t, p)
		c := wordCosts(t, p, false)
		tables := allTables(t, c, true)
		if solved := c.solved(tables[0], p.goal); err != nil || solved != (x != nil) || solved && !c.cost(tables[0], p.goal).Equal(x.Dot(p.Cost)) {
			t.Errorf("got %v, %v; without a shift the entry is %v", x, err, c.entry(tables[0], p.goal))
			return
		}
		near, _ := p.findShortcut()
		shift, _ := c.shift(tables[len(tables)-1], near)
		without += len(p.windows) - 1
		if p.dropLevels(); p.setLevels(shift) != nil {
			t.Error("no levels")
		}
		with += len(p.windows) - 1
	})
	if t.Logf("%d levels of %d are left", with, without); 3*with > 2*without {
		t.Fail()
	}
}

// The shift for the optimal cost keeps an optimum, and sometimes has nothing to spare.
func TestSafeShiftIsTight(t *testing.T) {
	reached := 0
	forEachPlan(t, 100, func(rng *rand.Rand) oracle.Model { return deepWith(rng, 1, 60) }, func(p *plan, _ *rand.Rand) {
		withLevels(t, p)
		if p.Cost.IsZero() {
			return
		}
		c := wordCosts(t, p, false)
		cost := c.cost(allTables(t, c, true)[0], p.goal)
		shift, err := p.SafeShift(cost)
		if err != nil {
			t.Error(err)
		}
		optimumAfter := func(shift exact.Vector) bool {
			if p.dropLevels(); p.setLevels(shift) != nil {
				t.Error("no levels")
			}
			c := wordCosts(t, p, false)
			top := allTables(t, c, true)[0]
			return c.solved(top, p.goal) && c.cost(top, p.goal).Equal(cost)
		}
		if !optimumAfter(shift) {
			t.Errorf("the shift %v loses the optimum", shift)
		}
		if j := slices.IndexFunc(shift, func(v exact.Int) bool { return v.Sign() > 0 }); j >= 0 {
			if shift[j] = shift[j].Add(exact.One()); !optimumAfter(shift) {
				reached++
			}
		}
	})
	if reached == 0 {
		t.Error("one more than the shift never loses the optimum")
	}
}
