package hermite

import (
	"context"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/linear"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// lift does the hard part of Reduce by p-adic solves. It multiplies a largest set of
// independent rows by the unimodular matrix that puts an invertible submatrix of them
// in Hermite form, and moves them to the end.
//
// The submatrix is chosen modulo a prime. As a rule it has the true rank and pivot
// columns, and only the other rows are left to add. Whatever the prime, the rows still
// generate the same lattice, so the incremental method can finish from there.
func lift(ctx context.Context, rows exact.Matrix, workers int) error {
	factors, err := padic.FactorDense(ctx, rows, padic.FirstPrime)
	if err != nil || len(factors.Columns) == 0 {
		return err
	}
	rank, ordered := len(factors.Columns), make(exact.Matrix, len(rows))
	for k, i := range factors.Rows {
		ordered[k] = rows[i]
	}
	basis, square := ordered[:rank], exact.NewMatrix(rank, rank)
	for i, row := range basis {
		for k, j := range factors.Columns {
			square[i][k] = row[j]
		}
	}
	h, err := invertibleForm(ctx, square, workers)
	if err != nil {
		return err
	}
	if others := factors.Dependent(); len(others) > 0 {
		// The inverse of the transform is square·h⁻¹, which has short entries.
		if square, err = divide(ctx, square, h); err != nil {
			return err
		}
		inverse, err := linear.NewInvertible(ctx, square)
		if err != nil {
			return err
		}
		if err := inverse.Divide(ctx, basis, others, workers); err != nil {
			return err
		}
	}
	for i, row := range basis {
		for k, j := range factors.Columns {
			row[j] = h[i][k]
		}
	}
	copy(rows[copy(rows, ordered[rank:]):], basis)
	return nil
}
