package meet

import (
	"cmp"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// state is a choice of pieces on one side. The second side's labels count
// down from the target's, so that the halves of a solution have equal labels.
type state struct {
	label uint64
	sum   uint64 // of the pieces' columns; see packing
	cost  int64
	trace partial.Trace
}

// side is a list in order of label, then of sum.
type side struct {
	partial.List[state]
	history partial.History
}

// reset leaves a side with only the given state.
func (m *search) reset(s *side, empty state) error {
	s.history.Reset(m.run)
	return m.pool.Reset(&s.List, empty)
}

// piece is what some copies of a column add to a state. Costs are at most
// 2⁶¹ and labels less than the modulus, so nothing overflows.
type piece struct {
	shiftBy
	label, modulus uint64
	cost           int64
}

// extend adds to a side its states with one more piece.
func (m *search) extend(s *side, term engine.Term, p piece) error {
	bit, err := m.pool.Record(&s.history, term, func(a *state) *partial.Trace { return &a.trace }, &s.List)
	if err != nil {
		return err
	}
	m.cap.Lower(m.run.Ceiling())
	m.run.review()
	t := &taking{piece: p, bit: bit, budget: m.cap.Cost.Rsh(m.shift).Clamp(0, 1<<61) - p.cost}
	// Adding to the labels rotates the list: those that wrap round come first.
	wrap := s.Search(func(a *state) bool { return a.label+p.label >= p.modulus })
	job := partial.Job[state]{To: &m.added, Price: 3, Do: t.take}
	for _, job.A = range [...]partial.Span[state]{s.Span(wrap, s.Len()), s.Span(0, wrap)} {
		if err := m.pool.Run(job); err != nil {
			return err
		}
	}
	m.capped = m.capped || t.capped.Load()
	m.work += int64(s.Len() + m.added.Len())
	m.run.Stats().States += int64(m.added.Len())
	if m.added.Len() == 0 {
		return nil
	}
	err = m.pool.Run(partial.Job[state]{
		A: s.All(), B: m.added.All(), To: &m.spare, Consume: true, Price: int64(5 + 100*min(m.shift, 1)),
		Compare: func(a, b *state) int { return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(a.sum, b.sum)) },
		Do:      func(stretch *partial.Stretch[state]) { m.absorb(s, stretch) },
	})
	s.List, m.spare = m.spare, s.List
	return err
}

// taking adds a piece to the states that stay within the ranges and the cap.
type taking struct {
	piece
	bit    partial.Trace
	budget int64       // the highest cost of such a state
	capped atomic.Bool // some other was within the ranges
}

// take handles a stretch in which all labels wrap round, or none.
func (t *taking) take(s *partial.Stretch[state]) {
	p, bit, budget, capped := t.piece, t.bit, t.budget, false
	if s.A.Peek()[0].label+p.label >= p.modulus {
		p.label -= p.modulus
	}
	for s.A.Len() > 0 {
		some, room, count := s.A.Peek(), s.Out.Room(), 0
		read := 0
		for ; read < len(some) && count < len(room); read++ {
			switch a := &some[read]; {
			case !p.admits(a.sum):
			case a.cost > budget:
				capped = true
			default:
				room[count] = state{a.label + p.label, a.sum + p.delta, a.cost + p.cost, a.trace | bit}
				count++
			}
		}
		s.A.Skip(read)
		s.Out.Commit(count)
	}
	if capped {
		t.capped.Store(true)
	}
}

// cheaper compares two states of a side. Each piece's cost was rounded down by
// less than 1, so only close costs need the exact sums.
func (m *search) cheaper(s *side, a, b *state) bool {
	if m.shift == 0 || max(a.cost-b.cost, b.cost-a.cost) > int64(s.history.Len()) {
		return a.cost < b.cost
	}
	cost := func(t partial.Trace) exact.Int { return s.history.AppendTaken(nil, t).Dot(m.program.Cost) }
	return cost(a.trace).Less(cost(b.trace))
}

// absorb merges a stretch of a side's list and of the added states.
func (m *search) absorb(s *side, both *partial.Stretch[state]) {
	for both.A.Len() > 0 && both.B.Len() > 0 {
		i, j, written := m.merge(s, both.Out.Room(), both.A.Peek(), both.B.Peek())
		both.A.Skip(i)
		both.B.Skip(j)
		both.Out.Commit(written)
	}
	for both.A.Len()+both.B.Len() > 0 {
		both.Out.Write(both.A.Next())
		both.Out.Write(both.B.Next())
	}
}

// merge fills to from a and b until one of the three ends, and returns how far it
// got in each. Of two states with equal sums in every row, only the cheaper stays.
func (m *search) merge(s *side, to, a, b []state) (i, j, written int) {
	for ; written < len(to) && i < len(a) && j < len(b); written++ {
		pair := [2]*state{&a[i], &b[j]}
		// Labels are below 2⁶², so the top bit of their difference compares them,
		// without a branch that no processor could predict.
		second := int((pair[1].label - pair[0].label) >> 63)
		if pair[0].label == pair[1].label {
			if m.packing.whole && pair[0].sum == pair[1].sum {
				if to[written] = *pair[0]; m.cheaper(s, pair[1], pair[0]) {
					to[written] = *pair[1]
				}
				i, j = i+1, j+1
				continue
			}
			if pair[1].sum < pair[0].sum {
				second = 1
			}
		}
		to[written] = *pair[second&1]
		i, j = i+1-second, j+second
	}
	return i, j, written
}
