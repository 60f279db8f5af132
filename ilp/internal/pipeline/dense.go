package pipeline

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// DenseEntry is an engine for the standard form, with its share of the work.
type DenseEntry struct {
	Engine engine.Engine
	Share  int64
	Delay  int64 // see schedule.Entry
	Steady bool  // likewise
}

// DensePlan lists the engines for a program. Earlier ones get the first turns.
type DensePlan func(*engine.Program) []DenseEntry

// Equally returns the plan that gives each of the engines a full share.
func Equally(engines ...engine.Engine) DensePlan {
	return func(*engine.Program) (entries []DenseEntry) {
		for _, e := range engines {
			entries = append(entries, DenseEntry{Engine: e, Share: schedule.FullShare})
		}
		return entries
	}
}

// Slowed returns the plan with each share divided by a factor, down to the least.
func (plan DensePlan) Slowed(factor int64) DensePlan {
	return func(p *engine.Program) []DenseEntry {
		entries := plan(p)
		for i := range entries {
			entries[i].Share = max(entries[i].Share/factor, 1)
		}
		return entries
	}
}

// On returns the plan's engines as engines for the model behind p.
func (plan DensePlan) On(p *engine.Program, view engine.View) []schedule.Entry {
	listed := plan(p)
	entries := make([]schedule.Entry, len(listed))
	for i, entry := range listed {
		entries[i] = schedule.Entry{Engine: entry.Engine.On(p, view), Share: entry.Share, Delay: entry.Delay, Steady: entry.Steady}
	}
	return entries
}

// Entry returns the eager entry that pays for the standard form of an integer
// model, builds it, and then makes way for the plan's engines.
func (plan DensePlan) Entry(memoryLimit int64) schedule.Entry {
	var form *standard.Form
	build := func(run engine.SparseRun) error {
		bytes, err := standard.Bytes(run.Model(), memoryLimit)
		if err != nil {
			return err
		}
		if err := run.Spend(standard.Work(run.Model())); err != nil {
			return err
		}
		if err := run.Reserve(bytes); err != nil {
			return err
		}
		if form, err = standard.New(run.Context(), run.Model()); err != nil {
			return err
		}
		if run.Stats().Rows = form.Rows; form.Program == nil {
			return nil
		}
		if form.Ray != nil && !run.OfferRay(model.PointOf(form.Ray)) {
			return fault.Internal("the ray of the LP does not improve the model")
		}
		dense := engine.Through(run, form.Program, form)
		if dense.Prove(exact.Int{}); dense.Offer(form.Program.Complete(nil)) {
			return nil
		}
		return engine.ErrStepAside
	}
	return schedule.Entry{
		Engine: engine.Sparse{Name: ByLP, Solve: build}, Share: schedule.FullShare, Eager: true,
		Successors: func() []schedule.Entry { return plan.On(form.Program, form) },
	}
}

// Alone returns the plan for a solve that runs nothing but these engines.
func (plan DensePlan) Alone(memoryLimit int64) func(*model.Model) ([]schedule.Entry, error) {
	return func(*model.Model) ([]schedule.Entry, error) { return []schedule.Entry{plan.Entry(memoryLimit)}, nil }
}
