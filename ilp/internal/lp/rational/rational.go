// Package rational solves the LP relaxation of a sparse model exactly, from a
// guessed basis. Each iteration factorises afresh, so it is meant for a guess that
// is optimal or nearly so. It ends from any guess.
package rational

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
)

// Guess is where to start.
type Guess struct {
	// Places has an entry for each column, and then for each row's value.
	Places []Place
	// Blocked is a basic variable that is thought to prove the LP infeasible, or −1.
	Blocked int
}

// GuessOf returns the basis of a float LP with so many columns and rows together.
func GuessOf(lp *dual.LP, variables, blocked int) Guess {
	guess := Guess{Places: make([]Place, variables), Blocked: blocked}
	for v := range guess.Places {
		if lp.Basic(v) {
			guess.Places[v] = Basic
		} else if lp.AtUpper(v) {
			guess.Places[v] = AtUpper
		}
	}
	return guess
}

// Solution is the answer to an LP: infeasible if X is nil, unbounded if Ray is set,
// and otherwise optimal.
type Solution struct {
	X   model.Point
	Ray model.Point // integral
	// Farkas is set if X is not. Within the bounds, its combination of the rows is always
	// more than the sides allow.
	Farkas exact.Vector
	// Duals is set at an optimum. Scale·Cost less its combination of the rows is Scale
	// times the reduced costs, and Scale is positive.
	Duals exact.Vector
	Scale exact.Int
}

// Solve minimises m with every variable continuous. No interval of m may be empty.
// The only error is the meter's.
func Solve(m *model.Model, guess Guess, meter padic.Meter) (Solution, error) {
	n := len(m.Cost)
	b := &basis{Model: m, n: n, places: slices.Clone(guess.Places), meter: meter, prime: padic.FirstPrime, entries: int64(m.NonZeros())}
	if err := b.factorise(true); err != nil {
		return Solution{}, err
	}
	x, err := b.becomeFeasible(guess.Blocked)
	if x.num == nil {
		return Solution{Farkas: b.farkas}, err
	}
	return b.optimise(x)
}

// bland reports whether an iteration must follow Bland's rule, which cannot cycle,
// instead of the greedy rule, which is quicker.
func (b *basis) bland(iteration int) bool { return iteration > 20+2*len(b.places) }

func (b *basis) unit(v int, sign int) exact.Vector {
	unit := make(exact.Vector, len(b.places))
	unit[v] = exact.Of(int64(sign))
	return unit
}

func (b *basis) cost() exact.Vector {
	return append(slices.Clone(b.Cost), make(exact.Vector, len(b.Rows))...)
}

// descent returns the direction in which a variable may move so that a form with
// this reduced entry falls, or 0.
func (b *basis) descent(v int, entry exact.Int) int {
	if sign := entry.Sign(); sign != 0 {
		if down, up := b.moves(v); sign > 0 && down || sign < 0 && up {
			return -sign
		}
	}
	return 0
}

// excess returns by how much variable v is above its bounds, or below if negative.
func (b *basis) excess(v int, x scaled) exact.Int {
	switch r := b.bounds(v); {
	case b.places[v] != Basic:
	case r.HasHi && exact.CmpProducts(r.Hi, x.den, x.num[v], exact.One()) < 0:
		return x.num[v].Sub(r.Hi.Mul(x.den))
	case r.HasLo && exact.CmpProducts(r.Lo, x.den, x.num[v], exact.One()) > 0:
		return x.num[v].Sub(r.Lo.Mul(x.den))
	}
	return exact.Int{}
}

// becomeFeasible is the dual simplex method. It returns a feasible vertex, or the zero
// value if there is none. Its costs are the reduced costs at the start, with those of
// the wrong sign set to 0, so that any start is dual feasible.
func (b *basis) becomeFeasible(first int) (scaled, error) {
	var cost exact.Vector
	for iteration := 0; ; iteration++ {
		x, err := b.complete(b.resting())
		if err != nil {
			return scaled{}, err
		}
		leaving, worst := -1, exact.Int{}
		for v := range b.places {
			if excess := b.excess(v, x); worst.Abs().Less(excess.Abs()) || v == first && !excess.IsZero() {
				if leaving, worst = v, excess; v == first || b.bland(iteration) {
					break
				}
			}
		}
		if first = -1; leaving < 0 {
			return x, nil
		}
		row, err := b.reduce(b.unit(leaving, worst.Sign()))
		if err != nil {
			return scaled{}, err
		}
		if b.outOfReach(row, exact.Ratio(worst.Abs(), x.den)) {
			// The form less the variable that it stands for is a combination of the equations.
			row.num[leaving] = row.den.Mul(exact.Of(int64(-worst.Sign())))
			b.farkas = row.num[b.n:]
			b.farkas.Divide(exact.Max(b.farkas.GCD(), exact.One()).Neg())
			return scaled{}, nil
		}
		reduced, err := b.dualCosts(&cost)
		if err != nil {
			return scaled{}, err
		}
		entering := -1
		for v, a := range row.num {
			if b.descent(v, a) != 0 && (entering < 0 ||
				exact.CmpProducts(reduced[v].Abs(), row.num[entering].Abs(), reduced[entering].Abs(), a.Abs()) < 0) {
				entering = v
			}
		}
		if err := b.exchange(entering, leaving, worst.Sign()); err != nil {
			return scaled{}, err
		}
	}
}

