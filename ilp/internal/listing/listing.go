// Package listing lists the solutions of a model, best first.
//
// The method that always works is to solve a box, and partition the rest of it into
// boxes that exclude the solution. Where the solution is a corner of a box, one more row
// excludes it. So a solution costs two solves, and up to two more for each integer
// variable that is not at a bound.
//
// Two searches take over for as long as they are cheaper. An integer model without an
// objective has its boxes walked depth first, and one with an objective is searched in
// bands of cost by package ranking.
//
// The steps of presolve that drop solutions serve only inside a solve, as does the standard form.
// Nothing runs while the visitor does.
package listing

import (
	"errors"
	"fmt"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/ranking"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/presolve"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Visitor receives a solution with its Cost·x, and reports whether it wants another.
// Only the variables in changed, which may repeat, differ from the last solution, or
// from 0 at first. It must neither change nor keep x and changed.
type Visitor func(x model.Point, changed []int32, cost exact.Frac) bool

// errEnough unwinds a listing whose visitor wants no more.
var errEnough = errors.New("the caller has enough solutions")

type lister struct {
	settings *portfolio.Settings
	model    *model.Model // presolved
	columns  []int        // by its variable: the checker's
	visit    Visitor
	checker  *checker
	// overhead estimates the work of a solve outside its engines, in the scheduler's units.
	overhead int64
	held     int64 // bytes
}

// List visits each solution of m once, by ascending cost. Of solutions that differ
// only in continuous variables it visits one of the best. The errors are those of
// Settings.Solve, and a cost without a least value is portfolio.ErrInvalid.
func List(settings *portfolio.Settings, m *model.Model, visit Visitor) error {
	r, err := presolve.KeepingAll(settings.Ctx, m)
	if r == nil {
		return err
	}
	l := &lister{settings: settings, model: r.Model, columns: r.Columns, visit: visit, checker: newChecker(m, r.Origin())}
	l.overhead = 30_000 + 200*int64(l.model.NonZeros()+len(l.model.Cost))
	if err := l.list(); !errors.Is(err, errEnough) {
		return settings.Classify(err)
	}
	return nil
}

func (l *lister) list() error {
	if l.model.Mixed() || l.model.Cost.IsZero() {
		return l.partition(nil, nil)
	}
	best, err := l.solve(l.model)
	if best.X == nil || err != nil {
		return err
	}
	if err := l.emit(best.X); err != nil {
		return err
	}
	// Of the solves that partitioning needs for one solution, most are much easier than the first.
	const hardSolves = 16
	optimum := best.X.Integers()
	r := ranking.New(l.model, optimum, ranking.Limits{
		Memory: l.settings.MemoryLimit, Workers: l.settings.Workers,
		WorkPerSolution: l.overhead*int64(len(l.model.Cost)) + hardSolves*best.Stats.Work,
	})
	if err := r.List(l.settings.Ctx, l.emitterAround(optimum)); !errors.Is(err, engine.ErrStepAside) {
		return err
	}
	l.held = r.Bytes()
	return l.partition(best.X, func(x model.Point) bool { return r.Listed(x.Integers()) })
}

// solve returns the outcome for the model, or for a part of it.
func (l *lister) solve(m *model.Model) (pipeline.Outcome, error) {
	settings := *l.settings
	settings.MemoryLimit = max(settings.MemoryLimit-l.held, 1)
	outcome, err := settings.Solve(m)
	if outcome.Ray != nil {
		err = fmt.Errorf("%w: the objective is unbounded, so no solution is best", portfolio.ErrInvalid)
	}
	return outcome, err
}

// reserve declares memory that stays in use, or gives it back if negative.
func (l *lister) reserve(bytes int64) error {
	if l.held += bytes; bytes > 0 && l.held > l.settings.MemoryLimit {
		return fmt.Errorf("%w: the solutions still to be listed need %d bytes, and the memory limit is %d",
			engine.ErrTooLarge, l.held, l.settings.MemoryLimit)
	}
	return nil
}

func (l *lister) emit(x model.Point) error {
	for j, v := range x {
		l.checker.set(l.columns[j], v)
	}
	return l.emitChecked()
}

func (l *lister) emitIntegers(x exact.Vector) error {
	for j, v := range x {
		if j = l.columns[j]; !v.Equal(l.checker.x[j].Num()) {
			l.checker.set(j, exact.Whole(v))
		}
	}
	return l.emitChecked()
}

// emitterAround returns a function that emits points by their sorted differences from
// the centre, which must be the last point so far. Its work follows those differences.
func (l *lister) emitterAround(centre exact.Vector) func(engine.Point) error {
	var last engine.Point
	return func(x engine.Point) error {
		rest := x
		for _, old := range last {
			for len(rest) > 0 && rest[0].Column < old.Column {
				rest = rest[1:]
			}
			if len(rest) == 0 || rest[0].Column != old.Column {
				l.checker.set(l.columns[old.Column], exact.Whole(centre[old.Column]))
			}
		}
		for _, t := range x {
			l.checker.set(l.columns[t.Column], exact.Whole(centre[t.Column].Add(t.Value)))
		}
		last = append(last[:0], x...)
		return l.emitChecked()
	}
}

// emitChecked visits the checker's point.
func (l *lister) emitChecked() error {
	changed := l.checker.variables
	if !l.checker.accept() {
		return fault.Internal("a listed point is no solution, or is out of order")
	}
	if err := l.settings.Ctx.Err(); err != nil {
		return err
	}
	if !l.visit(l.checker.x, changed, l.checker.cost) {
		return errEnough
	}
	return nil
}
