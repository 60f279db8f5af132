package precond_test

import (
	"fmt"
	"math"
	"math/big"
	"sync"
	"testing"

	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/precond"
)

const (
	highest       = 896
	referenceBits = 960
)

func reference(a int64) *big.Float { return new(big.Float).SetPrec(referenceBits).SetInt64(a) }

// oddSeries returns Σ sign^i·x^(2i+1)/(2i+1) for |x| ≤ 1/3: arctan x for sign −1, artanh x for 1.
func oddSeries(x *big.Float, sign int64) *big.Float {
	sum, power, step := reference(0), reference(0).Set(x), reference(sign)
	step.Mul(step, x).Mul(step, x)
	for i := int64(1); i < referenceBits; i += 2 {
		sum.Add(sum, reference(0).Quo(power, reference(i)))
		power.Mul(power, step)
	}
	return sum
}

func inverse(a int64) *big.Float { return reference(0).Quo(reference(1), reference(a)) }

// logarithm uses ln m = 2·artanh((m − 1)/(m + 1)) on the mantissa and on 2.
func logarithm(x *big.Float) *big.Float {
	m := reference(0)
	log := reference(int64(x.MantExp(m)))
	m.Quo(reference(0).Sub(m, reference(1)), reference(0).Add(m, reference(1)))
	log.Mul(log, oddSeries(inverse(3), 1)).Add(log, oddSeries(m, 1))
	return log.Add(log, log)
}

// ballAround returns the ellipsoid of ±radius·eᵢ in dimension k ≤ 7, and its volume
// from Machin's π and a table of unit balls.
func ballAround(t *testing.T, k int, radius *big.Rat) (*precond.Ellipsoid, *big.Float) {
	t.Helper()
	e, err := precond.NewSymmetricEllipsoid(mt.Build(k, k, func(i, j int) *big.Rat {
		if i == j {
			return radius
		}
		return new(big.Rat)
	}), big.NewRat(1, 1e9))
	if err != nil {
		t.Fatal(err)
	}
	pi := oddSeries(inverse(5), -1)
	pi.Mul(pi, reference(4)).Sub(pi, oddSeries(inverse(239), -1)).Mul(pi, reference(4))
	ball := [][2]int64{1: {2, 1}, {1, 1}, {4, 3}, {1, 2}, {8, 15}, {1, 6}, {16, 105}}[k]
	volume := reference(0).SetRat(new(big.Rat).Quo(big.NewRat(ball[0], ball[1]), mt.Det(e.Factor())))
	for range k / 2 {
		volume.Mul(volume, pi)
	}
	return e, volume
}

// checkVolume compares both methods with the true volume and its logarithm.
func checkVolume(e *precond.Ellipsoid, volume, log *big.Float, precision uint) error {
	for _, c := range []struct {
		method    func(uint) (*big.Float, error)
		want      *big.Float
		magnitude int
	}{{e.Volume, volume, volume.MantExp(nil)}, {e.LogVolume, log, max(log.MantExp(nil), 0)}} {
		got, err := c.method(precision)
		if err != nil {
			return err
		}
		gap := reference(0).Sub(got, c.want)
		if got.Prec() != precision || gap.IsInf() || gap.Sign() != 0 && gap.MantExp(nil) > c.magnitude-int(precision) {
			return fmt.Errorf("at %d bits got %s, want %s", precision, got.Text('p', 0), c.want.Text('p', 0))
		}
	}
	return nil
}

// The race detector fails this test if a logarithm extends bigfloat's cache. It stands
// first, since an earlier call at this precision would have extended it already.
func TestVolumeFromManyGoroutines(t *testing.T) {
	e, volume := ballAround(t, 4, big.NewRat(7, 3))
	log := logarithm(volume)
	var group sync.WaitGroup
	for i := range uint(8) {
		group.Add(1)
		go func() {
			defer group.Done()
			if err := checkVolume(e, volume, log, highest-i); err != nil {
				t.Error(err)
			}
		}()
	}
	group.Wait()
}

func TestVolumeAtAnyScale(t *testing.T) {
	// With k = 1, the radii give a volume near 1 and one near e⁻⁷⁴⁰.
	for _, text := range []string{"1/2", "3", "2e-322", "1e400", "1e-900"} {
		radius, _ := new(big.Rat).SetString(text)
		scale, _ := logarithm(reference(0).SetRat(radius)).Float64()
		for _, k := range []int{1, 2, 3, 6, 7} {
			e, volume := ballAround(t, k, radius)
			log := logarithm(volume)
			for _, precision := range []uint{1, 53, highest} {
				if err := checkVolume(e, volume, log, precision); err != nil {
					t.Errorf("radius %s, k = %d: %v", text, k, err)
				}
			}
			gamma, _ := math.Lgamma(float64(k)/2 + 1)
			if got, _ := log.Float64(); math.Abs(got-(float64(k)*(scale+math.Log(math.Pi)/2)-gamma)) > 2e-9 {
				t.Errorf("radius %s, k = %d: %g is not the logarithm for the ball", text, k, got)
			}
		}
	}
}

func TestVolumeNamesBadInput(t *testing.T) {
	e, _ := ballAround(t, 2, big.NewRat(1, 1))
	for _, method := range []func(*precond.Ellipsoid, uint) (*big.Float, error){(*precond.Ellipsoid).Volume, (*precond.Ellipsoid).LogVolume} {
		for _, precision := range []uint{0, highest + 1, math.MaxUint} {
			mt.WantError(t, "Volume", mt.Second(method(e, precision)), precond.ErrInvalid, "want 1 to 896")
		}
		for _, other := range []*precond.Ellipsoid{nil, {}} {
			mt.WantError(t, "Volume", mt.Second(method(other, 53)), precond.ErrInvalid, "not made by this package")
		}
	}
}