// outOfReach reports whether the non-basic variables together cannot make the form
// fall by the given amount, which is positive.
func (b *basis) outOfReach(form scaled, amount exact.Frac) bool {
	var reach exact.Int
	for v, a := range form.num {
		if r := b.bounds(v); b.descent(v, a) != 0 {
			if !r.HasLo || !r.HasHi {
				return false
			}
			reach = reach.AddMul(a.Abs(), r.Hi.Sub(r.Lo))
		}
	}
	return exact.CmpProducts(reach, amount.Den(), amount.Num(), form.den) < 0
}

// dualCosts returns the reduced form of the dual simplex's costs, which it chooses at the first call.
func (b *basis) dualCosts(cost *exact.Vector) (exact.Vector, error) {
	if *cost != nil {
		reduced, err := b.reduce(slices.Clone(*cost))
		return reduced.num, err
	}
	reduced, err := b.reduce(b.cost())
	for v, d := range reduced.num {
		if b.descent(v, d) != 0 {
			reduced.num[v] = exact.Int{}
		}
	}
	*cost = reduced.num
	return reduced.num, err
}

// exchange makes one variable basic, and puts another at its bound on the given side.
func (b *basis) exchange(entering, leaving, side int) error {
	if b.places[entering], b.places[leaving] = Basic, AtLower; side > 0 {
		b.places[leaving] = AtUpper
	}
	return b.factorise(false)
}

// optimise is the primal simplex method, from the feasible vertex x.
func (b *basis) optimise(x scaled) (Solution, error) {
	for iteration := 0; ; iteration++ {
		reduced, err := b.reduce(b.cost())
		if err != nil {
			return Solution{}, err
		}
		entering := -1
		for v, d := range reduced.num {
			if b.descent(v, d) != 0 && (entering < 0 || !b.bland(iteration) && reduced.num[entering].Abs().Less(d.Abs())) {
				entering = v
			}
		}
		if entering < 0 {
			return Solution{X: b.point(x), Duals: reduced.num[b.n:], Scale: reduced.den}, nil
		}
		edge, err := b.complete(b.unit(entering, b.descent(entering, reduced.num[entering])))
		if err != nil {
			return Solution{}, err
		}
		leaving := b.firstBound(x, edge.num)
		if leaving < 0 {
			return Solution{X: b.point(x), Ray: model.PointOf(edge.num[:b.n])}, nil
		}
		if err := b.exchange(entering, leaving, edge.num[leaving].Sign()); err != nil {
			return Solution{}, err
		}
		if x, err = b.complete(b.resting()); err != nil {
			return Solution{}, err
		}
	}
}

// firstBound returns the variable that first meets a bound along an edge from x, or −1.
func (b *basis) firstBound(x scaled, edge exact.Vector) int {
	first, least := -1, exact.Int{}
	for v, rate := range edge {
		var room exact.Int
		switch r := b.bounds(v); {
		case rate.Sign() > 0 && r.HasHi:
			room = r.Hi.Mul(x.den).Sub(x.num[v])
		case rate.Sign() < 0 && r.HasLo:
			room = x.num[v].Sub(r.Lo.Mul(x.den))
		default:
			continue
		}
		if first < 0 || exact.CmpProducts(room, edge[first].Abs(), least, rate.Abs()) < 0 {
			first, least = v, room
		}
	}
	return first
}

func (b *basis) point(x scaled) model.Point {
	point := make(model.Point, b.n)
	for j := range point {
		if !x.num[j].IsZero() {
			point[j] = exact.Ratio(x.num[j], x.den)
		}
	}
	return point
}
