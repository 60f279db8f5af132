// Package pareto is the dynamic program for one knapsack row: choose pieces of
// least total value whose weights sum to a capacity, or to at most that.
//
// It keeps one list of choices in order of weight, and adds a piece by merging the
// list with a shifted copy of itself. A choice is dropped if another dominates it,
// or if the LP bound shows that the pieces to come cannot take it to the goal
// (Pisinger's minimal algorithms for the 0/1 and the multiple-choice knapsack).
package pareto

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// MaxSum bounds the size of the capacity, of the weights of all the pieces that
// one choice can take, and of their values, so that a state, a piece and a goal
// can be added in a word.
const MaxSum = 1 << 60

// Change is what a piece adds to a choice.
type Change struct{ Weight, Value int64 }

// Side is 0 for a change that raises the weight, and 1 for one that lowers it.
func (c Change) Side() int { return int(uint64(c.Weight) >> 63) }

// Cheaper reports whether c has less value than d for the size of its weight.
func (c Change) Cheaper(d Change) bool {
	return exact.ProductExceeds(d.Value, max(c.Weight, -c.Weight), c.Value, max(d.Weight, -d.Weight))
}

// Piece is a Change with the term that stands for it in a solution.
type Piece struct {
	Change
	Term engine.Term
	// Room, if positive, is the capacity that a state must leave free when it takes the
	// piece. It is at most MaxSum. A state that leaves less may still dominate others.
	Room int64
}

// State is a choice of pieces.
type State struct {
	Excess int64 // the pieces' weight less the capacity; at most 2·MaxSum in size
	Value  int64
	trace  partial.Trace
}

// List holds the states in order of excess, each excess once. For an inequality
// their values fall strictly, because a state dominates any that has no less
// excess and no less value.
type List struct {
	run        engine.Budget
	inequality bool
	history    partial.History

	pool                  *partial.Pool[State]
	states, spare, before partial.List[State] // the last two are empty between calls
	merged                int64
	merge                 merge // the last one
}

// NewList returns a List that needs a Reset. With inequality set, the weights may
// sum to less than the capacity.
func NewList(run engine.Budget, inequality bool) *List {
	return &List{run: run, inequality: inequality, pool: partial.NewPool[State](run)}
}

// Reset leaves only the empty choice.
func (l *List) Reset(capacity int64) error {
	l.history.Reset(l.run)
	l.merged = 0
	return l.pool.Reset(&l.states, State{Excess: -capacity})
}

// Len returns the number of states.
func (l *List) Len() int { return l.states.Len() }

// At returns the state with the given place in the order.
func (l *List) At(i int) State { return *l.states.At(i) }

// Sums returns the weight and the value of each state, given the list's capacity. It
// reserves their memory.
func (l *List) Sums(capacity int64) ([]Change, error) {
	sums, err := partial.Grow[Change](l.run, nil, l.Len())
	if err != nil {
		return nil, err
	}
	sums = sums[:l.Len()]
	return sums, l.pool.Run(partial.Job[State]{A: l.states.All(), Price: 4, Do: func(s *partial.Stretch[State]) {
		for s.A.Len() > 0 {
			to := sums[s.A.Place():]
			for i, state := range s.A.Next() {
				to[i] = Change{state.Excess + capacity, state.Value}
			}
		}
	}})
}

// Filter drops states from a stretch of the list. It is shown them in order, some at a
// time, moves those that stay to the front, and returns these.
type Filter func([]State) []State

// Keep runs a new filter over each stretch of the list, perhaps on several workers.
// The price is the work for one state.
func (l *List) Keep(price int64, newFilter func() Filter) error {
	return l.rewrite(price, func(s *partial.Stretch[State]) {
		for filter := newFilter(); s.A.Len() > 0; {
			s.Out.Write(filter(s.A.Next()))
		}
	})
}

func (l *List) rewrite(price int64, do func(*partial.Stretch[State])) error {
	err := l.pool.Run(partial.Job[State]{A: l.states.All(), To: &l.spare, Consume: true, Price: price, Do: do})
	l.states, l.spare = l.spare, l.states
	return err
}

// Coarsen replaces runs of an inequality's states that span less than grain, each by
// one state that dominates them all. From then on the states are bounds, not choices.
// A grain that spans the list leaves one state for each stretch.
func (l *List) Coarsen(grain int64) error {
	if grain <= 1 {
		return nil
	}
	return l.rewrite(3, func(s *partial.Stretch[State]) {
		open := s.A.Peek()[0]
		for s.A.Len() > 0 {
			states := s.A.Next()
			kept := states[:0]
			for _, next := range states {
				if next.Excess-open.Excess < grain {
					open.Value = next.Value
				} else {
					kept, open = append(kept, open), next
				}
			}
			s.Out.Write(kept)
		}
		s.Out.Write([]State{open})
	})
}

// Changed reports whether any state took the last piece when it was added.
func (l *List) Changed() bool { return l.merge.taken.Load() }

// Merged returns the number of states that have been offered a piece since Reset.
func (l *List) Merged() int64 { return l.merged }

// Best returns the state of least value that is a solution once the given weight
// is added to it, if there is one.
func (l *List) Best(weight int64) (State, bool) {
	i := firstAbove(&l.states, -weight) - 1
	if i < 0 {
		return State{}, false
	}
	best := l.At(i)
	return best, l.inequality || best.Excess+weight == 0
}

// firstAbove returns the place of the first state with more than the given excess.
func firstAbove(states *partial.List[State], excess int64) int {
	return states.Search(func(s *State) bool { return s.Excess > excess })
}

// AppendTaken appends to x the terms of a state that is in the list now.
func (l *List) AppendTaken(x engine.Point, s State) engine.Point {
	return l.history.AppendTaken(x, s.trace)
}

// Add lets each state take at most one of the pieces. The outlook describes what
// comes after all of them. Add steps aside if a rate of it does not fit in a word.
func (l *List) Add(outlook Outlook, pieces ...Piece) error {
	if l.merge.taken.Store(false); l.Len() == 0 {
		return nil
	}
	// Each piece is added to the list as it was before them all.
	source := &l.states
	for _, piece := range pieces {
		bit, err := l.pool.Record(&l.history, piece.Term, func(s *State) *partial.Trace { return &s.trace }, &l.states, &l.before)
		if err != nil {
			return err
		}
		if err := l.mergeFrom(source, outlook, piece, bit); err != nil {
			return err
		}
		if source == &l.states {
			source, l.before, l.states = &l.before, l.states, l.before
		}
		l.pool.Empty(&l.states)
		l.states, l.spare = l.spare, l.states
	}
	l.pool.Empty(&l.before)
	return nil
}
