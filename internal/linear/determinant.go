package linear

import (
	"context"
	"math/rand/v2"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// modularDeterminant is Determinant by one p-adic solve, whose denominator is most of
// the determinant as a rule, and a few more primes for the rest.
func modularDeterminant(ctx context.Context, a exact.Matrix, workers int) (exact.Int, error) {
	invertible, err := NewInvertible(ctx, a)
	if invertible == nil || err != nil {
		return exact.Int{}, err
	}
	_, divisor, err := invertible.Probe(ctx, rand.New(rand.NewPCG(1, 1)))
	if err != nil {
		return exact.Int{}, err
	}
	bound, err := Hadamard(ctx, a)
	if err != nil {
		return exact.Int{}, err
	}
	return invertible.Determinant(ctx, divisor, bound, workers)
}

// Determinant returns det A, given a positive divisor of it and a bound on its
// magnitude. It takes residues modulo primes until their product with the divisor
// exceeds twice the bound.
func (a *Invertible) Determinant(ctx context.Context, divisor, bound exact.Int, workers int) (exact.Int, error) {
	primes := []int64{a.prime}
	for prime, product := a.prime, divisor.Mul(exact.Of(a.prime)); product.BitLen() <= bound.BitLen()+1; {
		if err := ctx.Err(); err != nil {
			return exact.Int{}, err
		}
		if prime = padic.NextPrime(prime); !divisor.Mod(exact.Of(prime)).IsZero() {
			primes, product = append(primes, prime), product.Mul(exact.Of(prime))
		}
	}
	residues := make([]int64, len(primes))
	residues[0] = a.residue
	err := each(len(primes)-1, len(a.matrix), workers, func(k int) error {
		factors, err := padic.FactorDense(ctx, a.matrix, primes[k+1])
		if err == nil {
			residues[k+1] = factors.Determinant()
		}
		return err
	})
	// Invariant: det is the determinant's residue in [0, modulus).
	det, modulus := exact.Int{}, divisor
	for k := 0; k < len(primes) && err == nil; k, err = k+1, ctx.Err() {
		prime := exact.Of(primes[k])
		_, inverse, _ := exact.Bezout(modulus.Mod(prime), prime)
		digit := exact.Of(residues[k]).Sub(det.Mod(prime)).Mul(inverse).Mod(prime)
		det, modulus = det.AddMul(digit, modulus), modulus.Mul(prime)
	}
	if modulus.Rsh(1).Less(det) {
		det = det.Sub(modulus)
	}
	return det, err
}

// Hadamard returns a bound on |det a|, from the lengths of the rows or of the columns.
func Hadamard(ctx context.Context, a exact.Matrix) (exact.Int, error) {
	calc := exact.NewCalculator(ctx)
	byRows, byColumns := exact.One(), exact.One()
	for i := 0; i < len(a) && calc.Err() == nil; i++ {
		v := column(a, i)
		byRows, byColumns = byRows.Mul(calc.Dot(a[i], a[i])), byColumns.Mul(calc.Dot(v, v))
	}
	return exact.One().Lsh((min(byRows.BitLen(), byColumns.BitLen()) + 1) / 2), calc.Err()
}
