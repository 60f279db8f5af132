package prover

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/lll"
)

// reduce makes the integer columns the coordinates of a basis that is reduced in a norm
// which scales each variable by its range (Aardal, Hurkens and Lenstra, 2000). The region
// is thin along these coordinates, so few splits on them cover it. The old columns become rows.
//
// A variable without a finite range has no part in the norm. The vectors of length 0 then span
// the directions in which the region is unbounded, and the other coordinates have finite ranges.
func (f *frame) reduce() {
	const mostIntegers, mostEntries = 256, 200_000
	var integers []int
	for j := range f.forms {
		if f.variables[j].whole {
			integers = append(integers, j)
		}
	}
	if len(integers) > mostIntegers || len(f.forms)*len(f.variables) > mostEntries {
		f.fail(engine.ErrStepAside)
	}
	if len(integers) == 0 || f.over() {
		return
	}
	widths := f.measureAll(false)
	if f.thin(widths) {
		widths = f.measureAll(true)
	}
	if f.over() {
		return
	}
	basis := f.reducedBasis(integers, widths)
	if f.err != nil {
		return
	}
	if f.changeBasis(integers, basis); f.over() {
		return
	}
	f.price()
	for j := len(f.forms) - 1; j >= 0 && !f.over(); j-- {
		if f.variables[j].whole {
			f.measure(j, false)
		}
	}
	f.restate()
	f.price()
}

func (f *frame) measureAll(exactly bool) []exact.Frac {
	widths := make([]exact.Frac, len(f.variables))
	for v := 0; v < len(widths) && !f.over(); v++ {
		widths[v] = f.measure(v, exactly)
	}
	return widths
}

// thin reports whether some row has so small a range beside its terms that floats may
// have taken the region for wider than it is.
func (f *frame) thin(widths []exact.Frac) bool {
	const bits = 16
	for i, row := range f.rows {
		width := widths[len(f.forms)+i]
		for k, j := range row.Columns {
			if width.Sign() > 0 && row.Values[k].BitLen()+max(widths[j].Ceil().BitLen(), 1) > width.Ceil().BitLen()+bits {
				return true
			}
		}
	}
	return false
}

// measure narrows variable v to its range in the LP, and returns the width of that range,
// which is negative if it is infinite.
func (f *frame) measure(v int, exactly bool) (width exact.Frac) {
	if f.variables[v].fixed() {
		return width
	}
	row := v
	if v < len(f.forms) {
		row = f.addRow(unitRow(v))
		f.variables[row] = f.variables[v]
		defer f.keepRows(func(i int) bool { return i != row-len(f.forms) })
	}
	for _, sign := range []exact.Int{exact.One(), exact.Of(-1)} {
		least, bounded := f.lowest(term{row, sign}, v, exactly)
		if !bounded {
			return exact.Whole(exact.Of(-1))
		}
		width = width.Sub(least)
	}
	if at := &f.variables[v]; at.boxed() && (at.fixed() || exact.Whole(at.width()).Less(width)) {
		return exact.Whole(at.width())
	}
	return width
}

// lowest returns about the least value of the cost, whose row is the same form as variable
// v, and narrows v accordingly.
func (f *frame) lowest(cost term, v int, exactly bool) (least exact.Frac, bounded bool) {
	r := f.relax(cost)
	defer r.release()
	r.solve(math.Inf(1))
	var identity []term
	if !exactly && r.trusted() {
		y := r.multipliers(r.status)
		identity = r.rounded(y, max(r.precision(y, 1e-3*(1+math.Abs(r.lp.Objective()))), 10+r.shift(cost.variable)))
	}
	if identity == nil || f.floorOf(identity, cost.variable).missing > 0 {
		var x model.Point
		if identity, x = r.solveExactly(); x == nil {
			f.closeBy(identity)
			return least, false
		}
	}
	at := slices.IndexFunc(identity, func(t term) bool { return t.variable == cost.variable })
	if at < 0 { // Only the variable's own end, which the LP leaves out, can bound it.
		known := f.variables[v].ends[cost.least()]
		if known.line == goal {
			return f.claimed.Neg(), true
		}
		return exact.Whole(known.value.Mul(cost.weight)), known.line != none
	}
	t := identity[at]
	_, value := t.implied(f.floorOf(identity, t.variable).value)
	if end := cost.least(); f.narrow(identity, t) && v != t.variable {
		f.set(v, end, f.variables[t.variable].ends[end])
	}
	return value.Mul(exact.Whole(cost.weight)), true
}

