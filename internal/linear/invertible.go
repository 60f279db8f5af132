package linear

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// Invertible is an invertible matrix A, factorised for solving.
type Invertible struct {
	matrix  exact.Matrix
	prime   int64
	residue int64 // of the determinant
	system  *padic.System
}

// NewInvertible factorises the square matrix a, which it keeps. It returns nil if a
// is singular, which one column in the span of the others proves.
func NewInvertible(ctx context.Context, a exact.Matrix) (*Invertible, error) {
	for prime := int64(padic.FirstPrime); ; prime = padic.NextPrime(prime) {
		factors, err := padic.FactorDense(ctx, a, prime)
		if err != nil {
			return nil, err
		}
		if len(factors.Columns) == len(a) {
			system, err := factors.System(meter(ctx))
			return &Invertible{a, prime, factors.Determinant(), system}, err
		}
		if err := span(ctx, a, factors, factors.Dependent()[:1], 1); !errors.Is(err, errUnlucky) {
			return nil, err
		}
	}
}

// Probe returns A⁻¹·b in lowest terms, for a random integer b. The denominator divides
// the largest invariant factor of A, and is likely to be most of it.
func (a *Invertible) Probe(ctx context.Context, rng *rand.Rand) (num exact.Vector, den exact.Int, err error) {
	b := make(exact.Vector, len(a.matrix))
	for i := range b {
		b[i] = exact.Of(rng.Int64N(1 << 16))
	}
	return a.system.Solve(b, meter(ctx))
}

// Divide replaces the given columns of b by their products with A⁻¹, which must be integral.
func (a *Invertible) Divide(ctx context.Context, b exact.Matrix, columns []int, workers int) error {
	return each(len(columns), len(b), workers, func(k int) error {
		x, err := a.system.SolveIntegral(column(b, columns[k]), meter(ctx))
		for i, v := range x {
			b[i][columns[k]] = v
		}
		return err
	})
}
