package cut

import (
	"errors"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/cut/region"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/coroutine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// A large tree is searched by a fixed number of workers, each with a region and an LP of
// its own. They run in rounds of counted work and share nothing within a round. Between
// rounds the search takes in their solutions, records and open nodes, in a fixed order. So
// the result does not depend on how many goroutines run them.
const workerCount = 4

var errDismissed = errors.New("the worker is no longer needed")

// worker runs a search as a coroutine, and is its run.
type worker struct {
	engine.SparseRun // for Model and Context only
	search           *search

	best  *engine.Solution
	found model.Point // the best solution, if it is new in this round
	stats engine.Stats
	held  int64

	credit     int64 // the work left in this round
	pauseBelow int64 // the credit at which it lets another worker have the goroutine, or 0

	*coroutine.Coroutine
}

func (w *worker) Workers() int             { return 1 }
func (w *worker) Stats() *engine.Stats     { return &w.stats }
func (w *worker) Best() *engine.Solution   { return w.best }
func (w *worker) Adopt(s *engine.Solution) { w.Offer(s.Point()) }
func (w *worker) Prove(exact.Frac)         {}
func (w *worker) Release(bytes int64)      { w.held -= bytes }

// OfferRay refuses, since the root has shown that the LP is bounded.
func (w *worker) OfferRay(model.Point) bool { return false }

// Reserve leaves it to the end of the round to ask for the memory.
func (w *worker) Reserve(bytes int64) error {
	w.held += bytes
	return nil
}

func (w *worker) Spend(work int64) error {
	if w.credit -= work; w.credit < w.pauseBelow && !w.Pause() {
		return errDismissed
	}
	return w.Context().Err()
}

// advance runs the worker for about the given work, and returns what is left of its round.
func (w *worker) advance(work int64) int64 {
	w.pauseBelow = max(w.credit-work, 0)
	if err := w.Resume(); err != nil {
		w.search.err = err
	}
	return w.credit + 1
}

func (w *worker) Offer(x model.Point) bool {
	if !w.Model().Satisfied(x) {
		return false
	}
	if objective := x.Dot(w.Model().Cost); w.best == nil || objective.Less(w.best.Objective) {
		w.best, w.found = engine.NewSolution(objective, func() model.Point { return x }), x
	}
	return true
}

// newWorker copies the search at its root, with the cuts.
func (s *search) newWorker(index int) *worker {
	w := &worker{SparseRun: s.run}
	t := &search{
		role: s.role, run: w, model: s.model, x: slices.Clone(s.x),
		spent: s.spent, rootBounds: s.rootBounds, rootY: s.rootY, rootX: s.rootX, history: s.history,
	}
	t.worker, t.records, t.candidates = index+1, slices.Clone(s.records), nil
	t.accounts, t.total = s.accounts, s.total
	t.path, t.marks, t.nodeBytes = []*node{s.path[0]}, []int{0}, s.nodeBytes
	bounds, rows := s.region.Intervals(), s.region.Rows
	w.search = t
	w.Coroutine = coroutine.Go(func() {
		defer func() { w.credit = -1 }()
		if t.region, t.err = region.New(w.Context(), t.model, bounds); t.err != nil {
			return
		}
		t.region.Rows = rows
		t.lp = dual.New(t.region.Relaxation(), t.pay)
		for t.pay(0) {
			if !t.step() {
				w.credit = 0
				t.err = w.Spend(1)
			}
		}
	})
	return w
}

// roomForWorkers asks, once, whether their LPs would fit with plenty left for the tree.
func (s *search) roomForWorkers() bool {
	if s.alone {
		return false
	}
	bytes := 4 * workerCount * s.bytesFor(0)
	err := s.run.Reserve(bytes)
	if s.alone = err != nil; !s.alone {
		s.run.Release(bytes)
	} else if !errors.Is(err, engine.ErrTooLarge) {
		s.finish(err)
	}
	return !s.alone
}

// exploreInParallel takes over from explore.
func (s *search) exploreInParallel() {
	s.confine()
	s.retreat(1)
	for len(s.stack) > 0 {
		s.shelve()
	}
	defer func() {
		for _, w := range s.workers {
			if err := w.Stop(); err != nil {
				s.err = err
			}
		}
	}()
	for len(s.workers) < workerCount && s.pay(50*int64(len(s.x))) {
		s.workers = append(s.workers, s.newWorker(len(s.workers)))
	}
	for s.err == nil {
		// Rounds grow, so that waiting for each other and sharing the records stay a small part.
		work := min(max(s.spent/128, s.largeWork/12), s.largeWork/2) + 300*int64(len(s.x))
		if !s.pay(workerCount * work) {
			return
		}
		s.deal(work)
		var left [workerCount]int64
		for k, w := range s.workers {
			left[k] = w.credit
		}
		s.err = fault.Balance(s.run.Workers(), left[:], func(k int, work int64) int64 { return s.workers[k].advance(work) })
		if s.collect(); s.err == nil && s.improved {
			s.takeInSolution()
		}
		s.review()
	}
}

// deal gives the workers their work for a round, and the best open nodes in turn.
func (s *search) deal(work int64) {
	// A node takes at least about this much, so no worker runs out early.
	const leastNodeWork = 15_000
	for k := 0; k < workerCount*int(1+work/leastNodeWork) && len(s.queue) > 0; k++ {
		s.workers[k%workerCount].search.queue.push(s.queue.pop())
	}
	for _, w := range s.workers {
		w.credit, w.best, w.search.depthFirst = min(w.credit, 0)+work, s.best, s.depthFirst
	}
}

// collect takes in what the workers have done, and finishes the search if no node is left.
func (s *search) collect() {
	open := false
	for _, w := range s.workers {
		t := w.search
		if w.found != nil && !s.run.Offer(w.found) {
			s.finish(fault.Internal("a worker's solution is not one of the model"))
		}
		for _, n := range t.queue {
			s.queue.push(n)
		}
		s.run.Stats().States += w.stats.States
		s.finished, s.nodeBytes, open = s.finished+t.finished, t.nodeBytes, open || t.current != nil || len(t.stack) > 0
		w.found, w.stats, t.queue, t.finished = nil, engine.Stats{}, t.queue[:0], 0
	}
	for _, w := range s.workers {
		if w.search.err != nil {
			s.finish(w.search.err)
		}
	}
	if !open && len(s.queue) == 0 {
		s.finish(nil)
	}
	s.shareRecords()
	s.pay(0)
}

// shareRecords adds up what the workers have learnt in the round, and gives it to all.
func (s *search) shareRecords() {
	share := func(of func(*history) *record) {
		common := of(&s.history)
		before := *common
		for _, w := range s.workers {
			common.addChange(&before, of(&w.search.history))
		}
		for _, w := range s.workers {
			*of(&w.search.history) = *common
		}
	}
	share(func(h *history) *record { return &h.overall })
	for l := range s.records {
		share(func(h *history) *record { return &h.records[l] })
	}
}

// lowestOpen returns the lowest proved level of an open node, the workers' included.
func (s *search) lowestOpen() float64 {
	lowest := math.Inf(1)
	if s.current != nil {
		lowest = s.current.proved
	}
	for _, open := range [][]*node{s.stack, s.queue} {
		for _, n := range open {
			lowest = min(lowest, n.proved)
		}
	}
	for _, w := range s.workers {
		lowest = min(lowest, w.search.lowestOpen())
	}
	return lowest
}
