// Package schedule runs several engines on one model, in turns of counted
// work, so that the answer depends on neither the clock nor the workers.
//
// A round gives every engine a budget in proportion to its share, and budgets
// grow geometrically. In the first round, which ends most solves, the engines
// run one after another and see each other's results at once. In later rounds
// they start from the same knowledge, may run in parallel, and are merged in a
// fixed order.
package schedule

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Entry is an engine with its share of the work, from 1 to FullShare.
type Entry struct {
	Engine engine.Sparse
	Share  int64
	// Delay is work that the engine is charged in advance, so that short solves never start it.
	Delay int64
	// Steady keeps measured progress from raising the share.
	Steady bool
	// Eager has the engine run to its end before the rounds, whatever it spends.
	Eager bool
	// Successors, if set, is called once the engine has stepped aside, and lists
	// the engines that carry on. The memory that it holds then stays taken for them.
	Successors func() []Entry
}

// FullShare is the share of an engine that gets the whole budget of a round.
const FullShare = 32

// Budgets of a round, in units of work.
const (
	leastBudget   = 1 << 18 // waking a thread costs a small part of this
	steadyBudget  = 1 << 23 // past it budgets grow slowly, so that the last round wastes little
	largestBudget = 1 << 25 // bounds the delay of shared results and of reports
	columnBudget  = 1 << 8  // lets an engine look at every column in its first turn
)

// Config says what to run and within which limits.
type Config struct {
	// Entries lists the engines. Earlier ones get the first turns.
	Entries     []Entry
	MemoryLimit int64
	Workers     int
	// Observe, if set, is called between rounds.
	Observe func(State)
	// Start, if set, is the first incumbent.
	Start *engine.Solution
	// Enough, if set, is asked after each turn whether to end without a verdict.
	Enough func(State) bool
}

// State is what is known about a model.
type State struct {
	Best   *engine.Solution // nil if no solution is known
	Bound  *exact.Frac      // no solution has a lower objective; nil if none is proved
	Ray    model.Point      // if set, any solution proves the model unbounded
	Winner string           // the engine that reached the verdict
	Stats  engine.Stats
	// Early says that Enough ended the solve, after a turn of the Winner.
	Early bool
	// HandedOver says that an engine has made way for its Successors.
	HandedOver bool
}

type scheduler struct {
	Config
	ctx        context.Context
	model      *model.Model
	step       exact.Int // the model's ObjectiveStep
	known      knowledge
	lanes      []*lane // all of them, for their counters
	live       []*lane
	opening    []*lane // those whose turn in the first round has yet to be merged
	memory     pool
	collector  collector
	winner     string
	early      bool
	handedOver bool
	// finished is the least rank of a lane that has ended the solve in this
	// round. Lanes after it stop early, since their results will not be merged.
	finished atomic.Int32
	// failure is the last reason for which an engine was too large, and fatal any
	// error that ends the solve at once.
	failure, fatal error
}

// Solve runs the engines until one reaches a verdict. After an error the state has
// no Winner. The error is the context's, an internal one, or the last engine's.
func Solve(ctx context.Context, m *model.Model, config Config) (State, error) {
	s := &scheduler{
		Config: config, ctx: ctx, model: m, step: m.ObjectiveStep(), failure: engine.ErrStepAside,
		memory: pool{limit: config.MemoryLimit}, collector: collector{limit: config.MemoryLimit},
	}
	s.finished.Store(math.MaxInt32)
	s.known.best = config.Start
	s.admit(config.Entries)
	if !s.over() {
		s.fatal = s.run()
	}
	if s.fatal != nil {
		s.winner, s.early = "", false
	}
	return s.state(), s.fatal
}

func (s *scheduler) over() bool { return s.winner != "" || s.fatal != nil }

// admit gives each entry a lane, after all that there are.
func (s *scheduler) admit(entries []Entry) {
	s.lanes, s.live = slices.Grow(s.lanes, len(entries)), slices.Grow(s.live, len(entries))
	for _, entry := range entries {
		if s.over() {
			return
		}
		l := &lane{Entry: entry, rank: int32(len(s.lanes)), scheduler: s, share: entry.Share, credit: -entry.Delay}
		if s.lanes = append(s.lanes, l); entry.Eager {
			l.prepare(s.memory.free(s.live))
			l.runEagerly()
			s.merge(l)
		} else {
			s.live = append(s.live, l)
		}
	}
}

