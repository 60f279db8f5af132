package branch

import (
	"errors"
	"math/bits"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch/tree"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Reasons for which a round ends early without ending the engine.
var (
	errOverBudget = errors.New("the round has used up its work")
	errPartial    = errors.New("the heuristic round has left some points out")
	errNearGoal   = errors.New("a slightly higher cap would finish the proof")
	errImproved   = errors.New("a solution has shrunk the region since its basis was reduced")
)

// errFinished ends a round because another search has completed the proof.
var errFinished = errors.New("no better solution is left")

// unlimited is a budget that lasts for years.
const unlimited = 1 << 60

// host is what an engine keeps from round to round. As the tree.Host of its
// searches, it holds each round to a cap on the cost and a budget of work.
type host struct {
	run      engine.Run
	p        *engine.Program
	searcher *tree.Searcher

	// order lists the columns that are not fixed at 0: the basis, then by cost.
	// A round works on a prefix, and refers to a column by its position there.
	order   []int
	basics  []int        // for each leading position, its row of p.Inverse
	rates   exact.Matrix // for each of those, a prefix of its row of Inverse·A
	radius  exact.Int    // see proximity
	dearest exact.Int    // if there is a solution, an optimal one costs no more
	rays    rays
	// pseudoCosts is shared between siblings. It has an entry for the quotient of
	// each congruence, and then for each position that a round has reached.
	pseudoCosts *[]*tree.PseudoCost

	cap             exact.Int // the highest cost that the round covers
	spent, deadline int64     // the round is over budget once spent passes deadline
	allowance       int64     // the budget that the round was given
	setUpDone       bool      // from then on, all work counts against the round's budget
	scratch         int64     // bytes reserved until the end of the round
	model           *model    // under search
	nodesReported   int64

	// setbacksLeft, if positive, is how many more rejected points and exact LPs
	// end the current budget. The tree search rounds long rows to a word, and can
	// then run into either without end.
	setbacksLeft int

	// interlude, if set, is called whenever the search declares work.
	interlude func() error
}

func newHost(run engine.Run) (*host, error) {
	p := run.Program()
	n := int64(len(p.Cost))
	h := &host{run: run, p: p, deadline: unlimited, pseudoCosts: new([]*tree.PseudoCost)}
	h.searcher = tree.NewSearcher(h)
	h.searcher.Workers = max(run.Workers(), 1)
	if err := h.Spend(10_000 + n*int64(15*bits.Len64(uint64(n))+5*len(p.Target))); err != nil {
		return nil, err
	}
	if err := run.Reserve(64 * n); err != nil {
		return nil, err
	}
	basic := make([]bool, n)
	for i, j := range p.Basis {
		if basic[j] = true; !p.Upper[j].IsZero() {
			h.order, h.basics = append(h.order, j), append(h.basics, i)
		}
	}
	for j := range basic {
		if !basic[j] && !p.Upper[j].IsZero() {
			h.order = append(h.order, j)
		}
	}
	if err := p.SortByCost(run.Context(), h.order[len(h.basics):]); err != nil {
		return nil, err
	}
	h.rates = make(exact.Matrix, len(h.basics))
	h.radius = proximity(p)
	for _, j := range h.order {
		h.dearest = h.dearest.AddMul(p.Cost[j], h.largestValue(j))
	}
	return h, run.Context().Err()
}

// sibling returns a host for the same program whose rounds can run while one of
// h's is paused.
func (h *host) sibling() *host {
	other := &host{
		run: h.run, p: h.p, order: h.order, basics: h.basics, rates: make(exact.Matrix, len(h.basics)),
		radius: h.radius, dearest: h.dearest, pseudoCosts: h.pseudoCosts,
	}
	other.searcher = tree.NewSearcher(other)
	return other
}

// goal returns the cap that would finish the proof.
func (h *host) goal() exact.Int {
	if ceiling := h.Ceiling(); ceiling.Sign() >= 0 {
		return exact.Min(h.dearest, ceiling)
	}
	return h.dearest
}

// runRound runs a round of m on the leading count columns, and returns its work.
func (h *host) runRound(m method, limit exact.Int, count int, budget int64, heuristic bool) (int64, error) {
	start := h.spent
	h.cap, h.allowance, h.deadline, h.setUpDone = limit, budget, start+budget, false
	err := m.round(count, heuristic)
	h.release(0)
	return h.spent - start, err
}

// affordable returns how many leading columns cost at most limit.
func (h *host) affordable(limit exact.Int) int { return h.p.Affordable(h.order, limit) }

// Spend declares work, and ends a round that is over its budget.
func (h *host) Spend(work int64) error {
	h.run.Stats().States += h.searcher.Nodes - h.nodesReported
	h.nodesReported = h.searcher.Nodes
	if h.spent > h.deadline {
		return errOverBudget
	}
	h.spent += work
	if err := h.run.Spend(work); err != nil || h.interlude == nil {
		return err
	}
	return h.interlude()
}

// Reserve declares memory that stays in use until the engine ends.
func (h *host) Reserve(bytes int64) error { return h.run.Reserve(bytes) }

// Ceiling returns the run's ceiling.
func (h *host) Ceiling() exact.Int { return h.run.Ceiling() }

// Limit returns the highest cost that the round must cover.
func (h *host) Limit() exact.Int {
	if ceiling := h.run.Ceiling(); ceiling.Sign() >= 0 {
		return exact.Min(h.cap, ceiling)
	}
	return h.cap
}

// countSetback ends the current budget if setbacksLeft runs out.
func (h *host) countSetback() {
	if h.setbacksLeft == 1 {
		h.deadline = h.spent - 1
	}
	h.setbacksLeft = max(h.setbacksLeft-1, 0)
}

// offer passes on x, which need not be a solution, and ends the engine at once
// if that closes the gap. It never returns errOverBudget.
func (h *host) offer(x engine.Point) error {
	if !h.run.Offer(x) {
		h.countSetback()
	}
	return h.spendOnOffer(x)
}

// offerSolution is offer for a point that exact arithmetic has shown to be a solution.
func (h *host) offerSolution(x engine.Point) error {
	if !h.run.Offer(x) {
		return fault.Internal("an integral optimum of an exact LP is no solution")
	}
	return h.spendOnOffer(x)
}

func (h *host) spendOnOffer(x engine.Point) error {
	operations := int64(len(x) * (len(h.p.Target) + len(h.p.Congruences) + 2))
	work := 500 + operations*(14+2*operationWork(h.p.Det.BitLen()))
	h.spent += work
	return h.run.Spend(work)
}

// operationWork returns the work of a product and a sum of numbers of the given bit length.
func operationWork(length int) int64 {
	words := int64(length / 64)
	if words == 0 {
		return 6
	}
	return 60 + words*min(words, 100)/2
}

// declare spends the work of operations on numbers of the given bit length, and
// reserves the memory of so many such numbers until the end of the round. Set-up
// does not count against a round's budget, since it would be wasted if the search
// never began.
func (h *host) declare(operations, cells int64, length int) error {
	bytes := cells * exact.IntBytes
	if words := int64(length / 64); words > 0 {
		bytes += cells * (48 + 8*words)
	}
	work := int64(min(float64(operations)*float64(operationWork(length)), 1e15))
	if !h.setUpDone {
		h.deadline += work
	}
	if err := h.Spend(work); err != nil {
		return err
	}
	if err := h.run.Reserve(bytes); err != nil {
		return err
	}
	h.scratch += bytes
	return nil
}

// within runs a task on a budget of its own, and reports whether it finished.
func (h *host) within(budget int64, task func() error) (bool, error) {
	outer := h.deadline
	h.deadline = h.spent + min(budget, outer-h.spent)
	err := task()
	if h.deadline = outer; errors.Is(err, errOverBudget) && h.spent <= outer {
		return false, nil
	}
	return err == nil, err
}

// release gives back what declare has reserved since scratch had the value mark.
func (h *host) release(mark int64) {
	h.run.Release(h.scratch - mark)
	h.scratch = mark
}

// point returns the point that has the values x on the leading columns, moved
// along the ray until no free variable is negative. It may change x.
func (h *host) point(x exact.Vector) engine.Point {
	h.rays.repair(x)
	point := engine.PointOf(x)
	for i := range point {
		point[i].Column = h.order[point[i].Column]
	}
	return point
}
