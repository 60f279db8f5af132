package dual

import (
	"math"

	"github.com/komlos-ilp/komlos/internal/alloc"
)

// activeMatrix is the part of a basis that Gaussian elimination has still to do.
// Its columns are numbered by their old positions. A row that is done keeps its
// entries, which are its part of U.
type activeMatrix struct {
	rows     [][]entry
	done     []bool    // by row
	columns  [][]int32 // the rows that have had an entry, done or not
	count    []int32   // by column: its entries in rows that are not done, or −1 once it is done
	rowOf    []int32   // by column: its pivot's row, or −1
	variable []int32   // by row: its basic variable
	waiting  []int32   // the columns that may not be done
	open     int       // how many are not

	singleColumns, singleRows []int32 // candidates, to be checked when they are taken
	spread                    []float64
	seen                      []int32
	stamp                     int32
	holders                   []holder

	entries, work int64
}

type entry struct {
	column int32
	value  float64
}

// holder locates an entry of the pivot column.
type holder struct{ row, at int32 }

func (a *activeMatrix) load(lp *LP) {
	m, f := lp.m, &lp.factors
	for len(a.rows) < m {
		a.rows, a.columns = append(a.rows, nil), append(a.columns, nil)
	}
	a.done, a.spread, a.seen = zeroed(a.done, m), zeroed(a.spread, m), zeroed(a.seen, m)
	a.count, a.rowOf, a.variable = alloc.Resized(a.count, m), alloc.Resized(a.rowOf, m), alloc.Resized(a.variable, m)
	a.waiting, a.singleColumns, a.singleRows = a.waiting[:0], a.singleColumns[:0], a.singleRows[:0]
	a.stamp, a.entries = 0, 0
	for at, v := range lp.basis {
		a.rows[at], a.count[at], a.rowOf[at] = a.rows[at][:0], -1, -1
		if i := int(v) - lp.n; i >= 0 {
			a.done[i], f.inverse[i], f.order = true, 1, append(f.order, int32(i))
		}
	}
	for at, v := range lp.basis {
		if int(v) >= lp.n {
			continue
		}
		index, value := lp.columns.line(int(v))
		holders := a.columns[at][:0]
		for k, i := range index {
			if a.rows[i] = append(a.rows[i], entry{int32(at), value[k]}); !a.done[i] {
				holders = append(holders, i)
			}
		}
		a.columns[at], a.count[at], a.waiting = holders, int32(len(holders)), append(a.waiting, int32(at))
		if a.entries += int64(len(index)); len(holders) == 1 {
			a.singleColumns = append(a.singleColumns, int32(at))
		}
	}
	for i, done := range a.done {
		if !done && len(a.rows[i]) == 1 {
			a.singleRows = append(a.singleRows, int32(i))
		}
	}
	a.open, a.work = len(a.waiting), 4*a.entries+100
}

// nextColumn prefers pivots that cause no fill, and then the shortest column.
func (a *activeMatrix) nextColumn() int32 {
	for len(a.singleColumns) > 0 {
		c := a.singleColumns[len(a.singleColumns)-1]
		if a.singleColumns = a.singleColumns[:len(a.singleColumns)-1]; a.count[c] >= 0 {
			return c
		}
	}
	for len(a.singleRows) > 0 {
		i := a.singleRows[len(a.singleRows)-1]
		if a.singleRows = a.singleRows[:len(a.singleRows)-1]; !a.done[i] && len(a.rows[i]) == 1 {
			return a.rows[i][0].column
		}
	}
	best := int32(-1)
	for k := len(a.waiting) - 1; k >= 0; k-- {
		a.work++
		switch c := a.waiting[k]; {
		case a.count[c] < 0:
			a.waiting[k] = a.waiting[len(a.waiting)-1]
			a.waiting = a.waiting[:len(a.waiting)-1]
		case a.count[c] <= 2:
			return c
		case best < 0 || a.count[c] < a.count[best]:
			best = c
		}
	}
	return best
}

// pivot eliminates one column, on the shortest row whose entry is large enough.
func (a *activeMatrix) pivot(f *factors) {
	const threshold, smallest = 0.1, 1e-10
	c, largest := a.nextColumn(), 0.0
	a.holders, a.count[c] = a.holders[:0], -1
	a.open--
	for _, i := range a.columns[c] {
		if a.done[i] {
			continue
		}
		row, at := a.rows[i], 0
		for row[at].column != c {
			at++
		}
		a.holders, largest = append(a.holders, holder{i, int32(at)}), max(largest, math.Abs(row[at].value))
		a.work += int64(8 + at)
	}
	// Move the column's entries to the ends of their rows, and cut them off.
	p := int32(-1)
	for _, h := range a.holders {
		row := a.rows[h.row]
		last := len(row) - 1
		row[h.at], row[last] = row[last], row[h.at]
		if a.rows[h.row] = row[:last]; math.Abs(row[last].value) >= threshold*largest && (p < 0 || last < len(a.rows[p])) {
			p = h.row
		}
	}
	if p < 0 || !(largest > smallest) {
		return
	}
	cutOff := func(i int32) float64 { return a.rows[i][:len(a.rows[i])+1][len(a.rows[i])].value }
	a.done[p], a.rowOf[c], f.inverse[p], f.order = true, p, 1/cutOff(p), append(f.order, p)
	for _, e := range a.rows[p] {
		a.spread[e.column] = e.value
	}
	for _, h := range a.holders {
		if h.row != p {
			factor := cutOff(h.row) * f.inverse[p]
			f.lower.add(h.row, factor)
			a.subtract(h.row, factor, a.rows[p])
		}
	}
	if len(a.holders) > 1 {
		f.lower.endLine()
		f.lowerRow = append(f.lowerRow, p)
	}
	for _, e := range a.rows[p] {
		if a.spread[e.column], a.count[e.column] = 0, a.count[e.column]-1; a.count[e.column] == 1 {
			a.singleColumns = append(a.singleColumns, e.column)
		}
	}
	a.work += int64(30 + 4*len(a.rows[p]))
}

// subtract takes a multiple of the pivot row, which is also in spread, from row i.
func (a *activeMatrix) subtract(i int32, factor float64, pivotRow []entry) {
	row := a.rows[i]
	if len(pivotRow) > 0 {
		a.stamp++
		spread, seen, stamp := a.spread, a.seen, a.stamp
		for k := range row {
			e := &row[k]
			e.value -= factor * spread[e.column]
			seen[e.column] = stamp
		}
		for _, e := range pivotRow {
			if seen[e.column] != stamp {
				row, a.columns[e.column] = append(row, entry{e.column, -factor * e.value}), append(a.columns[e.column], i)
				a.count[e.column]++
				a.entries++
			}
		}
		a.work += int64(10 + len(row) + len(pivotRow))
	}
	if a.rows[i] = row; len(row) == 1 {
		a.singleRows = append(a.singleRows, i)
	}
}
