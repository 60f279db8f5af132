package hermite

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// relations returns the Hermite basis of the integer v with v·x ≡ 0 modulo the modulus.
//
// Let gⱼ be the gcd of the modulus and the entries of x from j on. The combinations of
// those entries are the multiples of gⱼ, so pivot j is gⱼ₊₁/gⱼ. A row's entry above that
// pivot is the one that turns its sum so far from a multiple of gⱼ into one of gⱼ₊₁.
func relations(ctx context.Context, x exact.Vector, modulus exact.Int) (exact.Matrix, error) {
	type link struct {
		column       int
		gcd, inverse exact.Int // inverse·x[column] ≡ −gcd modulo the next link's gcd
	}
	var chain []link // the columns past i with a pivot above 1, last first
	h, gcd := exact.Identity(len(x)), modulus
	for i, row := range slices.Backward(h) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		here := link{i, gcd, exact.Int{}}
		if !gcd.IsOne() {
			here.gcd, here.inverse, _ = exact.Bezout(x[i], gcd)
		}
		row[i] = gcd.FloorDiv(here.gcd)
		sum := row[i].Mul(x[i])
		for k, l := range slices.Backward(chain) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			j, multiple := l.column, sum
			if !l.gcd.IsOne() {
				multiple = sum.FloorDiv(l.gcd)
			}
			if row[j] = multiple.Mod(h[j][j]).Mul(l.inverse).Mod(h[j][j]); k > 0 {
				sum = sum.AddMul(row[j], x[j])
			}
		}
		if !row[i].IsOne() {
			here.inverse = here.inverse.Neg().Mod(row[i])
			chain, gcd = append(chain, here), here.gcd
		}
	}
	return h, nil
}

// divide returns a·h⁻¹, for a square Hermite basis h whose lattice holds the rows of a.
func divide(ctx context.Context, a, h exact.Matrix) (exact.Matrix, error) {
	calc, quotient, above := exact.NewCalculator(ctx), a.Clone(), make(exact.Vector, len(h))
	for j := range h {
		// A column with a unit pivot is a unit vector.
		if h[j][j].IsOne() {
			continue
		}
		for i := range j {
			above[i] = h[i][j]
		}
		for _, row := range quotient {
			sum := calc.Dot(above[:j], row)
			if err := calc.Err(); err != nil {
				return nil, err
			}
			row[j] = row[j].Sub(sum).FloorDiv(h[j][j])
		}
	}
	return quotient, nil
}

// multiply returns t·h for upper triangular matrices. A nil h is the identity.
func multiply(ctx context.Context, t, h exact.Matrix) (exact.Matrix, error) {
	if h == nil {
		return t.Clone(), nil
	}
	calc, product := exact.NewCalculator(ctx), exact.NewMatrix(len(h), len(h))
	for i, row := range t {
		for j := i; j < len(row); j++ {
			if !row[j].IsZero() && calc.Err() == nil {
				calc.AddScaled(exact.Draft(product[i][j:]), row[j], h[j][j:])
			}
		}
	}
	return product, calc.Err()
}
