package pareto

import (
	"math"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Outlook is what the LP bound needs to know of the pieces still to come.
type Outlook struct {
	// Rates holds the changes of least value for their weight among those that
	// raise the weight, and among those that lower it. A weight of 0 means that
	// there is none. For an inequality, its slack is the change {1, 0}. Raising and
	// lowering by the same weight must not gain any value.
	Rates [2]Change
	// Goal is the highest value of interest, at most 2·MaxSum in size.
	Goal int64
}

// bound is an Outlook in fixed point. A state can at best reach excess 0 by taking
// any real multiple of the best change in that direction.
type bound struct {
	// On its way to excess 0, a state's value falls by at most
	// excess·slope/2^(64−shift): the first slope for a negative excess, the second
	// for a positive one.
	slopes [2]int64
	shift  uint
	lo, hi int64 // the excesses from which there is such a way
	goal   int64
}

// newBound rounds the rates down, with enough fractional bits to keep the error
// below 1 for excesses up to reach. It reports false if a rate is too far below
// zero for a word; one too far above is clamped, which only weakens the bound.
func newBound(o Outlook, reach int64) (bound, bool) {
	fraction := exact.Of(reach).BitLen() + 1
	b := bound{shift: uint(64 - fraction), goal: o.Goal}
	for side, rate := range o.Rates {
		if rate.Weight == 0 {
			continue
		}
		slope := exact.Of(rate.Value).Lsh(fraction).FloorDiv(exact.Of(rate.Weight).Abs())
		if slope.Less(exact.Of(-math.MaxInt64)) {
			return b, false
		}
		b.slopes[side] = slope.Clamp(-math.MaxInt64, math.MaxInt64) * int64(1-2*side)
		b.lo, b.hi = b.lo-reach*int64(1-side), b.hi+reach*int64(side)
	}
	return b, true
}

// keep writes to the front of to the states that might reach the goal once the piece is
// added to them, and returns those. Their excesses must be between lo and hi by then.
// The two slices may be the same.
//
// The high product is below 2⁶² in size, so the subtraction fits.
func (b *bound) keep(to, states []State, piece State) []State {
	kept, shift, goal := 0, b.shift&63, b.goal
	for i := range states {
		excess, value := states[i].Excess+piece.Excess, states[i].Value+piece.Value
		to[kept] = State{excess, value, states[i].trace | piece.trace}
		kept += count(value-exact.HighProduct(excess<<shift, b.slopes[uint64(-excess)>>63]) <= goal)
	}
	return to[:kept]
}

// count is 1 for true. It compiles to no branch, since none could be predicted.
func count(holds bool) (n int) {
	if holds {
		n = 1
	}
	return n
}
