package dp

import (
	"errors"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

const (
	// maxBoxRow is the length of the longest row for which a box is used. On longer
	// rows look-ups take a small share of the time, and let a step skip infinite entries.
	maxBoxRow = 128
	// maxBoxRatio is the most cells that a box may have for each state of the base. A
	// ball fills less of its bounding box with every dimension.
	maxBoxRatio = 128
	// maxBoxCells keeps sums of a few cell numbers within int32.
	maxBoxCells = 1 << 28
	// costCells is the number of copies of a column's entry in a box: as many as the
	// kernel reads for the longest row.
	costCells = maxBoxRow + 1
	// spanBytes is the size of a kernel.Span.
	spanBytes = 24
)

// A boxLayout numbers the cells of a box around the windows by a linear map, so that
// cell numbers add like points.
//
// Two points have one cell only if they differ by a whole side of the box along some
// axis. A ball is less than two extents wide, and the points of the base are within an
// extent less 1 of 0. A step reads points within ½ of the source's ball along axis 0,
// and points of the base less a column. The sides leave room for both, so a point
// outside a window never has the cell of one inside.
type boxLayout struct {
	cellStride []int64 // the map's coefficients, or nil if the box would be too large
	reach      int     // bounds the absolute value of the cell numbers that the kernel reads
}

func newBoxLayout(g *geometry) boxLayout {
	var layout boxLayout
	stride, reach := int64(1), int64(kernel.MaxLanes+1)
	for i, extent := range g.extent {
		margin := exact.One()
		if i == 0 {
			margin = exact.Of(2)
		}
		for _, column := range g.columns {
			margin = exact.Max(margin, column[i].Abs())
		}
		far := extent - 1 + margin.Clamp(0, maxExtent)
		layout.cellStride = append(layout.cellStride, stride)
		reach, stride = reach+far*stride, stride*(extent+far)
		if max(reach, stride) > maxBoxCells {
			return boxLayout{}
		}
	}
	layout.reach = int(reach)
	return layout
}

// cell returns the cell of a row's point with coordinate 0 zero, given its other coordinates.
func (l boxLayout) cell(coordinates exact.Vector) (cell int32) {
	for i := 1; i < len(l.cellStride); i++ {
		coordinate, _ := coordinates[i-1].Int64()
		cell += int32(coordinate * l.cellStride[i])
	}
	return cell
}

// considerBox sets boxLength if the plan is quicker with a box. The box must not cause a
// refusal, so there has to be room beside it for every level to be as large as the base.
func (c *costs[E]) considerBox() error {
	cells := int64(2*c.reach+1)*int64(c.labels) + int64(len(c.columns))*costCells
	if c.cellStride == nil || 2*c.extent[0] > maxBoxRow || cells > min(maxBoxRatio*int64(c.base.points)*int64(c.labels), maxBoxCells) {
		return nil
	}
	tables := float64(c.mostLevels+3) * float64(c.bytes(c.base)+c.base.bytes)
	switch err := c.CheckMemory(big.NewFloat(tables + float64(c.boxBytes(int(cells))))); {
	case err == nil:
		c.boxLength = int(cells)
	case !errors.Is(err, engine.ErrTooLarge):
		return err
	}
	return nil
}

// A box is a copy of a step's source in a boxLayout, with infinite entries in all
// other cells. From three equations on, rows are so short that looking up two of them
// takes longer than adding them. In a box nothing is looked up: the halves of every
// output lie at the same distances from half its cell, so one list of spans serves all
// outputs of one parity. The columns are spans too, of one term, whose second halves
// are copies of their entries.
type box[E any] struct {
	*costs[E]
	cells  []E     // a stretch for each label, and then the copies for each column
	loaded *window // the window whose entries are in cells

	// The spans are cut into batches, between which the context is checked.
	pairSpans   [][]kernel.Spans // by parity, as in the stencil
	columnSpans []kernel.Spans   // of the active columns, if there is only one label
}

// boxBytes returns the memory of a box of the given length. Its lists of spans may have
// twice the room that they need, and each has a header.
func (c *costs[E]) boxBytes(cells int) int64 {
	spans := len(c.columns)
	for _, rows := range c.stencil {
		spans += len(rows) + 4
	}
	return int64(cells)*c.traits().bytes + 2*spanBytes*int64(spans)
}

func newBox[E any](c *costs[E], cells int) (*box[E], error) {
	if err := c.Spend(c.boxBytes(cells) / 8); err != nil {
		return nil, err
	}
	b := &box[E]{costs: c, pairSpans: make([][]kernel.Spans, len(c.stencil))}
	var err error
	if b.cells, err = alloc.Slice[E](c.Run().Context(), cells); err != nil {
		return nil, err
	}
	if err := c.makeInfinite(b.cells); err != nil {
		return nil, err
	}
	for j, entry := range c.columnEntries {
		copies := b.cells[b.copies(j):][:costCells]
		for i := range copies {
			copies[i] = entry
		}
	}
	for parity, rows := range c.stencil {
		for batch := range slices.Chunk(rows, maxSpans) {
			var spans kernel.Spans
			for _, d := range batch {
				// The cells of a sum and of a difference are both even or both odd.
				lo, hi := d.terms()
				spans.Add(int((d.cell+1)>>1+lo), -int(d.cell>>1+lo), int(hi-lo+1))
			}
			b.pairSpans[parity] = append(b.pairSpans[parity], spans)
		}
	}
	return b, nil
}

// centre returns the index in cells of a label's cell 0.
func (b *box[E]) centre(label int) int { return label*(2*b.reach+1) + b.reach }

// copies returns the index in cells of the first copy of a column's entry.
func (b *box[E]) copies(column int) int { return b.labels*(2*b.reach+1) + column*costCells }

// load replaces the box's entries by those of a table.
func (b *box[E]) load(t *costTable[E], st *step) error {
	if b.loaded != nil && b.loaded != t.window {
		blank := slices.Repeat([]E{b.infinity()}, b.loaded.longest)
		if err := b.write(b.loaded, func(state, int) []E { return blank }); err != nil {
			return err
		}
	}
	b.loaded, b.columnSpans = t.window, b.columnSpans[:0]
	if st.round > 0 && b.labels == 1 {
		for batch := range slices.Chunk(b.activeColumns, maxSpans) {
			b.columnSpans = append(b.columnSpans, kernel.Spans{})
			b.addColumnSpans(&b.columnSpans[len(b.columnSpans)-1], batch, 0)
		}
	}
	return b.write(t.window, func(first state, n int) []E { return b.cellsFrom(t, first, n) })
}

// addColumnSpans adds the spans of some columns for outputs with the given label.
func (b *box[E]) addColumnSpans(spans *kernel.Spans, columns []int, label int) {
	for _, j := range columns {
		column := b.columnOffsets[j]
		spans.Add(b.centre(b.Group.Sub(label, b.Labels[j]))-int(column.cell)-column.along, b.copies(j), 1)
	}
}

// write sets the cells of each run of a window to the entries given for its first state and length.
func (b *box[E]) write(w *window, entries func(first state, n int) []E) error {
	for i := range w.rows {
		line := &w.rows[i]
		for label := range b.labels {
			if err := b.accrue(int64(line.length())/8 + 10); err != nil {
				return err
			}
			copy(b.cells[b.centre(label)+int(line.cell+line.lo):][:line.length()], entries(state{run{i, label}, int(line.lo)}, line.length()))
		}
	}
	return nil
}

// addPairsInBox is addPairs on a box.
func (cw *costWorker[E]) addPairsInBox(r run) {
	b, sum := cw.box, &cw.dst.rows[r.row]
	half, batches := int(sum.cell+cw.st.cell)>>1+cw.lo, b.pairSpans[sum.parity^cw.st.parity]
	for label := range cw.labels {
		up, down := b.centre(label)+half, b.centre(cw.Group.Sub(r.label, label))+half
		for i := range batches {
			if !cw.foldSpans(b.cells, up, down, &batches[i], 2*(cw.hi-cw.lo+1)) {
				return
			}
		}
	}
}

// addColumnsInBox is addColumns on a box. Only the kernel's even outputs are of use.
func (cw *costWorker[E]) addColumnsInBox(out []E, start state) {
	b, n := cw.box, cw.wholeVectors(len(out))
	cw.even, cw.odd = cw.evenBuffer[:n], cw.oddBuffer[:n]
	copy(cw.even, out)
	for first := 0; first < len(cw.activeColumns); first += maxSpans {
		spans := &cw.spans
		if cw.labels == 1 {
			spans = &b.columnSpans[first/maxSpans]
		} else {
			spans.Reset()
			b.addColumnSpans(spans, cw.activeColumns[first:min(first+maxSpans, len(cw.activeColumns))], start.label)
		}
		if !cw.foldSpans(b.cells, int(cw.dst.rows[start.row].cell)+start.at, 0, spans, len(out)) {
			return
		}
	}
	copy(out, cw.even)
}
