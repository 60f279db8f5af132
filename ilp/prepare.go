package ilp

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/corner"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/dp"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/group"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Prepared is a problem without its right-hand side. It is safe for concurrent use.
type Prepared struct {
	settings portfolio.Settings
	problem  Problem
	model    *model.Model // with the right-hand side 0
	cache    *corner.Cache
}

// Prepare copies p, ignoring p.B, for solves with many right-hand sides.
//
// As those go on, it tabulates the group relaxation of the LP bases that they keep
// meeting, and then answers from the tables wherever that proves an optimum. This pays
// most for few rows and large right-hand sides. The tables together keep to the memory
// limit, and so does each solve that they cannot spare.
//
// The error wraps [ErrInvalid], as it does for a start, a gap or a progress function.
func Prepare(p Problem, opts ...Option) (*Prepared, error) {
	settings, err := portfolio.NewSeriesSettings(context.Background(), "Prepare", opts)
	if err != nil {
		return nil, err
	}
	p.B = slices.Repeat([]*big.Int{new(big.Int)}, len(p.A))
	m, err := p.checkedModel(settings.Ctx)
	if err != nil {
		return nil, err
	}
	s := &Prepared{settings: settings, problem: p.clone(), model: m}
	spare := settings.MemoryLimit
	if settings.Method == portfolio.Auto {
		// The dynamic program seldom wins where the group has tables.
		if s.cache = corner.New(m, spare-spare/8); s.cache != nil {
			spare /= 8
		}
	}
	s.settings.Store = dp.NewStore(spare)
	return s, nil
}

// Solve is [Solve] for the prepared problem with the right-hand side b. The status
// and the optimum are the same, but which of several optimal points it returns may
// depend on earlier calls.
func (s *Prepared) Solve(ctx context.Context, b []*big.Int) (Result, error) {
	switch {
	case s == nil || s.model == nil:
		return Result{}, fmt.Errorf("%w: the Prepared did not come from Prepare", ErrInvalid)
	case ctx == nil:
		return Result{}, fmt.Errorf("%w: the context is nil", ErrInvalid)
	}
	if err := exact.CheckVector(b, len(s.problem.A)); err != nil {
		return Result{}, fmt.Errorf("%w: b %w", ErrInvalid, err)
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	p, sides := s.problem, exact.VectorOf(b)
	p.B = b
	if x := s.cache.Lookup(sides); x != nil {
		return p.tabulated(x)
	}
	settings, m := s.settings, *s.model
	settings.Ctx, m.Rows = ctx, slices.Clone(m.Rows)
	for i := range m.Rows {
		m.Rows[i].Side = m.Rows[i].Side.Shifted(sides[i])
	}
	r, work, err := p.solve(&settings, &m)
	if r.Status == Optimal {
		if err := s.cache.Learn(ctx, sides, work, r.Stats.Engine == group.New().Name || r.Stats.Engine == pipeline.ByLP); err != nil {
			return Result{}, settings.Classify(err)
		}
	}
	return r, err
}

// tabulated returns the checked result for an optimum from a table.
func (p *Problem) tabulated(x exact.Vector) (Result, error) {
	r := Result{Status: Optimal, X: x.Big(), Stats: Stats{Engine: "table", K: len(p.A)}}
	r.Objective = dot(p.C, r.X)
	r.Bound = new(big.Int).Set(r.Objective)
	if wrong := p.verify(r); wrong != nil {
		return Result{}, fault.Internal(wrong.Error())
	}
	return r, nil
}

// clone returns a valid problem's copy, without B.
func (p *Problem) clone() Problem {
	q := Problem{A: exact.MatrixOf(p.A).Big(), Minimize: p.Minimize, Rel: slices.Clone(p.Rel), Bounds: slices.Clone(p.Bounds)}
	if p.C != nil {
		q.C = exact.VectorOf(p.C).Big()
	}
	for j := range q.Bounds {
		for _, end := range []**big.Int{&q.Bounds[j].Lo, &q.Bounds[j].Hi} {
			if *end != nil {
				*end = new(big.Int).Set(*end)
			}
		}
	}
	return q
}
