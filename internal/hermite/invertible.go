package hermite

import (
	"context"
	"math/rand/v2"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/linear"
)

// invertibleForm returns the Hermite form of an invertible matrix.
//
// It splits triangular factors off the right of a, each the Hermite basis of a lattice
// that holds the rows of a, until what is left has determinant ±1. The first factor takes
// most of the largest invariant factor, which for most matrices is nearly the whole
// determinant. Chance decides only how many factors it takes.
func invertibleForm(ctx context.Context, a exact.Matrix, workers int) (exact.Matrix, error) {
	s := splitting{rest: a, rng: rand.New(rand.NewPCG(1, 1)), workers: workers}
	var h exact.Matrix // a = rest·h
	for {
		factor, err := s.nextFactor(ctx)
		if err == nil {
			h, err = multiply(ctx, factor, h)
		}
		if err != nil {
			return nil, err
		}
		for i, row := range factor {
			s.bound = s.bound.FloorDiv(row[i])
		}
		if s.bound.IsOne() {
			_, err := incremental(ctx, h)
			return h, err
		}
		if s.rest, err = divide(ctx, s.rest, factor); err != nil {
			return nil, err
		}
	}
}

// splitting is the invertible matrix that the factors so far have left.
type splitting struct {
	rest    exact.Matrix
	bound   exact.Int // at least |det rest|, or 0 at the start
	tight   bool      // the bound is |det rest|
	rng     *rand.Rand
	workers int
}

// nextFactor returns the Hermite basis of a lattice that holds the rows of s.rest.
func (s *splitting) nextFactor(ctx context.Context) (exact.Matrix, error) {
	invertible, err := linear.NewInvertible(ctx, s.rest)
	if err != nil {
		return nil, err
	}
	num, den, err := invertible.Probe(ctx, s.rng)
	if err == nil && !s.tight {
		err = s.tighten(ctx, invertible, den)
	}
	switch {
	case err != nil:
		return nil, err
	case s.manyFactors(den):
		return formModulo(ctx, s.rest, den)
	}
	return relations(ctx, num, den)
}

// tighten lowers the bound. The determinant takes a prime for each word between its
// divisor and the bound, so it waits until the factors have closed that gap to about
// what it is for a random matrix, or until there seem to be no more of them.
func (s *splitting) tighten(ctx context.Context, rest *linear.Invertible, divisor exact.Int) error {
	bound, err := linear.Hadamard(ctx, s.rest)
	if s.bound.IsZero() || bound.Less(s.bound) {
		s.bound = bound
	}
	if err != nil || !divisor.IsOne() && s.bound.BitLen()-divisor.BitLen() > 2*len(s.rest)+256 {
		return err
	}
	det, err := rest.Determinant(ctx, divisor, s.bound, s.workers)
	s.bound, s.tight = det.Abs(), true
	return err
}

// manyFactors reports whether one elimination modulo den is likely to be quicker than
// the solves that would split the determinant into factors of that length.
func (s *splitting) manyFactors(den exact.Int) bool {
	solves := 6
	if den.BitLen() > 28 {
		// Sums of products of residues are no longer words.
		solves += len(s.rest) / 4
	}
	return !den.IsOne() && s.bound.BitLen()/den.BitLen() > solves
}

// formModulo returns the Hermite basis of the rows of the square matrix a and of modulus·I.
func formModulo(ctx context.Context, a exact.Matrix, modulus exact.Int) (exact.Matrix, error) {
	n := len(a)
	rows := exact.NewMatrix(2*n, n)
	for i, row := range a {
		copy(rows[i], row)
		rows[n+i][i] = modulus
	}
	_, err := incremental(ctx, rows)
	return rows[:n], err
}
