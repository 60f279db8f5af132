// Package sweep is the engine for programs of one equation, which are knapsacks.
//
// It starts from the rounded LP vertex and offers the items to one list of partial
// solutions (package pareto), in order of cost for their weight, taking those that
// raise and those that lower the weight in turn. The later an item comes, the
// tighter the LP bound on the list, so the list mostly runs empty after a small
// core of the items.
package sweep

import (
	"container/heap"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/costcap"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// New returns the sweep engine.
func New() engine.Engine { return engine.Engine{Name: "sweep", Solve: solve} }

// search is the state of the engine.
type search struct {
	*knapsack
	run     engine.Run
	cap     costcap.Rising
	list    *pareto.List
	outlook pareto.Outlook
	queues  [2]queue // the items still to come that raise the weight, and that lower it
	offered totals   // of the round's pieces so far
}

func solve(run engine.Run) error {
	p := run.Program()
	k, err := newKnapsack(run)
	if err != nil {
		return err
	}
	s := &search{knapsack: k, run: run, cap: costcap.NewRising(costcap.CostsOf(p)), list: pareto.NewList(run, k.slack >= 0)}
	if s.slack >= 0 {
		// The empty choice is a solution, and one round under its cost settles the rest.
		if err := s.offerVertex(run); err != nil {
			return err
		}
		s.cap.Cost = run.Ceiling()
		return s.round()
	}
	var dearest exact.Int // if there is a solution, an optimal one costs no more
	for _, it := range s.items {
		if err := run.Spend(20); err != nil {
			return err
		}
		dearest = dearest.AddMul(p.Cost[it.column], exact.Of(s.limit(it, engine.NoBound())))
	}
	for {
		if err := s.round(); err != nil || !s.cap.Cost.Less(dearest) {
			return err
		}
		proved, more := s.cap.Raise(run.Ceiling(), s.list.Merged())
		if !more {
			return nil
		}
		run.Prove(proved)
	}
}

// round finds the best solution within the cap.
func (s *search) round() error {
	if err := s.list.Reset(s.capacity); err != nil {
		return err
	}
	s.offered = totals{}
	if err := s.fillQueues(); err != nil {
		return err
	}
	up, upLimit := s.basicMove(1, s.cap.Cost, &s.queues)
	down, downLimit := s.basicMove(-1, s.cap.Cost, &s.queues)
	s.outlook.Rates[down.Side()] = down.Change
	if err := s.take(up, upLimit); err != nil {
		return err
	}
	if err := s.take(down, downLimit); err != nil {
		return err
	}
	for turn, lookAheadAt := 1, 256; s.list.Len() > 0 && len(s.queues[0])+len(s.queues[1]) > 0; turn++ {
		q := &s.queues[turn%2]
		if len(*q) == 0 {
			continue
		}
		it := (*q)[0]
		heap.Pop(q)
		if err := s.take(it, s.limit(it, s.cap.Cost)); err != nil {
			return err
		}
		if err := s.yield(); err != nil {
			return err
		}
		if s.list.Len() >= lookAheadAt {
			lookAheadAt = 2 * s.list.Len()
			if err := s.lookAhead(); err != nil {
				return err
			}
		}
	}
	return nil
}

// yield leaves most of the time to the other engines while a long list has far more work
// ahead than behind it, as one that grows exponentially always has. A sweep that does
// reach its end is held up for only the first part of its work.
func (s *search) yield() error {
	const long, farMore, deterrent = 1 << 18, 8, 32
	length, left := int64(s.list.Len()), int64(len(s.queues[0])+len(s.queues[1]))
	if length < long || length*left < farMore*s.list.Merged() {
		return nil
	}
	return s.run.Spend(deterrent * length)
}

// fillQueues queues the items that the cap allows.
func (s *search) fillQueues() error {
	s.queues[0], s.queues[1] = s.queues[0][:0], s.queues[1][:0]
	s.cap.Lower(s.run.Ceiling())
	for _, it := range s.items {
		if err := s.run.Spend(20); err != nil {
			return err
		}
		if !s.cap.Cost.Less(s.program.Cost[it.column]) {
			s.queues[it.Side()] = append(s.queues[it.Side()], it)
		}
	}
	heap.Init(&s.queues[0])
	heap.Init(&s.queues[1])
	return nil
}

// take offers up to limit copies of an item that has left its queue.
//
// It stops at a piece that no state takes. A solution with that many copies or more
// is then hopeless, or dominated by one with fewer copies.
func (s *search) take(it item, limit int64) error {
	if !s.offered.add(it, limit) {
		return engine.ErrStepAside
	}
	s.outlook.Rates[it.Side()] = it.Change
	left := limit
	for count := range partial.Pieces(limit) {
		if left -= count; left == 0 {
			s.nextRate(it.Side())
		}
		s.readCeiling()
		if err := s.list.Add(s.outlook, it.piece(count)); err != nil {
			return err
		}
		if left > 0 && !s.list.Changed() {
			break
		}
		if err := s.complete(item{}); err != nil {
			return err
		}
	}
	s.nextRate(it.Side())
	return s.run.Spend(200)
}

// nextRate finds the best item of a sign that the cap still allows.
func (s *search) nextRate(side int) {
	q := &s.queues[side]
	for dropped := 0; len(*q) > 0 && s.cap.Cost.Less(s.program.Cost[(*q)[0].column]); dropped++ {
		if heap.Pop(q); dropped > len(*q)/32 {
			q.keep(s.program, s.cap.Cost)
		}
	}
	switch {
	case len(*q) > 0:
		s.outlook.Rates[side] = (*q)[0].Change
	case side == 0 && s.slack >= 0:
		s.outlook.Rates[side] = pareto.Change{Weight: 1}
	default:
		s.outlook.Rates[side] = pareto.Change{} // no weight of this sign is left
	}
}

func (s *search) readCeiling() {
	s.cap.Lower(s.run.Ceiling())
	s.outlook.Goal = s.goal(s.cap.Cost)
}

// lookAhead tries each queued item on the list. That examines as many solutions
// as a far longer list would hold, and often finds one that meets a known bound.
func (s *search) lookAhead() error {
	for _, q := range s.queues {
		for _, it := range q {
			if err := s.run.Spend(100); err != nil {
				return err
			}
			if err := s.complete(it); err != nil {
				return err
			}
		}
	}
	return nil
}

// complete offers the best solution that is a state and one more item, which may
// be the zero item.
func (s *search) complete(extra item) error {
	best, found := s.list.Best(extra.Weight)
	if !found || best.Value+extra.Value > s.outlook.Goal {
		return nil
	}
	err := s.offer(best, extra)
	s.readCeiling()
	return err
}

func (s *search) offer(part pareto.State, extra item) error {
	x := engine.Point{{Column: s.basic.column, Value: s.base}, {Column: extra.column, Value: exact.Of(extra.direction)}}
	if s.slack >= 0 {
		x = append(x, engine.Term{Column: s.slack, Value: exact.Of(-part.Excess - extra.Weight)})
	}
	return offerSolution(s.run, s.list.AppendTaken(x, part))
}
