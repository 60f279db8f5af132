package linear

import (
	"context"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// Solve returns x = num/den with a·x = b if there is one. Otherwise num/den is a y
// with yᵀa = 0 and y·b = 1. Exactly one of these two systems has a solution, so it
// tries both modulo each prime.
func Solve(ctx context.Context, a exact.Matrix, b exact.Vector) (num exact.Vector, den exact.Int, solvable bool, err error) {
	for prime := int64(padic.FirstPrime); ; prime = padic.NextPrime(prime) {
		if num, den, err = solveModulo(ctx, a, b, prime); err != nil || !den.IsZero() {
			return num, den, true, err
		}
		unit := append(make(exact.Vector, a.Width()), exact.One())
		if num, den, err = solveModulo(ctx, append(a.Transpose(), b), unit, prime); err != nil || !den.IsZero() {
			return num, den, false, err
		}
	}
}

// solveModulo returns the solution of a·x = b that uses only the columns which are
// independent modulo the prime, or den = 0.
func solveModulo(ctx context.Context, a exact.Matrix, b exact.Vector, prime int64) (exact.Vector, exact.Int, error) {
	factors, err := padic.FactorDense(ctx, a, prime)
	if err != nil {
		return nil, exact.Int{}, err
	}
	system, err := factors.System(meter(ctx))
	if err != nil {
		return nil, exact.Int{}, err
	}
	num, den, err := system.Solve(b, meter(ctx))
	x := make(exact.Vector, a.Width())
	for k, v := range num {
		x[factors.Columns[k]] = v
	}
	return x, den, err
}
