package prover

import (
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// term is a multiple of a variable. The weight is not 0.
type term struct {
	variable int
	weight   exact.Int
}

// least returns the end of its variable at which the term is least.
func (t term) least() side {
	if t.weight.Sign() > 0 {
		return lower
	}
	return upper
}

func (f *frame) fact(t term) *fact { return &f.variables[t.variable].ends[t.least()] }

// identity extends multiples of distinct rows by multiples of the columns to a sum that is
// 0 everywhere. The result is valid until the next call.
func (f *frame) identity(rows ...term) []term {
	if f.columnSum == nil {
		f.columnSum = newAccumulator(len(f.forms))
	}
	f.terms = append(f.terms[:0], rows...)
	work := 0
	for _, t := range rows {
		row := &f.rows[t.variable-len(f.forms)]
		f.columnSum.addRow(row, t.weight.Neg())
		work += len(row.Columns) * (8 + t.weight.BitLen()/4)
	}
	f.columnSum.drain(func(j int32, weight exact.Int) { f.terms = append(f.terms, term{int(j), weight}) })
	f.spend(int64(work + 20*len(f.terms)))
	return f.terms
}

// floor is the least value of a sum of terms over the ends that its variables have.
type floor struct {
	value   exact.Frac
	missing int  // how many terms have no least value, and are left out
	strict  bool // it uses the goal, so the sum exceeds the value
}

// floorOf returns the floor of the terms other than that of the given variable.
func (f *frame) floorOf(terms []term, except int) (result floor) {
	var sum exact.Int
	for _, t := range terms {
		switch end := f.fact(t); {
		case t.variable == except:
		case end.line == none:
			result.missing++
		case end.line == goal:
			result.value, result.strict = f.claimed.Mul(exact.Whole(t.weight)), true
		default:
			sum = sum.AddMul(t.weight, end.value)
		}
	}
	result.value = result.value.Add(exact.Whole(sum))
	return result
}

// premisesOf returns the ends that give the floor, without the goal, and the goal's weight.
// The result is valid until the next call.
func (f *frame) premisesOf(terms []term, except int) (premises []premise, ofGoal exact.Int) {
	f.premises = f.premises[:0]
	for _, t := range terms {
		if l := f.fact(t).line; l == goal {
			ofGoal = t.weight
		} else if t.variable != except {
			f.premises = append(f.premises, premise{l, t.weight})
		}
	}
	return f.premises, ofGoal
}

// contradiction derives the closing constraint from an identity, or returns none if the
// ends of its variables allow it.
func (f *frame) contradiction(identity []term) line {
	least := f.floorOf(identity, -1)
	if sign := least.value.Sign(); least.missing > 0 || sign < 0 || sign == 0 && !least.strict {
		return none
	}
	premises, ofGoal := f.premisesOf(identity, -1)
	if !least.strict {
		return f.conclude(absurdity, premises, unit())
	}
	return f.conclude(f.closing, premises, exact.Whole(ofGoal.Neg()).Mul(f.objectiveScale))
}

// closeBy closes the frame if the identity has a contradiction, and reports whether it is over.
func (f *frame) closeBy(identity []term) bool {
	if !f.over() {
		f.closed = f.contradiction(identity)
	}
	return f.over()
}

// rounded returns the integer end that follows from the given one, which the variable does
// not reach if it is strict. It rounds inwards for an integer, and otherwise outwards.
func (v *variable) rounded(end side, value exact.Frac, strict bool) exact.Int {
	switch {
	case v.whole && strict && value.IsWhole():
		return value.Num().Add(end.inwards())
	case v.whole == (end == lower):
		return value.Ceil()
	}
	return value.Floor()
}

// state derives an end of variable v, rounded to an integer, from premises over den that add up to it.
func (f *frame) state(v int, end side, value exact.Frac, premises []premise, den exact.Frac) fact {
	at, rule := &f.variables[v], "lin"
	if at.whole && !value.IsWhole() {
		rule = "rnd"
	}
	whole, written := at.rounded(end, value, false), f.begin(f.extent(v)+2*len(premises))
	if written {
		f.writeEnd(v, end, whole)
	}
	return fact{whole, f.combination(written, rule, premises, den)}
}

func (f *frame) writeEnd(v int, end side, value exact.Int) {
	f.inequality(f.form(term{v, exact.One()}), end, value.Add(f.variables[v].origin))
}

// assume returns an end of variable v that is one side of a split.
func (f *frame) assume(v int, end side, value exact.Int) fact {
	if f.begin(f.extent(v)) {
		f.writeEnd(v, end, value)
		f.text = append(f.text, " { asm"...)
		f.end()
	}
	return fact{value, f.lines}
}

// implied returns the end that the term's variable has if the rest of an identity is at least least.
func (t term) implied(least exact.Frac) (side, exact.Frac) {
	return t.least().other(), least.Quo(exact.Whole(t.weight.Neg()))
}

// pendingSplit is a split of which one side is closed. The search goes on in the other.
type pendingSplit struct {
	result      line
	assumptions [2]line // of the closed side, and of the other
}

// narrow gives a variable the end that follows from an identity with the given term,
// and reports whether that is better than the one that it had.
func (f *frame) narrow(identity []term, t term) bool {
	at, rest := &f.variables[t.variable], f.floorOf(identity, t.variable)
	end, value := t.implied(rest.value)
	whole := at.rounded(end, value, rest.strict)
	switch {
	case f.over() || rest.missing > 0 || rest.strict && !at.whole || at.ends[end].line == goal || !at.narrowedBy(end, whole):
		return false
	case rest.strict:
		// The goal is no line that could be cited, so it closes one side of a split instead.
		before := at.ends[end.other()]
		beyond := f.assume(t.variable, end.other(), whole.Sub(end.inwards()))
		at.ends[end.other()] = beyond
		result := f.contradiction(identity)
		at.ends[end.other()] = before
		within := f.assume(t.variable, end, whole)
		f.pending = append(f.pending, pendingSplit{result, [2]line{beyond.line, within.line}})
		f.set(t.variable, end, within)
	default:
		premises, _ := f.premisesOf(identity, t.variable)
		f.set(t.variable, end, f.state(t.variable, end, value, premises, exact.Whole(t.weight.Neg())))
	}
	return true
}

// unitRow returns the row that is column j alone.
func unitRow(j int) model.Row {
	return model.Row{Columns: []int32{int32(j)}, Values: exact.Vector{exact.One()}}
}
