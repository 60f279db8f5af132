package branch

import (
	"cmp"
	"errors"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/costcap"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// method is a way to branch.
type method interface {
	// round offers solutions on the leading count columns until none within the
	// host's limit is left. A heuristic round is after points and not a proof: it
	// may leave some out, and then ends with errPartial.
	round(count int, heuristic bool) error
}

// strategy is a method with the rates at which it takes on columns and work.
type strategy struct {
	newMethod func(*host) method
	columns   int     // non-basic columns in the first round, at most
	widen     float64 // the factor by which a round may add to them
	budget    int64   // the work allowed to the first rounds
	primal    bool    // whether a primalSearch runs beside the rounds
}

// rounds raises the cap on the cost until it reaches the ceiling. A round that
// takes far longer than expected is given up for a lower cap and twice the
// budget. That affects speed only: nothing but a finished round proves a bound.
type rounds struct {
	*host
	strategy
	method method
	caps   costcap.Schedule

	plannedFor exact.Int // the goal for which the round's cap was chosen
	youngUntil int64     // up to this much work, the round is cheap to give up
	lastWork   int64     // of the last finished round
}

// overrun is how many times its intended work a round may take.
const overrun = 6

func newRounds(h *host, s strategy) *rounds {
	r := &rounds{host: h, strategy: s, method: s.newMethod(h), caps: costcap.NewSchedule(costcap.CostsOf(h.p))}
	r.columns += len(h.basics)
	if s.primal {
		primal := newPrimalSearch(r)
		h.interlude = func() error { return cmp.Or(primal.catchUp(), r.checkGoal()) }
	}
	return r
}

// finish runs rounds until the proof is complete.
func (r *rounds) finish() error {
	for !r.goal().Less(r.caps.Proved) {
		if err := r.advance(); errors.Is(err, errFinished) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// advance runs one round.
func (r *rounds) advance() error {
	r.plannedFor, r.youngUntil = r.goal(), r.spent+2*r.lastWork
	limit, lowest := r.caps.Next(r.goal()), r.caps.Lowest(r.goal())
	if r.columns < len(r.order) {
		belowNextColumn := r.caps.Attainable(r.p.Cost[r.order[r.columns]].Sub(exact.One()))
		limit = exact.Max(exact.Min(limit, belowNextColumn), lowest)
	}
	count := r.affordable(limit)
	if count > r.columns {
		// Too many columns tie, but any few of them may hold a solution.
		_, err := r.runRound(r.method, limit, r.columns, r.budget, true)
		r.columns, r.budget = 2*r.columns, min(2*r.budget, unlimited)
		return fatal(err)
	}
	budget := r.budget
	if limit.Equal(lowest) {
		budget = unlimited // there is no lower cap to fall back on
	}
	work, err := r.runRound(r.method, limit, count, budget, false)
	switch {
	case err == nil:
		r.caps.Finish(limit, work)
		r.lastWork = work
		r.run.Prove(r.caps.Proved)
		r.budget = max(r.budget, int64(min(costcap.Growth*overrun*float64(work), unlimited)))
		r.columns = max(r.columns, int(r.widen*float64(count)))
		return nil
	case errors.Is(err, errNearGoal):
		return nil
	case errors.Is(err, errOverBudget):
		r.budget = min(2*r.budget, unlimited)
	}
	r.caps.Abandon(r.Limit())
	return fatal(err)
}

// checkGoal ends a young round once a better solution has brought the goal just above
// its cap. The last round would otherwise repeat nearly all of it.
func (r *rounds) checkGoal() error {
	goal := r.goal()
	if r.spent > r.youngUntil || goal.Equal(r.plannedFor) {
		return nil
	}
	if r.plannedFor = goal; r.cap.Less(goal) && !r.caps.Next(goal).Less(r.caps.Attainable(goal)) && r.affordable(goal) <= r.columns {
		return errNearGoal
	}
	return nil
}

// fatal returns err unless it ends only a round.
func fatal(err error) error {
	if errors.Is(err, errOverBudget) || errors.Is(err, errPartial) || errors.Is(err, errImproved) || errors.Is(err, errNearGoal) {
		return nil
	}
	return err
}
