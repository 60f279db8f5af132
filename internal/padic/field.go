package padic

import (
	"math/big"
	"math/bits"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

// FirstPrime is the largest prime below 2⁵¹. Twice a residue then suits kernel.Dot52.
const FirstPrime = 1<<51 - 129

// NextPrime returns the largest prime below an odd p, for 29 < p ≤ 2⁵¹ + 1.
func NextPrime(p int64) int64 {
	for p -= 2; !newField(p).isPrime(); {
		p -= 2
	}
	return p
}

// field is arithmetic modulo an odd p < 2⁵¹, on residues in [0, p).
type field struct {
	p          uint64
	shift      uint   // p<<shift has 64 bits
	reciprocal uint64 // ⌊(2¹²⁸ − 1)/(p<<shift)⌋ − 2⁶⁴
	wrapping   uint64 // 1/p modulo 2⁶⁴
}

func newField(prime int64) *field {
	p := uint64(prime)
	f := &field{p: p, shift: uint(bits.LeadingZeros64(p)), wrapping: p}
	f.reciprocal, _ = bits.Div64(^(p << f.shift), ^uint64(0), p<<f.shift)
	// An odd number is its own inverse modulo 8, and Newton's step doubles the bits.
	for range 5 {
		f.wrapping *= 2 - p*f.wrapping
	}
	return f
}

// isPrime is the Miller-Rabin test for p > 23. No composite below 2⁶¹ passes it for
// all of the first nine primes.
func (f *field) isPrime() bool {
	twos := bits.TrailingZeros64(f.p - 1)
	for _, base := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23} {
		power := uint64(1)
		for exponent := (f.p - 1) >> twos; exponent > 0; exponent, base = exponent>>1, f.mul(base, base) {
			if exponent&1 != 0 {
				power = f.mul(power, base)
			}
		}
		passed := power == 1
		for range twos {
			passed, power = passed || power == f.p-1, f.mul(power, power)
		}
		if !passed {
			return false
		}
	}
	return true
}

// reduce returns the residue of hi·2⁶⁴ + lo, for hi < p. The quotient that the
// reciprocal gives is off by at most one, to either side.
func (f *field) reduce(hi, lo uint64) uint64 {
	shift := f.shift & 63
	divisor, upper, lower := f.p<<shift, hi<<shift|lo>>(-shift&63), lo<<shift
	quotient, fraction := bits.Mul64(f.reciprocal, upper)
	fraction, carry := bits.Add64(fraction, lower, 0)
	rest := lower - (quotient+upper+carry+1)*divisor
	if rest > fraction {
		rest += divisor
	}
	if rest >= divisor {
		rest -= divisor
	}
	return rest >> shift
}

func (f *field) mul(a, b uint64) uint64 { return f.reduce(bits.Mul64(a, b)) }

func (f *field) sub(a, b uint64) uint64 { return a - b + f.p&uint64(int64(a-b)>>63) }

// dot returns a·b over the length of a, which is a side of a dense matrix and so far
// below the 2²⁶ at which the sum could overflow.
func (f *field) dot(a, b []uint64) uint64 {
	hi, lo := kernel.Dot52(a, b)
	if hi >= f.p {
		hi %= f.p
	}
	return f.reduce(hi, lo)
}

func (f *field) inverse(a uint64) uint64 {
	_, x, _ := exact.Bezout(exact.Of(int64(a)), exact.Of(int64(f.p)))
	word, _ := x.Int64()
	return f.ofWord(word)
}

func (f *field) ofWord(v int64) uint64 {
	p := int64(f.p)
	if uint64(v+p) >= 2*f.p {
		v %= p
	}
	return uint64(v + p&(v>>63))
}

// of returns the residue of v. It overwrites scratch.
func (f *field) of(v exact.Int, scratch *big.Int) uint64 {
	if word, fits := v.Int64(); fits {
		return f.ofWord(word)
	}
	words, rest := v.Store(scratch).Bits(), uint64(0)
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			rest = f.reduce(rest, uint64(words[i]))
		} else {
			rest = f.reduce(rest>>32, rest<<32|uint64(words[i]))
		}
	}
	if v.Sign() < 0 {
		return f.sub(0, rest)
	}
	return rest
}

// carry is a signed 128-bit integer with wrapping arithmetic.
type carry struct{ hi, lo uint64 }

func carryOf(v int64) carry { return carry{uint64(v >> 63), uint64(v)} }

func (c carry) minus(hi, lo uint64) carry {
	lo, borrow := bits.Sub64(c.lo, lo, 0)
	return carry{c.hi - hi - borrow, lo}
}

// minusProduct returns c − a·b.
func (c carry) minusProduct(a int64, b uint64) carry {
	hi, lo := bits.Mul64(uint64(a), b)
	return c.minus(hi-uint64(a>>63)&b, lo)
}

func (f *field) ofCarry(c carry) uint64 { return f.reduce(f.ofWord(int64(c.hi)), c.lo) }

// divide returns c/p for a multiple c of p.
func (f *field) divide(c carry) carry {
	lo := c.lo * f.wrapping
	spill, _ := bits.Mul64(lo, f.p)
	return carry{(c.hi - spill) * f.wrapping, lo}
}
