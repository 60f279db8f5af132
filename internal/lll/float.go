package lll

import (
	"math"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Every product in this package is converted to float64 before it is added.
// That forbids fused multiply-adds, which some processors have and others lack,
// so the reduction takes the same steps everywhere. For the same reason these
// loops are not gonum's, whose order of summation depends on the platform.

func dot(v, w []float64) float64 {
	w = w[:len(v)]
	var even, odd float64
	i := 0
	for ; i+1 < len(v); i += 2 {
		even += float64(v[i] * w[i])
		odd += float64(v[i+1] * w[i+1])
	}
	if i < len(v) {
		even += float64(v[i] * w[i])
	}
	return even + odd
}

// addFloats adds x·w to v.
func addFloats(v []float64, x float64, w []float64) {
	w = w[:len(v)]
	for i := range v {
		v[i] += float64(x * w[i])
	}
}

// reflect mirrors the plane so that the direction (cos, sin) becomes (1, 0).
func reflect(a, b, cos, sin float64) (first, second float64) {
	return float64(a*cos) + float64(b*sin), float64(a*sin) - float64(b*cos)
}

// split returns f and e with f·2^e = a, up to a relative error of 2⁻⁵³ + 2⁻⁶².
func split(a exact.Int) (f float64, e int) {
	e = a.BitLen() - 63
	return float64(a.Leading(e)), e
}

// setFloats sets v to the first entries of source times 2^−exponent. Apart from
// underflow and overflow, each has the error of split.
func setFloats(v []float64, source exact.Vector, exponent int) {
	for j := range v {
		if word, ok := source[j].Int64(); ok && exponent == 0 {
			v[j] = float64(word)
		} else {
			f, e := split(source[j])
			v[j] = math.Ldexp(f, e-exponent)
		}
	}
}

// quotient returns a/b for b ≠ 0. Apart from underflow and overflow, its relative
// error is below 2⁻⁵¹.
func quotient(a, b exact.Int) float64 {
	f, e := split(a)
	g, d := split(b)
	return math.Ldexp(f/g, e-d)
}

func square(a float64) float64 { return float64(a * a) }
