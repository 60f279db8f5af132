// Package portfolio chooses the engines for a solve, and holds the settings that
// the public entrances share.
package portfolio

import (
	"context"
	"fmt"
	"io"
	"math"
	"runtime"
	"time"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/dp"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/option"
	"github.com/komlos-ilp/komlos/precond"
)

// Method selects the engines. Its values are those of ilp.Method.
type Method int

// The methods.
const (
	Auto Method = iota
	DP
	Reference
)

// Settings is what the options of a solve set.
type Settings struct {
	option.Common
	Method         Method
	Preconditioner precond.Kind
	MemoryLimit    int64
	Workers        int
	// Progress, if set, gets outcomes without vectors, and whether lower is better.
	Progress func(o pipeline.Outcome, minimise bool)
	// Start is the caller's point, or nil. An entrance checks it, and converts it to
	// the units of its model, before it calls Solve.
	Start model.Point
	Gap   exact.Frac
	Proof io.Writer // nil for none
	// Store, if set, keeps the base tables of the dynamic program between solves.
	Store *dp.Store
	// Fault says why the argument of an option could not be stored.
	Fault error
}

// Check reports a setting that is out of range.
func (s *Settings) Check() error {
	switch {
	case s.Fault != nil:
		return s.Fault
	case s.Gap.Sign() < 0:
		return fmt.Errorf("the gap is %v, want at least 0", s.Gap)
	case s.Method < Auto || s.Method > Reference:
		return fmt.Errorf("unknown method %d", s.Method)
	case s.Preconditioner != precond.Lowner && s.Preconditioner != precond.Minor && s.Preconditioner != precond.Identity:
		return fmt.Errorf("unknown preconditioner %d", s.Preconditioner)
	case s.MemoryLimit <= 0:
		return fmt.Errorf("the memory limit is %d, want a positive number of bytes", s.MemoryLimit)
	case s.Workers <= 0:
		return fmt.Errorf("the number of workers is %d, want at least 1", s.Workers)
	}
	return nil
}

// NewSettings returns the defaults as opts change them, for a solve under ctx. The
// error wraps ErrInvalid.
func NewSettings[O ~func(*Settings)](ctx context.Context, opts []O) (Settings, error) {
	const maxWorkers = 256
	s, err := option.Apply(Settings{MemoryLimit: 2 << 30, Workers: runtime.GOMAXPROCS(0)}, opts, ErrInvalid)
	s.Ctx, s.MemoryLimit, s.Workers = ctx, min(s.MemoryLimit, math.MaxInt/2+1), min(s.Workers, maxWorkers)
	if err == nil && ctx == nil {
		err = fmt.Errorf("%w: the context is nil", ErrInvalid)
	}
	return s, err
}

// SetUpContext returns the context for reading the caller's model. With a start it never
// ends, since even a solve that is stopped at once must return that point.
func (s *Settings) SetUpContext() context.Context {
	if s.Start != nil {
		return context.WithoutCancel(s.Ctx)
	}
	return s.Ctx
}

// StartOption returns the option that sets a copy of x as the start, or none for nil.
func StartOption[T exact.Number](x []*T, value func(*T) exact.Frac) func(*Settings) {
	if err := exact.CheckVector(x, len(x)); err != nil {
		return func(s *Settings) { s.Fault = fmt.Errorf("the start %w", err) }
	}
	var start model.Point
	if x != nil {
		start = make(model.Point, len(x))
	}
	for j, v := range x {
		start[j] = value(v)
	}
	return func(s *Settings) { s.Start = start }
}

// NewSeriesSettings is NewSettings for a function that solves a series of models, to
// which the options that concern one objective mean nothing.
func NewSeriesSettings[O ~func(*Settings)](ctx context.Context, function string, opts []O) (Settings, error) {
	s, err := NewSettings(ctx, opts)
	if err == nil && (s.Start != nil || !s.Gap.IsZero() || s.Progress != nil || s.Proof != nil) {
		err = fmt.Errorf("%w: %s takes no start, gap, proof or progress function", ErrInvalid, function)
	}
	return s, err
}

// reporter thins the scheduler's observations out to those that improve the
// objective, and about ten a second in between.
func (s *Settings) reporter(m *model.Model) func(pipeline.Outcome) {
	const interval = 100 * time.Millisecond
	if s.Progress == nil {
		return nil
	}
	var last time.Time
	var best *exact.Frac
	return func(o pipeline.Outcome) {
		if o.Objective != nil && (best == nil || !o.Objective.Equal(*best)) || time.Since(last) >= interval {
			best, last = o.Objective, time.Now()
			s.Progress(o, m.Units.Scale.Sign() >= 0)
		}
	}
}
