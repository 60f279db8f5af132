package ilp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/certificate"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/prover"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Solve decides p, and checks what it returns with [Verify].
//
// The error is nil exactly when the status is not Stopped. It wraps [ErrInvalid],
// [ErrInternal] or [ErrTooLarge], or is ctx.Err(). After the last two, the result
// still holds the best point and the best bound that were found. Only under
// [WithProof] can a verdict come with an error, which is [ErrNoProof].
func Solve(ctx context.Context, p Problem, opts ...Option) (Result, error) {
	s, err := portfolio.NewSettings(ctx, opts)
	if err != nil {
		return Result{}, err
	}
	m, err := p.checkedModel(s.SetUpContext())
	if err != nil {
		return Result{}, err
	}
	if err := p.checkStart(s.Start); err != nil {
		return Result{}, fmt.Errorf("%w: the start %w", ErrInvalid, err)
	}
	result, _, err := p.solve(&s, m)
	return result, err
}

// solve is Solve for p's model. It also returns the work that the engines declared.
func (p *Problem) solve(s *portfolio.Settings, m *model.Model) (Result, int64, error) {
	outcome, err := s.Solve(m)
	return p.conclude(s, m, outcome, err)
}

// conclude is solve once the engines have ended, with the given outcome and error.
func (p *Problem) conclude(s *portfolio.Settings, m *model.Model, outcome pipeline.Outcome, err error) (Result, int64, error) {
	if errors.Is(err, ErrInternal) {
		return Result{}, 0, err
	}
	result := p.result(outcome)
	if result.Status == Infeasible && !outcome.FormBuilt {
		if result.Certificate, err = certify(s.Ctx, m, s.MemoryLimit); err != nil {
			return Result{}, 0, s.Classify(err)
		}
	}
	if wrong := p.verify(result); wrong != nil {
		return Result{}, 0, fault.Internal(wrong.Error())
	}
	if err == nil {
		if err = s.Prove(outcome, func() prover.Verdict { return p.verdict(result) }); errors.Is(err, ErrInternal) {
			return Result{}, 0, err
		}
	}
	return result, outcome.Stats.Work, err
}

// checkStart names the first reason why a start, if there is one, does not solve p.
func (p *Problem) checkStart(x model.Point) error {
	if x == nil {
		return nil
	}
	if j := slices.IndexFunc(x, func(v exact.Frac) bool { return !v.IsWhole() }); j >= 0 {
		return fmt.Errorf("is fractional at column %d", j)
	}
	return p.verifyFeasible(x.Integers().Big(), false)
}

// certify looks for a short proof that m is infeasible. The verdict stands without
// one if the model as written is too large for that.
func certify(ctx context.Context, m *model.Model, memoryLimit int64) (*Certificate, error) {
	multipliers, modulus, err := certificate.Find(ctx, m, memoryLimit)
	if multipliers == nil {
		return nil, err
	}
	return &Certificate{Multipliers: multipliers.Big(), Modulus: unlessZero(modulus)}, nil
}

func (p *Problem) result(o pipeline.Outcome) Result {
	progress := progressOf(o, p.Minimize)
	r := Result{Objective: progress.Objective, Bound: progress.Bound, Stats: progress.Stats}
	if o.X != nil {
		r.X = o.X.Integers().Big()
	}
	switch {
	case o.Winner == "":
	case o.X == nil:
		r.Status = Infeasible
	case o.WithinGap:
		r.Status = WithinGap
	case o.Ray != nil:
		r.Status, r.Ray = Unbounded, o.Ray.Integers().Big()
	default:
		r.Status = Optimal
	}
	return r
}

// progressOf rounds a fractional objective and bound away from each other.
func progressOf(o pipeline.Outcome, minimise bool) Progress {
	rounded := func(v *exact.Frac, up bool) *big.Int {
		switch {
		case v == nil:
			return nil
		case up:
			return v.Ceil().Big()
		}
		return v.Floor().Big()
	}
	return Progress{Objective: rounded(o.Objective, minimise), Bound: rounded(o.Bound, !minimise), Stats: Stats{
		Engine: o.Winner, K: o.Stats.Rows, DetB: unlessZero(o.Stats.DetB),
		States: o.Stats.States, Pairs: o.Stats.Pairs, Kernel: o.Stats.Kernel,
	}}
}

func unlessZero(v exact.Int) *big.Int {
	if v.IsZero() {
		return nil
	}
	return v.Big()
}