// rounds runs rounds until the solve is over, and leaves no coroutine behind.
func (s *scheduler) rounds() (err error) {
	defer func() {
		// A bug counts even in an engine whose results are not needed.
		for _, l := range s.lanes {
			if l.close(); errors.Is(l.err, fault.ErrInternal) {
				err = l.err
			}
		}
	}()
	if s.Observe != nil {
		s.Observe(s.state())
	}
	for ; len(s.opening) > 0 && !s.over(); s.opening = s.opening[1:] {
		l := s.opening[0]
		if l.coroutine == nil { // otherwise it has had its turn on the caller's goroutine
			l.prepare(s.memory.free(s.lanes))
			l.advance(l.credit)
		}
		s.merge(l)
	}
	for spent := s.firstBudget(); !s.over(); {
		if s.live = slices.DeleteFunc(s.live, func(l *lane) bool { return l.ended }); len(s.live) == 0 {
			return s.failure
		}
		if s.Observe != nil {
			s.Observe(s.state())
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if spent >= steadyBudget {
			s.collector.makeRoom(0)
			s.reweigh()
		}
		budget := min(max(min(spent/4, steadyBudget), spent/16, leastBudget), largestBudget)
		s.round(budget)
		spent += budget
	}
	return s.fatal
}

func (s *scheduler) firstBudget() int64 { return leastBudget + columnBudget*int64(len(s.model.Cost)) }

// round runs one of the rounds after the first.
func (s *scheduler) round(budget int64) {
	s.memory.serve(s.live)
	ready := s.fund(budget)
	headroom := s.memory.free(s.lanes) / int64(len(ready))
	left := make([]int64, len(ready))
	for i, l := range ready {
		l.prepare(headroom)
		left[i] = l.credit
	}
	s.fatal = fault.Balance(s.Workers, left, func(i int, work int64) int64 { return ready[i].advance(work) })
	for _, l := range ready {
		if s.merge(l) {
			break
		}
	}
}

// fund pays budgets to the lanes that do not wait for memory, as many rounds'
// worth as it takes for one to be out of debt, and returns those that are.
func (s *scheduler) fund(budget int64) []*lane {
	ready, rounds := make([]*lane, 0, len(s.live)), int64(maxDebt)
	for _, l := range s.live {
		if l.request == 0 {
			rounds = min(rounds, max(-l.credit, 0)/l.income(budget)+1)
		}
	}
	for _, l := range s.live {
		if l.request == 0 {
			if l.credit += rounds * l.income(budget); l.credit > 0 {
				ready = append(ready, l)
			}
		}
	}
	return ready
}

// merge takes in the results of a lane's turn, and reports whether the solve is over.
func (s *scheduler) merge(l *lane) bool {
	s.known.absorb(l.known)
	l.reported = l.stats
	l.record(l.stats.Work)
	switch {
	case errors.Is(l.err, fault.ErrInternal):
		s.fatal = l.err
	case l.ended && l.err == nil, s.known.closed:
		s.winner = l.Engine.Name
	case s.Enough != nil && s.Enough(s.state()):
		s.winner, s.early = l.Engine.Name, true
	case !l.ended:
	case s.ctx.Err() != nil:
		s.fatal = s.ctx.Err()
	case errors.Is(l.err, engine.ErrStepAside) && l.Successors != nil:
		s.memory.taken, l.held = s.memory.taken+l.held, 0
		s.handedOver = true
		s.admit(l.Successors())
	case errors.Is(l.err, engine.ErrTooLarge):
		s.failure = l.err
	case !errors.Is(l.err, engine.ErrStepAside):
		s.fatal = fault.Internal("engine " + l.Engine.Name + ": " + l.err.Error())
	}
	if l.ended {
		l.Release(l.held)
	}
	return s.over()
}

func (s *scheduler) state() State {
	state := State{Best: s.known.best, Bound: s.known.bound, Ray: s.known.ray, Winner: s.winner, Early: s.early, HandedOver: s.handedOver}
	switch {
	case s.early:
	case state.Ray != nil, state.Best == nil && s.winner != "":
		state.Bound = nil
	case s.winner != "", s.known.closed:
		state.Bound = &state.Best.Objective
	}
	for _, l := range s.lanes {
		state.Stats.States += l.reported.States
		state.Stats.Work += l.reported.Work
		state.Stats.Pairs += l.reported.Pairs
		state.Stats.Rows = max(state.Stats.Rows, l.reported.Rows)
		state.Stats.DetB = exact.Max(state.Stats.DetB, l.reported.DetB)
		state.Stats.Kernel = max(state.Stats.Kernel, l.reported.Kernel)
	}
	return state
}
