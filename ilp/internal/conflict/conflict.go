// Package conflict finds an irreducible infeasible set of a model's rows.
//
// A subset of the rows can be far harder to decide than the whole model. So the set
// is first shrunk by tests that are cheap and prove only infeasibility: presolve,
// the LP relaxation, and the lattice of the equations. Full solves see only what those
// leave. Each of the three starts from a guess, which spares it most of its tests on
// large sets.
package conflict

import (
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/presolve"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// test reports true only if the rows, which ascend, are infeasible.
type test func(rows []int) (bool, error)

type search struct {
	settings *portfolio.Settings
	model    *model.Model
	// smallest is the smallest set that has been proved infeasible, once proved is set.
	smallest []int
	proved   bool
}

// Find returns the ascending rows of an irreducible conflict, if m is infeasible.
// With an error, which is one of Settings.Solve's, it returns the smallest
// infeasible set that it knows.
func Find(settings *portfolio.Settings, m *model.Model) (rows []int, infeasible bool, err error) {
	if model.AnyEmpty(m.Bounds) {
		return nil, true, nil
	}
	s := &search{settings: settings, model: m, smallest: make([]int, len(m.Rows))}
	for i := range s.smallest {
		s.smallest[i] = i
	}
	if err = s.shrink(s.byPresolve, s.traceBounds); err == nil {
		err = s.shrink(s.byRelaxation, s.elasticFilter)
	}
	if err == nil {
		err = s.shrink(s.byCongruence, s.congruence)
	}
	if err == nil {
		err = s.shrink(s.bySolve, nil)
	}
	if !s.proved {
		return nil, false, err
	}
	return s.smallest, true, err
}

// shrink makes the smallest set irreducible for t, if t finds it infeasible.
func (s *search) shrink(t test, g guess) error {
	infeasible, err := t(s.smallest)
	if !infeasible || err != nil {
		return err
	}
	const fewRows = 16 // halving them takes no longer than a guess
	if s.proved = true; g != nil && len(s.smallest) > fewRows {
		if err := s.try(t, g); err != nil {
			return err
		}
	}
	rows, err := s.needed(t, nil, s.smallest, false)
	if err == nil {
		s.smallest = rows
	}
	return err
}

// try makes the guessed rows the smallest set, if t finds them infeasible.
func (s *search) try(t test, g guess) error {
	rows, err := g()
	if rows == nil || err != nil {
		return err
	}
	infeasible, err := t(rows)
	if infeasible {
		s.smallest = rows
	}
	return err
}

// needed returns a part of the candidates that is infeasible together with the kept
// rows, given that all of them are (Junker's QuickXplain). If t misses no infeasible
// set, no row of the part can be left out. Unless grown is set, the kept rows alone
// have already passed t.
func (s *search) needed(t test, kept, candidates []int, grown bool) ([]int, error) {
	if grown {
		infeasible, err := t(kept)
		if infeasible && len(kept) < len(s.smallest) {
			s.smallest = kept
		}
		if infeasible || err != nil {
			return nil, err
		}
	}
	if len(candidates) <= 1 {
		return candidates, nil
	}
	first, second := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	second, err := s.needed(t, union(kept, first), second, true)
	if err != nil {
		return nil, err
	}
	first, err = s.needed(t, union(kept, second), first, len(second) > 0)
	return union(first, second), err
}

func union(a, b []int) []int {
	rows := slices.Concat(a, b)
	slices.Sort(rows)
	return rows
}

// part returns the model with only these rows and no objective. It fixes the
// variables that they do not hold.
func (s *search) part(rows []int) *model.Model {
	n := len(s.model.Cost)
	m := &model.Model{Rows: make([]model.Row, len(rows)), Bounds: make([]model.Interval, n), Cost: make(exact.Vector, n), Kinds: s.model.Kinds}
	for j := range m.Bounds {
		m.Bounds[j] = model.Only(exact.Int{})
	}
	for k, i := range rows {
		m.Rows[k] = s.model.Rows[i]
		for _, j := range m.Rows[k].Columns {
			m.Bounds[j] = s.model.Bounds[j]
		}
	}
	return m
}

func (s *search) byPresolve(rows []int) (bool, error) {
	if err := s.settings.Ctx.Err(); err != nil {
		return false, err
	}
	reduction, err := presolve.Reduce(s.settings.Ctx, s.part(rows))
	return reduction == nil && err == nil, err
}

// byRelaxation proves nothing under a method that takes no continuous variables, or
// if the LP does not fit.
func (s *search) byRelaxation(rows []int) (bool, error) {
	if s.settings.Method != portfolio.Auto {
		return false, nil
	}
	infeasible, err := s.solve(relaxed(s.part(rows)))
	if errors.Is(err, engine.ErrTooLarge) {
		return false, nil
	}
	return infeasible, err
}

func relaxed(m *model.Model) *model.Model {
	m.Kinds = slices.Repeat([]model.Kind{model.Continuous}, len(m.Cost))
	return m
}

func (s *search) byCongruence(rows []int) (bool, error) {
	combined, err := s.combined(rows)
	return combined != nil, err
}

// combined returns those of the rows that add up to a false congruence, or nil if there
// are none or the equations are too many.
func (s *search) combined(rows []int) (combined []int, err error) {
	const mostWork = 2_000_000_000
	m := s.part(rows)
	if equations := standard.Equations(m); len(equations.Rows) == 0 || standard.Work(equations) > mostWork {
		return nil, nil
	}
	multipliers, modulus, err := standard.Congruence(s.settings.Ctx, m, s.settings.MemoryLimit)
	if errors.Is(err, engine.ErrTooLarge) {
		return nil, nil
	}
	for k, y := range multipliers {
		if !y.Mod(modulus).IsZero() {
			combined = append(combined, rows[k])
		}
	}
	return combined, s.settings.Classify(err)
}

func (s *search) bySolve(rows []int) (bool, error) {
	if s.proved && slices.Equal(rows, s.smallest) {
		return true, nil
	}
	return s.solve(s.part(rows))
}

func (s *search) solve(m *model.Model) (infeasible bool, err error) {
	outcome, err := s.settings.Solve(m)
	return err == nil && outcome.X == nil, err
}
