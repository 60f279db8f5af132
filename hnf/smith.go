package hnf

import (
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hermite"
)

// A Smith is the factorisation S = U·A·V of an m×n integer matrix A. The m×n
// matrix S starts its diagonal with the invariant factors and is zero
// elsewhere. S is unique; U and V are not.
type Smith struct {
	diagonal exact.Vector
	u, v     exact.Matrix
}

// NewSmith returns the Smith form of a with both transforms.
func NewSmith(a [][]*big.Int, opts ...Option) (*Smith, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return nil, err
	}
	diagonal, u, v, err := hermite.Smith(s.Ctx, rows, s.workers)
	if err != nil {
		return nil, err
	}
	return &Smith{diagonal: diagonal, u: u, v: v}, nil
}

// Diagonal returns the Rank invariant factors. They are positive, and each
// divides the next.
func (f *Smith) Diagonal() []*big.Int { return f.diagonal.Big() }

// U returns the m×m row transform, of determinant ±1.
func (f *Smith) U() [][]*big.Int { return f.u.Big() }

// V returns the n×n column transform, of determinant ±1.
func (f *Smith) V() [][]*big.Int { return f.v.Big() }

// Rank returns the rank of A.
func (f *Smith) Rank() int { return len(f.diagonal) }
