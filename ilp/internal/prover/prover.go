// Package prover writes VIPR certificates. It knows nothing of how a verdict was found:
// it searches the model as written once more, and shows that no solution beats the
// claimed bound. Every step of that search is a rule of VIPR.
//
// The search works in frames, whose variables are integer forms of the user's variables.
// A frame's rows only define further forms, so any multiples of them add up to an
// identity among the variables. The known bounds of the variables in an identity then give
// a contradiction, or a bound on one of them. Floats choose the multiples, and integers
// evaluate them, so a bad choice only fails to prove anything.
package prover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/coroutine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Verdict is what is to be proved: that X is a solution and none beats Bound or, unless
// the model is Feasible, that there is none.
type Verdict struct {
	Model    *proof.Model
	Feasible bool
	X        []*big.Rat
	Bound    *big.Rat
}

// strategy is a way to search.
type strategy struct {
	cuts    bool // add cutting planes before the first split
	lattice bool // split on the coordinates of a reduced basis
}

// search is one run of a strategy. It is deterministic, so a second run takes the same steps.
type search struct {
	strategy
	sheet
	ctx   context.Context
	err   error // ends the search; what is derived after it means nothing
	pause func() bool
	work  int64 // in units of about a nanosecond
	due   int64 // the work at which to look up next
	spare int64 // bytes

	presolved bool // it has passed the part that all strategies have in common
	levels    int  // of splits, in all frames
	pending   []pendingSplit
	// objectiveScale is the frames' objective over the user's, where that has the goal.
	objectiveScale exact.Frac
}

// errLost ends the searches that are left once one has succeeded.
var errLost = errors.New("another strategy has finished")

// Write writes a certificate of v to w. VIPR wants the number of derivations before the
// first, so the strategies take turns without writing, and the first to finish runs again.
// Nothing is written until then.
//
// The error is the context's or the writer's, or wraps engine.ErrTooLarge, or wraps
// fault.ErrInternal if the search contradicts the verdict.
func Write(ctx context.Context, w io.Writer, v Verdict, memoryLimit int64, workers int) error {
	return write(ctx, w, v, memoryLimit, workers, []strategy{{}, {cuts: true}, {lattice: true}})
}

func write(ctx context.Context, w io.Writer, v Verdict, memoryLimit int64, workers int, strategies []strategy) error {
	return fault.Catch(func() error {
		problem, err := newProblem(ctx, v)
		if err != nil {
			return err
		}
		// Memory in proportion to the input does not count.
		spare := memoryLimit/int64(len(strategies)) + 2000*problem.size
		rehearsal, err := race(ctx, problem, strategies, spare, workers)
		if err != nil {
			return err
		}
		s := &search{strategy: rehearsal.strategy, ctx: ctx, spare: spare, pause: func() bool { return true }}
		s.sheet = sheet{out: w, lastUse: rehearsal.lastUse}
		problem.writeHead(s, len(s.lastUse))
		if s.prove(problem); s.err == nil && int(s.lines) != len(s.lastUse) {
			return fault.Internal("the proof search did not repeat itself")
		}
		s.flush()
		return s.err
	})
}

// entrant is a rehearsal that can be paused.
type entrant struct {
	*search
	turns *coroutine.Coroutine
	done  bool
}

// race returns the search that finishes first, in rounds of counted work. It is the same
// for any number of workers.
func race(ctx context.Context, p *problem, strategies []strategy, spare int64, workers int) (*search, error) {
	var entrants []*entrant
	for _, strategy := range strategies {
		e := &entrant{search: &search{strategy: strategy, ctx: ctx, spare: spare}}
		e.turns = coroutine.Go(func() {
			e.prove(p)
			e.done = true
		})
		e.pause, entrants = e.turns.Pause, append(entrants, e)
		defer func() { _ = e.turns.Stop() }() // The outcome of a search that has lost does not matter.
	}
	var failure error
	for len(entrants) > 0 {
		// The others wait until the first has shown that they are needed.
		running := entrants
		if !entrants[0].presolved {
			running = entrants[:1]
		}
		due := slices.MinFunc(running, func(a, b *entrant) int { return cmp.Compare(a.due, b.due) }).due
		faults, busy := make([]error, len(running)), min(workers, len(running))
		var next atomic.Int64
		err := fault.Parallel(busy, func(int) {
			for k := next.Add(1) - 1; k < int64(len(running)); k = next.Add(1) - 1 {
				if running[k].work <= due+due/16 {
					faults[k] = running[k].turns.Resume()
				}
			}
		})
		if err = errors.Join(err, errors.Join(faults...)); err != nil {
			return nil, err
		}
		for _, e := range running {
			if errors.Is(e.err, engine.ErrTooLarge) {
				failure = e.err
			} else if e.done && !errors.Is(e.err, engine.ErrStepAside) {
				return e.search, e.err
			}
		}
		entrants = slices.DeleteFunc(entrants, func(e *entrant) bool { return e.done })
	}
	return nil, failure
}

// spend counts work, and reports whether the search may go on.
func (s *search) spend(work int64) bool {
	const shortestTurn, longestTurn = 200_000, 20_000_000
	if s.work += work; s.work >= s.due && s.err == nil {
		if s.due = s.work + min(max(s.work/16, shortestTurn), longestTurn); !s.pause() {
			s.err = errLost
		} else {
			s.err = s.ctx.Err()
		}
	}
	return s.err == nil
}

// hold accounts for memory that is kept, or released if bytes is negative.
func (s *search) hold(bytes int64) {
	if s.spare -= bytes; s.spare < 0 {
		s.fail(fmt.Errorf("%w: the search for a proof has reached the memory limit", engine.ErrTooLarge))
	}
}

func (s *search) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}
