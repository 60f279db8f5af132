package ilp

import (
	"context"
	"iter"
	"math/big"

	"github.com/komlos-ilp/komlos/ilp/internal/listing"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Solutions lists every feasible point of p once, best first. Points of equal
// objective, and all points if C is nil, come in an order that is the same in every
// run. An infeasible problem has none, and an infinite set goes on for as long as the
// caller reads.
//
// The caller may keep and change the points, which share no number.
//
// The work is done as the loop asks for points, and nothing runs after it ends. Each
// loop reads p when it begins, and starts from the best point.
//
// An error comes with a nil point and ends the list. The errors are those of [Solve].
// An unbounded objective is [ErrInvalid], as is a start, a gap, a proof or a progress function.
func Solutions(ctx context.Context, p Problem, opts ...Option) iter.Seq2[[]*big.Int, error] {
	return func(yield func([]*big.Int, error) bool) {
		if err := p.list(ctx, opts, func(x []*big.Int) bool { return yield(x, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func (p *Problem) list(ctx context.Context, opts []Option, visit func([]*big.Int) bool) error {
	s, err := portfolio.NewSeriesSettings(ctx, "Solutions", opts)
	if err != nil {
		return err
	}
	m, err := p.checkedModel(ctx)
	if err != nil {
		return err
	}
	var batch exact.Batch
	values := make(exact.Vector, len(m.Cost))
	return listing.List(&s, m, func(x model.Point, changed []int32, _ exact.Frac) bool {
		for _, j := range changed {
			values[j] = x[j].Num()
		}
		return visit(batch.Big(values))
	})
}
