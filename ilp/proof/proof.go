// Package proof checks certificates of optimality and infeasibility in the VIPR 1.0
// format (Cheung, Gleixner and Steffy, 2017), such as those of ilp.WithProof.
//
// It imports the standard library alone and computes in math/big, so that a verdict
// which it accepts does not rest on the solver. A certificate states a model of its
// own; [Check] also confirms that this is the caller's.
package proof

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
)

// The errors of Check, besides those of its context and its reader.
var (
	// ErrRejected means that the certificate is malformed, incomplete, wrong, too
	// large, or about another model.
	ErrRejected = errors.New("proof: rejected")
	// ErrInvalid means that the model or another argument is malformed.
	ErrInvalid = errors.New("proof: invalid input")
)

// Claim is what a certificate proves.
type Claim struct {
	// Infeasible says that the model has no solution.
	Infeasible bool
	// Otherwise Lower ≤ optimum ≤ Upper, and a nil end is infinite. Equal ends
	// prove that value optimal.
	Lower, Upper *big.Rat
}

// Option configures Check.
type Option func(*checker)

// WithMemoryLimit sets about how many bytes the constraints that a certificate keeps
// in use may take. It must be positive. The default is 2 GiB.
func WithMemoryLimit(bytes int64) Option { return func(c *checker) { c.spare = bytes } }

// Check reads a certificate to its end, and returns what it proves about m. With a
// nil m, it returns what the certificate proves about the model that it states.
//
// An error that wraps [ErrRejected] names the line and the cause. A number may have
// up to 2¹⁸ characters. Check stops when ctx ends, but cannot interrupt a Read.
func Check(ctx context.Context, certificate io.Reader, m *Model, opts ...Option) (Claim, error) {
	c := &checker{spare: 2 << 30}
	for _, option := range opts {
		if option == nil {
			return Claim{}, fmt.Errorf("%w: an option is nil", ErrInvalid)
		}
		option(c)
	}
	switch {
	case ctx == nil || certificate == nil:
		return Claim{}, fmt.Errorf("%w: the context or the reader is nil", ErrInvalid)
	case c.spare <= 0:
		return Claim{}, fmt.Errorf("%w: the memory limit is %d, want a positive number of bytes", ErrInvalid, c.spare)
	}
	if err := m.validate(); err != nil {
		return Claim{}, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	c.scanner = scanner{ctx: ctx, in: bufio.NewReader(certificate), line: 1, err: ctx.Err()}
	c.readProblem(m)
	c.readClaim()
	c.readSolutions()
	c.readDerivations()
	if c.err != nil {
		return Claim{}, c.err
	}
	return c.claim, nil
}

// checker holds what has been read so far.
type checker struct {
	scanner
	spare int64 // bytes

	integer   []bool // by variable
	objective *constraint
	// better is the sense in which the objective of every solution relates to the
	// optimum: ≥ for a minimum, and ≤ for a maximum.
	better      sense
	constraints []*constraint // nil once discarded
	claim       Claim
	best        *big.Rat // the best objective of a solution in the certificate

	sum     []big.Int // by variable; all 0 between derivations
	premise []premise
}

// hold accounts for memory that is kept, or released if bytes is negative.
func (c *checker) hold(bytes int64) {
	if c.spare -= bytes; c.spare < 0 {
		c.reject("the certificate needs more memory than the limit allows")
	}
}

// readProblem reads the sections from VER to CON.
func (c *checker) readProblem(m *Model) {
	for word := c.word(); c.err == nil && string(word) != "VER"; word = c.word() {
		if word[0] != '%' {
			c.reject("found %.20q, want VER", word)
		}
		c.skipLine()
	}
	c.expect("1.0")
	c.expect("VAR")
	var names []string
	for count := c.count(); len(names) < count && c.err == nil; {
		names = append(names, string(c.word()))
		c.hold(int64(100 + len(names[len(names)-1])))
	}
	c.integer, c.sum = make([]bool, len(names)), make([]big.Int, len(names))
	c.expect("INT")
	for count := c.count(); count > 0 && c.err == nil; count-- {
		if j := c.index(len(names)); c.err == nil {
			c.integer[j] = true
		}
	}
	c.expect("OBJ")
	c.better = [...]sense{atLeast, atMost}[c.oneOf("min", "max")]
	c.objective = c.readTerms(fraction{new(big.Int), one()})
	c.hold(c.objective.bytes())
	sides := c.compare(m, names)
	c.expect("CON")
	count := c.count()
	c.index(count + 1) // how many of them are bounds
	for len(c.constraints) < count && c.err == nil {
		c.keep(c.readConstraint())
		sides.tick(c.constraints[len(c.constraints)-1])
	}
	sides.finish()
}

func (c *checker) keep(k *constraint) {
	c.constraints = append(c.constraints, k)
	c.hold(16 + k.bytes())
}

func (c *checker) readClaim() {
	c.expect("RTP")
	if c.claim.Infeasible = c.oneOf("infeas", "range") == 0; c.claim.Infeasible {
		return
	}
	end := func(infinite string) *big.Rat {
		if word := c.word(); string(word) != infinite {
			return c.parse(word).rat()
		}
		return nil
	}
	c.claim.Lower, c.claim.Upper = end("-inf"), end("inf")
}

// ends returns the end of the range that a solution must reach, and the one that the
// derivations must prove.
func (c *checker) ends() (primal, dual *big.Rat) {
	if c.better == atLeast {
		return c.claim.Upper, c.claim.Lower
	}
	return c.claim.Lower, c.claim.Upper
}

func (c *checker) beats(a, b *big.Rat) bool { return a.Cmp(b) == -int(c.better) }

func (c *checker) readSolutions() {
	c.expect("SOL")
	for count := c.count(); count > 0 && c.err == nil; count-- {
		c.word()
		x := c.readTerms(fraction{new(big.Int), one()})
		for k, j := range x.variables {
			if c.integer[j] && !divides(x.den, x.values[k]) {
				c.reject("the solution is fractional at the integer variable %d", j)
			}
		}
		for i, k := range c.constraints {
			if c.poll(); c.err == nil && !k.holds(k.at(x)) {
				c.reject("the solution breaks constraint %d", i)
			}
		}
		if value := c.objective.at(x); c.best == nil || c.beats(value, c.best) {
			c.best = value
		}
	}
	switch primal, dual := c.ends(); {
	case c.best != nil && (c.claim.Infeasible || dual != nil && c.beats(c.best, dual)):
		c.reject("a solution contradicts the claim")
	case primal != nil && (c.best == nil || c.beats(primal, c.best)):
		c.reject("no solution reaches the objective %.40s", primal.RatString())
	}
}

func (c *checker) readDerivations() {
	c.expect("DER")
	for count := c.count(); count > 0 && c.err == nil; count-- {
		c.derive()
	}
	goal := &constraint{sense: atLeast, side: one(), den: one()}
	_, dual := c.ends()
	if dual != nil {
		goal = c.objective.with(c.better, fraction{dual.Num(), dual.Denom()})
	}
	switch last := len(c.constraints) - 1; {
	case c.err != nil || dual == nil && !c.claim.Infeasible:
	case last < 0 || !c.constraints[last].dominates(goal):
		c.reject("the last constraint does not imply the claim")
	case len(c.constraints[last].assumptions) > 0:
		c.reject("the last constraint still rests on the assumption %d", c.constraints[last].assumptions[0])
	}
	if word := c.next(); len(word) > 0 {
		c.reject("found %.20q after the last derivation", word)
	}
}
