// Package pipeline takes a model through presolve and the engines, and carries
// what they find back to the model's variables.
package pipeline

import (
	"context"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/presolve"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Config says what to run and within which limits.
type Config struct {
	// Plan lists the engines for the presolved model.
	Plan        func(*model.Model) ([]schedule.Entry, error)
	MemoryLimit int64
	Workers     int
	// Observe, if set, gets outcomes without vectors while the engines run.
	Observe func(Outcome)
	// Start, if set, solves the model, and no outcome is worse.
	Start model.Point
	// Gap, if positive, ends the solve once the bound differs from the objective by
	// at most this part of the objective's magnitude.
	Gap exact.Frac
}

// Outcome is what is known about a model. With a Winner it is a verdict:
// infeasible if X is nil, unbounded if there is a Ray, and otherwise optimal,
// unless it is only WithinGap.
type Outcome struct {
	Winner string
	X, Ray model.Point
	// Objective belongs to the best solution, and no solution beats Bound. Both
	// are in the model's stated units, and nil while unknown.
	Objective, Bound *exact.Frac
	Stats            engine.Stats
	WithinGap        bool
	// FormBuilt says that the standard form has shown that the LP is feasible and that
	// the equations have an integer solution, so that no short certificate exists.
	FormBuilt bool
}

// The winners of solves that need no engine.
const (
	ByPresolve = "presolve"
	ByLP       = "lp" // the standard form or its LP
)

// Solve solves m. After an error the outcome has no Winner.
func Solve(ctx context.Context, m *model.Model, config Config) (Outcome, error) {
	start := newStart(m, config.Start)
	if start != nil && m.Cost.IsZero() {
		return Outcome{Winner: ByPresolve, X: start.x, Objective: &start.objective, Bound: &start.objective}, nil
	}
	outcome, err := solve(ctx, m, config, start)
	return start.improve(outcome), err
}

func solve(ctx context.Context, m *model.Model, config Config, start *start) (Outcome, error) {
	if err := ctx.Err(); err != nil {
		return Outcome{}, err
	}
	reduction, err := presolve.Reduce(ctx, m)
	if err != nil {
		return Outcome{}, err
	}
	if reduction == nil {
		return Outcome{Winner: ByPresolve}, nil
	}
	reduced := reduction.Model
	scheduled := schedule.Config{MemoryLimit: config.MemoryLimit, Workers: config.Workers, Start: start.within(reduction)}
	if scheduled.Entries, err = config.Plan(reduced); err != nil {
		return Outcome{}, err
	}
	if config.Observe != nil {
		scheduled.Observe = func(state schedule.State) { config.Observe(start.improve(summarise(reduced.Units, state))) }
	}
	if config.Gap.Sign() > 0 {
		scheduled.Enough = func(state schedule.State) bool {
			o := start.improve(summarise(reduced.Units, state))
			return o.Objective != nil && o.Bound != nil && !config.Gap.Mul(o.Objective.Abs()).Less(o.Objective.Sub(*o.Bound).Abs())
		}
	}
	state, err := schedule.Solve(ctx, reduced, scheduled)
	outcome := summarise(reduced.Units, state)
	if state.Best != nil {
		outcome.X = reduction.Point(state.Best.Point())
		objective := m.Units.Stated(outcome.X.Dot(m.Cost))
		if outcome.Objective = &objective; state.Ray != nil && state.Winner != "" {
			outcome.Ray = reduction.Direction(state.Ray)
		}
	}
	return outcome, err
}

func summarise(units model.Units, state schedule.State) Outcome {
	outcome := Outcome{Winner: state.Winner, Stats: state.Stats, WithinGap: state.Early, FormBuilt: state.HandedOver}
	if state.Bound != nil {
		bound := units.Stated(*state.Bound)
		outcome.Bound = &bound
	}
	if state.Best != nil && state.Ray == nil {
		objective := units.Stated(state.Best.Objective)
		outcome.Objective = &objective
	}
	return outcome
}
