// Package presolve simplifies a model by a list of steps, one kind to a file. A
// step that changes what the variables mean leaves a record, and undoing the
// records in reverse turns a solution of the reduced model into one of the original.
package presolve

import (
	"context"
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// step is one kind of reduction. Every solution of the model after it, undone, is
// a solution of the model before it with the same stated objective, and no
// solution before it is better than all of those.
type step struct {
	name  string
	apply func(*reducer) error
	// keepsAll says that no solution is lost. Otherwise only some optimum is kept.
	keepsAll bool
	// readsSides says that the step looks at the values of the rows' sides. Otherwise it
	// keeps every row, and moving a side before it is the same as moving it after.
	readsSides bool
}

// steps lists the steps of one pass, in order.
func steps() []step {
	return []step{
		{name: "normalise rows", apply: normaliseRows, keepsAll: true, readsSides: true},
		{name: "narrow bounds", apply: narrowBounds, keepsAll: true, readsSides: true},
		{name: "merge parallel rows", apply: mergeParallelRows, keepsAll: true, readsSides: true},
		{name: "fix one-sided variables", apply: fixOneSided},
		{name: "tighten coefficients", apply: tightenCoefficients, keepsAll: true, readsSides: true},
		{name: "find a grid", apply: findGrid, readsSides: true},
	}
}

// maxPasses caps the passes, since two rows can go on narrowing each other's
// variables one unit at a time.
const maxPasses = 8

// errInfeasible is how a step reports that the model has no solution.
var errInfeasible = errors.New("the model is infeasible")

// record undoes one change of variables.
type record interface {
	// undo returns the point, or the direction, that x stands for. It may change x.
	undo(x model.Point, direction bool) model.Point
	// apply returns the values that a point has after the change. It may change x.
	apply(x model.Point) model.Point
}

// Reduction is a reduced model with the way back to the original.
type Reduction struct {
	Model   *model.Model
	records []record
}

// reducer is a reduction in progress. It owns the model's lists of rows and of
// bounds; a step copies anything else before it changes it.
type reducer struct {
	Reduction
	ctx context.Context
	// progressed says that a step has done something that may let others do more.
	progressed bool
}

// Reduce returns a reduction of m, which it leaves unchanged, or nil if it finds
// m infeasible. The only error is the context's.
func Reduce(ctx context.Context, m *model.Model) (*Reduction, error) { return reduce(ctx, m, steps()) }

func reduce(ctx context.Context, original *model.Model, steps []step) (*Reduction, error) {
	m := *original
	m.Rows, m.Bounds = slices.Clone(m.Rows), slices.Clone(m.Bounds)
	r := &reducer{Reduction: Reduction{Model: &m}, ctx: ctx, progressed: true}
	if err := r.run(steps); errors.Is(err, errInfeasible) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return &r.Reduction, nil
}

func (r *reducer) run(steps []step) error {
	m := r.Model
	if model.AnyEmpty(m.Bounds) {
		return errInfeasible
	}
	for pass := 0; r.progressed && pass < maxPasses; pass++ {
		r.progressed = false
		for _, s := range steps {
			if err := s.apply(r); err != nil {
				return err
			}
			// A step removes a row by taking the ends off its side.
			m.Rows = slices.DeleteFunc(m.Rows, func(row model.Row) bool { return row.Side.Free() })
		}
	}
	return dropFixed(r)
}

// eachRow calls visit on every row, under the context.
func (r *reducer) eachRow(visit func(*model.Row) error) error {
	for i := range r.Model.Rows {
		row := &r.Model.Rows[i]
		if len(row.Columns) > 64 {
			i = 0 // a long row is worth a look at the context
		}
		if err := exact.Poll(r.ctx, i); err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}

// Point returns the original's solution for a solution of the reduced model. That may be x itself.
func (r *Reduction) Point(x model.Point) model.Point { return r.undo(x, false) }

// Direction returns the original's ray for a ray of the reduced model.
func (r *Reduction) Direction(ray model.Point) model.Point { return r.undo(ray, true) }

func (r *Reduction) undo(x model.Point, direction bool) model.Point {
	if len(r.records) > 0 {
		x = slices.Clone(x)
	}
	for _, record := range slices.Backward(r.records) {
		x = record.undo(x, direction)
	}
	return x
}

// Project returns the values that a point of the original gives to the variables of the
// reduced model. They need not solve it, even if the point is a solution.
func (r *Reduction) Project(x model.Point) model.Point {
	x = slices.Clone(x)
	for _, record := range r.records {
		x = record.apply(x)
	}
	return x
}
