package dp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/precond"
)

// setRandomBits returns the states that it sets.
func setRandomBits(r *feasibility, table *bitTable, rng *rand.Rand) []state {
	w := table.window
	var set []state
	for range 1 + rng.IntN([]int{10, 150}[rng.IntN(2)]) {
		on := r.runAt(rng.IntN(r.runs(w)))
		line := &w.rows[on.row]
		s := state{on, int(line.lo) + rng.IntN(line.length())}
		r.set(table, s)
		table.support[r.runNumber(on)] = bitRange(r.runWords(table, on), line.lo)
		set = append(set, s)
	}
	return set
}

// A transform must give all the sums, and any other step those of the stencil and no others.
func TestBitStepsAgainstTheDefinition(t *testing.T) {
	forEachPlan(t, 60, deep, func(p *plan, rng *rand.Rand) {
		withLevels(t, p)
		p.Group = []dpsystem.Group{nil, {3}, {2, 3}}[rng.IntN(3)]
		p.labels = p.Group.Order()
		if len(p.windows) < 3 || len(p.Target) > 3 {
			return
		}
		r, st := &feasibility{plan: p}, p.levelStep(1+rng.IntN(len(p.windows)-2))
		allocate := func(w *window) *bitTable {
			table, err := r.allocate(w)
			if err != nil {
				t.Error(err)
			}
			return table
		}
		src, shifted, transformed, all := allocate(st.from), allocate(st.to), allocate(st.to), allocate(st.to)
		set := setRandomBits(r, src, rng)
		if _, err := r.advance(shifted, src, nil, st); err != nil {
			t.Error(err)
		}
		if err := r.transform(transformed, src, st, newGrid(p, st.from)); err != nil {
			t.Error(err)
		}
		coordinates := points(p, st.from)
		position := func(s state) exact.Vector { return enginetest.Vector(coordinates[state{run{s.row, 0}, s.at}]...) }
		for _, a := range set {
			for _, b := range set {
				label := p.Group.Add(a.label, b.label)
				sum, ok := st.to.locate(src.rows[a.row].key+src.rows[b.row].key-st.key, a.at+b.at-st.along, label)
				if !ok {
					continue
				}
				r.set(all, sum)
				d := position(a)
				d.AddScaled(exact.Of(-1), position(b))
				if d = p.inverse.Apply(d); p.length(d.Dot(d)).Cmp(exact.Of(p.splitRadius)) <= 0 && !r.solved(shifted, sum) {
					t.Errorf("the step misses %v + %v", a, b)
				}
			}
		}
		if !slices.Equal(transformed.words, all.words) {
			t.Error("the transform differs from the sumset")
		}
		for i, word := range shifted.words {
			if word&^all.words[i] != 0 {
				t.Errorf("the step sets a bit of word %d that is no sum", i)
			}
		}
	})
}

// With every entry but one a multiple of 3, the tables are dense on a sublattice
// and never fill a word: the case that needs transforms.
func TestFeasibilityOnASublattice(t *testing.T) {
	const odd = 99_991
	a := []int64{odd, 3 * 101, 3 * 257, 3 * 1009, 3 * 30_011}
	sums := make([]bool, 2*odd+40_000)
	sums[0] = true
	for _, entry := range a {
		for v := int(entry); v < len(sums); v++ {
			sums[v] = sums[v] || sums[v-int(entry)]
		}
	}
	for _, b := range []int64{odd + 30_000, odd + 30_001, 2*odd + 30_000} {
		o, err := enginetest.Solve(enginetest.Model(equation(b, a...)), New(precond.Lowner))
		if err != nil || o.Winner != "dp" || (o.X != nil) != sums[b] {
			t.Errorf("b = %d: got %+v, %v; want feasible = %v", b, o, err, sums[b])
		}
	}
}
