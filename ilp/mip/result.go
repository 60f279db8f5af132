package mip

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/stated"
)

// Result is what [Model.Solve] found. Its methods read the best feasible point.
type Result struct {
	Status ilp.Status
	// Objective is the objective's value at the best feasible point, or nil if no
	// point was found. It is 0 for a model without an objective.
	Objective *big.Rat
	// Bound is an objective value that no feasible point beats, or nil if none
	// was proved. It equals Objective when the status is Optimal.
	Bound *big.Rat
	Stats ilp.Stats

	owner  *stated.Model
	x, ray model.Point
	// changes overrides some values of x, which the results of a list share. Its columns ascend.
	changes []stated.Entry
}

// Value returns the exact value of a variable, or of any expression. It returns nil
// if no point was found, or if e is malformed or has a variable that was not in the
// model when it was solved.
func (r Result) Value(e Expr) *big.Rat {
	linear, constant, ok := r.evaluate(e, r.x, r.changes)
	if !ok {
		return nil
	}
	return linear.Add(constant).Rat()
}

// Values returns the value of each variable, in the order of [Model.Vars], or nil if
// no point was found.
func (r Result) Values() []*big.Rat {
	if r.x == nil {
		return nil
	}
	values, cells, words := make([]*big.Rat, len(r.x)), make([]big.Rat, len(r.x)), make([]big.Word, len(r.x))
	for j, v := range r.x {
		values[j] = &cells[j]
		if len(r.changes) > 0 && int(r.changes[0].Column) == j {
			v, r.changes = r.changes[0].Value, r.changes[1:]
		}
		if !v.IsWhole() {
			values[j] = v.Rat()
		} else if !v.IsZero() {
			v.Num().Store(cells[j].Num().SetBits(words[j : j : j+1]))
		}
	}
	return values
}

// Int returns Value(e) as an integer. It never rounds: it returns nil if the value
// is nil or a fraction, which that of an integer variable never is.
func (r Result) Int(e Expr) *big.Int {
	if v := r.Value(e); v != nil && v.IsInt() {
		return v.Num()
	}
	return nil
}

// Float returns the float64 nearest to Value(e), or NaN if that is nil.
func (r Result) Float(e Expr) float64 {
	v := r.Value(e)
	if v == nil {
		return math.NaN()
	}
	f, _ := v.Float64()
	return f
}

// Ray returns how much e changes with each step along a ray, if the status is
// Unbounded. Any whole number of steps from the point keeps it feasible, and each
// improves the objective. Ray returns nil for another status, and where Value does.
func (r Result) Ray(e Expr) *big.Rat {
	linear, _, ok := r.evaluate(e, r.ray, nil)
	if !ok {
		return nil
	}
	return linear.Rat()
}

// evaluate returns the value at x, with the changes, of the terms of e that have a variable, and of the rest.
func (r Result) evaluate(e Expr, x model.Point, changes []stated.Entry) (linear, constant exact.Frac, ok bool) {
	f, err := flatten(r.owner, e)
	if err != nil || x == nil {
		return linear, constant, false
	}
	for _, entry := range f.entries {
		if int(entry.Column) >= len(x) {
			return linear, constant, false
		}
		v := x[entry.Column]
		if k, found := slices.BinarySearchFunc(changes, entry.Column, func(c stated.Entry, j int32) int { return cmp.Compare(c.Column, j) }); found {
			v = changes[k].Value
		}
		linear = linear.Add(entry.Value.Mul(v))
	}
	return linear, f.constant, true
}
