package exact

import (
	"context"
	"math/big"
)

// Calculator evaluates sums of products for long computations. It allocates
// for results only, and it looks at its context before every product of long
// operands. Once it has seen the context end, Err is set and every further
// result is meaningless.
type Calculator struct {
	ctx             context.Context
	err             error
	sum, term, x, y big.Int
	quotient        big.Int    // the quotient in Reduce
	spare           []*big.Int // storage that drafts gave up
}

// NewCalculator returns a Calculator that obeys ctx.
func NewCalculator(ctx context.Context) *Calculator { return &Calculator{ctx: ctx} }

// Err looks at the context and returns its error.
func (c *Calculator) Err() error {
	if c.err == nil {
		c.err = c.ctx.Err()
	}
	return c.err
}

// accumulate adds a·b to sum.
func (c *Calculator) accumulate(sum *big.Int, a, b Int) {
	switch {
	case a.IsZero() || b.IsZero() || a.wide != nil && b.wide != nil && c.Err() != nil:
	case a.IsOne():
		sum.Add(sum, b.operand(&c.y))
	default:
		sum.Add(sum, c.term.Mul(a.operand(&c.x), b.operand(&c.y)))
	}
}

// Dot returns v·w over the length of v.
func (c *Calculator) Dot(v, w Vector) Int {
	// A product of words is below 2¹²⁶ in magnitude, so it can be added to
	// short for as long as short is too.
	const roomy = 1 << 62
	var short double
	long := false
	for i, a := range v {
		b := w[i]
		if a.wide == nil && b.wide == nil && -roomy < short.hi && short.hi < roomy {
			short = short.add(product(a.word, b.word))
			continue
		}
		if !long {
			long = true
			c.sum.SetInt64(0)
		}
		c.accumulate(&c.sum, a, b)
	}
	if s, ok := short.word(); ok && !long {
		return Int{word: s}
	}
	c.term.Add(c.term.Lsh(c.x.SetInt64(short.hi), 64), c.y.SetUint64(short.lo))
	if long {
		c.term.Add(&c.term, &c.sum)
	}
	return FromBig(&c.term)
}

// MulTransposed returns m·nᵀ, the table of dot products of rows.
func (c *Calculator) MulTransposed(m, n Matrix) Matrix {
	out := NewMatrix(len(m), len(n))
	for i, v := range m {
		for j := 0; j < len(n) && c.Err() == nil; j++ {
			out[i][j] = c.Dot(v, n[j])
		}
	}
	return out
}

// Combine returns the sum of factors[i]·rows[i].
func (c *Calculator) Combine(factors Vector, rows Matrix) Vector {
	used, terms := make(Matrix, 0, len(factors)), make(Vector, 0, len(factors))
	for i, factor := range factors {
		if !factor.IsZero() {
			used, terms = append(used, rows[i]), append(terms, factor)
		}
	}
	out, column := make(Vector, rows.Width()), make(Vector, len(terms))
	for j := 0; j < len(out) && c.Err() == nil; j++ {
		for i, row := range used {
			column[i] = row[j]
		}
		out[j] = c.Dot(terms, column)
	}
	return out
}
