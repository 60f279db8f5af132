package group

import (
	"context"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// element is a member of the group, with one bit field for each cyclic factor.
type element uint64

// factor is a cyclic factor: the residues of functional·v modulo its order. Its
// field has a spare bit, so the sum of two elements carries into no other field.
type factor struct {
	functional   exact.Vector
	modulus      exact.Int
	shift        int
	mask, period element // the field and the modulus, in place
}

// quotient is the finite group of the values of the equations and congruences,
// modulo what the basic columns generate. The non-basic part of a solution sums
// to the same element as the target.
type quotient struct {
	program *engine.Program
	factors []factor
	periods element
	work    exact.Vector
}

// newQuotient returns engine.ErrStepAside if an element needs more than 64 bits.
func newQuotient(ctx context.Context, p *engine.Program) (*quotient, error) {
	k, size := len(p.Basis), len(p.Basis)+len(p.Congruences)
	q := &quotient{program: p, work: make(exact.Vector, size)}
	relations := exact.NewMatrix(size, size)
	for c, j := range p.Basis {
		for i, a := range q.column(j) {
			relations[i][c] = a
		}
	}
	for i, c := range p.Congruences {
		relations[k+i][k+i] = c.Modulus
	}
	smith, err := hnf.NewSmith(relations.Big(), hnf.WithContext(ctx), hnf.WithWorkers(1))
	if err != nil {
		return nil, err
	}
	functionals, shift := smith.U(), 0
	for i, modulus := range exact.VectorOf(smith.Diagonal()) {
		if modulus.IsOne() {
			continue
		}
		width := modulus.Sub(exact.One()).BitLen() + 1
		period, fits := modulus.Int64()
		if !fits || shift+width > 64 {
			return nil, engine.ErrStepAside
		}
		f := factor{exact.VectorOf(functionals[i]), modulus, shift, (1<<width - 1) << shift, element(period) << shift}
		for c, a := range f.functional {
			f.functional[c] = a.Mod(modulus)
		}
		q.factors, q.periods, shift = append(q.factors, f), q.periods|f.period, shift+width
	}
	return q, nil
}

// column returns column j with its congruence entries, until the next call.
func (q *quotient) column(j int) exact.Vector {
	k := copy(q.work, q.program.Columns[j])
	for i := range q.program.Congruences {
		q.work[k+i] = q.program.Congruences[i].Row[j]
	}
	return q.work
}

func (q *quotient) target() element {
	k := copy(q.work, q.program.Target)
	for i, c := range q.program.Congruences {
		q.work[k+i] = c.Target
	}
	return q.class(q.work)
}

func (q *quotient) class(v exact.Vector) (e element) {
	for i := range q.factors {
		f := &q.factors[i]
		residue, _ := v.Dot(f.functional).Mod(f.modulus).Int64()
		e |= element(residue) << f.shift
	}
	return e
}

// reduce takes fields in [0, 2·modulus) to [0, modulus).
func (q *quotient) reduce(e element) element {
	for i := range q.factors {
		f := &q.factors[i]
		excess := f.period
		if e&f.mask < f.period {
			excess = 0
		}
		e -= excess
	}
	return e
}

func (q *quotient) add(a, b element) element { return q.reduce(a + b) }
func (q *quotient) sub(a, b element) element { return q.reduce(a + (q.periods - b)) }
