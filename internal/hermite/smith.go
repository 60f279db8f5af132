package hermite

import (
	"context"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Smith returns the positive invariant factors of a and unimodular u and v for
// which u·a·v has them on its diagonal and is zero elsewhere.
//
// It takes Hermite forms of the rows and of the columns in turn. Each round
// either isolates the first pivot that is not yet alone in its row and column,
// or replaces it by a proper divisor. After two rounds the matrix is square and
// its determinant bounds the entries, so polynomially many transforms of
// polynomial size are multiplied together.
func Smith(ctx context.Context, a exact.Matrix, workers int) (diagonal exact.Vector, u, v exact.Matrix, err error) {
	if a.Width() > len(a) {
		// The form of a tall matrix tends to have short entries, and that of a
		// wide one holds minors.
		diagonal, u, v, err = Smith(ctx, a.Transpose(), workers)
		return diagonal, v.Transpose(), u.Transpose(), err
	}
	h, u, pivots, err := FactorParallel(ctx, a, workers)
	if err != nil {
		return nil, nil, nil, err
	}
	rank := len(pivots)
	if rank == 0 {
		return nil, u, exact.Identity(a.Width()), nil
	}
	h, vt, _, err := FactorParallel(ctx, h[:rank].Transpose(), workers)
	if err != nil {
		return nil, nil, nil, err
	}
	h = h[:rank]
	for next, other := u, vt; !isDiagonal(h); next, other = other, next {
		rows := h.Transpose().Augment(next[:rank])
		if _, err := ReduceParallel(ctx, rows, workers); err != nil {
			return nil, nil, nil, err
		}
		h = rows.Columns(0, rank)
		copy(next, rows.Columns(rank, rows.Width()))
	}
	diagonal = make(exact.Vector, rank)
	for i := range diagonal {
		diagonal[i] = h[i][i]
	}
	if err := chain(exact.NewCalculator(ctx), diagonal, u, vt); err != nil {
		return nil, nil, nil, err
	}
	return diagonal, u, vt.Transpose(), nil
}

// isDiagonal reports whether the upper triangular h is diagonal.
func isDiagonal(h exact.Matrix) bool {
	for i, row := range h {
		if !row[i+1:].IsZero() {
			return false
		}
	}
	return true
}

// chain makes each entry of the diagonal divide the next, by replacing pairs
// with their gcd and lcm, and applies the same steps to u and to vt = vᵀ.
func chain(calc *exact.Calculator, diagonal exact.Vector, u, vt exact.Matrix) error {
	for i := range diagonal {
		for j := i + 1; j < len(diagonal) && !diagonal[i].IsOne() && calc.Err() == nil; j++ {
			a, b := diagonal[i], diagonal[j]
			switch {
			case b.Mod(a).IsZero():
			case a.Mod(b).IsZero():
				diagonal[i], diagonal[j] = b, a
				u[i], u[j], vt[i], vt[j] = u[j], u[i], vt[j], vt[i]
			default:
				g, x, y := exact.Bezout(a, b)
				p, q := a.FloorDiv(g), b.FloorDiv(g)
				diagonal[i], diagonal[j] = g, p.Mul(b)
				calc.Mix(calc.Draft(u[i]), calc.Draft(u[j]), [2][2]exact.Int{{x, y}, {q.Neg(), p}})
				calc.Mix(calc.Draft(vt[i]), calc.Draft(vt[j]), [2][2]exact.Int{{exact.One(), exact.One()}, {y.Mul(q).Neg(), x.Mul(p)}})
			}
		}
	}
	return calc.Err()
}
