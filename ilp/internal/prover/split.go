package prover

import (
	"cmp"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

type mean struct{ sum, count float64 }

// or returns the mean, or the other one if it has no values.
func (m mean) or(other mean) float64 {
	if m.count == 0 {
		m = other
	}
	return m.sum / max(m.count, 1)
}

// split divides the region between below and the next integer.
type split struct {
	variable int
	below    exact.Int
	distance [2]float64 // by new end: how far it moves the LP's point
	gain     [2]float64
	score    float64
}

// value returns the given new end, that is, the lower end of the upper side or the reverse.
func (s *split) value(end side) exact.Int { return s.below.Add(exact.Of(int64(end.other()))) }

// gain returns how far the LP has risen, up to a little more than closes a node.
func (t *tree) gain(status dual.Status, before float64) float64 {
	room := t.limit() - before
	if len(t.rows[0].Columns) == 0 {
		if status == dual.Infeasible {
			return 1
		}
		return 0
	}
	if status == dual.Infeasible || status == dual.CutOff {
		return max(room, 0) * 1.5
	}
	return max(t.lp.Objective()-before, 0)
}

func (t *tree) learn(s *split, end side, gain float64) {
	if rate := gain / s.distance[end]; rate >= 0 && rate < 1e100 {
		for _, m := range []*mean{&t.gains[s.variable][end], &t.overall} {
			m.sum, m.count = m.sum+rate, m.count+1
		}
	}
}

// eligible reports whether to split on variable v. In a reduced basis the search keeps to
// the directions in which the region is bounded, and so it ends.
func (t *tree) eligible(v int) bool {
	return t.variables[v].splits && (!t.reduced || t.variables[v].boxed())
}

// choose returns a split that cuts off the float LP's point, by reliability branching
// (Achterberg, Koch and Martin, 2005).
func (t *tree) choose() (best split, found bool) {
	if !t.trusted() {
		return best, false
	}
	t.candidates = t.candidates[:0]
	for v, x := range t.x {
		below := math.Floor(x)
		if !t.eligible(v) || t.shift(v) > 0 || !(min(x-below, below+1-x) > 1e-6 && math.Abs(x) < 1<<40) || x < t.ranges[v][lower] || x > t.ranges[v][upper] {
			continue
		}
		s := split{variable: v, below: exact.Of(int64(below)), distance: [2]float64{below + 1 - x, x - below}}
		for _, end := range sides {
			s.gain[end] = t.gains[v][end].or(t.overall) * s.distance[end]
		}
		t.rate(&s)
		t.candidates = append(t.candidates, s)
	}
	t.spend(int64(10 * len(t.x)))
	slices.SortStableFunc(t.candidates, func(a, b split) int { return cmp.Compare(b.score, a.score) })
	const lookahead, reliable = 8, 8
	best.score = -1
	for k, idle := 0, 0; k < len(t.candidates) && idle < lookahead && t.err == nil; k++ {
		s := t.candidates[k]
		if known := t.gains[s.variable]; len(t.candidates) > 1 && min(known[lower].count, known[upper].count) < reliable {
			t.try(&s)
			idle++
		}
		if !(s.score <= best.score) {
			best, idle = s, 0
		}
	}
	return best, best.score >= 0
}

// rate scores a split by the product of its gains, and by its distances where those are 0.
func (t *tree) rate(s *split) {
	small := 1e-3*t.overall.or(mean{}) + 1e-9
	s.score = (s.gain[lower] + small*s.distance[lower]) * (s.gain[upper] + small*s.distance[upper])
}

// try sets the gains of a split from a few pivots on each side.
func (t *tree) try(s *split) {
	const pivots = 40
	before := t.lp.Objective()
	for _, end := range sides {
		ends := t.ranges[s.variable]
		ends[end] = s.value(end).Float64()
		lo, hi := t.lpRange(s.variable, ends)
		t.lp.Trial(s.variable, lo, hi, pivots, t.limit(), func(status dual.Status) { s.gain[end] = t.gain(status, before) })
		t.learn(s, end, s.gain[end])
	}
	t.rate(s)
}

// chooseExactly returns a split on the last eligible column that is fractional at x. If
// there is none, the region holds a solution.
func (t *tree) chooseExactly(x model.Point) (split, bool) {
	for j, value := range slices.Backward(x) {
		if t.eligible(j) && !value.IsWhole() {
			return split{variable: j, below: value.Floor()}, true
		}
	}
	return split{}, false
}
