package padic

import (
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// guessIntegers returns the solution if it is integral and the digits so far prove it,
// and den = 0 otherwise. The digits, and the spare bits, must be over two bits longer than
// the norm, and the digits than the right-hand side too.
func (l *lifting) guessIntegers() (num exact.Vector, den exact.Int, err error) {
	if l.steps == 1 {
		// Many bases of an LP have such solutions. After one step, no entry exceeds
		// p/2^spareBits in magnitude, so the spare bits are the proof.
		num = make(exact.Vector, l.width)
		for j, digit := range l.x {
			if num[j] = exact.Of(int64(digit)); digit > l.field.p/2 {
				num[j] = exact.Of(int64(digit - l.field.p))
			}
		}
		return num, exact.One(), nil
	}
	all := l.truncate(l.steps)
	return l.reconstruct(all, all, all.room()-l.normBits, 0)
}

// guessFractions is guessIntegers for any solution. It takes all digits to find a
// denominator, but little more than half of them to find and prove the numerators.
func (l *lifting) guessFractions() (num exact.Vector, den exact.Int, err error) {
	all := l.truncate(l.steps)
	half, proof := max((all.room()-guessMargin)/2, 1), all
	if steps := (half+max(l.normBits, l.sideBits))/l.field.digitBits() + 2; steps < l.steps {
		proof = l.truncate(steps)
	}
	return l.reconstruct(all, proof, min(half, proof.room()-l.normBits), half)
}

// guessMargin is the number of bits by which a guess must be shorter than the fraction
// that any residue has. It makes a wrong guess fail at its first entry.
const guessMargin = 10

// truncation is the solution modulo the power of p that its first digits give.
type truncation struct {
	*lifting
	count                           int
	base, modulus, half             *big.Int
	value, product, quotient, digit big.Int
}

func (l *lifting) truncate(count int) *truncation {
	modulus := exact.Of(int64(l.field.p)).Pow(count)
	return &truncation{lifting: l, count: count, base: big.NewInt(int64(l.field.p)), modulus: modulus.Big(), half: modulus.Rsh(1).Big()}
}

// room returns a length such that two numbers of it differ by less than the modulus.
func (t *truncation) room() int { return t.modulus.BitLen() - 2 }

// entry returns the residue of scale·x[j] that is nearest to 0, until the next call.
func (t *truncation) entry(j int, scale *big.Int) (*big.Int, error) {
	v := t.value.SetInt64(0)
	for at := (t.count-1)*t.width + j; at >= 0; at -= t.width {
		if t.x[at] != 0 || v.Sign() != 0 {
			v.Add(t.product.Mul(v, t.base), t.digit.SetUint64(t.x[at]))
		}
	}
	if v.Sign() == 0 {
		return v, nil
	}
	if scale.BitLen() > 1 {
		t.quotient.QuoRem(t.product.Mul(v, scale), t.modulus, v)
	}
	if v.Cmp(t.half) > 0 {
		v.Sub(v, t.modulus)
	}
	return v, t.pay(100 + int64(t.count)*int64(30+t.count/2+scale.BitLen()/32))
}

// reconstruct returns the solution if it finds fractions that are congruent to the digits
// of proof and short enough for those to prove them, and den = 0 otherwise. A numerator
// of more than numBits bits calls for a further factor of den, up to denBits bits.
//
// den is the least denominator: a factor that Euclid's algorithm leaves in both parts of
// a fraction divides the modulus, and cancelling it would end the congruence.
func (l *lifting) reconstruct(all, proof *truncation, numBits, denBits int) (num exact.Vector, den exact.Int, err error) {
	if err := l.pay(1500); err != nil {
		return nil, exact.Int{}, err
	}
	num, den = make(exact.Vector, l.width), exact.One()
	scale := den.Big()
	for j := range num {
		value, err := proof.entry(j, scale)
		if err == nil && value.BitLen() <= numBits {
			num[j] = exact.FromBig(value)
			continue
		}
		if err == nil && all != proof {
			value, err = all.entry(j, scale)
		}
		if err != nil || denBits == 0 {
			return nil, exact.Int{}, err
		}
		r, t, err := l.shortFraction(value, all.modulus, numBits)
		if den = den.Mul(t); err != nil || den.BitLen() > denBits {
			return nil, exact.Int{}, err
		}
		for k := range j {
			num[k] = num[k].Mul(t)
		}
		num[j] = r
		den.Store(scale)
	}
	if max(num.BitLen()+l.normBits, den.BitLen()+l.sideBits) > proof.room() {
		return nil, exact.Int{}, nil
	}
	return num, den, nil
}

// shortFraction returns r ≡ t·value with t > 0, where |r| is the first remainder of
// at most numBits bits in Euclid's algorithm on the modulus and the value.
func (l *lifting) shortFraction(value, modulus *big.Int, numBits int) (r, t exact.Int, err error) {
	remainders := pair{new(big.Int).Set(modulus), new(big.Int).Abs(value)}
	cofactors := pair{new(big.Int), big.NewInt(int64(value.Sign()))}
	var scratch [4]big.Int
	for remainders[1].BitLen() > numBits {
		if err := l.pay(int64(500 + 5*l.steps)); err != nil {
			return r, t, err
		}
		shift := max(remainders[0].BitLen()-62, 0)
		above, below := scratch[0].Rsh(remainders[0], uint(shift)).Int64(), scratch[1].Rsh(remainders[1], uint(shift)).Int64()
		if steps := leadingSteps(above, below, max(numBits-shift, 0)); steps[0][1] != 0 {
			remainders.mix(steps, &scratch)
			cofactors.mix(steps, &scratch)
			continue
		}
		quotient, _ := scratch[0].QuoRem(remainders[0], remainders[1], remainders[0])
		cofactors[0].Sub(cofactors[0], scratch[1].Mul(quotient, cofactors[1]))
		remainders, cofactors = pair{remainders[1], remainders[0]}, pair{cofactors[1], cofactors[0]}
	}
	if r, t = exact.FromBig(remainders[1]), exact.FromBig(cofactors[1]); t.Sign() < 0 {
		return r.Neg(), t.Neg(), nil
	}
	return r, t, nil
}

// leadingSteps returns the product of those steps of Euclid's algorithm that the leading
// bits x ≥ y of two numbers decide (Lehmer), and that divide by no less than 2^floor.
//
// The true remainders, shifted likewise, lie between x+a and x+b and between y+c and
// y+d. Those are remainders for (x+1, y) and (x, y+1), so all stay within ±2⁶².
func leadingSteps(x, y int64, floor int) [2][2]int64 {
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for min(y+c, y+d)>>floor > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		x, y, a, b, c, d = y, x-q*y, c, d, a-q*c, b-q*d
	}
	return [2][2]int64{{a, b}, {c, d}}
}

type pair [2]*big.Int

// mix multiplies the column v by m from the left.
func (v pair) mix(m [2][2]int64, scratch *[4]big.Int) {
	first, second, third, factor := &scratch[0], &scratch[1], &scratch[2], &scratch[3]
	first.Mul(v[0], factor.SetInt64(m[0][0]))
	second.Mul(v[1], factor.SetInt64(m[0][1]))
	third.Mul(v[0], factor.SetInt64(m[1][0]))
	v[0].Add(first, second)
	v[1].Add(third, second.Mul(v[1], factor.SetInt64(m[1][1])))
}
