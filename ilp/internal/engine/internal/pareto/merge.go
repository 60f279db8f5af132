package pareto

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
)

// pruneEvery is how many merges pass between two checks of the old states, which
// fail the bound far more rarely than new ones.
const pruneEvery = 4

// merge joins the old states with those of a source list that take a piece.
type merge struct {
	old, source           *partial.List[State]
	firstOld, firstSource int // the places at which the job's spans begin
	piece                 State
	bound                 bound
	roomy                 int64 // the highest excess that leaves the piece its Room
	prune                 bool  // the old states must pass the bound too
	inequality            bool
	taken                 atomic.Bool
}

// mergeFrom writes to l.spare the undominated and promising states among those of the
// list, and those of the source with the piece.
func (l *List) mergeFrom(source *partial.List[State], outlook Outlook, piece Piece, bit partial.Trace) error {
	b, fits := newBound(outlook, max(farthest(&l.states), farthest(source)+max(piece.Weight, -piece.Weight)))
	if !fits {
		return engine.ErrStepAside
	}
	old, takers := within(&l.states, b.lo, b.hi), within(source, b.lo-piece.Weight, b.hi-piece.Weight)
	m := &l.merge
	*m = merge{
		old: &l.states, source: source, firstOld: old.Place(), firstSource: takers.Place(),
		piece: State{piece.Weight, piece.Value, bit}, bound: b,
		prune: source.Len() < 64 || l.history.Len()%pruneEvery == 0, inequality: l.inequality,
	}
	if m.roomy = b.hi; piece.Room > 0 {
		m.roomy = -piece.Room
	}
	if err := l.run.Spend(200); err != nil {
		return err
	}
	err := l.pool.Run(partial.Job[State]{A: old, B: takers, To: &l.spare, Price: 2, Compare: m.compare, Do: m.do})
	l.merged += int64(source.Len())
	l.run.Stats().States += int64(l.spare.Len())
	l.run.Stats().Pairs += int64(source.Len())
	return err
}

// farthest returns the largest size of an excess in a list.
func farthest(states *partial.List[State]) int64 {
	if states.Len() == 0 {
		return 0
	}
	return max(-states.At(0).Excess, states.At(states.Len()-1).Excess)
}

// within returns the states whose excess is from lo to hi.
func within(states *partial.List[State], lo, hi int64) partial.Span[State] {
	from := firstAbove(states, lo-1)
	return states.Span(from, max(firstAbove(states, hi), from))
}

func (m *merge) compare(old, source *State) int {
	return cmp.Compare(old.Excess, source.Excess+m.piece.Excess)
}

// merger does one stretch of a merge.
type merger struct {
	*merge
	out *partial.Writer[State]
	// least is the value that the next state must beat to be undominated. For an
	// inequality that is the least value so far. For an equation it stays MaxInt64.
	least int64
	took  bool
}

func (m *merge) do(s *partial.Stretch[State]) {
	w := merger{merge: m, out: &s.Out, least: math.MaxInt64}
	// The values fall along both lists, so the least before the stretch is at its border.
	if i := s.A.Place(); m.inequality && i > m.firstOld {
		w.least = m.old.At(i - 1).Value
	}
	if j := s.B.Place(); m.inequality && j > m.firstSource {
		w.least = min(w.least, m.source.At(j-1).Value+m.piece.Value)
	}
	var buffer [256]State
	for s.B.Len() > 0 {
		some := s.B.Peek()
		some = some[:min(len(some), len(buffer))]
		fresh := m.bound.keep(buffer[:], some, m.piece)
		w.insert(&s.A, fresh, 16*len(fresh) < len(some))
		s.B.Skip(len(some))
	}
	for s.A.Len() > 0 {
		w.pass(s.A.Next())
	}
	if w.took {
		m.taken.Store(true)
	}
}

// insert writes the fresh states, and the old ones that come before the last of them.
// Where the fresh ones are sparse, it copies the old ones between them in bulk.
func (w *merger) insert(old *partial.Span[State], fresh []State, sparse bool) {
	for len(fresh) > 0 {
		some := old.Peek()
		if len(some) == 0 {
			w.took = w.pass(w.dropCramped(fresh)) || w.took
			return
		}
		if next := fresh[0].Excess; sparse || some[len(some)-1].Excess < next {
			if before := sort.Search(len(some), func(i int) bool { return some[i].Excess >= next }); before > 0 {
				w.pass(some[:before])
				old.Skip(before)
				continue
			}
			some = some[:1]
		}
		i, j, written := w.interleave(w.out.Room(), some, fresh)
		written = w.dropCramped(written)
		w.took = w.took || slices.ContainsFunc(written, func(s State) bool { return s.trace&w.piece.trace != 0 })
		if w.prune {
			written = w.bound.keep(written, written, State{})
		}
		w.out.Commit(len(written))
		old.Skip(i)
		fresh = fresh[j:]
	}
}

// dropCramped removes the states that have taken the piece without leaving it its Room.
// They have served to dominate others.
func (m *merge) dropCramped(states []State) []State {
	if len(states) == 0 || states[len(states)-1].Excess <= m.roomy {
		return states
	}
	kept := 0
	for _, s := range states {
		states[kept] = s
		kept += count(s.Excess <= m.roomy) | count(s.trace&m.piece.trace == 0)
	}
	return states[:kept]
}

// pass writes states of one list with none of the other between them. It reports
// whether any was undominated.
func (w *merger) pass(states []State) bool {
	for len(states) > 0 && states[0].Value >= w.least {
		states = states[1:]
	}
	if len(states) == 0 {
		return false
	}
	if w.inequality {
		w.least = states[len(states)-1].Value
	}
	for w.prune && len(states) > 0 {
		room := w.out.Room()
		some := states[:min(len(states), len(room))]
		w.out.Commit(len(w.bound.keep(room, some, State{})))
		states = states[len(some):]
	}
	w.out.Write(states)
	return true
}

// interleave merges old and fresh states into to, until one of the three ends. It
// returns how far it got in each. Of two states with the same sums, the old one stays.
// The loop has no branch that depends on the states.
func (w *merger) interleave(to, old, fresh []State) (i, j int, written []State) {
	least, floor, kept := w.least, int64(math.MaxInt64), 0
	if w.inequality {
		floor = math.MinInt64
	}
	for uint(i) < uint(len(old)) && uint(j) < uint(len(fresh)) && uint(kept) < uint(len(to)) {
		next, b := old[i], fresh[j]
		stepOld, stepFresh := count(next.Excess <= b.Excess), count(b.Excess <= next.Excess)
		if next.Excess < b.Excess {
			b.Value = math.MaxInt64
		}
		if b.Excess < next.Excess {
			next.Excess, next.Value = b.Excess, math.MaxInt64
		}
		if b.Value < next.Value {
			next.trace = b.trace
		}
		next.Value = min(next.Value, b.Value)
		to[kept] = next
		i, j, kept = i+stepOld, j+stepFresh, kept+count(next.Value < least)
		least = max(min(least, next.Value), floor)
	}
	w.least = least
	return i, j, to[:kept]
}
