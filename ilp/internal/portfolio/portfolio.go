package portfolio

import (
	"errors"
	"fmt"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/cut"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/reference"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// ErrInvalid means that a model or an option is malformed.
var ErrInvalid = errors.New("ilp: invalid input")

// Solve solves m. The error is the context's, or wraps ErrInvalid,
// engine.ErrTooLarge or fault.ErrInternal.
func (s *Settings) Solve(m *model.Model) (pipeline.Outcome, error) {
	config := pipeline.Config{Plan: s.Plan, MemoryLimit: s.MemoryLimit, Workers: s.Workers, Observe: s.reporter(m)}
	config.Start, config.Gap = s.Start, s.Gap
	outcome, err := pipeline.Solve(s.Ctx, m, config)
	return outcome, s.Classify(err)
}

// Classify returns err as one of the errors that Solve names.
func (s *Settings) Classify(err error) error {
	switch {
	case err == nil, errors.Is(err, fault.ErrInternal):
		return err
	case s.Ctx.Err() != nil:
		return s.Ctx.Err()
	case errors.Is(err, engine.ErrTooLarge), errors.Is(err, ErrInvalid):
		return err
	case errors.Is(err, engine.ErrStepAside):
		return fmt.Errorf("%w: no engine of this method suits it", engine.ErrTooLarge)
	}
	return fault.Internal(err.Error())
}

// Plan lists the engines for a presolved model.
func (s *Settings) Plan(m *model.Model) ([]schedule.Entry, error) {
	switch {
	case s.Method == Auto:
		return s.auto(m), nil
	case m.Mixed():
		return nil, fmt.Errorf("%w: the dynamic program takes no continuous variables", ErrInvalid)
	case s.Method == DP:
		return pipeline.Equally(s.Store.Engine(s.Preconditioner)).Alone(s.MemoryLimit)(m)
	}
	return pipeline.Equally(reference.New(s.Preconditioner)).Alone(s.MemoryLimit)(m)
}

// dense is Dense with the dynamic program on the settings' store.
func (s *Settings) dense() pipeline.DensePlan {
	return func(p *engine.Program) []pipeline.DenseEntry {
		entries, stored := Dense(s.Preconditioner)(p), s.Store.Engine(s.Preconditioner)
		for i := range entries {
			if entries[i].Engine.Name == stored.Name {
				entries[i].Engine = stored
			}
		}
		return entries
	}
}

// auto lists every engine that takes the model. With few rows, or a few more and few
// columns, the standard form is cheap, and its engines lead. Otherwise branch and cut leads, and
// the standard form is built only once that has done as much work as building it will take.
func (s *Settings) auto(m *model.Model) []schedule.Entry {
	const fewRows, fewColumns, cheapForm = 6, 16, 3_000_000
	sparse := schedule.Entry{Engine: cut.New(), Share: schedule.FullShare}
	if m.Mixed() {
		return append([]schedule.Entry{sparse}, pipeline.Equations(m, s.MemoryLimit)...)
	}
	// Each free variable takes a row out of the standard form.
	rows := len(m.Rows)
	for j := range m.Bounds {
		if m.Bounds[j].Free() {
			rows--
		}
	}
	dense := s.dense().Entry(s.MemoryLimit)
	few := rows <= fewRows || rows <= 2*fewRows && len(m.Cost) <= fewColumns
	if len(m.Rows) <= fewRows || few && standard.Work(m) <= cheapForm {
		sparse.Share, sparse.Delay = max(schedule.FullShare*int64(rows)/fewRows/8, 1), shortSolve
		return []schedule.Entry{dense, sparse}
	}
	// Among many rows, variables on a fine grid leave the few-row engines little chance.
	if slices.Contains(m.Kinds, model.Implied) {
		dense = s.dense().Slowed(16).Entry(s.MemoryLimit)
	}
	dense.Eager = false
	return append(withChoice(m, sparse, dense), pipeline.Equations(m, s.MemoryLimit)...)
}
