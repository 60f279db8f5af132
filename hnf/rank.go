package hnf

import (
	"fmt"
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/linear"
)

// Rank returns the number of linearly independent rows of a.
func Rank(a [][]*big.Int, opts ...Option) (int, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return 0, err
	}
	return linear.Rank(s.Ctx, rows, s.workers)
}

// Determinant returns the determinant of a, which is 0 if a is singular. It
// fails with [ErrInvalid] unless a is square.
func Determinant(a [][]*big.Int, opts ...Option) (*big.Int, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return nil, err
	}
	if err := exact.CheckSquare(a); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	det, err := linear.Determinant(s.Ctx, rows, s.workers)
	if err != nil {
		return nil, err
	}
	return det.Big(), nil
}
