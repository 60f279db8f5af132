package prover

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// fewRows is the most rows at which a frame can afford further ones to split on.
const fewRows = 11

// addCuts adds rounds of Gomory's mixed-integer cuts, while they close the LP's gap.
func (f *frame) addCuts() {
	const mostRounds, cutsPerRound, patience, leastGain = 30, 50, 2, 0.01
	r, first := f.minimise(), len(f.rows)
	defer r.release()
	r.solve(math.Inf(1))
	for round, idle := 0, 0; round < mostRounds && idle < patience && r.trusted(); round++ {
		// The entries that a round may add grow with the model, and shrink from round to round.
		before, allowed := r.lp.Objective(), 2*f.nonZeros()/(round+2)+500
		if before > r.limit() {
			break
		}
		for _, c := range r.separate(cutsPerRound) {
			if allowed -= len(c.columns); allowed >= 0 && !f.over() {
				r.derive(c, round == 0 && first <= fewRows)
			}
		}
		if f.over() {
			return
		}
		r.lp.AddRows(r.convertRows())
		if r.solve(math.Inf(1)); r.lp.Objective()-before <= leastGain*(r.limit()-before) {
			idle++
		}
		if r.status == dual.Optimal {
			r.dropSlackRows(first)
			r.solve(math.Inf(1))
		}
	}
}

// dropSlackRows drops the rows, from the given one on, that the LP's vertex does not rest on.
func (r *relaxation) dropSlackRows(first int) {
	n, drop, kept := len(r.forms), make([]bool, len(r.rows)), first
	for i := first; i < len(drop); i++ {
		if drop[i] = r.lp.Basic(n+i) && !r.variables[n+i].splits; !drop[i] {
			r.floats[kept], r.shifts[kept], r.spans[kept], r.ranges[n+kept] = r.floats[i], r.shifts[i], r.spans[i], r.ranges[n+i]
			kept++
		}
	}
	r.floats, r.shifts, r.spans, r.ranges, r.x = r.floats[:kept], r.shifts[:kept], r.spans[:kept], r.ranges[:n+kept], r.x[:n+kept]
	r.lp.RemoveRows(drop)
	r.keepRows(func(i int) bool { return !drop[i] })
}

// derive adds a cut as a row, whose lower end is the lesser of what each side of its split implies.
// If asked to, it keeps the split's form as a row too. The cut is rounded, and the split is exact.
func (r *relaxation) derive(c *cut, keepSplit bool) {
	// The largest entry becomes this number, in which small fractions of it are whole.
	const resolution, precision = 720720, 44
	n := len(r.forms)
	scale := resolution / max(slices.Max(c.values), -slices.Min(c.values))
	var row model.Row
	for k, j := range c.columns {
		// A column with one end needs a weight that errs towards that end.
		value, ends := math.Round(c.values[k]*scale), r.variables[j].interval()
		if !ends.HasHi {
			value++
		} else if !ends.HasLo {
			value--
		}
		if value != 0 {
			row.Columns, row.Values = append(row.Columns, j), append(row.Values, exact.Of(int64(value)))
		}
	}
	sum, below := newAccumulator(n), nearest(c.below, 0)
	for _, p := range c.parts {
		whole, form := nearest(p.whole*p.sign(), 0), unitRow(p.variable)
		if p.variable >= n {
			form = r.rows[p.variable-n]
		}
		sum.addRow(&form, whole)
		below = below.AddMul(whole, r.variables[p.variable].ends[p.end].value)
	}
	known := len(r.rows)
	added, split := r.addRow(row), r.addRow(sum.take())
	var results, assumptions [2]line
	var least exact.Int
	for _, end := range sides {
		assumed := r.assume(split, end, below.Add(exact.Of(int64(end.other()))))
		r.variables[split].ends, r.variables[added].ends = [2]fact{}, [2]fact{}
		r.variables[split].ends[end] = assumed
		// The cut is a multiple of this side, plus multiples of the distances that are not negative.
		step := scale / (1 - c.fraction)
		if end == upper {
			step = -scale / c.fraction
		}
		own := term{added, exact.Of(-1 << precision)}
		rows := []term{own, {split, nearest(step, precision)}}
		for _, p := range c.parts {
			weight := p.weight*scale + p.rest*step
			if p.variable >= n && (weight > 1e-9*scale*p.weight || r.variables[p.variable].fixed()) {
				rows = append(rows, term{p.variable, nearest(weight*p.sign(), precision)})
			}
		}
		rows = slices.DeleteFunc(rows, func(t term) bool { return t.weight.IsZero() })
		if !r.narrow(r.identity(rows...), own) {
			r.keepRows(func(i int) bool { return i < known })
			return
		}
		found := r.variables[added].ends[lower]
		if results[end], assumptions[end] = found.line, assumed.line; end == lower || found.value.Less(least) {
			least = found.value
		}
	}
	r.variables[added].ends[lower] = fact{least, r.unsplit(r.extent(added), func() { r.writeEnd(added, lower, least) }, results, assumptions)}
	r.variables[split].ends, r.variables[split].splits = [2]fact{}, true
	r.keepRows(func(i int) bool { return i <= known || keepSplit })
}
