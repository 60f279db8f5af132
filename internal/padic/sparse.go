package padic

import (
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

type residue struct {
	index int32
	value uint64
}

// pivot is one step of Gaussian elimination.
type pivot struct {
	row, column int32
	inverse     uint64
	lower       []residue // the multiples of the row that other rows lost
	upper       []residue // the rest of the row
}

// Factors is a sparse matrix with its LU factors modulo a prime.
type Factors struct {
	rows, columns [][]Entry
	prime         *field
	pivots        []pivot
	entries       int64
	meter         Meter

	direct, transposed *System // made when first needed
}

// Factor factorises the matrix with the given rows and width. It keeps the rows.
func Factor(rows [][]Entry, width int, prime int64, meter Meter) (*Factors, error) {
	f := &Factors{rows: rows, columns: make([][]Entry, width), prime: newField(prime), meter: meter}
	e := elimination{
		Factors: f, active: make([][]residue, len(rows)), holders: make([][]int32, width),
		count: make([]int32, width), place: make([]int32, width), done: make([]bool, len(rows)),
	}
	var scratch big.Int
	for i, row := range rows {
		e.active[i] = make([]residue, 0, len(row))
		for _, a := range row {
			f.columns[a.Index] = append(f.columns[a.Index], Entry{int32(i), a.Value})
			if value := f.prime.of(a.Value, &scratch); value != 0 {
				e.insert(int32(i), residue{a.Index, value})
			}
		}
		e.note(int32(i))
	}
	for c, count := range e.count {
		if e.waiting = append(e.waiting, int32(c)); count == 1 {
			e.singles = append(e.singles, int32(c))
		}
	}
	for e.work = 60 * f.entries; ; e.work = 0 {
		c := e.nextColumn()
		if c < 0 {
			return f, nil
		}
		e.eliminate(c)
		if err := f.pay(e.work); err != nil {
			return nil, err
		}
	}
}

func (f *Factors) pay(work int64) error { return f.meter(work, 100*f.entries) }

// Independent marks the rows and the columns of a largest square submatrix that is
// invertible modulo the prime, and so over the rationals, and returns its size.
func (f *Factors) Independent() (rows, columns []bool, rank int) {
	rows, columns = make([]bool, len(f.rows)), make([]bool, len(f.columns))
	for _, p := range f.pivots {
		rows[p.row], columns[p.column] = true, true
	}
	return rows, columns, len(f.pivots)
}

// Solve is System.Solve for a square matrix of full rank modulo the prime.
func (f *Factors) Solve(b exact.Vector) (num exact.Vector, den exact.Int, err error) {
	return f.lift(&f.direct, f.rows, f.solve, b)
}

// SolveTransposed is Solve for Aᵀ.
func (f *Factors) SolveTransposed(b exact.Vector) (num exact.Vector, den exact.Int, err error) {
	return f.lift(&f.transposed, f.columns, f.solveTransposed, b)
}

func (f *Factors) lift(system **System, rows [][]Entry, solve func(x, b []uint64), b exact.Vector) (exact.Vector, exact.Int, error) {
	meter := func(work, bytes int64) error { return f.meter(work, bytes+100*f.entries) }
	if *system == nil {
		s := newSystem(f.prime, len(rows), solve, 6*f.entries)
		s.low.terms = make([]term, 0, f.entries)
		if err := f.pay(30 * f.entries); err != nil {
			return nil, exact.Int{}, err
		}
		for _, row := range rows {
			if err := s.addRow(row, meter); err != nil {
				return nil, exact.Int{}, err
			}
		}
		*system = s
	}
	return (*system).Solve(b, meter)
}

// elimination chooses pivots for sparsity alone, since residues have no size.
type elimination struct {
	*Factors
	active           [][]residue
	done             []bool    // by row
	holders          [][]int32 // by column: rows that have had an entry
	count            []int32   // by column: entries in active rows, or −1 once it is done
	place            []int32   // by column: its place in the row at hand, plus 1
	waiting, singles []int32   // columns, and those of them that may cause no fill
	work             int64
}

func (e *elimination) insert(i int32, a residue) {
	e.active[i], e.holders[a.index] = append(e.active[i], a), append(e.holders[a.index], i)
	e.count[a.index]++
	e.entries++
}

// note queues the column of a row that has one entry left.
func (e *elimination) note(i int32) {
	if len(e.active[i]) == 1 {
		e.singles = append(e.singles, e.active[i][0].index)
	}
}

func (e *elimination) nextColumn() int32 {
	for len(e.singles) > 0 {
		c := e.singles[len(e.singles)-1]
		if e.singles = e.singles[:len(e.singles)-1]; e.count[c] >= 0 {
			return c
		}
	}
	e.work += int64(3 * len(e.waiting))
	if e.waiting = slices.DeleteFunc(e.waiting, func(c int32) bool { return e.count[c] < 0 }); len(e.waiting) == 0 {
		return -1
	}
	return slices.MinFunc(e.waiting, func(a, b int32) int { return int(e.count[a] - e.count[b]) })
}

func (e *elimination) eliminate(c int32) {
	e.count[c] = -1
	var column []residue
	best := -1
	for _, i := range e.holders[c] {
		if e.done[i] {
			continue
		}
		row := e.active[i]
		at := slices.IndexFunc(row, func(a residue) bool { return a.index == c })
		value := row[at].value
		row[at] = row[len(row)-1]
		if e.active[i], e.work = row[:len(row)-1], e.work+int64(20+at); value == 0 {
			continue
		}
		if best < 0 || len(e.active[i]) < len(e.active[column[best].index]) {
			best = len(column)
		}
		column = append(column, residue{i, value})
	}
	if best < 0 {
		return
	}
	p := pivot{row: column[best].index, column: c, inverse: e.prime.inverse(column[best].value)}
	p.upper, p.lower, e.done[p.row] = e.active[p.row], slices.Delete(column, best, best+1), true
	for k := range p.lower {
		p.lower[k].value = e.prime.mul(p.lower[k].value, p.inverse)
		e.subtract(p.lower[k].index, p.lower[k].value, p.upper)
	}
	for _, a := range p.upper {
		if e.count[a.index]--; e.count[a.index] == 1 {
			e.singles = append(e.singles, a.index)
		}
	}
	e.pivots, e.work = append(e.pivots, p), e.work+400
}

func (e *elimination) subtract(i int32, factor uint64, pivotRow []residue) {
	if len(pivotRow) > 0 {
		for at, a := range e.active[i] {
			e.place[a.index] = int32(at + 1)
		}
		for _, a := range pivotRow {
			if change, at := e.prime.mul(factor, a.value), e.place[a.index]; at > 0 {
				e.active[i][at-1].value = e.prime.sub(e.active[i][at-1].value, change)
			} else {
				e.insert(i, residue{a.index, e.prime.sub(0, change)})
			}
		}
		for _, a := range e.active[i] {
			e.place[a.index] = 0
		}
		e.work += int64(2*len(e.active[i]) + 8*len(pivotRow))
	}
	e.note(i)
}

// solve sets x to the solution of A·x = b modulo the prime. It overwrites b.
func (f *Factors) solve(x, b []uint64) {
	for _, p := range f.pivots {
		f.scatter(b, p.lower, b[p.row])
	}
	for _, p := range slices.Backward(f.pivots) {
		x[p.column] = f.prime.mul(f.gather(b[p.row], p.upper, x), p.inverse)
	}
}

// solveTransposed is solve for Aᵀ.
func (f *Factors) solveTransposed(x, b []uint64) {
	for _, p := range f.pivots {
		x[p.row] = f.prime.mul(b[p.column], p.inverse)
		f.scatter(b, p.upper, x[p.row])
	}
	for _, p := range slices.Backward(f.pivots) {
		x[p.row] = f.gather(x[p.row], p.lower, x)
	}
}

// scatter subtracts factor·line from v.
func (f *Factors) scatter(v []uint64, line []residue, factor uint64) {
	if factor != 0 {
		for _, a := range line {
			v[a.index] = f.prime.sub(v[a.index], f.prime.mul(a.value, factor))
		}
	}
}

// gather returns from − line·v.
func (f *Factors) gather(from uint64, line []residue, v []uint64) uint64 {
	for _, a := range line {
		from = f.prime.sub(from, f.prime.mul(a.value, v[a.index]))
	}
	return from
}
