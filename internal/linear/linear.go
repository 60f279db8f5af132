// Package linear finds the rank, the determinant and the rational solutions of dense
// integer matrices. Small ones go to fraction-free elimination. The others are
// factorised modulo a prime, and whatever the factors suggest is proved by a p-adic
// solve or by Hadamard's bound. So an unlucky prime costs time, and is never believed.
//
// No result depends on the number of workers.
package linear

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// Rank returns the rank of a. It may overwrite a.
func Rank(ctx context.Context, a exact.Matrix, workers int) (int, error) {
	if suitsPrimes(a) {
		return modularRank(ctx, a, workers)
	}
	rank, _, err := a.Triangulate(ctx)
	return rank, err
}

// Determinant returns the determinant of the square matrix a. It may overwrite a.
func Determinant(ctx context.Context, a exact.Matrix, workers int) (exact.Int, error) {
	// Lifting is quadratic in the length of the entries, and Karatsuba's products are not.
	if suitsPrimes(a) && float64(a.BitLen()) < math.Pow(float64(len(a)), 4)/20 {
		return modularDeterminant(ctx, a, workers)
	}
	rank, minor, err := a.Triangulate(ctx)
	if rank < len(a) {
		return exact.Int{}, err
	}
	return minor, err
}

// suitsPrimes reports whether a is large enough, and its minors long enough, for the
// modular methods. The thresholds in this file come from BenchmarkCalibration.
func suitsPrimes(a exact.Matrix) bool {
	side := min(len(a), a.Width())
	return side >= 20 && a.BitLen()+4 >= 200/side
}

// meter makes a p-adic computation obey ctx.
func meter(ctx context.Context) padic.Meter { return func(_, _ int64) error { return ctx.Err() } }

// parallelSize is the side of a matrix from which one factorisation or solve outweighs
// the start of a goroutine.
const parallelSize = 32

// each calls task(0), …, task(count−1), which work on a matrix with the given side,
// and stops at the first error.
func each(count, side, workers int, task func(k int) error) error {
	if side < parallelSize {
		workers = 1
	}
	var next atomic.Int64
	errs := make([]error, max(min(workers, count), 1))
	panicked := fault.Parallel(len(errs), func(worker int) {
		for k := next.Add(1) - 1; k < int64(count); k = next.Add(1) - 1 {
			if errs[worker] = task(int(k)); errs[worker] != nil {
				next.Store(int64(count))
			}
		}
	})
	return cmp.Or(panicked, cmp.Or(errs...))
}

// errUnlucky ends the work modulo a prime that has lowered the rank.
var errUnlucky = errors.New("unlucky prime")

func column(a exact.Matrix, j int) exact.Vector {
	v := make(exact.Vector, len(a))
	for i, row := range a {
		v[i] = row[j]
	}
	return v
}
