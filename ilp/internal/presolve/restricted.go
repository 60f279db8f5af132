package presolve

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
)

// Restriction is a reduction that changes the variables only by fixing some.
type Restriction struct {
	*Reduction
	// Columns holds the original's index for each variable that is left.
	Columns []int
}

// KeepingAll is Reduce with the steps that lose no solution.
func KeepingAll(ctx context.Context, m *model.Model) (*Restriction, error) {
	return restrict(ctx, m, func(s step) bool { return !s.keepsAll })
}

// ForAnySides is Reduce with the steps that ignore the values of the sides. If every row
// of m has an end, the reduced model has the same rows, and their sides may be moved.
func ForAnySides(ctx context.Context, m *model.Model) (*Restriction, error) {
	return restrict(ctx, m, func(s step) bool { return s.readsSides })
}

// restrict needs skip to name every step that leaves a record.
func restrict(ctx context.Context, m *model.Model, skip func(step) bool) (*Restriction, error) {
	reduction, err := reduce(ctx, m, slices.DeleteFunc(steps(), skip))
	if reduction == nil {
		return nil, err
	}
	r := &Restriction{Reduction: reduction, Columns: make([]int, 0, len(reduction.Model.Cost))}
	var fixed dropped
	if len(reduction.records) > 0 {
		fixed = reduction.records[0].(dropped)
	}
	for j := range m.Cost {
		if fixed.bounds == nil || !fixed.bounds[j].Fixed() {
			r.Columns = append(r.Columns, j)
		}
	}
	return r, nil
}

// Origin returns the original's point at which the variables that are left are 0.
func (r *Restriction) Origin() model.Point { return r.Point(make(model.Point, len(r.Columns))) }
