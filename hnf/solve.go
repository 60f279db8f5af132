package hnf

import (
	"context"
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hermite"
	"github.com/komlos-ilp/komlos/internal/linear"
)

// Kernel returns, as rows, a basis of the integer vectors x with a·x = 0. The
// basis is in Hermite form, and has no rows if the columns of a are
// independent. For short vectors, pass it to lattice.LLL.
func Kernel(a [][]*big.Int, opts ...Option) ([][]*big.Int, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return nil, err
	}
	_, u, pivots, err := hermite.FactorParallel(s.Ctx, rows.Transpose(), s.workers)
	if err != nil {
		return nil, err
	}
	return u[len(pivots):].Big(), nil
}

// Solve returns an integer x with a·x = b, or a certificate that there is none:
// a rational y for which every entry of yᵀa is an integer and y·b is not.
// Without an error, exactly one of the two is non-nil. Adding the integer
// combinations of [Kernel] to x gives all solutions.
//
// b must have one entry for each row of a.
func Solve(a [][]*big.Int, b []*big.Int, opts ...Option) (x []*big.Int, certificate []*big.Rat, err error) {
	s, rows, side, err := acceptSystem(a, b, opts)
	if err != nil {
		return nil, nil, err
	}
	h, u, pivots, err := hermite.FactorParallel(s.Ctx, rows.Transpose(), s.workers)
	if err != nil {
		return nil, nil, err
	}
	// Invariant: rest = b − a·solution, and it is zero before column j.
	calc := exact.NewCalculator(s.Ctx)
	rest, solution := calc.Draft(side), make(exact.Draft, len(u))
	for i, j := 0, 0; j < len(rest); j++ {
		modulus := rest[j].Lsh(1)
		above := i
		if i < len(pivots) && pivots[i] == j {
			modulus = h[i][j]
			q := rest[j].FloorDiv(modulus)
			calc.AddScaled(rest, q.Neg(), h[i])
			calc.AddScaled(solution, q, u[i])
			i++
		}
		if err := calc.Err(); err != nil {
			return nil, nil, err
		}
		if !rest[j].IsZero() {
			certificate, err = refute(s.Ctx, h, pivots[:above], j, modulus)
			return nil, certificate, err
		}
	}
	return exact.Vector(solution).Big(), nil, nil
}

// refute returns the y that has 1/modulus at the given column, is zero after
// it, and is orthogonal to the rows of h with the given pivots, which are those
// before the column. Then h·y is zero or a unit vector, while y·b differs by an
// integer from what was left of b in that column, divided by modulus.
func refute(ctx context.Context, h exact.Matrix, pivots []int, column int, modulus exact.Int) ([]*big.Rat, error) {
	// By Cramer's rule, the product of the pivots clears every denominator.
	scale := exact.One()
	for i, j := range pivots {
		scale = scale.Mul(h[i][j])
	}
	calc := exact.NewCalculator(ctx)
	y := make(exact.Vector, h.Width())
	y[column] = scale
	for i := len(pivots) - 1; i >= 0 && calc.Err() == nil; i-- {
		y[pivots[i]] = calc.Dot(h[i], y).FloorDiv(h[i][pivots[i]]).Neg()
	}
	fractions, err := exact.Matrix{y}.OverContext(ctx, scale.Mul(modulus))
	if err != nil {
		return nil, err
	}
	return fractions[0], nil
}

// SolveRational returns a rational x with a·x = b, or a certificate that there is
// none: a y with yᵀa = 0 and y·b = 1. Without an error, exactly one of the two is
// non-nil. Adding the rational combinations of [Kernel] to x gives all solutions.
//
// b must have one entry for each row of a.
func SolveRational(a [][]*big.Int, b []*big.Int, opts ...Option) (x, certificate []*big.Rat, err error) {
	s, rows, side, err := acceptSystem(a, b, opts)
	if err != nil {
		return nil, nil, err
	}
	num, den, solvable, err := linear.Solve(s.Ctx, rows, side)
	if err != nil {
		return nil, nil, err
	}
	fractions, err := exact.Matrix{num}.OverContext(s.Ctx, den)
	switch {
	case err != nil:
		return nil, nil, err
	case solvable:
		return fractions[0], nil, nil
	}
	return nil, fractions[0], nil
}
