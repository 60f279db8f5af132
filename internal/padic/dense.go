package padic

import (
	"context"
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Dense is a matrix with the LU factors, modulo a prime, of a largest square submatrix
// that is invertible modulo the prime, and so over the rationals.
type Dense struct {
	// Columns lists the columns that are independent of those before them, modulo the
	// prime. Rows lists all rows, and starts with those of the submatrix.
	Rows, Columns []int

	matrix      exact.Matrix
	field       *field
	lu          [][]uint64 // L left of the diagonal, the inverse pivots on it, and the unit triangular U right of it
	determinant uint64
}

// FactorDense factorises a, which it keeps. The only error is the context's.
//
// It follows Crout's order, in which each entry of a factor is one dot product and so
// needs one reduction.
func FactorDense(ctx context.Context, a exact.Matrix, prime int64) (*Dense, error) {
	m, n, f := len(a), a.Width(), newField(prime)
	d := &Dense{Rows: make([]int, m), matrix: a, field: f, lu: residues(m, n), determinant: 1}
	lu, upper := d.lu, residues(n, min(m, n)) // upper holds the columns of U
	var scratch big.Int
	for i, row := range a {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.Rows[i] = i
		for j, v := range row {
			lu[i][j] = f.of(v, &scratch)
		}
	}
	for j, rank := 0, 0; j < n && rank < m; j++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first := -1
		for i := m - 1; i >= rank; i-- {
			if lu[i][rank] = f.sub(lu[i][j], f.dot(lu[i][:rank], upper[j])); lu[i][rank] != 0 {
				first = i
			}
		}
		if first < 0 {
			continue
		}
		if first != rank {
			lu[rank], lu[first], d.Rows[rank], d.Rows[first] = lu[first], lu[rank], d.Rows[first], d.Rows[rank]
			d.determinant = f.sub(0, d.determinant)
		}
		row := lu[rank]
		d.determinant, row[rank] = f.mul(d.determinant, row[rank]), f.inverse(row[rank])
		for k := j + 1; k < n; k++ {
			upper[k][rank] = f.mul(f.sub(row[k], f.dot(row[:rank], upper[k])), row[rank])
		}
		for i, v := range upper[j][:rank] {
			lu[i][rank] = v
		}
		d.Columns, rank = append(d.Columns, j), rank+1
	}
	return d, nil
}

// residues returns a zero matrix whose rows lie whole cache lines apart.
func residues(m, n int) [][]uint64 {
	stride := (n + 7) &^ 7
	rows, cells := make([][]uint64, m), make([]uint64, m*stride)
	for i := range rows {
		rows[i] = cells[i*stride:][:n]
	}
	return rows
}

// Determinant returns the residue of the determinant of a square matrix.
func (d *Dense) Determinant() int64 {
	if len(d.Columns) < len(d.Rows) {
		return 0
	}
	return int64(d.determinant)
}

// System returns the equations of all rows in the unknowns of d.Columns.
func (d *Dense) System(meter Meter) (*System, error) {
	n := len(d.Columns)
	s, row := newSystem(d.field, n, d.solve, int64(n)*int64(n)), make([]Entry, n)
	s.makeDense(len(d.matrix), d.planes())
	for _, entries := range d.matrix {
		for k, j := range d.Columns {
			row[k] = Entry{int32(k), entries[j]}
		}
		if err := s.addRow(row, meter); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// planes returns the number of digits that an eighth of the entries have, about. For
// fewer entries than that, a list is quicker than a dot product.
func (d *Dense) planes() int {
	entries, bits, longer := len(d.matrix)*len(d.Columns), d.field.digitBits(), []int{}
	for _, row := range d.matrix {
		for _, j := range d.Columns {
			for k, length := 0, row[j].BitLen(); k*bits < length; k++ {
				if k == len(longer) {
					longer = append(longer, 0)
				}
				longer[k]++
			}
		}
	}
	planes := 0
	for planes < len(longer) && longer[planes] > entries/8 {
		planes++
	}
	return planes
}

// solve sets x to the solution of the submatrix's rows of A·x = b, modulo the prime.
func (d *Dense) solve(x, b []uint64) {
	f, n := d.field, len(x)
	for i, row := range d.lu[:n] {
		x[i] = f.mul(f.sub(b[d.Rows[i]], f.dot(row[:i], x)), row[i])
	}
	for i := n - 2; i >= 0; i-- {
		x[i] = f.sub(x[i], f.dot(x[i+1:], d.lu[i][i+1:]))
	}
}

// Dependent returns the columns that are not in d.Columns.
func (d *Dense) Dependent() []int {
	var others []int
	for j := range d.matrix.Width() {
		if k := j - len(others); k == len(d.Columns) || d.Columns[k] != j {
			others = append(others, j)
		}
	}
	return others
}
