package hnf

import (
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hermite"
)

// RatForm is [Form] for a rational matrix. The row operations are still
// integral, so the result is the Hermite form of d·a divided by d, for any
// common denominator d.
func RatForm(a [][]*big.Rat, opts ...Option) ([][]*big.Rat, error) {
	s, rows, den, err := acceptRat(a, opts)
	if err != nil {
		return nil, err
	}
	if _, err := hermite.ReduceParallel(s.Ctx, rows, s.workers); err != nil {
		return nil, err
	}
	return rows.OverContext(s.Ctx, den)
}

// A RatHermite is the factorisation H = U·A of an m×n rational matrix A.
type RatHermite struct {
	scaled Hermite // of den·A
	den    exact.Int
}

// NewRatHermite is [NewHermite] for a rational matrix.
func NewRatHermite(a [][]*big.Rat, opts ...Option) (*RatHermite, error) {
	s, rows, den, err := acceptRat(a, opts)
	if err != nil {
		return nil, err
	}
	scaled, err := factor(s, rows)
	if err != nil {
		return nil, err
	}
	return &RatHermite{scaled: *scaled, den: den}, nil
}

// H returns the m×n Hermite form.
func (f *RatHermite) H() [][]*big.Rat { return f.scaled.h.Over(f.den) }

// U returns the m×m integer transform, chosen as for [Hermite.U].
func (f *RatHermite) U() [][]*big.Int { return f.scaled.U() }

// Rank returns the rank of A, which is the number of non-zero rows of H.
func (f *RatHermite) Rank() int { return f.scaled.rank }
