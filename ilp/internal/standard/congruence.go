package standard

import (
	"context"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Equations returns m with only its equations in integer variables.
func Equations(m *model.Model) *model.Model {
	equations := *m
	equations.Rows = nil
	for i := range m.Rows {
		if integerEquation(m, &m.Rows[i]) {
			equations.Rows = append(equations.Rows, m.Rows[i])
		}
	}
	return &equations
}

func integerEquation(m *model.Model, r *model.Row) bool {
	return r.Side.Fixed() && !slices.ContainsFunc(r.Columns, func(j int32) bool { return m.Kind(int(j)) == model.Continuous })
}

// Congruence returns a combination of m's Equations that has no integer solution of any
// sign modulo the modulus, or nil if the equations have one. A slack of any sign satisfies
// an inequality, so those get the multiplier 0. The error is the context's, or that of Bytes.
func Congruence(ctx context.Context, m *model.Model, memoryLimit int64) (multipliers exact.Vector, modulus exact.Int, err error) {
	equations := Equations(m)
	if _, err := Bytes(equations, memoryLimit); err != nil {
		return nil, modulus, err
	}
	s, l, err := expand(ctx, equations)
	if err != nil {
		return nil, modulus, err
	}
	lattice, err := spanOf(ctx, len(s.target), s.columns, l.freeColumns)
	if err != nil || lattice.contains(s.target) {
		return nil, modulus, err
	}
	// The zero generator keeps the matrix from being empty.
	generators := append(exact.NewMatrix(1, len(s.target)), lattice.basis...)
	_, y, err := hnf.Solve(generators.Transpose().Big(), s.target.Big(), hnf.WithContext(ctx), hnf.WithWorkers(1))
	if err != nil {
		return nil, modulus, err
	}
	scaled, modulus := exact.ClearDenominators([][]*big.Rat{y})
	multipliers = make(exact.Vector, len(m.Rows))
	for i := range m.Rows {
		if integerEquation(m, &m.Rows[i]) {
			multipliers[i], scaled[0] = scaled[0][0], scaled[0][1:]
		}
	}
	return multipliers, modulus, nil
}
