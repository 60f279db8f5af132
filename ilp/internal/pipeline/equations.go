package pipeline

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
)

// Equations returns an entry that tests whether a few equations among many rows have an
// integer solution of any sign, or no entry. Branching can take for ever to refute a
// parity, and the standard form of all the rows comes late or never.
func Equations(m *model.Model, memoryLimit int64) []schedule.Entry {
	const mostWork, delay = 30_000_000, 200_000
	equations := standard.Equations(m)
	work := standard.Work(equations)
	if len(equations.Rows) < 2 || len(equations.Rows) == len(m.Rows) || work > mostWork {
		return nil
	}
	test := func(run engine.SparseRun) error {
		if err := run.Spend(work); err != nil {
			return err
		}
		if run.Best() != nil {
			return engine.ErrStepAside
		}
		bytes, err := standard.Bytes(equations, memoryLimit)
		if err != nil || run.Reserve(bytes) != nil {
			return engine.ErrStepAside
		}
		multipliers, _, err := standard.Congruence(run.Context(), equations, memoryLimit)
		if multipliers == nil && err == nil {
			return engine.ErrStepAside
		}
		return err
	}
	return []schedule.Entry{{Engine: engine.Sparse{Name: ByLP, Solve: test}, Share: schedule.FullShare / 4, Delay: delay}}
}
