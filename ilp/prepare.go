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
	"github.com/komlos-ilp/komlos/ilp/internal/presolve"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Prepared is a problem without its right-hand side. It is safe for concurrent use.
type Prepared struct {
	settings portfolio.Settings
	problem  Problem
	model    *model.Model          // with the right-hand side 0
	reduced  *presolve.Restriction // of that model
	cache    *corner.Cache         // for the reduced model
}

// Prepare copies p, ignoring p.B, for solves with many right-hand sides.
//
// It does once the part of presolve that ignores p.B. As the solves go on, it keeps the
// base tables of the dynamic program, and tabulates the group relaxation of the LP bases
// that they keep meeting. It answers from those tables wherever they prove an optimum,
// which pays most for few rows and large right-hand sides. The tables together keep to
// the memory limit, and so does each solve that they cannot spare.
//
// The error wraps [ErrInvalid], as it does for a start, a gap, a proof or a progress function.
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
	if s.reduced, err = presolve.ForAnySides(settings.Ctx, m); err != nil {
		return nil, err
	}
	if s.reduced == nil {
		return s, nil // some bounds are crossed
	}
	spare := settings.MemoryLimit
	if settings.Method == portfolio.Auto {
		// The dynamic program seldom wins where the group has tables.
		if s.cache = corner.New(s.reduced.Model, spare-spare/8); s.cache != nil {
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
		if len(x) < len(s.model.Cost) {
			x = s.reduced.Point(model.PointOf(x)).Integers()
		}
		return p.tabulated(x)
	}
	settings := s.settings
	settings.Ctx = ctx
	outcome, err := s.solveReduced(&settings, sides)
	r, work, err := p.conclude(&settings, withSidesMoved(s.model, sides), outcome, err)
	if r.Status == Optimal {
		if err := s.cache.Learn(ctx, sides, work, r.Stats.Engine == group.New().Name || r.Stats.Engine == pipeline.ByLP); err != nil {
			return Result{}, settings.Classify(err)
		}
	}
	return r, err
}

// solveReduced returns the outcome for the right-hand side b, in the problem's variables.
func (s *Prepared) solveReduced(settings *portfolio.Settings, b exact.Vector) (pipeline.Outcome, error) {
	if s.reduced == nil {
		return pipeline.Outcome{Winner: pipeline.ByPresolve}, nil
	}
	outcome, err := settings.Solve(withSidesMoved(s.reduced.Model, b))
	if outcome.X != nil {
		outcome.X = s.reduced.Point(outcome.X)
	}
	if outcome.Ray != nil {
		outcome.Ray = s.reduced.Direction(outcome.Ray)
	}
	return outcome, err
}

func withSidesMoved(m *model.Model, by exact.Vector) *model.Model {
	moved := *m
	moved.Rows = slices.Clone(m.Rows)
	for i := range moved.Rows {
		moved.Rows[i].Side = moved.Rows[i].Side.Shifted(by[i])
	}
	return &moved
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
