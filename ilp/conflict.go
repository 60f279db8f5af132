package ilp

import (
	"context"

	"github.com/komlos-ilp/komlos/ilp/internal/conflict"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
)

// Conflict explains why p is infeasible. It returns rows, in ascending order, that
// with the bounds have no integer solution, though they have one without any one of
// them. There are none if p is feasible, or if some bounds are crossed. Other
// conflicts may exist, and may be smaller.
//
// The errors are those of [Solve]. If infeasible is true in spite of an error, the
// rows do conflict, but some may be needless. The objective is ignored, and a start,
// a gap, a proof or a progress function is [ErrInvalid].
func Conflict(ctx context.Context, p Problem, opts ...Option) (rows []int, infeasible bool, err error) {
	s, err := portfolio.NewSeriesSettings(ctx, "Conflict", opts)
	if err != nil {
		return nil, false, err
	}
	m, err := p.checkedModel(ctx)
	if err != nil {
		return nil, false, err
	}
	return conflict.Find(&s, m)
}
