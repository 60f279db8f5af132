package mip

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/listing"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/stated"
)

// Solutions is [ilp.Solutions] for m. It lists each feasible choice of the integer
// variables once, with continuous values that are best for it. Each result is optimal
// among those not listed before, and has that status; its Stats are empty.
func (m *Model) Solutions(ctx context.Context, opts ...ilp.Option) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		if err := m.list(ctx, opts, func(r Result) bool { return yield(r, nil) }); err != nil {
			yield(Result{}, err)
		}
	}
}

func (m *Model) list(ctx context.Context, opts []ilp.Option, visit func(Result) bool) error {
	settings, err := portfolio.NewSeriesSettings(ctx, "Solutions", opts)
	if err != nil {
		return err
	}
	l, err := m.lowered(&settings)
	if err != nil {
		return err
	}
	var count uint64
	var wrong error
	points := series{parts: l.parts}
	err = listing.List(&settings, l.model, func(x model.Point, changed []int32, cost exact.Frac) bool {
		objective := l.model.Units.Stated(cost)
		r := Result{Status: ilp.Optimal, Objective: objective.Rat(), Bound: objective.Rat(), owner: l.owner}
		r.x, r.changes = points.next(x, changed)
		// The listing has checked every point in the solver's model. Checking the lowering,
		// which they all share, costs far more than finding a point, so a sample must do.
		if count++; bits.OnesCount64(count) == 1 {
			wrong = verify(&l.stated, &r)
		}
		return wrong == nil && visit(r)
	})
	if wrong != nil {
		return fault.Internal(wrong.Error())
	}
	return err
}

// series stores successive points as their differences from an earlier one.
type series struct {
	parts exact.Vector // see lowering
	base  model.Point
	moved []int32 // the variables that differ from the base, ascending
}

// next returns the stated values of x, of which the given variables have just changed.
func (s *series) next(x model.Point, changed []int32) (base model.Point, changes []stated.Entry) {
	s.moved = append(s.moved, changed...)
	if s.base == nil || len(s.moved) > len(x)/8 {
		s.base, s.moved = raise(append(model.Point{}, x...), s.parts), s.moved[:0]
	}
	slices.Sort(s.moved)
	moved := slices.Compact(s.moved)
	s.moved, changes = s.moved[:0], make([]stated.Entry, 0, len(moved))
	for _, j := range moved {
		if v := x[j].Quo(exact.Whole(s.parts[j])); !v.Equal(s.base[j]) {
			s.moved, changes = append(s.moved, j), append(changes, stated.Entry{Column: j, Value: v})
		}
	}
	return s.base, changes
}
