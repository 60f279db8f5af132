package mip

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/prover"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/stated"
)

// Solve decides m, and checks the point, the ray and the objective that it returns
// against the model as it was stated. The model may be extended and solved again.
//
// The error is nil exactly when the status is not [ilp.Stopped]. It wraps
// [ilp.ErrInvalid], [ilp.ErrInternal] or [ilp.ErrTooLarge], or is ctx.Err(). After
// the last two, the result still holds the best point and the best bound that were found.
// Only under [ilp.WithProof] can a verdict come with an error, which is [ilp.ErrNoProof].
func (m *Model) Solve(ctx context.Context, opts ...ilp.Option) (Result, error) {
	settings, err := portfolio.NewSettings(ctx, opts)
	if err != nil {
		return Result{}, err
	}
	l, err := m.lowered(&settings)
	if err != nil {
		return Result{}, err
	}
	if settings.Start != nil {
		if err := admit(&l.stated, rats(settings.Start), contains); err != nil {
			return Result{}, fmt.Errorf("%w: the start %w", ilp.ErrInvalid, err)
		}
		settings.Start = lowerPoint(settings.Start, l.parts)
	}
	outcome, err := settings.Solve(l.model)
	if errors.Is(err, ilp.ErrInternal) {
		return Result{}, err
	}
	r := l.result(outcome)
	if wrong := verify(&l.stated, &r); wrong != nil {
		return Result{}, fault.Internal(wrong.Error())
	}
	if err == nil {
		err = settings.Prove(outcome, func() prover.Verdict {
			return prover.Verdict{Model: proofModel(&l.stated), Feasible: r.x != nil, X: r.Values(), Bound: r.Bound}
		})
	}
	if errors.Is(err, ilp.ErrInternal) {
		return Result{}, err
	}
	return r, err
}

// snapshot is a model at one time, both as stated and in the solver's form.
type snapshot struct {
	owner *stated.Model
	// stated keeps the lengths of its lists, whatever a callback may add to the owner.
	stated stated.Model
	model  *model.Model
	parts  exact.Vector // see lowering
}

func (m *Model) lowered(settings *portfolio.Settings) (l *snapshot, err error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	l = &snapshot{owner: m.read(), stated: *m.read()}
	l.model, l.parts, err = lower(settings.SetUpContext(), &l.stated, settings.MemoryLimit)
	return l, err
}

func (l *snapshot) result(o pipeline.Outcome) Result {
	progress := progressOf(o)
	return Result{
		Status: statusOf(o), Objective: progress.Objective, Bound: progress.Bound, Stats: progress.Stats,
		owner: l.owner, x: raise(o.X, l.parts), ray: raise(o.Ray, l.parts),
	}
}

func statusOf(o pipeline.Outcome) ilp.Status {
	switch {
	case o.Winner == "":
		return ilp.Stopped
	case o.X == nil:
		return ilp.Infeasible
	case o.WithinGap:
		return ilp.WithinGap
	case o.Ray != nil:
		return ilp.Unbounded
	}
	return ilp.Optimal
}

// WithStart is [ilp.WithStart] for a point with fractions. Both take a value for each
// variable in the order of [Model.Vars], as [Result.Values] returns them.
func WithStart(x []*big.Rat) ilp.Option { return portfolio.StartOption(x, exact.FromRat) }

// Progress is a report on a running solve.
type Progress struct {
	// Objective is the value of the best feasible point so far, or nil.
	Objective *big.Rat
	// Bound is a value that no feasible point beats, or nil.
	Bound *big.Rat
	// Stats counts the work so far.
	Stats ilp.Stats
}

// WithProgress is [ilp.WithProgress] with exact values. That option works here too,
// and rounds the objective and the bound away from each other to integers, which
// still enclose the optimum. Of the two options, the last one given counts.
func WithProgress(report func(Progress)) ilp.Option {
	return func(s *portfolio.Settings) {
		if s.Progress = nil; report != nil {
			s.Progress = func(o pipeline.Outcome, _ bool) { report(progressOf(o)) }
		}
	}
}

func progressOf(o pipeline.Outcome) Progress {
	rat := func(v *exact.Frac) *big.Rat {
		if v == nil {
			return nil
		}
		return v.Rat()
	}
	stats := ilp.Stats{Engine: o.Winner, K: o.Stats.Rows, States: o.Stats.States, Pairs: o.Stats.Pairs, Kernel: o.Stats.Kernel}
	if !o.Stats.DetB.IsZero() {
		stats.DetB = o.Stats.DetB.Big()
	}
	return Progress{Objective: rat(o.Objective), Bound: rat(o.Bound), Stats: stats}
}
