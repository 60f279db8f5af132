package precond

import (
	"fmt"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/komlos-ilp/komlos/internal/exact"
)

const (
	// Up to this precision bigfloat.Log only reads its cache of π. Above, it writes
	// the cache without a lock, and no lock of ours would cover its other importers.
	workingBits = 960
	// The guard bits cover the few roundings for each dimension.
	volumeGuard  = 64
	maxPrecision = workingBits - volumeGuard
)

// Volume returns the volume of e, which is that of the unit ball over det C. The
// result has the given precision, from 1 to 896 bits, and is off by less than a unit
// in its last place. It may be far outside the range of a float64. The only error is
// [ErrInvalid].
//
// The volume of the Löwner ellipsoid lies between that of e over 1 + ε and that of e.
func (e *Ellipsoid) Volume(precision uint) (*big.Float, error) {
	volume, err := e.guardedVolume(precision)
	if err != nil {
		return nil, err
	}
	return volume.SetPrec(precision), nil
}

// LogVolume is like [Ellipsoid.Volume] for the natural logarithm of the volume. A
// logarithm between −1 and 1 is off by less than 2^−precision.
func (e *Ellipsoid) LogVolume(precision uint) (*big.Float, error) {
	volume, err := e.guardedVolume(precision)
	if err != nil {
		return nil, err
	}
	// This is the module's one call of bigfloat. Log panics below zero, and a volume is positive.
	return bigfloat.Log(volume).SetPrec(precision), nil
}

// guardedVolume returns the volume with volumeGuard more bits than asked for.
func (e *Ellipsoid) guardedVolume(precision uint) (*big.Float, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	if precision < 1 || precision > maxPrecision {
		return nil, fmt.Errorf("%w: the precision is %d bits, want 1 to %d", ErrInvalid, precision, maxPrecision)
	}
	bits := precision + volumeGuard
	float := func(a exact.Int) *big.Float { return new(big.Float).SetPrec(bits).SetInt(a.Big()) }
	// The unit balls have V₀ = 1, V₁ = 2 and Vₖ = Vₖ₋₂·2π/k.
	k, turn := int64(len(e.factor)), twoPi(bits)
	volume, radius := float(exact.Of(1+k%2)), float(e.radius)
	for ; k > 1; k -= 2 {
		volume.Mul(volume, turn).Quo(volume, float(exact.Of(k)))
	}
	for i, row := range e.factor {
		volume.Mul(volume, radius).Quo(volume, float(row[i]))
	}
	return volume, nil
}

// twoPi sums Euler's series 2π = 4·(1 + 1/3 + 1·2/(3·5) + …) in fixed point. Each
// term is below half the one before and errs by less than 2 units.
func twoPi(bits uint) *big.Float {
	places := int(bits) + 12
	var sum exact.Int
	for i, term := int64(1), exact.Of(4).Lsh(places); !term.IsZero(); i++ {
		sum, term = sum.Add(term), term.Mul(exact.Of(i)).FloorDiv(exact.Of(2*i+1))
	}
	turn := new(big.Float).SetPrec(bits).SetInt(sum.Big())
	return turn.SetMantExp(turn, -places)
}
