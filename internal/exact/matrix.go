package exact

// Matrix is a list of vectors of one length, by convention its rows.
type Matrix []Vector

// NewMatrix returns a zero matrix.
func NewMatrix(rows, columns int) Matrix {
	m, cells := make(Matrix, rows), make(Vector, rows*columns)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// Identity returns the n×n identity matrix.
func Identity(n int) Matrix {
	m := NewMatrix(n, n)
	for i := range m {
		m[i][i] = One()
	}
	return m
}

// Width returns the length of the rows, 0 if there are none.
func (m Matrix) Width() int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

// BitLen returns the largest bit length of an entry.
func (m Matrix) BitLen() int {
	longest := 0
	for _, row := range m {
		longest = max(longest, row.BitLen())
	}
	return longest
}

// Clone returns a copy of m.
func (m Matrix) Clone() Matrix {
	c := NewMatrix(len(m), m.Width())
	for i, row := range m {
		copy(c[i], row)
	}
	return c
}

// Transpose returns mᵀ.
func (m Matrix) Transpose() Matrix {
	t := NewMatrix(m.Width(), len(m))
	for i, row := range m {
		for j, a := range row {
			t[j][i] = a
		}
	}
	return t
}

// Apply returns m·v.
func (m Matrix) Apply(v Vector) Vector {
	out := make(Vector, len(m))
	for i, row := range m {
		out[i] = v.Dot(row)
	}
	return out
}

// Mul returns m·n.
func (m Matrix) Mul(n Matrix) Matrix {
	out := NewMatrix(len(m), n.Width())
	for i, row := range m {
		for j, a := range row {
			out[i].AddScaled(a, n[j])
		}
	}
	return out
}

// Augment returns the new matrix [m | right], for equally many rows.
func (m Matrix) Augment(right Matrix) Matrix {
	out := NewMatrix(len(m), m.Width()+right.Width())
	for i, row := range m {
		copy(out[i][copy(out[i], row):], right[i])
	}
	return out
}

// AugmentIdentity returns the new matrix [m | I].
func (m Matrix) AugmentIdentity() Matrix {
	out := NewMatrix(len(m), m.Width()+len(m))
	for i, row := range m {
		out[i][copy(out[i], row)+i] = One()
	}
	return out
}

// Columns returns columns from, …, to−1 of m, sharing its entries.
func (m Matrix) Columns(from, to int) Matrix {
	out := make(Matrix, len(m))
	for i, row := range m {
		out[i] = row[from:to:to]
	}
	return out
}
