package prover

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// refute shows that the frame's region is empty. It uses the frame up.
func (f *frame) refute() line {
	mark, bytes := len(f.pending), 100*int64(f.nonZeros()+2*len(f.variables))
	f.hold(bytes)
	f.presolve()
	f.presolved = f.presolved || !f.over()
	switch {
	case f.over():
	case f.lattice:
		f.reduce()
	case f.cuts && !f.hasCuts:
		f.hasCuts = true
		f.addCuts()
		f.presolve()
	}
	if !f.over() {
		f.closed = f.branch()
	}
	for _, split := range slices.Backward(f.pending[mark:]) {
		f.closed = f.join([2]line{split.result, f.closed}, split.assumptions)
	}
	f.pending = f.pending[:mark]
	f.hold(-bytes)
	return f.closed
}

// presolve narrows the variables by reduced costs and by the rows, and restates the frame,
// for as long as that removes a good share of its columns.
func (f *frame) presolve() {
	for again := true; again && !f.over(); {
		n := len(f.forms)
		f.price()
		f.restate()
		f.propagate()
		f.restate()
		again = len(f.forms) < n-n/20
	}
}

// minimise returns the LP of the objective.
func (f *frame) minimise() *relaxation { return f.relax(term{f.objective(), exact.One()}) }

// price closes the frame by its LP, or else narrows the variables by their reduced costs
// and moves the origin to the LP's point.
func (f *frame) price() {
	if f.over() {
		return
	}
	r := f.minimise()
	defer r.release()
	r.solve(math.Inf(1))
	if r.status == dual.Optimal {
		r.lp.Sharpen()
		r.solve(math.Inf(1))
	}
	if f.closed = r.refutation(r.status); f.over() {
		return
	}
	var identity []term
	centre, trusted := make(exact.Vector, len(f.forms)), r.trusted()
	if y := r.multipliers(r.status); trusted {
		for j := range centre {
			centre[j] = nearest(r.x[j], 0)
		}
		if room := -r.estimate(y); room > 1e-9*r.spans[0] {
			identity = r.rounded(y, r.precision(y, room)+10)
		}
	}
	if !trusted || len(f.rows[0].Columns) > 0 && (identity == nil || f.floorOf(identity, -1).missing > 0) {
		exactly, x := r.solveExactly()
		if identity = exactly; x != nil {
			centre = x.Integers()
		}
	}
	if f.narrowAll(identity, f.objective()); !f.over() {
		f.centre(centre)
	}
}
