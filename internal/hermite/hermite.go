// Package hermite computes Hermite and Smith forms of exact matrices. It is the
// arithmetic behind package hnf, without checks or conversions.
//
// After an error, which is the context's as a rule, a matrix that was being changed
// in place is meaningless. No result depends on the number of workers.
package hermite

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Reduce replaces rows by its Hermite form, zero rows last, and returns the
// column of each pivot.
func Reduce(ctx context.Context, rows exact.Matrix) (pivots []int, err error) {
	return ReduceParallel(ctx, rows, 1)
}

// ReduceParallel is Reduce with so many workers.
func ReduceParallel(ctx context.Context, rows exact.Matrix, workers int) (pivots []int, err error) {
	return reduce(ctx, rows, rows.Width(), workers)
}

// Factor returns the Hermite form [H | U] of [a | I] and the pivot columns of
// H. So H = U·a, and the rows of U beside the zero rows of H are the Hermite
// basis of the left kernel of a.
func Factor(ctx context.Context, a exact.Matrix) (h, u exact.Matrix, pivots []int, err error) {
	return FactorParallel(ctx, a, 1)
}

// FactorParallel is Factor with so many workers.
func FactorParallel(ctx context.Context, a exact.Matrix, workers int) (h, u exact.Matrix, pivots []int, err error) {
	rows, width := a.AugmentIdentity(), a.Width()
	if pivots, err = reduce(ctx, rows, width, workers); err != nil {
		return nil, nil, nil, err
	}
	rank, _ := slices.BinarySearch(pivots, width)
	return rows.Columns(0, width), rows.Columns(width, width+len(a)), pivots[:rank], nil
}

// reduce chooses the method for rows whose columns past the given width, if any, are
// those of an identity matrix. The thresholds come from BenchmarkCalibration.
func reduce(ctx context.Context, rows exact.Matrix, width, workers int) (pivots []int, err error) {
	if side := min(len(rows), width); side < 32 || rows.BitLen()+4 < 768/side {
		return incremental(ctx, rows)
	}
	return liftIfHard(ctx, rows, width, workers)
}

// liftIfHard starts with the incremental method, which is the quicker one at any size
// while its gcd steps are on words. A dense matrix outgrows those within a few rows.
func liftIfHard(ctx context.Context, rows exact.Matrix, width, workers int) (pivots []int, err error) {
	const patience = 3
	trial := rows.Clone()
	pivots, left, err := incrementalUntil(ctx, trial, patience)
	if left == 0 || err != nil {
		copy(rows, trial)
		return pivots, err
	}
	// Of a tall matrix, enough rows to make the pivots small will do. Beside an identity
	// matrix each further row enlarges the systems to solve.
	spare := width
	if width < rows.Width() {
		spare = 8
	}
	if err := lift(ctx, rows[max(left-width-spare, 0):], workers); err != nil {
		return nil, err
	}
	return incremental(ctx, rows)
}

// LeastPivot is Reduce for rows that begin with a square matrix. It returns the
// rank of that matrix and the least diagonal entry of its Hermite form, which is
// 0 unless the rank is full.
func LeastPivot(ctx context.Context, rows exact.Matrix) (least exact.Int, rank int, err error) {
	pivots, err := Reduce(ctx, rows)
	if err != nil {
		return least, 0, err
	}
	least = rows[0][0]
	for i, row := range rows {
		least = exact.Min(least, row[i])
	}
	rank, _ = slices.BinarySearch(pivots, len(rows))
	return least, rank, nil
}

// Modulo reduces each of the rows by the Hermite basis, which has no zero row,
// so that its entry at a pivot p lies in [0, p).
func Modulo(ctx context.Context, rows, basis exact.Matrix) error {
	calc := exact.NewCalculator(ctx)
	for _, row := range rows {
		draft, j := calc.Draft(row), 0
		for _, vector := range basis {
			for vector[j].IsZero() {
				j++
			}
			calc.Reduce(draft[j:], vector[j:])
		}
	}
	return calc.Err()
}
