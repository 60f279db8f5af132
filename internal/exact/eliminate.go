package exact

import (
	"context"
	"math/big"
	"slices"
)

// Eliminate returns (a·b − c·d)/e, the step of fraction-free elimination.
// The division must be exact.
func Eliminate(a, b, c, d, e Int) Int {
	if a.wide == nil && b.wide == nil && c.wide == nil && d.wide == nil && e.wide == nil {
		if q, ok := product(a.word, b.word).add(product(-c.word, d.word)).quo(e.word); ok {
			return Int{word: q}
		}
	}
	p := new(big.Int).Mul(a.view(), b.view())
	p.Sub(p, new(big.Int).Mul(c.view(), d.view()))
	return adopt(p.Quo(p, e.view()))
}

// eliminator keeps the intermediate values of long steps, so that only results are allocated.
type eliminator struct{ left, right, rest, x, y big.Int }

func (s *eliminator) step(a, b, c, d, e Int) Int {
	if a.wide == nil && b.wide == nil && c.wide == nil && d.wide == nil && e.wide == nil {
		if q, ok := product(a.word, b.word).add(product(-c.word, d.word)).quo(e.word); ok {
			return Int{word: q}
		}
	}
	s.left.Mul(a.operand(&s.x), b.operand(&s.y))
	s.left.Sub(&s.left, s.right.Mul(c.operand(&s.x), d.operand(&s.y)))
	s.right.QuoRem(&s.left, e.operand(&s.x), &s.rest)
	return FromBig(&s.right)
}

// eliminate replaces v by (pivot·v − factor·w)/det. It looks at ctx after the
// first entry, and after every one that involves long numbers.
func (s *eliminator) eliminate(ctx context.Context, v Vector, pivot, factor Int, w Vector, det Int) error {
	long := pivot.wide != nil || factor.wide != nil
	for j, a := range v {
		if v[j] = s.step(a, pivot, factor, w[j], det); j == 0 || long || v[j].wide != nil {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// firstNonZero returns the first row with an entry in the column, or −1.
func (m Matrix) firstNonZero(column int) int {
	return slices.IndexFunc(m, func(row Vector) bool { return !row[column].IsZero() })
}

// Triangulate puts m in row echelon form by fraction-free elimination, under
// which every entry is a minor of the input. It returns the rank and the last
// pivot. That is the determinant of an invertible input, because each exchange of
// rows also negates one of them. The only error is the context's.
func (m Matrix) Triangulate(ctx context.Context) (rank int, pivot Int, err error) {
	var s eliminator
	pivot = One()
	for j := range m.Width() {
		p := m[rank:].firstNonZero(j)
		if p < 0 {
			continue
		}
		if p > 0 {
			m[rank], m[rank+p] = m[rank+p], m[rank]
			m[rank].Negate()
		}
		top := m[rank]
		rank++
		for _, row := range m[rank:] {
			if err := s.eliminate(ctx, row[j+1:], top[j], row[j], top[j+1:], pivot); err != nil {
				return 0, Int{}, err
			}
			row[j] = Int{}
		}
		pivot = top[j]
	}
	return rank, pivot, nil
}

// Pivot is one fraction-free Gauss-Jordan step on the rational matrix m/det,
// det > 0: the row operations that turn column/det into the unit vector of the
// given row. It returns the new denominator, |column[row]|. The divisions are
// exact whenever m/det came from an integer matrix by such steps (Bareiss). The
// only error is the context's.
func (m Matrix) Pivot(ctx context.Context, row int, column Vector, det Int) (Int, error) {
	if column[row].Sign() < 0 {
		m[row].Negate()
	}
	var s eliminator
	pivot := column[row].Abs()
	for i, target := range m {
		if i == row || column[i].IsZero() && pivot.Equal(det) {
			continue
		}
		if err := s.eliminate(ctx, target, pivot, column[i], m[row], det); err != nil {
			return Int{}, err
		}
	}
	return pivot, nil
}

// Inverse returns det = |det m| and the matrix with scaled·m = det·I, for a
// square m. If m is singular, det is 0. The only error is the context's.
func (m Matrix) Inverse(ctx context.Context) (scaled Matrix, det Int, err error) {
	n, work := len(m), m.AugmentIdentity()
	det = One()
	for j := range n {
		p := work[j:].firstNonZero(j)
		if p < 0 {
			return nil, Int{}, nil
		}
		work[j], work[j+p] = work[j+p], work[j]
		column := make(Vector, n)
		for i, row := range work {
			column[i] = row[j]
		}
		if det, err = work.Pivot(ctx, j, column, det); err != nil {
			return nil, Int{}, err
		}
	}
	return work.Columns(n, 2*n), det, nil
}
