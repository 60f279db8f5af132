package corner

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/simplex"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// basis is a dual feasible basis of the LP. Its Vertex is not used.
type basis struct {
	*simplex.Solution
	lp *simplex.Problem
	// With the non-basic variables at their bounds, the basic columns must sum to the
	// right-hand side plus shift.
	shift   exact.Vector
	atUpper engine.Point

	credit    atomic.Int64
	promising atomic.Bool // its relaxation has won a solve
	table     atomic.Pointer[table]
	builder   atomic.Pointer[builder] // set from the table's start to its completion
}

func newBasis(lp *simplex.Problem, vertex *simplex.Solution) *basis {
	b := &basis{Solution: vertex, lp: lp, shift: slices.Clone(lp.Target)}
	for j := range lp.Columns {
		if vertex.AtUpper[j] {
			b.shift.AddScaled(lp.Upper[j].Neg(), lp.Columns[j])
			b.atUpper = append(b.atUpper, engine.Term{Column: j, Value: lp.Upper[j]})
		}
	}
	return b
}

func (b *basis) bytes() int64 {
	k := len(b.Basis)
	return int64(len(b.Reduced)+k*k+2*len(b.atUpper)) * (exact.IntBytes + 1 + 2*b.Det.ExtraBytes())
}

// column returns column j. Past the last come the unit columns, fixed at 0, that stand in for dependent rows.
func (b *basis) column(j int) exact.Vector {
	if j < len(b.lp.Columns) {
		return b.lp.Columns[j]
	}
	unit := make(exact.Vector, len(b.Basis))
	unit[j-len(b.lp.Columns)] = exact.One()
	return unit
}

// admits reports whether value/scale is within the bounds of column j.
func (b *basis) admits(j int, value, scale exact.Int) bool {
	if j >= len(b.lp.Columns) {
		return value.IsZero()
	}
	upper := b.lp.Upper[j]
	return value.Sign() >= 0 && (upper.Sign() < 0 || !upper.Mul(scale).Less(value))
}

// feasible reports whether the basis has a feasible vertex for the right-hand side.
func (b *basis) feasible(rhs exact.Vector) bool {
	for i, row := range b.Inverse {
		if !b.admits(b.Basis[i], row.Dot(rhs).Add(row.Dot(b.shift)), b.Det) {
			return false
		}
	}
	return true
}

// solve returns the optimum of the corner relaxation, if the table has one and it is
// within the bounds.
func (b *basis) solve(rhs exact.Vector) (x engine.Point, ok bool) {
	t := b.table.Load()
	if t == nil {
		return nil, false
	}
	rest := slices.Clone(b.shift)
	rest.AddScaled(exact.One(), rhs)
	if x, ok = t.path(rest); !ok {
		return nil, false
	}
	x, ok = b.complete(x, rest)
	return append(x, b.atUpper...), ok
}

// complete turns a path to the class of rest into moves of the non-basic variables, and
// appends the values of the basic ones. It reports whether all keep to their bounds,
// and changes both arguments.
func (b *basis) complete(x engine.Point, rest exact.Vector) (engine.Point, bool) {
	for i := range x {
		term := &x[i]
		if !b.admits(term.Column, term.Value, exact.One()) {
			return nil, false
		}
		if b.AtUpper[term.Column] {
			term.Value = term.Value.Neg()
		}
		rest.AddScaled(term.Value.Neg(), b.lp.Columns[term.Column])
	}
	for i, scaled := range b.Inverse.Apply(rest) {
		if !b.admits(b.Basis[i], scaled, b.Det) {
			return nil, false
		}
		x = append(x, engine.Term{Column: b.Basis[i], Value: scaled.FloorDiv(b.Det)})
	}
	return x, true
}

// small reports whether the group is small enough for a table.
func (b *basis) small() bool { return b.order() <= maxOrder }

// order returns the number of elements in the group, or maxOrder+1 if that is less.
func (b *basis) order() int64 { return b.Det.Clamp(1, maxOrder+1) }

// tableBytes bounds the memory of the table. An element has a weight of one word. A column
// has a step of five words, in up to two lists, with at most one residue for each row.
func (b *basis) tableBytes() int64 {
	return 8*b.order() + int64(len(b.Reduced))*int64(80+8*len(b.Basis))
}

// setupWork estimates the work of finding the group and listing its steps.
func (b *basis) setupWork() int64 { return 20_000 + 200*int64(len(b.Reduced)) }

// price returns the credit that the table needs in order to start, or to go on. It
// starts once a usual table is paid for, so that few lie unfinished. In a usual one, a
// step that cheaper ones can replace needs no pass, and few are left once their sums can
// cover the group. The first ones need the most.
func (b *basis) price() int64 {
	if b.builder.Load() != nil {
		return 1
	}
	log := bits.Len64(uint64(b.order()))
	passes := int64(4*log + 3*min(len(b.Reduced), 5*log))
	return b.setupWork() + b.order()*passes/2
}
