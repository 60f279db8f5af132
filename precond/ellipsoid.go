package precond

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// An Ellipsoid is the set of x with ‖C·(x − c)‖₂ ≤ 1. It holds every point it
// was made from, and it carries the proof that its volume is at most 1 + ε
// times that of their Löwner ellipsoid, the smallest one that holds them.
//
// The proof is a weight wⱼ ≥ 0 for each point pⱼ. The weights sum to the
// dimension k, and with M = Σ wⱼ·(pⱼ − c)(pⱼ − c)ᵀ,
//
//	(1 + ε)²·(det C)²·det M ≥ 1,
//
// whereas every ellipsoid that holds the points has (det C)²·det M ≤ 1.
//
// An Ellipsoid is immutable, and only [NewEllipsoid] and
// [NewSymmetricEllipsoid] make one.
type Ellipsoid struct {
	factor    exact.Matrix // radius·C
	radius    exact.Int
	centre    exact.Vector // centreDen·c
	centreDen exact.Int
	design    design
	count     int // of the points
}

// NewEllipsoid returns the Löwner ellipsoid of points in ℚᵏ, to within a factor
// of 1 + epsilon in volume, for any epsilon > 0. The centre is the mean of the
// points under the weights.
//
// The time is near-linear in the number of points. The iteration runs in
// float64, in a basis in which the points are well conditioned, and goes on at
// higher precision for as long as the exact proof fails. The errors are
// [ErrInvalid], [ErrSingular] if the points lie in a hyperplane, and the
// context's.
func NewEllipsoid(points [][]*big.Rat, epsilon *big.Rat, opts ...Option) (*Ellipsoid, error) {
	return newEllipsoid(points, epsilon, true, opts)
}

// NewSymmetricEllipsoid is like [NewEllipsoid] for the set of the points and
// their negatives, so the centre is 0. It returns [ErrSingular] if the points
// lie in a hyperplane through 0. Its C is that of the approximation lemma of
// Gribanov et al., since 1/(1 + ε) ≥ e^(−2ε).
func NewSymmetricEllipsoid(points [][]*big.Rat, epsilon *big.Rat, opts ...Option) (*Ellipsoid, error) {
	return newEllipsoid(points, epsilon, false, opts)
}

func newEllipsoid(points [][]*big.Rat, epsilon *big.Rat, free bool, opts []Option) (*Ellipsoid, error) {
	ctx, err := contextOf(opts)
	if err != nil {
		return nil, err
	}
	if epsilon == nil || epsilon.Sign() <= 0 {
		return nil, fmt.Errorf("%w: epsilon is %v, want a positive number", ErrInvalid, epsilon)
	}
	c, err := cloudOf(ctx, points)
	if err != nil {
		return nil, err
	}
	return c.enclose(ctx, free, fractionOf(epsilon))
}

// Factor returns C, which is upper triangular with a positive diagonal.
func (e *Ellipsoid) Factor() [][]*big.Rat { return e.factor.Over(e.radius) }

// Centre returns c.
func (e *Ellipsoid) Centre() []*big.Rat { return e.centre.Over(e.centreDen) }

// Weights returns the dual weights, one for each point. Few are positive.
func (e *Ellipsoid) Weights() []*big.Rat {
	weights, k := make(exact.Vector, e.count), exact.Of(int64(len(e.factor)))
	for s, j := range e.design.support {
		weights[j] = e.design.weights[s].Mul(k)
	}
	return weights.Over(e.design.weights.Sum())
}

// Contains reports exactly whether the point lies in e or on its boundary. A
// wrong length or a nil entry is [ErrInvalid].
func (e *Ellipsoid) Contains(point []*big.Rat) (bool, error) {
	if err := e.check(); err != nil {
		return false, err
	}
	if err := exact.CheckVector(point, len(e.factor)); err != nil {
		return false, fmt.Errorf("%w: the point %w", ErrInvalid, err)
	}
	offset, den := exact.ClearDenominators([][]*big.Rat{point})
	scale(offset, e.centreDen)[0].AddScaled(den.Neg(), e.centre)
	radius := e.radius.Mul(den).Mul(e.centreDen)
	return !radius.Mul(radius).Less(squaredNorm(e.factor.Apply(offset[0]))), nil
}

func (e *Ellipsoid) check() error {
	if e == nil || e.factor == nil {
		return fmt.Errorf("%w: the ellipsoid was not made by this package", ErrInvalid)
	}
	return nil
}

// enclose returns an ellipsoid that is proved to be within 1 + epsilon. Its
// centre is 0 unless free is set.
func (c cloud) enclose(ctx context.Context, free bool, epsilon fraction) (*Ellipsoid, error) {
	// A leverage of k·(1 + 2^−accuracy) costs at most half of epsilon, and
	// rounding to guard more bits costs much less.
	k := c.points.Width()
	accuracy := max(0, epsilon.den.BitLen()-epsilon.num.BitLen()+1) + bits.Len(uint(k+1))
	guard := 6 + 2*bits.Len(uint(k))
	const floatAccuracy, floatPasses = 36, 60
	b, err := c.basis(ctx, free)
	if err != nil {
		return nil, err
	}
	s, err := ascend(ctx, b, math.Ldexp(1, -min(accuracy, floatAccuracy)), floatPasses, (*ascent).byStepsOrNewton)
	if err != nil {
		return nil, err
	}
	// Each round finds new points outside or doubles the precision. Only the
	// first rounds drop points, so the loop cannot cycle.
	const droppingRounds, doublings = 30, 4
	d := s.design(min(accuracy+guard, 62))
	working := slices.Clone(d.support)
	for round, failures := 0, 0; failures <= doublings; round++ {
		f, err := c.fit(ctx, d, free, (accuracy+guard)<<failures)
		if err != nil {
			return nil, err
		}
		if f.within(epsilon) {
			return f.Ellipsoid, nil
		}
		known := len(working)
		if working = f.recruit(working); round > 0 && len(working) == known {
			failures++
		} else if round < droppingRounds {
			working = d.renew(b.members, working[known:])
		}
		precision := (accuracy + guard) << failures
		if d, err = refine(ctx, software(2*precision+64), b, working, accuracy<<failures, precision); err != nil {
			return nil, err
		}
	}
	return nil, errUnproved
}
