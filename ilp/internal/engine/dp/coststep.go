package dp

import (
	"slices"

	"github.com/komlos-ilp/komlos/internal/kernel"
)

const (
	// An item, the unit of parallel work, is a chunk of one run of the table being
	// filled: so many outputs at even coordinates, and as many at odd ones. Each
	// item walks the stencil, so long chunks cost less, while short ones divide
	// more evenly among the workers.
	minChunk, maxChunk = 64, 256
	// spanWork is the work of finding, clipping and starting one kernel.Span, and
	// boxSpanWork that of starting one in a box.
	spanWork, boxSpanWork = 12, 2
	// itemWork is the work of an item apart from its spans and outputs.
	itemWork = 50
	// pollWork bounds the work between two checks of the context.
	pollWork = 1 << 16
	// maxSpans is the most spans that are collected for one call of the kernel.
	maxSpans = 128
)

// costStep is one step on cost tables, cut into items.
type costStep[E any] struct {
	*costs[E]
	traits
	dst, src      *costTable[E]
	st            *step
	carry         E
	chunk, chunks int  // outputs of each parity in an item, and items on a run
	inBox         bool // the kernel reads the box, and not src
	improved      bool

	// The last levels overlap the base. For them, known is its table, origin is the
	// level's, and rebase turns an entry of the base into one of the level.
	known  *costTable[E]
	origin offset
	rebase [1]E
}

// useBase lets the step of a level copy entries from the base, if their windows are near enough.
func (cs *costStep[E]) useBase(base *costTable[E]) {
	if origin := cs.st.to.origin; cs.withinExtents(origin) {
		cs.known, cs.origin, cs.rebase[0] = base, cs.offsetOf(origin), cs.of(cs.encoding.baseline(origin).Neg())
	}
}

func newCostStep[E any](c *costs[E], dst, src *costTable[E], st *step) *costStep[E] {
	cs := &costStep[E]{costs: c, traits: c.traits(), dst: dst, src: src, st: st, carry: c.of(c.encoding.carry(st)), chunk: maxChunk, inBox: c.boxLength > 0}
	if !st.columnsOnly && 2*maxChunk*c.pairsPerState*cs.work/32 > 2*grainWork {
		cs.chunk = minChunk
	}
	cs.chunks = (st.to.longest/2 + cs.chunk) / cs.chunk
	return cs
}

// meanWork returns the mean work of an item if every entry is finite.
func (cs *costStep[E]) meanWork() int64 {
	var spans, pairs int64
	if !cs.st.columnsOnly {
		spans, pairs = cs.rowsPerState, cs.pairsPerState
	}
	if cs.st.round > 0 {
		spans, pairs = spans+int64(len(cs.activeColumns)), pairs+int64(len(cs.activeColumns))
	}
	perSpan := int64(spanWork)
	if cs.inBox {
		perSpan = boxSpanWork
	}
	return itemWork + spans*perSpan + cs.meanOutputs()*(pairs*cs.work/32+2)
}

func (cs *costStep[E]) meanOutputs() int64 {
	return int64(cs.st.to.points/max(len(cs.st.to.rows)*cs.chunks, 1) + 1)
}

// prepare readies the source. A box cannot skip infinite entries, so the step looks up its
// pairs after all if the sums that this saves outweigh the look-ups, which on short
// rows take about twice their declared work.
func (cs *costStep[E]) prepare() (err error) {
	if !cs.inBox || !cs.st.columnsOnly {
		finite, err := cs.findSupports(cs.src)
		saved := float64(cs.meanOutputs()*cs.pairsPerState*cs.work/32) * (1 - finite*finite)
		if cs.inBox = cs.inBox && saved < float64(2*cs.rowsPerState*spanWork); !cs.inBox || err != nil {
			return err
		}
	}
	if cs.box == nil {
		if cs.box, err = newBox(cs.costs, cs.boxLength); err != nil {
			return err
		}
	}
	return cs.box.load(cs.src, cs.st)
}

