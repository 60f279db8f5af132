package hermite

import (
	"context"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// incremental is Reduce by extended gcd steps.
//
// The rows join the form one at a time, and every few rows the form is fully
// reduced. It is then the Hermite form of some rows of the input, so the minors
// of the input bound its entries. In between, the rows that changed are reduced
// and the rows above them wait. The last row goes first, so that in [A | I] a
// row that depends on the others in A finds its pivot at once, in its own
// column of I, and so that rows in echelon form need no gcd step.
func incremental(ctx context.Context, rows exact.Matrix) (pivots []int, err error) {
	pivots, _, err = incrementalUntil(ctx, rows, math.MaxInt)
	return pivots, err
}

// incrementalUntil gives up once so many rows have needed a gcd step on long numbers.
// It then returns the number of rows that are left, and rows is meaningless.
func incrementalUntil(ctx context.Context, rows exact.Matrix, patience int) (pivots []int, left int, err error) {
	e := echelon{
		calc:   exact.NewCalculator(ctx),
		rows:   make([]exact.Draft, 0, len(rows)),
		pivots: make([]int, 0, len(rows)),
	}
	zeros := len(rows)
	for i, row := range slices.Backward(rows) {
		if patience == 0 {
			return nil, i + 1, nil
		}
		rank := len(e.rows)
		e.add(e.calc.Draft(row))
		if err := e.calc.Err(); err != nil {
			return nil, 0, err
		}
		if len(e.rows) == rank {
			zeros--
			rows[zeros] = row
		}
		if e.longMerge {
			e.longMerge, patience = false, patience-1
		}
	}
	e.catchUp()
	for i, row := range e.rows {
		rows[i] = exact.Vector(row)
	}
	return e.pivots, 0, e.calc.Err()
}

// echelon is a row echelon form with positive pivots.
type echelon struct {
	calc   *exact.Calculator
	rows   []exact.Draft
	pivots []int

	// The first waiting rows are reduced among themselves, but have missed the
	// last changes to the others, which are in Hermite form.
	waiting, missed int

	longMerge bool // a gcd step has had a pivot that is no word
}

// add inserts v and reduces the rows that changed. A waiting row needs c + 1
// row operations to catch up on c changes, not 2c, so it pays to let it wait.
func (e *echelon) add(v exact.Draft) {
	from, to := e.insert(v)
	if from >= to {
		return
	}
	if e.missed == 0 {
		e.waiting = from
	} else if from < e.waiting {
		e.waiting, to = from, max(to, min(e.waiting+1, len(e.rows)))
	}
	for i := to - 1; i >= e.waiting; i-- {
		e.reduceRow(i, max(i+1, from))
	}
	if e.missed++; e.missed*e.missed >= e.waiting {
		e.catchUp()
	}
}

// catchUp completes the Hermite form.
func (e *echelon) catchUp() {
	for i := range e.waiting {
		e.reduceRow(i, e.waiting)
	}
	e.waiting, e.missed = 0, 0
}

// reduceRow reduces row i by the rows from first on.
func (e *echelon) reduceRow(i, first int) {
	row := e.rows[i]
	for k := first; k < len(e.rows); k++ {
		if j := e.pivots[k]; !row[j].IsZero() {
			e.calc.Reduce(row[j:], exact.Vector(e.rows[k][j:]))
		}
	}
}

// insert adds v to the row lattice. Either v becomes a row, or it ends as zero.
// Rows outside [from, to) are unchanged.
func (e *echelon) insert(v exact.Draft) (from, to int) {
	from = len(e.rows)
	i := 0
	for j := range v {
		if v[j].IsZero() {
			continue
		}
		for i < len(e.pivots) && e.pivots[i] < j {
			i++
		}
		if i == len(e.pivots) || e.pivots[i] > j {
			if v[j].Sign() < 0 {
				exact.Vector(v[j:]).Negate()
			}
			e.rows, e.pivots = slices.Insert(e.rows, i, v), slices.Insert(e.pivots, i, j)
			return min(from, i), i + 1
		}
		if e.calc.Err() != nil {
			break
		}
		row := e.rows[i][j:]
		if e.calc.Reduce(v[j:], exact.Vector(row)); !v[j].IsZero() {
			e.merge(row, v[j:])
			from, to = min(from, i), i+1
		}
	}
	return from, to
}

// merge is the unimodular step that leaves the gcd of row[0] and v[0] in
// row[0], and 0 in v[0].
func (e *echelon) merge(row, v exact.Draft) {
	g, x, y := exact.Bezout(row[0], v[0])
	e.longMerge = e.longMerge || row[0].BitLen() > 63
	e.calc.Mix(row[1:], v[1:], [2][2]exact.Int{{x, y}, {v[0].FloorDiv(g).Neg(), row[0].FloorDiv(g)}})
	row[0], v[0] = g, exact.Int{}
}
