package hnf

import (
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hermite"
)

// Form returns the Hermite form of a, which has the shape of a. Its non-zero
// rows are the canonical basis of the lattice that the rows of a generate.
// Use [NewHermite] if the transform is needed too.
func Form(a [][]*big.Int, opts ...Option) ([][]*big.Int, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return nil, err
	}
	if _, err := hermite.ReduceParallel(s.Ctx, rows, s.workers); err != nil {
		return nil, err
	}
	return rows.Big(), nil
}

// A Hermite is the factorisation H = U·A of an m×n integer matrix A.
type Hermite struct {
	h, u exact.Matrix
	rank int
}

// NewHermite returns the Hermite form of a with its transform.
func NewHermite(a [][]*big.Int, opts ...Option) (*Hermite, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return nil, err
	}
	return factor(s, rows)
}

func factor(s settings, a exact.Matrix) (*Hermite, error) {
	h, u, pivots, err := hermite.FactorParallel(s.Ctx, a, s.workers)
	if err != nil {
		return nil, err
	}
	return &Hermite{h: h, u: u, rank: len(pivots)}, nil
}

// H returns the m×n Hermite form.
func (f *Hermite) H() [][]*big.Int { return f.h.Big() }

// U returns the m×m transform, of determinant ±1. Its last m − Rank rows are a
// basis of the integer vectors y with yᵀA = 0. Where several transforms exist,
// U is the one for which [H | U] is the Hermite form of [A | I].
func (f *Hermite) U() [][]*big.Int { return f.u.Big() }

// Rank returns the rank of A, which is the number of non-zero rows of H.
func (f *Hermite) Rank() int { return f.rank }