// reducedBasis returns a unimodular matrix whose rows are short steps in the integer columns.
func (f *frame) reducedBasis(integers []int, widths []exact.Frac) exact.Matrix {
	// An equation counts as a variable with so small a range.
	const equationBits, precision = 12, 10
	n, scales, longest := len(f.forms), make(exact.Vector, len(widths)), 0
	for _, width := range widths {
		longest = max(longest, width.Ceil().BitLen())
	}
	var measured []int
	for v, width := range widths {
		if width.Sign() >= 0 {
			measured = append(measured, v)
			scales[v] = exact.One().Lsh(longest + equationBits + precision).FloorDiv(width.Mul(exact.Whole(exact.One().Lsh(equationBits))).Ceil().Add(exact.One()))
		}
	}
	images := exact.NewMatrix(n, len(measured))
	for k, v := range measured {
		if v < n {
			images[v][k] = scales[v]
			continue
		}
		for at, j := range f.rows[v-n].Columns {
			images[j][k] = f.rows[v-n].Values[at].Mul(scales[v])
		}
	}
	f.projectOutContinuous(images)
	rows := make(exact.Matrix, len(integers))
	for k, j := range integers {
		rows[k] = images[j]
	}
	rows = rows.AugmentIdentity()
	if f.spend(int64(len(rows)) * int64(len(rows)) * int64(len(measured)) * int64(50+longest)) {
		_, err := lll.Approximate(f.ctx, rows, len(measured))
		// Only the exact reduction is sure to find every vector of length 0.
		if err == nil && slices.ContainsFunc(integers, func(j int) bool { return widths[j].Sign() < 0 }) {
			_, err = lll.Reduce(f.ctx, rows, len(measured))
		}
		f.fail(err)
	}
	return rows.Columns(len(measured), len(measured)+len(rows))
}

// projectOutContinuous makes the images of the integer columns orthogonal to those of the
// continuous ones, and multiplies them by a common factor. The divisions are exact, as in
// the integral Gram–Schmidt process.
func (f *frame) projectOutContinuous(images exact.Matrix) {
	previous := exact.One()
	for c, along := range images {
		if f.variables[c].whole || along.IsZero() {
			continue
		}
		next := along.Dot(along).FloorDiv(previous)
		for j, image := range images {
			if (j > c || f.variables[j].whole) && f.spend(int64(len(image)*(200+next.BitLen()))) {
				overlap := image.Dot(along).FloorDiv(previous)
				for k := range image {
					image[k] = exact.Eliminate(next, image[k], overlap, along[k], previous)
				}
			}
		}
		previous = next
	}
}

// changeBasis replaces the given columns by their coordinates in the basis.
func (f *frame) changeBasis(integers []int, basis exact.Matrix) {
	inverse, _, err := basis.Inverse(f.ctx)
	if f.fail(err); !f.spend(20 * int64(len(basis)) * int64(len(basis)) * int64(len(f.variables))) {
		return
	}
	g, steps := f.blank(), make([]model.Row, len(f.forms))
	g.forms, g.variables, g.reduced = slices.Clone(f.forms), slices.Clone(f.variables[:len(f.forms)]), true
	for j := range steps {
		steps[j] = unitRow(j)
	}
	for k, j := range integers {
		var terms []term
		coordinate := variable{whole: true, splits: true}
		steps[j] = model.Row{}
		for l, old := range integers {
			if weight := inverse[l][k]; !weight.IsZero() {
				terms, coordinate.origin = append(terms, term{old, weight}), coordinate.origin.AddMul(weight, f.variables[old].origin)
			}
			if step := basis[l][k]; !step.IsZero() {
				steps[j].Columns, steps[j].Values = append(steps[j].Columns, int32(old)), append(steps[j].Values, step)
			}
		}
		g.forms[j], g.variables[j] = f.form(terms...), coordinate
	}
	sum := newAccumulator(len(f.forms))
	for i, row := range f.rows {
		for k, j := range row.Columns {
			sum.addRow(&steps[j], row.Values[k])
		}
		g.rows, g.variables = append(g.rows, sum.take()), append(g.variables, f.variables[len(f.forms)+i])
	}
	for _, j := range integers {
		g.rows, g.variables = append(g.rows, steps[j]), append(g.variables, f.variables[j])
	}
	*f = *g
}