// wholeVectors rounds a number of outputs up to what the kernel takes.
func (cs *costStep[E]) wholeVectors(n int) int { return (n + cs.lanes - 1) &^ (cs.lanes - 1) }

// costWorker computes the items of a costStep. Without a box, it collects the pairs of
// an item as spans, and passes them to the kernel in batches.
type costWorker[E any] struct {
	*costStep[E]
	evenBuffer, oddBuffer, blank []E
	sources                      []costRun // src.runs

	// The current item is the outputs 2v and 2v+1 for v in [lo, hi]. Coordinates
	// include the step's offset, so that each is the sum of those of its halves.
	lo, hi    int
	even, odd []E
	spans     kernel.Spans
	maxTerms  int // the number of terms after which the context is checked
	unchecked int // the terms since then

	pairs       int64
	hasImproved bool
}

func (cs *costStep[E]) newWorker() worker {
	n := cs.wholeVectors(min(2*cs.chunk, cs.st.to.longest))
	buffer := slices.Repeat([]E{cs.infinity()}, 3*n)
	cw := &costWorker[E]{costStep: cs, evenBuffer: buffer[:n], oddBuffer: buffer[n : 2*n], blank: buffer[2*n:]}
	cw.sources = cs.src.runs
	cw.maxTerms = int(max(16*pollWork/(cs.work*int64(cs.chunk)), 1))
	return cw
}

func (cw *costWorker[E]) finish() {
	cw.Run().Stats().Pairs += cw.pairs
	cw.improved = cw.improved || cw.hasImproved
}

// foldSpans applies spans to even and odd, which hold the given number of outputs, and
// reports whether to go on.
func (cw *costWorker[E]) foldSpans(src []E, up, down int, spans *kernel.Spans, outputs int) bool {
	cw.fold(cw.even, cw.odd, src, up, down, spans)
	cw.pairs += int64(outputs) * int64(spans.Terms())
	if cw.unchecked += spans.Terms(); cw.unchecked < cw.maxTerms {
		return true
	}
	cw.unchecked = 0
	return !cw.cancelled()
}

func (cw *costWorker[E]) do(item int) {
	r := cw.runAt(item / cw.chunks)
	line := &cw.dst.rows[r.row]
	first, last := int(line.lo)+cw.st.along, int(line.hi)+cw.st.along
	even := first&^1 + item%cw.chunks*2*cw.chunk
	first, last = max(first, even), min(last, even+2*cw.chunk-1)
	start := state{r, first - cw.st.along}
	if first > last {
		return
	}
	out := cw.cellsFrom(cw.dst, start, last-first+1)
	if start.at+len(out) > int(line.hi) {
		cw.cellsFrom(cw.dst, start, len(out)+1)[len(out)] = cw.blank[0]
	}
	if cw.known != nil {
		if start, out = cw.copyKnown(start, out); len(out) == 0 {
			return
		}
		first = start.at + cw.st.along
	}
	cw.lo, cw.hi = first>>1, (first+len(out)-1)>>1
	if cw.st.columnsOnly {
		copy(out, cw.blank)
	} else {
		cw.addPairs(r)
		cw.interleave(out, cw.even, cw.odd, first&1, cw.carry)
	}
	if cw.st.round == 0 {
		cw.saturate(out)
		return
	}
	cw.addColumns(out, start)
	cw.saturate(out)
	if cw.keep(out, cw.cellsFrom(cw.src, start, len(out)), cw.st.stamps[cw.stateNumber(cw.st.to, start):], cw.st.round) {
		cw.hasImproved = true
	}
}

