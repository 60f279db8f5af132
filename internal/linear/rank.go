package linear

import (
	"context"
	"errors"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// modularRank is Rank by p-adic lifting. Columns that are independent modulo a prime
// are independent, so it remains to show that they span the others.
func modularRank(ctx context.Context, a exact.Matrix, workers int) (int, error) {
	if a.Width() > len(a) {
		a = a.Transpose()
	}
	for prime := int64(padic.FirstPrime); ; prime = padic.NextPrime(prime) {
		factors, err := padic.FactorDense(ctx, a, prime)
		if err != nil {
			return 0, err
		}
		if err := span(ctx, a, factors, factors.Dependent(), workers); !errors.Is(err, errUnlucky) {
			return len(factors.Columns), err
		}
	}
}

// span returns errUnlucky unless the independent columns of the factors of a span the
// given ones.
func span(ctx context.Context, a exact.Matrix, factors *padic.Dense, columns []int, workers int) error {
	if len(columns) == 0 {
		return nil
	}
	system, err := factors.System(meter(ctx))
	if err != nil {
		return err
	}
	return each(len(columns), len(a), workers, func(k int) error {
		_, den, err := system.Solve(column(a, columns[k]), meter(ctx))
		if err == nil && den.IsZero() {
			return errUnlucky
		}
		return err
	})
}
