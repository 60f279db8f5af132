package dp

import (
	"slices"

	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

// costTable holds the runs of a window one after another, with an infinite entry
// before and after each. The kernel takes whole vectors, so it reads further for
// outputs that are then discarded, and the table is padded for that.
type costTable[E any] struct {
	*window
	cells []E
	runs  []costRun
}

const frontPadding, backPadding = kernel.MaxLanes + 2, kernel.MaxLanes + 1

// costRun holds in one place what the inner loop needs to know about a run.
type costRun struct {
	place   int      // cells[place+at] is the entry at the coordinate at
	support interval // the coordinates from the first finite entry to the last, set by findSupports
}

const costRunBytes = 8 + intervalBytes

// costs is the algebra of least costs up to a budget.
type costs[E any] struct {
	*plan
	arithmetic[E]
	encoding *encoding
	budget   exact.Int
	limit    exact.Int // the largest entry of a cost within the budget

	columnEntries []E   // each column's entry
	activeColumns []int // those within the budget for which no cheaper sum of others is known

	boxLength int     // the cells of the box, or 0 to do without
	box       *box[E] // made by the first step that uses it
}

func newCosts[E any](p *plan, enc *encoding, budget exact.Int, a arithmetic[E]) *costs[E] {
	c := &costs[E]{plan: p, arithmetic: a, encoding: enc, budget: budget, limit: enc.limit(budget)}
	c.columnEntries = slices.Repeat([]E{a.infinity()}, len(enc.entries))
	for j, entry := range enc.entries {
		if entry.Cmp(c.limit) <= 0 {
			c.columnEntries[j], c.activeColumns = a.of(entry), append(c.activeColumns, j)
		}
	}
	p.Run().Stats().Kernel = a.traits().name
	return c
}

func (c *costs[E]) cellCount(w *window) int {
	return (w.points+len(w.rows))*c.labels + frontPadding + backPadding
}

// cellsFrom returns the n entries of a run that start at a state.
func (c *costs[E]) cellsFrom(t *costTable[E], s state, n int) []E {
	return t.cells[t.runs[c.runNumber(s.run)].place+s.at:][:n]
}

func (c *costs[E]) entry(t *costTable[E], s state) exact.Int { return c.value(c.cellsFrom(t, s, 1)[0]) }

func (c *costs[E]) bytes(w *window) int64 {
	return int64(c.cellCount(w))*c.traits().bytes + int64(c.runs(w))*costRunBytes
}

func (c *costs[E]) stepWork() int64 {
	pairs := float64(c.base.points) * float64(c.labels) * float64(c.pairsPerState)
	return int64(min(pairs*float64(c.traits().work)/32, 1<<60))
}

// maxColumnRounds keeps the number of rounds far below what a stamp can count.
const maxColumnRounds = 64

// columnRounds allows about the work of two rounds with pairs.
func (c *costs[E]) columnRounds() int {
	work := func(columnsOnly bool) int64 {
		cs := newCostStep(c, nil, nil, &step{from: c.base, to: c.base, round: 1, columnsOnly: columnsOnly})
		return cs.meanWork() * int64(cs.chunks)
	}
	return int(min(2*work(false)/work(true), maxColumnRounds))
}

func (c *costs[E]) scratchBytes() int64 {
	if c.boxLength == 0 {
		return 0
	}
	return c.boxBytes(c.boxLength)
}

// fillBlock is the number of entries in an item of a filler.
const fillBlock = 1 << 12

// A filler is a worker that copies a block of entries all over an array.
type filler[E any] struct{ cells, block []E }

func (f filler[E]) do(item int) { copy(f.cells[item*fillBlock:], f.block) }
func (filler[E]) finish()       {}

// makeInfinite fills an array. It uses all workers, because the first write to fresh memory is slow.
func (c *costs[E]) makeInfinite(cells []E) error {
	f := filler[E]{cells, slices.Repeat([]E{c.infinity()}, min(len(cells), fillBlock))}
	return c.inParallel(0, (len(cells)+fillBlock-1)/fillBlock, int64(len(f.block))*c.traits().bytes/2, func() worker { return f })
}

// allocate leaves a level's entries to its step, and with them the infinite one after each run.
func (c *costs[E]) allocate(w *window) (*costTable[E], error) {
	if err := c.Spend(c.bytes(w) / 8); err != nil {
		return nil, err
	}
	cells, err := alloc.Slice[E](c.Run().Context(), c.cellCount(w))
	if err != nil {
		return nil, err
	}
	t := &costTable[E]{w, cells, make([]costRun, c.runs(w))}
	for number, start := 0, frontPadding; number < len(t.runs) && (number%1024 != 0 || !c.cancelled()); number++ {
		line := &w.rows[number/c.labels]
		t.runs[number].place = start - int(line.lo)
		start += line.length() + 1
	}
	if w != c.base {
		cells[frontPadding-1] = c.infinity()
		return t, c.Run().Context().Err()
	}
	return t, c.makeInfinite(cells)
}

func (c *costs[E]) seed(t *costTable[E], zero state) { c.cellsFrom(t, zero, 1)[0] = c.of(exact.Int{}) }

func (c *costs[E]) advance(dst, src, base *costTable[E], st *step) (bool, error) {
	cs := newCostStep(c, dst, src, st)
	if err := cs.prepare(); err != nil {
		return false, err
	}
	if base != nil {
		cs.useBase(base)
	}
	if err := c.inParallel(0, c.runs(st.to)*cs.chunks, cs.meanWork(), cs.newWorker); err != nil {
		return false, err
	}
	if st.round > 0 {
		// A column that costs more than another solution for its own vector
		// is in no optimal solution.
		c.activeColumns = slices.DeleteFunc(c.activeColumns, func(j int) bool {
			s, ok := dst.locate(c.columnOffsets[j].key, c.columnOffsets[j].along, c.Labels[j])
			return ok && c.entry(dst, s).Less(c.encoding.entries[j])
		})
	}
	return cs.improved, c.Run().Context().Err()
}

// findSupports sets the supports of a table's runs, and returns the share of its states that they hold.
func (c *costs[E]) findSupports(t *costTable[E]) (share float64, err error) {
	held := 0
	for i := range t.runs {
		r, line := &t.runs[i], &t.rows[i/c.labels]
		if err := c.accrue(int64(line.length())/2 + 10); err != nil {
			return 0, err
		}
		lo, hi := c.finiteRange(t.cells[r.place+int(line.lo):][:line.length()])
		r.support, held = interval{line.lo + int32(lo), line.lo + int32(hi)}, held+max(hi-lo+1, 0)
	}
	return float64(held) / float64(max(t.points*c.labels, 1)), c.Run().Context().Err()
}

// finiteRange is the method finite, in blocks so that a long run can be cancelled.
// Its result is then meaningless.
func (c *costs[E]) finiteRange(cells []E) (lo, hi int) {
	const block = 1 << 16
	for len(cells)-lo > block && !c.cancelled() {
		if first, last := c.finite(cells[lo : lo+block]); first <= last {
			break
		}
		lo += block
	}
	for len(cells)-lo > block && !c.cancelled() {
		if first, last := c.finite(cells[len(cells)-block:]); first <= last {
			break
		}
		cells = cells[:len(cells)-block]
	}
	if len(cells) > block && c.cancelled() {
		return 0, -1
	}
	first, last := c.finite(cells[lo:])
	return lo + first, lo + last
}

// cost decodes a finite entry.
func (c *costs[E]) cost(t *costTable[E], s state) exact.Int {
	enc := c.encoding
	scaled := c.entry(t, s).Add(enc.baseline(t.origin)).Mul(enc.unit).Add(enc.linear.Dot(c.coordinates(t.window, s)))
	return scaled.Mul(enc.den).FloorDiv(enc.num)
}

// solved also compares the cost with the budget. An entry within the limit can
// still stand for a cost just above the budget, and then need not be the least.
func (c *costs[E]) solved(t *costTable[E], s state) bool {
	return c.entry(t, s).Cmp(c.limit) <= 0 && c.cost(t, s).Cmp(c.budget) <= 0
}

func (c *costs[E]) match(dst, src *costTable[E], st *step, sum, a, b state, n int) int {
	want := c.of(c.entry(dst, sum).Sub(c.encoding.carry(st)))
	return c.arithmetic.match(c.cellsFrom(src, a, n), c.cellsFrom(src, state{b.run, b.at - n + 1}, n), want)
}

func (c *costs[E]) extends(t *costTable[E], to, from state, j int) bool {
	return c.entry(t, from).Add(c.value(c.columnEntries[j])).Equal(c.entry(t, to))
}