// copyKnown copies the entries at either end of out, which begins at the state start,
// that the base has too. It returns the rest.
func (cw *costWorker[E]) copyKnown(start state, out []E) (state, []E) {
	i := cw.base.find(cw.dst.rows[start.row].key + cw.origin.key)
	if i < 0 {
		return start, out
	}
	at := start.at + cw.origin.along
	lo, hi := max(int(cw.base.rows[i].lo)-at, 0), min(int(cw.base.rows[i].hi)-at+1, len(out))
	if lo >= hi || lo > 0 && hi < len(out) {
		return start, out
	}
	copy(out[lo:hi], cw.blank)
	cw.lower(out[lo:hi], cw.cellsFrom(cw.known, state{run{i, start.label}, at + lo}, hi-lo), cw.rebase[:])
	cw.saturate(out[lo:hi])
	if lo > 0 {
		return start, out[:lo]
	}
	return state{start.run, start.at + hi}, out[hi:]
}

// addPairs sets even and odd to the least sums of the stencil's pairs.
func (cw *costWorker[E]) addPairs(r run) {
	n := cw.wholeVectors(cw.hi - cw.lo + 1)
	cw.even, cw.odd = cw.evenBuffer[:n], cw.oddBuffer[:n]
	copy(cw.even, cw.blank)
	copy(cw.odd, cw.blank)
	if cw.inBox {
		cw.addPairsInBox(r)
		return
	}
	cw.halves(cw.st, r, cw.queue)
	cw.flush()
}

// terms returns the range of w for a row of the stencil. The outputs 2v and 2v+1 pair
// the coordinate v + w of one run with v − w and v − w + 1 of another, for each w that
// puts either difference on the row.
//
// So every difference is within 1 of the stencil, and every half within ½ of the
// source's ball, along axis 0. A ball is convex, so no output reads past the entry
// just outside a run, which is infinite.
func (r *row) terms() (lo, hi int32) { return (r.lo + 1) >> 1, (r.hi + 1) >> 1 }

// queue adds the spans for the source's runs a and b and the stencil's row d, and
// reports whether to go on. It clips the terms to where some output meets two finite entries.
func (cw *costWorker[E]) queue(a, b int, d *row) bool {
	x, y := &cw.sources[a], &cw.sources[b]
	if x.support.empty() || y.support.empty() {
		return true
	}
	first, last := int32(cw.lo), int32(cw.hi)
	least, most := d.terms()
	lo := int(max(least, x.support.lo-last, first-y.support.hi))
	hi := int(min(most, x.support.hi-first, last+1-y.support.lo))
	for lo <= hi {
		count := min(hi-lo+1, cw.maxTerms)
		cw.spans.Add(x.place+lo, y.place-lo, count)
		lo += count
		if (len(cw.spans.List()) == maxSpans || cw.spans.Terms() >= cw.maxTerms) && !cw.flush() {
			return false
		}
	}
	return true
}

// flush lowers the outputs by the queued spans, and reports whether to go on.
func (cw *costWorker[E]) flush() bool {
	defer cw.spans.Reset()
	return cw.foldSpans(cw.src.cells, cw.lo, cw.lo, &cw.spans, 2*(cw.hi-cw.lo+1))
}

// addColumns lowers each entry of out, which begins at the state start, to the
// cost of a column plus the source's entry for the state less that column.
func (cw *costWorker[E]) addColumns(out []E, start state) {
	if cw.inBox {
		cw.addColumnsInBox(out, start)
		return
	}
	for i, j := range cw.activeColumns {
		if i%64 == 63 && cw.cancelled() {
			return
		}
		from, ok := cw.predecessor(start.run, j)
		if !ok {
			continue
		}
		support, at := cw.sources[cw.runNumber(from)].support, start.at-cw.columnOffsets[j].along
		if lo, hi := max(at, int(support.lo)), min(at+len(out)-1, int(support.hi)); lo <= hi {
			cw.lower(out[lo-at:hi-at+1], cw.cellsFrom(cw.src, state{from, lo}, hi-lo+1), cw.columnEntries[j:j+1])
			cw.pairs += int64(hi - lo + 1)
		}
	}
}
