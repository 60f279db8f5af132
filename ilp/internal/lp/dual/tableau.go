package dual

import (
	"math"
	"runtime"

	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

// tableau is the algebra that holds B⁻¹N in full, with the reduced costs as a last row. A
// pivot is one pass of vector instructions, which also gives exact steepest-edge weights.
// Another basis is reached by pivots, so a nearby one costs little.
type tableau struct {
	lp    *LP
	width int // of a row: the n slots of the non-basic variables, and padding
	contents
	saved contents

	factors, values []float64 // scratch, by row and by slot
}

type contents struct {
	cells  []float64
	norms  []float64 // by row: the squared norm of its entries at logicals
	metric []float64 // by slot: 1 for a logical
	inRow  []int32   // the basic variables
	inSlot []int32   // the others
	slot   []int32   // by non-basic variable
	// wear counts the pivots since the tableau was copied from the rows, a small one for many.
	wear float64
}

func (c *contents) copyFrom(from *contents) {
	c.cells, c.norms, c.metric = append(c.cells[:0], from.cells...), append(c.norms[:0], from.norms...), append(c.metric[:0], from.metric...)
	c.inRow, c.inSlot, c.slot = append(c.inRow[:0], from.inRow...), append(c.inSlot[:0], from.inSlot...), append(c.slot[:0], from.slot...)
	c.wear = from.wear
}

// tableauWork estimates the work of a pivot on a tableau with so many rows to update. The
// estimate steers the search, so it may depend on the architecture but not on the processor.
func tableauWork(rows, n int) int64 {
	if cells := int64(rows) * int64(n+24); runtime.GOARCH == "amd64" {
		return cells / 6
	}
	return int64(rows) * int64(n)
}

func (t *tableau) cellsOf(i int) []float64 { return t.cells[i*t.width:][:t.width] }

// reset makes it the tableau of the logicals' basis.
func (t *tableau) reset() {
	lp := t.lp
	t.width = (lp.n/kernel.RowBlock + 1) * kernel.RowBlock
	t.cells, t.norms, t.metric = zeroed(t.cells, (lp.m+1)*t.width), zeroed(t.norms, lp.m+1), zeroed(t.metric, t.width)
	t.inRow, t.inSlot, t.slot = alloc.Resized(t.inRow, lp.m), alloc.Resized(t.inSlot, lp.n), alloc.Resized(t.slot, lp.n+lp.m)
	t.factors, t.values, t.wear = alloc.Resized(t.factors, lp.m+1), zeroed(t.values, t.width), 0
	for i := range lp.m {
		index, value := lp.rows.line(i)
		addScaled(t.cellsOf(i), index, value, 1)
		t.inRow[i] = int32(lp.n + i)
	}
	for j := range int32(lp.n) {
		t.inSlot[j], t.slot[j] = j, j
	}
	copy(t.cellsOf(lp.m), lp.cost[:lp.n])
	lp.work += int64(len(t.cells)/4 + len(lp.rows.index))
}

func (t *tableau) worn() bool { return t.wear > float64(1000+10*t.lp.m) }

// load pivots in the variables that the LP wants basic, each on the largest entry that it can.
func (t *tableau) load() bool {
	lp := t.lp
	fresh := len(t.cells) == 0 || t.worn()
	if fresh {
		t.reset()
	}
	leaving := lp.support[:0]
	for i, v := range t.inRow {
		if lp.position[v] < 0 {
			leaving = append(leaving, int32(i))
		}
	}
	for s := 0; s < len(t.inSlot) && len(leaving) > 0; s++ {
		if lp.position[t.inSlot[s]] < 0 {
			continue
		}
		best, largest := -1, 1e-9
		for k, i := range leaving {
			if size := math.Abs(t.cells[int(i)*t.width+s]); size > largest {
				best, largest = k, size
			}
		}
		if best >= 0 {
			t.exchange(int(leaving[best]), s)
			leaving[best], leaving = leaving[len(leaving)-1], leaving[:len(leaving)-1]
		}
		if lp.work += int64(2 * len(leaving)); !lp.settleUp() {
			return false
		}
	}
	if fresh {
		t.wear = 0
	}
	for i, v := range t.inRow {
		lp.basis[i], lp.basic[i] = v, basic{lo: lp.lo[v], hi: lp.hi[v], weight: t.weight(i)}
	}
	lp.support = leaving
	lp.locateBasis()
	lp.work += int64(10*lp.m + 2*lp.n)
	return true
}

// weight returns the squared norm of row i of B⁻¹.
func (t *tableau) weight(i int) float64 {
	if int(t.inRow[i]) >= t.lp.n {
		return t.norms[i] + 1
	}
	return t.norms[i] + 1e-4
}

// exchange pivots on an entry.
func (t *tableau) exchange(r, s int) {
	lp, row := t.lp, t.cellsOf(r)
	inverse, largest, updated := 1/row[s], 0.0, 0
	for i := range t.factors {
		cell := &t.cells[i*t.width+s]
		if t.factors[i], *cell = *cell, 0; math.Abs(t.factors[i]) < 1e-13 {
			t.factors[i] = 0
		} else if updated++; i < lp.m && math.Abs(t.factors[i]) > largest {
			largest = math.Abs(t.factors[i])
		}
	}
	entering, leaving := t.inSlot[s], t.inRow[r]
	if t.inRow[r], t.inSlot[s], t.slot[leaving], t.metric[s] = entering, leaving, int32(s), 0; int(leaving) >= lp.n {
		t.metric[s] = 1
	}
	// The old pivot row moves to values, and every row, that one included, takes a multiple of it.
	copy(t.values, row)
	clear(row)
	t.values[s], t.factors[r] = 1, -1
	for i := range t.factors {
		t.factors[i] *= inverse
	}
	kernel.Eliminate(t.cells, t.values, t.factors, t.metric, t.norms)
	t.wear += 1 + math.Sqrt(0.01*largest*math.Abs(inverse))
	lp.work += tableauWork(updated, lp.n) + int64(40+3*lp.m)
}

func (t *tableau) computeReduced() {
	for s, d := range t.cellsOf(t.lp.m)[:t.lp.n] {
		t.lp.reduced[t.inSlot[s]] = d
	}
}

func (t *tableau) computeBasics() {
	lp := t.lp
	for s, v := range t.inSlot {
		t.values[s] = lp.x[v]
	}
	kernel.Multiply(t.cells, t.values, t.factors[:lp.m])
	for i := range lp.basic {
		lp.basic[i].x = -t.factors[i]
	}
	lp.work += tableauWork(lp.m, lp.n) + int64(lp.n)
}

func (t *tableau) follow(v int32, step float64) {
	for i, at := 0, int(t.slot[v]); i < len(t.lp.basic); i, at = i+1, at+t.width {
		t.lp.basic[i].x -= step * t.cells[at]
	}
	t.lp.work += int64(10 + t.lp.m)
}

func (*tableau) catchUp() {}

func (t *tableau) computeRow(at int) {
	lp := t.lp
	rates, count := alloc.Resized(lp.rates, lp.n), 0
	for s, a := range t.cellsOf(at)[:lp.n] {
		v := t.inSlot[s]
		rates[count] = rate{v, a}
		count += int(nonZero(math.Float64bits(a)<<1) & nonZero(uint64(lp.move[v])))
	}
	lp.rates = rates[:count]
	lp.work += int64(lp.n)
}

func (t *tableau) computeColumn(int32, int, float64) bool { return true }

func (t *tableau) update(at int, entering int32, step float64) {
	lp := t.lp
	t.follow(entering, step)
	t.exchange(at, int(t.slot[entering]))
	for i := range lp.basic {
		lp.basic[i].weight = t.weight(i)
	}
}

func (t *tableau) computeDuals() { t.readLogicals(t.lp.m, -1) }

func (t *tableau) computeInverseRow(at int) {
	if t.readLogicals(at, 1); int(t.inRow[at]) >= t.lp.n {
		t.lp.rho[int(t.inRow[at])-t.lp.n] = 1
	}
}

// readLogicals sets rho to a row's entries at the non-basic logicals, times a sign.
func (t *tableau) readLogicals(r int, sign float64) {
	lp, row := t.lp, t.cellsOf(r)
	for i := range lp.rho {
		if lp.rho[i] = 0; lp.position[lp.n+i] < 0 {
			lp.rho[i] = sign * row[t.slot[lp.n+i]]
		}
	}
}

func (t *tableau) save() {
	t.saved.copyFrom(&t.contents)
	t.lp.work += int64(len(t.cells) / 6)
}

func (t *tableau) restore() { t.contents, t.saved = t.saved, t.contents }

func (t *tableau) bytes() int64 { return 16 * int64(cap(t.cells)) }
