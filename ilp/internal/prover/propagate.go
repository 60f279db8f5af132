package prover

import (
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// propagate narrows the columns by each row in turn, a few times over.
func (f *frame) propagate() {
	const passes = 6
	for pass, again := 0, true; again && pass < passes; pass++ {
		again = false
		for step := range f.rows {
			// Alternate passes run backwards, so a chain of rows is followed either way.
			v := f.objective() + step
			if pass%2 == 1 {
				v = len(f.variables) - 1 - step
			}
			for _, t := range []term{{v, exact.One()}, {v, exact.Of(-1)}} {
				if !f.over() && f.fact(t).line != none {
					again = f.narrowAll(f.identity(t), v) || again
				}
			}
		}
	}
}

// narrowAll closes the frame by an identity, or else narrows those of its variables, but
// for the given one, that gain enough to pay for a line. It reports whether there were any.
func (f *frame) narrowAll(identity []term, except int) bool {
	if f.closeBy(identity) {
		return false
	}
	all := f.floorOf(identity, -1)
	var gaining, others []term
	for _, t := range identity {
		if t.variable != except && f.gains(t, all) {
			gaining = append(gaining, t)
		} else {
			others = append(others, t)
		}
	}
	f.spend(int64(100 * len(identity)))
	if all.missing == 0 && !all.strict && len(gaining) > fewTerms {
		f.narrowHalves(gaining, others, nil, all.value)
		return true
	}
	// With the goal, each narrowing is a split that cites the whole identity.
	const mostEntries = 200_000
	narrowed := false
	for _, t := range gaining[:min(len(gaining), max(mostEntries/(len(identity)+1), fewTerms))] {
		narrowed = f.narrow(identity, t) || narrowed
	}
	return narrowed
}

// gains reports whether an identity with the given floor takes a good part off the range of the term's variable.
func (f *frame) gains(t term, all floor) bool {
	at, own := &f.variables[t.variable], f.fact(t)
	if own.line == goal || all.missing > 1 || all.missing == 1 && own.line != none {
		return false
	}
	if own.line != none {
		all.value = all.value.Sub(exact.Whole(t.weight.Mul(own.value)))
	}
	end, value := t.implied(all.value)
	whole, old := at.rounded(end, value, all.strict), at.ends[end]
	// A chain of rows can multiply an end's length, and such an end is of no use.
	const longest = 256
	if !at.narrowedBy(end, whole) || whole.BitLen() > max(longest, old.value.BitLen()) {
		return false
	}
	return old.line == none || own.line != none && at.whole && whole.Sub(old.value).Abs().Lsh(2).Cmp(at.width()) >= 0
}

// fewTerms is how many variables are narrowed one by one, each citing all the others.
const fewTerms = 8

// narrowHalves narrows many variables in n·log n entries instead of n², by first deriving a
// bound on the sum of their terms, and then on that of each half. With the other terms, those
// add up to the form of the line above, or to 0 if there is none. least is the identity's floor.
func (f *frame) narrowHalves(terms, others []term, above []premise, least exact.Frac) {
	// The terms add up to at most the room that the identity leaves above their own floor.
	most, origin, entries := f.floorOf(terms, -1).value.Sub(least), exact.Int{}, 0
	for _, t := range terms {
		origin, entries = origin.AddMul(t.weight, f.variables[t.variable].origin), entries+f.extent(t.variable)
	}
	premises, _ := f.premisesOf(others, -1)
	written := f.begin(min(entries, len(f.formSum.values)) + len(premises))
	if written {
		f.inequality(f.form(terms...), upper, most.Num().Add(origin))
	}
	above = []premise{{f.combination(written, "lin", append(premises, above...), unit().Neg()), exact.Of(-1)}}
	if half := len(terms) / 2; len(terms) > fewTerms {
		f.narrowHalves(terms[:half], terms[half:], above, least)
		f.narrowHalves(terms[half:], terms[:half], above, least)
		return
	}
	for _, t := range terms {
		end, value := t.implied(f.floorOf(terms, t.variable).value.Sub(most))
		premises, _ := f.premisesOf(terms, t.variable)
		f.set(t.variable, end, f.state(t.variable, end, value, slices.Concat(premises, above), exact.Whole(t.weight.Neg())))
	}
}
