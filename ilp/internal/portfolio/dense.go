package portfolio

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/dp"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/group"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/meet"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/split"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/sweep"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/precond"
)

// Dense returns the plan that runs every few-row engine, with a full share for
// those that suit the program's shape. A misjudged shape costs a constant factor,
// never the answer.
func Dense(preconditioner precond.Kind) pipeline.DensePlan {
	return func(p *engine.Program) []pipeline.DenseEntry { return denseEntries(p, preconditioner) }
}

func denseEntries(p *engine.Program, preconditioner precond.Kind) []pipeline.DenseEntry {
	share := func(suits bool) int64 {
		if suits {
			return schedule.FullShare
		}
		return schedule.FullShare / 8
	}
	k, dimension := len(p.Basis), len(p.Columns)-len(p.Basis)
	fewRows, wide := k <= 6, mostlyWide(p)
	deep := wide && deepVertex(p)
	// On one inequality of many items the trees raise the bound steadily, but a list ends the proof.
	manyItems := k == 1 && dimension > 300 && sweep.Slack(p) >= 0
	entries := []pipeline.DenseEntry{
		{Engine: group.New(), Share: share(deep || wide && k == 1)},
		{Engine: sweep.New(), Share: share(!deep || manyItems)},
		{Engine: sweep.NewHeaviestFirst(), Share: share(!wide), Delay: 4 * shortSolve},
		{Engine: meet.New(), Share: share(!deep && fewRows && (k > 1 || dimension <= 128))},
		{Engine: split.New(meet.New()), Share: schedule.FullShare},
		{Engine: branch.New(), Share: share(!fewRows || !wide && k > 2), Steady: manyItems},
		{Engine: branch.NewLattice(), Share: share(dimension <= 64 || !deep && dimension <= 300), Steady: manyItems},
		{Engine: dp.New(preconditioner), Share: schedule.FullShare / 16},
	}
	if branch.SuitsEnumeration(p) {
		for i := range entries {
			entries[i].Share = min(entries[i].Share, schedule.FullShare/4)
		}
		entries = append(entries, pipeline.DenseEntry{Engine: branch.NewEnumeration(), Share: schedule.FullShare})
	}
	return entries
}

// shortSolve is the work within which most few-row solves end. An engine that seldom wins
// those waits for that long, since setting it up would be a large part of them.
const shortSolve = 400_000

// room is how far a variable must be able to move for its bounds to matter little.
const room = 8

// mostlyWide reports whether most variables have a range wider than room.
func mostlyWide(p *engine.Program) bool {
	count := 0
	for j, upper := range p.Upper {
		if !p.Bounded(j) || exact.Of(room).Less(upper) {
			count++
		}
	}
	return 2*count > len(p.Upper)
}

// deepVertex reports whether every basic variable has that much room both ways,
// in which case the group relaxation tends to be exact.
func deepVertex(p *engine.Program) bool {
	for i, j := range p.Basis {
		value := p.Vertex[i].FloorDiv(p.Det)
		if p.Bounded(j) {
			value = exact.Min(value, p.Upper[j].Sub(value))
		}
		if value.Less(exact.Of(room)) {
			return false
		}
	}
	return true
}
