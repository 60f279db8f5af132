package proof

import (
	"math"
	"math/big"
	"slices"
)

// premise is an earlier constraint that a derivation uses, with its multiplier.
type premise struct {
	index      int
	multiplier fraction
}

// derive reads a constraint with its reason, and keeps it if the reason is valid.
func (c *checker) derive() {
	c.poll()
	k, index := c.readConstraint(), len(c.constraints)
	c.expect("{")
	c.premise = c.premise[:0]
	switch rule := c.oneOf("asm", "lin", "rnd", "uns", "sol"); rule {
	case 0:
		k.assumptions = []int{index}
	case 1, 2:
		sum := c.combine()
		if rule == 2 {
			c.round(sum)
		}
		if k.assumptions = sum.assumptions; !sum.dominates(k) {
			c.reject("the combination does not imply constraint %d", index)
		}
	case 3:
		c.unsplit(k)
	default:
		c.cutOff(k)
	}
	c.expect("}")
	k.lastUse = c.between(c.word(), -1, math.MaxInt32)
	for _, p := range c.premise {
		if used := c.constraints[p.index]; used != nil && used.lastUse == index {
			c.constraints[p.index] = nil
			c.hold(-used.bytes())
		}
	}
	c.keep(k)
}

// cite reads the index of an earlier constraint, which it returns unless there is an error.
func (c *checker) cite() *constraint {
	i := c.index(len(c.constraints))
	if c.err == nil && c.constraints[i] == nil {
		c.reject("constraint %d is used after its last use", i)
	}
	if c.err != nil {
		return nil
	}
	c.premise = append(c.premise, premise{index: i})
	return c.constraints[i]
}

// combine reads premises with their multipliers, and returns their sum.
func (c *checker) combine() *constraint {
	sum := &constraint{side: new(big.Int), den: one()}
	held := c.spare
	for count := c.index(len(c.constraints) + 1); count > 0 && c.err == nil; count-- {
		k, multiplier := c.cite(), c.parse(c.word())
		if c.hold(int64(150 + len(c.text))); c.err != nil {
			return sum
		}
		if s := k.sense * sense(multiplier.num.Sign()); s*sum.sense < 0 {
			c.reject("the multiplier of constraint %d has the wrong sign", c.premise[len(c.premise)-1].index)
		} else if s != equal {
			sum.sense = s
		}
		multiplier.den.Mul(multiplier.den, k.den)
		c.premise[len(c.premise)-1].multiplier, sum.den = multiplier, c.commonDenominator(sum.den, multiplier.den)
	}
	var touched []int
	var term big.Int
	for _, p := range c.premise {
		k, weight := c.constraints[p.index], p.multiplier.over(sum.den)
		if weight.BitLen() > 1000 || len(k.variables) > 100 {
			c.poll()
		}
		for i := 0; i < len(k.variables) && c.err == nil; i++ {
			entry := &c.sum[k.variables[i]]
			if entry.Sign() == 0 {
				touched = append(touched, k.variables[i])
			}
			before := entry.BitLen()
			entry.Add(entry, term.Mul(weight, k.values[i]))
			c.hold(int64(entry.BitLen()-before) / 8)
		}
		sum.side.Add(sum.side, term.Mul(weight, k.side))
		if weight.Sign() != 0 {
			sum.assumptions = union(sum.assumptions, k.assumptions)
		}
	}
	touched = slices.DeleteFunc(touched, func(j int) bool { return c.sum[j].Sign() == 0 })
	slices.Sort(touched)
	for _, j := range slices.Compact(touched) {
		sum.variables, sum.values = append(sum.variables, j), append(sum.values, new(big.Int).Set(&c.sum[j]))
		c.sum[j].SetInt64(0)
	}
	c.spare = held
	return sum
}

// union returns the members of two ascending lists, and may share memory with either.
func union(a, b []int) []int {
	if len(b) == 0 || slices.Equal(a, b) {
		return a
	}
	both := make([]int, 0, len(a)+len(b))
	for _, member := range b {
		at, found := slices.BinarySearch(a, member)
		if both, a = append(both, a[:at]...), a[at:]; !found {
			both = append(both, member)
		}
	}
	return append(both, a...)
}

// round moves the right side of an inequality inwards to an integer.
func (c *checker) round(k *constraint) {
	if !c.integral(k) {
		c.reject("a sum with a continuous variable or a fractional coefficient cannot be rounded")
	}
	if excess := new(big.Int).Mod(k.side, k.den); excess.Sign() != 0 && k.sense != equal {
		if k.side.Sub(k.side, excess); k.sense == atLeast {
			k.side.Add(k.side, k.den)
		}
	}
}

// unsplit checks that k holds on both sides of a split, and so without either.
func (c *checker) unsplit(k *constraint) {
	first, below, second, above := c.cite(), c.cite(), c.cite(), c.cite()
	if c.err != nil {
		return
	}
	without := func(result *constraint, side premise) []int {
		return slices.DeleteFunc(slices.Clone(result.assumptions), func(i int) bool { return i == side.index })
	}
	k.assumptions = union(without(first, c.premise[1]), without(second, c.premise[3]))
	if below.sense == atLeast {
		below, above = above, below
	}
	next := fraction{new(big.Int).Add(below.side, below.den), below.den}.rat()
	switch {
	case !first.dominates(k) || !second.dominates(k):
		c.reject("a side of the split does not imply constraint %d", len(c.constraints))
	case below.sense != atMost || above.sense != atLeast || !below.sameLeft(above) || !c.integral(below) ||
		!next.IsInt() || next.Cmp(fraction{above.side, above.den}.rat()) != 0:
		c.reject("constraints %d and %d do not split the integers", c.premise[1].index, c.premise[3].index)
	}
}

// cutOff checks that every solution which beats the best one satisfies k. The claim is
// known to hold for the best solution, and so for all that k excludes.
func (c *checker) cutOff(k *constraint) {
	if c.best == nil {
		c.reject("there is no solution to beat")
		return
	}
	next := new(big.Rat).Set(c.best)
	if c.integral(c.objective) {
		next.Sub(next, big.NewRat(int64(c.better), 1))
	}
	if !c.objective.with(-c.better, fraction{next.Num(), next.Denom()}).dominates(k) {
		c.reject("the best solution does not imply constraint %d", len(c.constraints))
	}
}
