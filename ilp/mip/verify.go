package mip

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/stated"
)

// verify checks all that a result can show by itself: that its point is feasible and
// has its objective, that its ray improves for ever, and that its status and bound
// fit them. It reads the model as stated, and does all its arithmetic in math/big,
// so that it shares no fault with the lowering or the solver.
func verify(s *stated.Model, r *Result) error {
	hasPoint, unbounded := r.x != nil, r.Status == ilp.Unbounded
	switch {
	case hasPoint != (r.Objective != nil):
		return errors.New("a point and an objective must come together")
	case r.Status != ilp.Stopped && hasPoint == (r.Status == ilp.Infeasible), unbounded != (r.ray != nil):
		return fmt.Errorf("the status %v does not fit the point or the ray", r.Status)
	case r.Status == ilp.Optimal && (r.Bound == nil || r.Bound.Cmp(r.Objective) != 0):
		return errors.New("the bound differs from the optimum")
	case r.Status == ilp.WithinGap && r.Bound == nil:
		return errors.New("there is no bound to be near")
	case unbounded && r.Bound != nil:
		return errors.New("an unbounded model has a bound")
	case !hasPoint:
		return nil
	}
	better := -1
	if s.Maximize {
		better = 1
	}
	x := rats(r.x)
	for _, c := range r.changes {
		x[c.Column] = c.Value.Rat()
	}
	if err := admit(s, x, contains); err != nil {
		return fmt.Errorf("the point %w", err)
	}
	if value := dot(s.Objective, x); value.Add(value, s.Constant.Rat()).Cmp(r.Objective) != 0 {
		return fmt.Errorf("the objective is %s, not %s", value.RatString(), r.Objective.RatString())
	}
	if r.Bound != nil && r.Objective.Cmp(r.Bound) == better {
		return errors.New("the point beats the bound")
	}
	if !unbounded {
		return nil
	}
	ray := rats(r.ray)
	if err := admit(s, ray, recedes); err != nil {
		return fmt.Errorf("the ray %w", err)
	}
	if dot(s.Objective, ray).Sign() != better {
		return errors.New("the ray does not improve the objective")
	}
	return nil
}

// admit checks that x is whole where it must be, and that each variable and each
// row has a value that fits its ends.
func admit(s *stated.Model, x []*big.Rat, fits func(*stated.Span, *big.Rat) bool) error {
	if len(x) != len(s.Variables) {
		return fmt.Errorf("has %d values for %d variables", len(x), len(s.Variables))
	}
	for j := range s.Variables {
		switch v := &s.Variables[j]; {
		case v.Integer && !x[j].IsInt():
			return fmt.Errorf("is fractional at %q", v.Name)
		case !fits(&v.Bounds, x[j]):
			return fmt.Errorf("breaks a bound of %q", v.Name)
		}
	}
	for i := range s.Rows {
		if row := &s.Rows[i]; !fits(&row.Side, dot(row.Entries, x)) {
			return fmt.Errorf("breaks %s", rowLabel(row.Name, i))
		}
	}
	return nil
}

func contains(s *stated.Span, v *big.Rat) bool {
	return (!s.HasLo || compare(v, s.Lo) >= 0) && (!s.HasHi || compare(v, s.Hi) <= 0)
}

// compare is v.Cmp, without its allocations where both numbers are words.
func compare(v *big.Rat, end exact.Frac) int {
	if word, fits := end.Num().Int64(); fits && end.IsWhole() && v.IsInt() && v.Num().IsInt64() {
		return cmp.Compare(v.Num().Int64(), word)
	}
	return v.Cmp(end.Rat())
}

// recedes reports whether steps of v never leave s.
func recedes(s *stated.Span, v *big.Rat) bool {
	return (!s.HasLo || v.Sign() >= 0) && (!s.HasHi || v.Sign() <= 0)
}

// dot adds up the whole terms apart, since each sum of big.Rats takes a gcd.
func dot(entries []stated.Entry, x []*big.Rat) *big.Rat {
	var whole, factor, product big.Int
	total := new(big.Rat)
	for _, e := range entries {
		switch v := x[e.Column]; {
		case v.Sign() == 0:
		case v.IsInt() && e.Value.IsWhole():
			whole.Add(&whole, product.Mul(e.Value.Num().Store(&factor), v.Num()))
		default:
			a := e.Value.Rat()
			total.Add(total, a.Mul(a, v))
		}
	}
	if total.Sign() == 0 {
		return total.SetInt(&whole)
	}
	return total.Add(total, new(big.Rat).SetInt(&whole))
}

// rats returns x for reading only: its zeros, which are most values, share one big.Rat.
func rats(x []exact.Frac) []*big.Rat {
	out, zero := make([]*big.Rat, len(x)), new(big.Rat)
	for j, v := range x {
		if out[j] = zero; !v.IsZero() {
			out[j] = v.Rat()
		}
	}
	return out
}
