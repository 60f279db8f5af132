package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Int is an immutable integer of any size. The zero value is 0.
//
// A value of magnitude below 2⁶³ is always held in word and any other in wide,
// so negating a word never overflows. Compare with Equal or Cmp, never ==.
type Int struct {
	_    [0]func() // forbids ==
	word int64
	wide *big.Int
}

// IntBytes is the size of an Int that holds a word.
const IntBytes = 16

// Of returns v as an Int.
func Of(v int64) Int {
	if v == math.MinInt64 {
		return Int{wide: big.NewInt(v)}
	}
	return Int{word: v}
}

// One returns 1.
func One() Int { return Int{word: 1} }

// FromBig returns the value of v and keeps no reference to it.
func FromBig(v *big.Int) Int {
	if v.IsInt64() {
		return Of(v.Int64())
	}
	return Int{wide: new(big.Int).Set(v)}
}

// adopt is FromBig for a value that nobody else holds.
func adopt(v *big.Int) Int {
	if v.IsInt64() {
		return Of(v.Int64())
	}
	return Int{wide: v}
}

// view returns a for reading only.
func (a Int) view() *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return big.NewInt(a.word)
}

// operand returns a for reading only, using spare if a is a word.
func (a Int) operand(spare *big.Int) *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return spare.SetInt64(a.word)
}

// Store sets z to a, reusing the storage of z, and returns z.
func (a Int) Store(z *big.Int) *big.Int {
	if a.wide != nil {
		return z.Set(a.wide)
	}
	return z.SetInt64(a.word)
}

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int {
	if a.wide != nil {
		return new(big.Int).Set(a.wide)
	}
	return big.NewInt(a.word)
}

// Int64 returns a and true if |a| < 2⁶³, and 0 and false otherwise.
func (a Int) Int64() (int64, bool) { return a.word, a.wide == nil }

// Clamp returns the value in [lo, hi] that is nearest to a.
func (a Int) Clamp(lo, hi int64) int64 {
	switch {
	case a.wide == nil:
		return min(max(a.word, lo), hi)
	case a.wide.Sign() < 0:
		return lo
	}
	return hi
}

// ExtraBytes returns the memory that a takes beyond IntBytes.
func (a Int) ExtraBytes() int64 {
	if a.wide == nil {
		return 0
	}
	// The header, the digits, and the spare words that math/big allocates.
	return 32 + int64(a.wide.BitLen())/7 + 48
}

// Float64 returns the float64 nearest to a, which may be infinite.
func (a Int) Float64() float64 {
	if a.wide == nil {
		return float64(a.word)
	}
	f, _ := a.wide.Float64()
	return f
}

// String returns a in decimal.
func (a Int) String() string {
	if a.wide != nil {
		return a.wide.String()
	}
	return strconv.FormatInt(a.word, 10)
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.wide != nil {
		return a.wide.Sign()
	}
	return int(a.word>>63) | int(uint64(-a.word)>>63)
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.word == 0 && a.wide == nil }

// IsOne reports whether a is 1.
func (a Int) IsOne() bool { return a.word == 1 }

// BitLen returns the number of bits in |a|.
func (a Int) BitLen() int {
	if a.wide != nil {
		return a.wide.BitLen()
	}
	return bits.Len64(magnitude(a.word))
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.wide == nil && b.wide == nil:
		return cmp.Compare(a.word, b.word)
	case b.wide == nil:
		return a.wide.Sign()
	case a.wide == nil:
		return -b.wide.Sign()
	}
	return a.wide.Cmp(b.wide)
}

// Equal reports whether a = b.
func (a Int) Equal(b Int) bool { return a.Cmp(b) == 0 }

// Less reports whether a < b.
func (a Int) Less(b Int) bool {
	if a.wide == b.wide {
		return a.word < b.word
	}
	return a.Cmp(b) < 0
}

// Neg returns −a.
func (a Int) Neg() Int {
	if a.wide != nil {
		return Int{wide: new(big.Int).Neg(a.wide)}
	}
	return Int{word: -a.word}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	// A sum has wrapped exactly when its sign differs from both operands'.
	if s := a.word + b.word; a.wide == nil && b.wide == nil && (a.word^s)&(b.word^s) >= 0 && s != math.MinInt64 {
		return Int{word: s}
	}
	return adopt(new(big.Int).Add(a.view(), b.view()))
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	if b.wide == nil {
		return a.Add(Int{word: -b.word})
	}
	return adopt(new(big.Int).Sub(a.view(), b.wide))
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if a.wide == nil && b.wide == nil {
		if p, ok := product(a.word, b.word).word(); ok {
			return Int{word: p}
		}
	}
	return adopt(new(big.Int).Mul(a.view(), b.view()))
}

// AddMul returns a + b·c.
func (a Int) AddMul(b, c Int) Int {
	if a.wide == nil && b.wide == nil && c.wide == nil {
		if s, ok := product(b.word, c.word).add(extend(a.word)).word(); ok {
			return Int{word: s}
		}
	}
	p := new(big.Int).Mul(b.view(), c.view())
	return adopt(p.Add(p, a.view()))
}

// FloorDiv returns ⌊a/b⌋ for b ≠ 0.
func (a Int) FloorDiv(b Int) Int {
	if a.wide == nil && b.wide == nil {
		q := a.word / b.word
		if q*b.word != a.word && a.word^b.word < 0 {
			q--
		}
		return Int{word: q}
	}
	q, r := new(big.Int).QuoRem(a.view(), b.view(), new(big.Int))
	if r.Sign() == -b.Sign() {
		return adopt(q).Sub(One())
	}
	return adopt(q)
}

// CeilDiv returns ⌈a/b⌉ for b ≠ 0.
func (a Int) CeilDiv(b Int) Int { return a.Neg().FloorDiv(b).Neg() }

// Mod returns the residue of a in [0, m) for m > 0.
func (a Int) Mod(m Int) Int {
	if a.wide == nil && m.wide == nil {
		r := a.word % m.word
		return Int{word: r + m.word&(r>>63)}
	}
	return adopt(new(big.Int).Mod(a.view(), m.view()))
}

// Min returns the smaller of a and b.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the larger of a and b.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// CmpProducts returns the sign of a·b − c·d.
func CmpProducts(a, b, c, d Int) int {
	if a.wide == nil && b.wide == nil && c.wide == nil && d.wide == nil {
		return product(a.word, b.word).add(product(-c.word, d.word)).sign()
	}
	return a.Mul(b).Cmp(c.Mul(d))
}
