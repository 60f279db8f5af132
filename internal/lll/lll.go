// Package lll reduces lattice bases, and finds shortest and closest vectors. It is
// the arithmetic behind package lattice, without checks or conversions.
//
// The functions work in place on rows of which the first width entries are the
// lattice vector. Any further entries are carried through the same row
// operations, so rows.AugmentIdentity() yields the transform. Dependent rows
// are allowed, and rows that become zero go last. The result depends on the
// input alone. After an error the rows are meaningless.
package lll

import (
	"context"
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hermite"
)

// The Lovász constant δ.
const deltaNumerator, deltaDenominator = 99, 100

// Reduce makes the non-zero rows a basis with |μ| ≤ 1/2 and δ = 0.99, proved in
// exact arithmetic, and returns its orthogonalisation. The only error is the
// context's.
func Reduce(ctx context.Context, rows exact.Matrix, width int) (*GramSchmidt, error) {
	count, err := Approximate(ctx, rows, width)
	if err != nil {
		return nil, err
	}
	return finish(ctx, rows[:count], width)
}

// ReduceRows is Reduce for callers that need only the rank. Error bounds on floats
// then prove most of the result, in time that does not depend on the length of
// the entries.
func ReduceRows(ctx context.Context, rows exact.Matrix, width int) (rank int, err error) {
	r := newReducer(ctx, rows, width)
	ok := r.run(0, len(rows)) && len(r.rows) >= leastCertified && r.polish()
	r.flush()
	if ok && r.certify(ctx) {
		return len(r.rows), r.calc.Err()
	}
	g, err := finish(ctx, r.rows, width)
	if err != nil {
		return 0, err
	}
	return g.Rank(), nil
}

// finish is Reduce without floats.
func finish(ctx context.Context, rows exact.Matrix, width int) (*GramSchmidt, error) {
	g, err := Orthogonalise(ctx, rows, width)
	if errors.Is(err, ErrIndefinite) {
		// The rows are dependent, and those of a Hermite form are not.
		var pivots []int
		if pivots, err = hermite.Reduce(ctx, rows); err != nil {
			return nil, err
		}
		rank, _ := slices.BinarySearch(pivots, width)
		g, err = Orthogonalise(ctx, rows[:rank], width)
	}
	if err != nil {
		return nil, err
	}
	return g, g.reduce(rows)
}
