package dp

import (
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

var errNoWitness = fault.Internal("a table entry has no witness")

// multiset counts states, and keeps them in the order of their first appearance.
type multiset struct {
	states []state
	count  map[state]exact.Int
}

func (m *multiset) add(s state, count exact.Int) {
	if m.count == nil {
		m.count = map[state]exact.Int{}
	}
	if _, known := m.count[s]; !known {
		m.states = append(m.states, s)
	}
	m.count[s] = m.count[s].Add(count)
}

// readBack returns a solution for the goal. Level by level it replaces each state
// by the halves of a witness. It counts equal states, so each distinct one is split
// once however often it occurs.
func readBack[T any](p *plan, alg algebra[T], tables []T, lastRound *step) (exact.Vector, error) {
	var level multiset
	level.add(p.goal, exact.One())
	for j := range len(tables) - 1 {
		var below multiset
		s := splitter[T]{p, alg, tables[j], tables[j+1], p.levelStep(j)}
		for _, sum := range level.states {
			a, b, err := s.split(sum, below.states)
			if err != nil {
				return nil, err
			}
			below.add(a, level.count[sum])
			below.add(b, level.count[sum])
		}
		level = below
	}
	base := tables[len(tables)-1]
	return splitter[T]{p, alg, base, base, lastRound}.splitBase(level)
}

// splitter finds the witnesses of the entries that one step made.
type splitter[T any] struct {
	*plan
	alg      algebra[T]
	dst, src T
	st       *step
}

// stamp returns the round that last improved a state of the base.
func (s splitter[T]) stamp(v state) uint16 { return s.st.stamps[s.stateNumber(s.st.to, v)] }

// isOlder reports whether part may serve as a witness for sum. In the base it must
// have reached its value in an earlier round, or cycles of cost 0 would not end.
func (s splitter[T]) isOlder(part, sum state) bool {
	return s.st.round == 0 || s.stamp(part) < s.stamp(sum)
}

// splitBase splits states of the base until only columns are left, and returns how
// often each occurs. Parts are older than their sum, so it takes the latest round
// first. Round 0 holds only the state 0.
func (s splitter[T]) splitBase(level multiset) (exact.Vector, error) {
	rounds := make([]multiset, s.st.round)
	add := func(v state, count exact.Int) { rounds[s.stamp(v)].add(v, count) }
	for _, v := range level.states {
		add(v, level.count[v])
	}
	x := make(exact.Vector, len(s.columnOffsets))
	for round := len(rounds) - 1; round > 0; round-- {
		for _, sum := range rounds[round].states {
			if err := s.Spend(10 * int64(len(x))); err != nil {
				return nil, err
			}
			count := rounds[round].count[sum]
			if j, rest := s.lastColumn(sum); j >= 0 {
				x[j] = x[j].Add(count)
				add(rest, count)
				continue
			}
			a, b, err := s.split(sum, nil)
			if err != nil {
				return nil, err
			}
			add(a, count)
			add(b, count)
		}
	}
	return x, nil
}

// lastColumn returns a column and an older state that are a witness for sum, or -1.
func (s splitter[T]) lastColumn(sum state) (int, state) {
	base := s.st.to
	for j, column := range s.columnOffsets {
		rest, ok := base.locate(base.rows[sum.row].key-column.key, sum.at-column.along, s.Group.Sub(sum.label, s.Labels[j]))
		if ok && s.isOlder(rest, sum) && s.alg.extends(s.src, sum, rest, j) {
			return j, rest
		}
	}
	return -1, state{}
}

// reuseLimit bounds how many known states are tried as a half.
const reuseLimit = 64

// split returns two states that give the entry of sum. It prefers a half among
// known, the states that the next level has to split anyway, and then halves near
// each other. Both preferences keep the distinct states few.
func (s splitter[T]) split(sum state, known []state) (a, b state, err error) {
	from := s.st.from
	key, at := s.st.to.rows[sum.row].key+s.st.key, sum.at+s.st.along
	for _, a := range known[:min(len(known), reuseLimit)] {
		b, ok := from.locate(key-from.rows[a.row].key, at-a.at, s.Group.Sub(sum.label, a.label))
		if ok && s.alg.match(s.dst, s.src, s.st, sum, a, b, 1) == 0 {
			return a, b, s.Spend(20 * reuseLimit)
		}
	}
	found := false
	search := func(first, second int, _ *row) bool {
		ra, rb := s.runAt(first), s.runAt(second)
		rowA, rowB := &from.rows[ra.row], &from.rows[rb.row]
		lo, hi := max(int(rowA.lo), at-int(rowB.hi)), min(int(rowA.hi), at-int(rowB.lo))
		middle := (lo + hi + 1) >> 1
		if a, b, found, err = s.scan(sum, ra, rb, middle, hi); !found && err == nil {
			a, b, found, err = s.scan(sum, ra, rb, lo, middle-1)
		}
		return !found && err == nil
	}
	s.halves(s.st, sum.run, search)
	// A step on bits may also have used pairs outside the stencil.
	for number := 0; number < s.runs(from) && !found && err == nil; number++ {
		ra := s.runAt(number)
		if other := from.find(key - from.rows[ra.row].key); other >= 0 {
			search(number, s.runNumber(run{other, s.Group.Sub(sum.label, ra.label)}), nil)
		}
	}
	if !found && err == nil {
		err = errNoWitness
	}
	return a, b, err
}

// scan looks for a witness whose first half lies in [lo, hi] on the run ra.
func (s splitter[T]) scan(sum state, ra, rb run, lo, hi int) (a, b state, found bool, err error) {
	const block = 1 << 12
	at := sum.at + s.st.along
	for lo <= hi {
		n := min(hi-lo+1, block)
		i := s.alg.match(s.dst, s.src, s.st, sum, state{ra, lo}, state{rb, at - lo}, n)
		if i >= 0 {
			a, b, n = state{ra, lo + i}, state{rb, at - lo - i}, i+1
			if s.isOlder(a, sum) && s.isOlder(b, sum) {
				return a, b, true, nil
			}
		}
		if err := s.Spend(int64(n) + 20); err != nil {
			return a, b, false, err
		}
		lo += n
	}
	return a, b, false, nil
}
