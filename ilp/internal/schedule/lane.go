package schedule

import (
	"context"
	"errors"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/coroutine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// errOver unwinds an engine whose work is no longer needed.
var errOver = errors.New("the solve is over")

// maxDebt caps the work that one call declares, at some hours, so that a lane's
// credit stays far from overflow when FullShare times as much is paid out.
const maxDebt = 1 << 44

// lane runs one engine as a coroutine, and is its engine.SparseRun. During a turn
// only the engine touches the lane; between turns only the scheduler does.
type lane struct {
	Entry
	rank      int32
	scheduler *scheduler

	known knowledge
	progress
	share           int64 // the entry's, until progress has been measured
	stats, reported engine.Stats
	credit          int64 // work that it may still do; negative while in debt
	pauseBelow      int64 // the credit at which its turn is interrupted, or 0

	held     int64 // reserved bytes
	peak     int64 // the most that it has paid for
	headroom int64 // bytes that it may reserve in this turn without asking
	request  int64 // bytes that it waits for
	refused  bool

	coroutine *coroutine.Coroutine // nil until it needs one
	pause     func() bool          // reports whether to go on
	ended     bool
	err       error
}

func (l *lane) income(budget int64) int64 { return budget / FullShare * l.share }

func (l *lane) prepare(headroom int64) {
	l.known, l.headroom = l.scheduler.known, headroom
}

func (l *lane) run() {
	l.err = fault.Catch(func() error { return l.Engine.Solve(l) })
	l.ended = true
}

// runEagerly runs the engine to its end on this goroutine, as the only one so far.
func (l *lane) runEagerly() {
	l.pause = func() bool {
		l.credit, l.refused = maxDebt, l.request > 0
		return !l.known.closed
	}
	l.run()
}

// advance runs the engine for about the given work, or to the end of its turn. It returns
// the work that is left of the turn. The engine cannot tell where a turn was interrupted.
func (l *lane) advance(work int64) (left int64) {
	finished := &l.scheduler.finished
	if finished.Load() < l.rank {
		return 0
	}
	if l.coroutine == nil {
		l.coroutine = coroutine.Go(l.run)
		l.pause = l.coroutine.Pause
	}
	l.pauseBelow = max(l.credit-work, 0)
	_ = l.coroutine.Resume() // run has caught any panic
	if l.ended && l.err == nil || l.known.closed {
		for rank := finished.Load(); l.rank < rank && !finished.CompareAndSwap(rank, l.rank); {
			rank = finished.Load()
		}
	}
	if l.ended || l.known.closed || l.request > 0 {
		return 0
	}
	return l.credit + 1
}

// close unwinds the engine if it is paused.
func (l *lane) close() {
	if l.coroutine != nil {
		l.credit = -maxDebt
		_ = l.coroutine.Stop()
	}
}

func (l *lane) Model() *model.Model      { return l.scheduler.model }
func (l *lane) Context() context.Context { return l.scheduler.ctx }
func (l *lane) Workers() int             { return l.scheduler.Workers }
func (l *lane) Stats() *engine.Stats     { return &l.stats }
func (l *lane) Best() *engine.Solution   { return l.known.best }
func (l *lane) Adopt(s *engine.Solution) { l.known.absorb(knowledge{best: s}) }

func (l *lane) Offer(x model.Point) bool {
	ok := l.Model().Satisfied(x)
	if ok {
		l.Adopt(engine.NewSolution(x.Dot(l.Model().Cost), func() model.Point { return x }))
	}
	return ok
}

func (l *lane) OfferRay(ray model.Point) bool {
	ok := l.Model().ImprovedBy(ray)
	if ok {
		l.known.absorb(knowledge{ray: ray})
	}
	return ok
}

// Prove raises the bound to the next objective that a solution can have.
func (l *lane) Prove(bound exact.Frac) {
	bound = model.NextObjective(bound, l.scheduler.step)
	if l.proved == nil || l.proved.Less(bound) {
		l.proved = &bound
	}
	l.known.absorb(knowledge{bound: &bound})
}

func (l *lane) Spend(work int64) error {
	work = min(max(work, 0), maxDebt)
	l.credit, l.stats.Work = l.credit-work, l.stats.Work+work
	if l.credit < l.pauseBelow || l.known.closed || l.scheduler.finished.Load() < l.rank {
		if !l.pause() {
			return errOver
		}
	}
	return l.scheduler.ctx.Err()
}

func (l *lane) Reserve(bytes int64) error {
	memory := &l.scheduler.memory
	switch {
	case bytes <= l.headroom:
		l.held, l.headroom = l.held+bytes, l.headroom-bytes
	case bytes > memory.limit-memory.taken-l.held:
		return memory.refusal(l, bytes)
	default:
		if l.request = bytes; !l.pause() {
			return errOver
		}
		if l.refused {
			return memory.refusal(l, bytes)
		}
	}
	l.payForPages()
	if l.scheduler.collector.reserved.Add(bytes); bytes >= noticeable {
		l.scheduler.collector.makeRoom(bytes)
	}
	return nil
}

// payForPages counts the page faults of memory that the lane holds for the first time,
// which can take far longer than the engine's own loops over it.
func (l *lane) payForPages() {
	const recycled, bytesPerWork = 8 << 20, 2 // the heap has that much at hand
	if fresh := l.held - max(l.peak, recycled); fresh > 0 {
		l.peak, l.credit, l.stats.Work = l.held, l.credit-fresh/bytesPerWork, l.stats.Work+fresh/bytesPerWork
	}
}

func (l *lane) Release(bytes int64) {
	l.held, l.headroom = l.held-bytes, l.headroom+bytes
	l.scheduler.collector.reserved.Add(-bytes)
}
