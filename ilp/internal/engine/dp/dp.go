// Package dp is the discrepancy dynamic program with tight windows, which gives
// the solver its worst-case bound. docs/algorithm.md proves it right.
//
// A state is a right-hand side: an integer point, and a label in the group of the
// congruences. Its entry is the least cost of a solution or, if all costs are 0,
// one bit that says whether there is a solution. Some optimal solution splits
// into two whose right-hand sides, the state's halves, differ by at most 2η. So
// the entries near b follow from those near b/2, and so on down to 0.
//
// The terms of the package:
//
//   - A window is the integer points of an ellipsoid, and a table holds the entries
//     of a window's states. Level j is the window about b/2ʲ. The base is the
//     window about 0, which follows the last level.
//   - A row is the part of a window on one line along axis 0. A run is the states
//     of one row that have one label, and is contiguous in a table.
//   - A step fills a table from the sums of two entries of the next. The base is
//     filled from itself and the columns, in rounds, until no entry improves.
//   - The stencil is the ball of radius 2η: the differences between two halves
//     that a step must try.
//   - A box is a copy of a table with short rows in which a step needs no look-ups.
//   - A shift takes columns of cost 0 off b, which saves levels.
//   - A witness of an entry is two halves, or a state and a column, whose entries
//     add up to it.
//
// A geometry fixes the coordinates and the radii, and a plan lists the windows.
// recurse fills the tables through an algebra, of costs or of feasibility, and
// readBack follows witnesses from b to a solution.
package dp

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/precond"
)

// fullWidth is the percentage of the proved radii that the engine uses.
const fullWidth = 100

// New returns the engine, on preconditioners of the given kind.
func New(kind precond.Kind) engine.Engine { return withWidth(kind, fullWidth, nil) }

// withWidth scales every radius. Below fullWidth the engine is no longer exact.
func withWidth(kind precond.Kind, percent int64, store *Store) engine.Engine {
	return engine.Engine{Name: "dp", Solve: func(run engine.Run) error {
		return dpsystem.Solve(run, kind, func(s *dpsystem.System) (exact.Vector, error) {
			p, err := newPlan(s, percent)
			if err != nil {
				return nil, err
			}
			p.store = store
			return p.optimum()
		})
	}}
}

// optimum solves the system on the narrowest entries that suffice. A table counts
// costs above a budget as infinite, which is safe because no part of a solution
// costs more than the whole. So a type of word is tried even if the known bound on
// the optimum does not fit it, and if it finds no solution, that proves that the
// optimum exceeds its capacity.
func (p *plan) optimum() (exact.Vector, error) {
	if p.Cost.IsZero() {
		return recurse(p, newFeasibility(p))
	}
	var total, cheapest exact.Int
	for _, cost := range p.Cost {
		total = total.Add(cost)
		if cheapest.IsZero() || cost.Sign() > 0 && cost.Less(cheapest) {
			cheapest = cost
		}
	}
	bound, feasible := total.Mul(p.Proximity), false
	if p.Ceiling.Sign() >= 0 {
		bound = exact.Min(bound, p.Ceiling)
	}
	enc, err := newEncoding(p)
	if err != nil {
		return nil, err
	}
	for _, tier := range []wordTier{tierOf[int32](enc), tierOf[int64](enc)} {
		if bound.Cmp(tier.capacity) <= 0 {
			return tier.solve(p, bound)
		}
		if cheapest.Cmp(tier.capacity) <= 0 {
			if x, err := tier.solve(p, tier.capacity); x != nil || err != nil {
				return x, err
			}
			p.Run().Prove(tier.capacity.Add(exact.One()))
		}
		if feasible {
			continue
		}
		// Tables of bits prove infeasibility far sooner than wider entries would.
		// If they find a solution, its cost bounds the optimum.
		x, err := recurse(p, newFeasibility(p))
		if x == nil {
			return nil, err
		}
		bound, feasible = exact.Min(bound, x.Dot(p.Cost)), true
	}
	return recurse[*costTable[exact.Int]](p, newCosts(p, enc, bound, newBigArithmetic(enc, bound)))
}
