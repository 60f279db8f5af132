package proof

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// sense is the sign of the left side of a constraint minus the right, if it is not 0.
type sense int

const atMost, equal, atLeast sense = -1, 0, 1

// constraint relates Σ values[k]/den·x[variables[k]] to side/den, wherever its
// assumptions hold. The variables and the assumptions ascend, and no value is 0.
// Numbers are shared between constraints, and never changed.
type constraint struct {
	sense       sense
	variables   []int
	values      []*big.Int
	side, den   *big.Int
	assumptions []int
	lastUse     int // the last constraint that may refer to it, or −1
}

func (k *constraint) bytes() int64 {
	size := int64(200+8*len(k.assumptions)) + int64(k.side.BitLen()+k.den.BitLen())/8
	for _, v := range k.values {
		size += 56 + int64(v.BitLen())/8
	}
	return size
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func divides(d, v *big.Int) bool { return new(big.Int).Rem(v, d).Sign() == 0 }

// with returns the left side of k with another sense and right side.
func (k *constraint) with(s sense, side fraction) *constraint {
	other := &constraint{sense: s, variables: k.variables, side: product(side.num, k.den), den: product(side.den, k.den), lastUse: -1}
	for _, v := range k.values {
		other.values = append(other.values, product(v, side.den))
	}
	return other
}

// at returns the left side of k at the point whose entries are the coefficients of x.
func (k *constraint) at(x *constraint) *big.Rat {
	sum := new(big.Int)
	for i, j := range k.variables {
		if at, found := slices.BinarySearch(x.variables, j); found {
			sum.Add(sum, product(k.values[i], x.values[at]))
		}
	}
	return new(big.Rat).SetFrac(sum, product(k.den, x.den))
}

// holds reports whether k is true if its left side has the given value.
func (k *constraint) holds(left *big.Rat) bool {
	sign := product(left.Num(), k.den).Cmp(product(k.side, left.Denom()))
	return sign == 0 || sign == int(k.sense)
}

func (k *constraint) sameLeft(other *constraint) bool {
	return slices.Equal(k.variables, other.variables) && slices.EqualFunc(k.values, other.values, func(a, b *big.Int) bool {
		return product(a, other.den).Cmp(product(b, k.den)) == 0
	})
}

// dominates reports whether k is absurd, or says at least as much about the same sum.
func (k *constraint) dominates(other *constraint) bool {
	if len(k.variables) == 0 && !k.holds(new(big.Rat)) {
		return true
	}
	return (k.sense == other.sense || k.sense == equal) && k.sameLeft(other) && other.holds(fraction{k.side, k.den}.rat())
}

// integral reports whether the left side of k is an integer at every solution.
func (c *checker) integral(k *constraint) bool {
	for i, j := range k.variables {
		if !c.integer[j] || !divides(k.den, k.values[i]) {
			return false
		}
	}
	return true
}

// commonDenominator returns the least common multiple of two denominators.
func (c *checker) commonDenominator(a, b *big.Int) *big.Int {
	if a.Cmp(b) == 0 || divides(b, a) {
		return a
	}
	multiple := new(big.Int).GCD(nil, nil, a, b)
	multiple.Mul(multiple.Quo(a, multiple), b)
	if c.poll(); multiple.BitLen() > 4*longestWord {
		c.reject("a common denominator has more than %d bits", 4*longestWord)
	}
	return multiple
}

// over returns the numerator of f over a multiple of its denominator.
func (f fraction) over(den *big.Int) *big.Int {
	if f.den.Cmp(den) == 0 {
		return f.num
	}
	return product(f.num, new(big.Int).Quo(den, f.den))
}

// readConstraint reads a name, a sense, a right side and a left side.
func (c *checker) readConstraint() *constraint {
	c.word()
	s := sense(c.oneOf("L", "E", "G") - 1)
	k := c.readTerms(c.parse(c.word()))
	k.sense = s
	return k
}

// readTerms reads a left side, and returns it in an equation with the given right side.
func (c *checker) readTerms(side fraction) *constraint {
	word := c.word()
	if string(word) == "OBJ" && c.objective != nil {
		return c.objective.with(equal, side)
	}
	type term struct {
		variable int
		value    fraction
	}
	var terms []term
	k := &constraint{den: side.den, lastUse: -1}
	held := c.spare
	for count := c.between(word, 0, min(len(c.integer)+1, math.MaxInt32)); count > 0 && c.err == nil; count-- {
		t := term{c.index(len(c.integer)), c.parse(c.word())}
		c.hold(int64(150 + len(c.text)))
		terms, k.den = append(terms, t), c.commonDenominator(k.den, t.value.den)
	}
	c.hold(int64(len(terms)) * int64(k.den.BitLen()/8))
	c.spare, k.side = held, side.over(k.den)
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	for i := 0; i < len(terms) && c.err == nil; i++ {
		if t := terms[i]; i > 0 && t.variable == terms[i-1].variable {
			c.reject("variable %d occurs twice", t.variable)
		} else if t.value.num.Sign() != 0 {
			k.variables, k.values = append(k.variables, t.variable), append(k.values, t.value.over(k.den))
		}
	}
	return k
}
