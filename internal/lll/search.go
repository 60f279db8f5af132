package lll

import "math"

// nodeWork is the work of one node, in units of about a nanosecond.
const nodeWork = 14

// search is Schnorr and Euchner's enumeration, for block reduction and for exact
// shortest and closest vectors. It looks for integers x that minimise
//
//	Σ gᵢ²·‖b*ᵢ‖², where the gap gᵢ = xᵢ + Σ μⱼᵢ·xⱼ − targetᵢ has its sum over j > i.
//
// Level i chooses xᵢ, from the last level to level 0, and the smallest gap first.
// Each level measures in its own unit ‖b*ᵢ‖² and keeps its own bound, so a very
// long b* neither overflows nor blurs the levels below it.
//
// Without reserves, it visits every minimum if the computed gaps are within
// ε = margin/4 ≤ 2⁻⁸ of the true ones, apart from a rounding, and the growths have
// relative errors below 2⁻⁵⁰ ≪ ε. Fix a minimum, and let Sᵢ be the sum of its terms at
// levels 0 to i in the unit of level i. While x agrees with it above level i,
//
//	roomᵢ ≥ (1 + 2ε)·Sᵢ + 2ε.
//
// The computed and the true square of a gap are each at most 1 + 1.1·ε times the
// other plus 1.1·ε, as 2·|g| ≤ g² + 1. So the minimum's xᵢ leaves a positive rest of at
// least (1 + 2ε)·(Sᵢ − gᵢ²), and widen makes that a room for the level below. Values
// come in the order of their computed gaps, so none before it has closed the level.
// Rooms shrink only to the widened sums of a solution with the same x above
// level i, whose true sums are at least Sᵢ. A room that overflows is infinite, and
// what underflows is far below the margin.
type search struct {
	levels []level
	x      []float64
	margin float64
	reach  float64 // the largest |xᵢ| below which the search goes on by itself

	// visit receives x[i:], with i = 0 or |xᵢ| > reach. It must then search the
	// levels below i within the given room. It returns a bound on their sum in a
	// solution, as a room for level i−1, or +Inf if it has none. For i = 0 both are ignored.
	visit func(i int, room float64) float64

	at    int // the level in hand; len(levels) at the end
	zeros int // x is 0 above this level, and of x and −x only one is wanted
}

// level is the state of one coefficient.
type level struct {
	growth     float64   // ‖b*ᵢ‖²/‖b*ᵢ₋₁‖²
	mu         []float64 // μⱼᵢ by j
	centres    []float64 // centres[k] = targetᵢ − Σ mu[j]·x[j] over j ≥ k
	stale      int       // the last level that has changed since centres was computed
	room       float64   // for the terms of this level and those below
	reserve    float64   // the part of room that pruning keeps for those below
	step, turn float64   // of the zigzag around the centre
}

func newSearch(size int) *search {
	s := &search{levels: make([]level, size), x: make([]float64, size), reach: math.Inf(1)}
	for i := range s.levels {
		s.levels[i].mu, s.levels[i].centres = make([]float64, size), make([]float64, size+1)
	}
	return s
}

func (s *search) widen(v float64) float64 { return float64(v*(1+s.margin)) + s.margin }

// startShortest begins a search of the first size levels for a non-zero x with
// target 0 and a sum below radius·‖b*₀‖². It clears the reserves.
func (s *search) startShortest(size int, radius float64) {
	s.levels, s.x, s.at, s.zeros = s.levels[:size], s.x[:size], 0, 0
	for i := range s.levels {
		l := &s.levels[i]
		clear(l.centres)
		s.x[i], l.stale, l.room, l.reserve = 0, size-1, math.Inf(1), 0
	}
	s.tighten(0, radius)
	s.x[0] = 1
}

// startClosest begins a new search for any x, with the given room at the last level.
func (s *search) startClosest(target []float64, room float64) {
	size := len(s.levels)
	for i, t := range target {
		s.levels[i].centres[size], s.levels[i].stale = t, size-1
	}
	s.at, s.zeros = size-1, size
	s.levels[s.at].room = room
	s.x[s.at] = s.levels[s.at].open(target[s.at])
}

// open starts the zigzag, and returns its first value.
func (l *level) open(centre float64) float64 {
	x := math.RoundToEven(centre)
	l.turn = math.Copysign(1, centre-x)
	l.step = l.turn
	return x
}

// done reports whether the search is complete.
func (s *search) done() bool { return s.at == len(s.levels) }

// run goes on for at most limit nodes, and returns how many it took.
func (s *search) run(limit int) (nodes int) {
	levels, x, i := s.levels, s.x, s.at
	for i < len(levels) && nodes < limit {
		nodes++
		l := &levels[i]
		rest := l.room - square(x[i]-l.centres[i+1])
		switch {
		case !(rest > l.reserve):
			if i++; i == len(levels) {
				continue
			}
			l = &levels[i]
		case i == 0:
			s.visit(0, 0)
			s.tighten(0, 0)
		case math.Abs(x[i]) > s.reach:
			s.tighten(i, s.visit(i, s.widen(rest*l.growth))/l.growth)
		default:
			next := &levels[i-1]
			centre := next.centres[next.stale+1]
			for j := next.stale; j >= i; j-- {
				centre -= float64(x[j] * next.mu[j])
				next.centres[j] = centre
			}
			if i > 1 {
				levels[i-2].stale = max(levels[i-2].stale, next.stale)
			}
			next.stale, next.room = i, s.widen(rest*l.growth)
			i--
			x[i] = next.open(centre)
			continue
		}
		if i >= s.zeros {
			s.zeros = i
			x[i]++
			continue
		}
		x[i] += l.step
		l.turn = -l.turn
		l.step = l.turn - l.step
	}
	s.at = i
	return nodes
}

// tighten shrinks the rooms from level i up to what x needs, given the sum of the
// terms below level i in its unit. The reserves shrink with the radius.
func (s *search) tighten(i int, below float64) {
	last := &s.levels[len(s.levels)-1]
	before := last.room
	for k := i; k < len(s.levels); k++ {
		l := &s.levels[k]
		if k > i {
			below /= l.growth
		}
		if below = s.widen(below + square(s.x[k]-l.centres[k+1])); below < l.room {
			l.room = below
		}
	}
	for k := range s.levels {
		if l := &s.levels[k]; l.reserve > 0 {
			l.reserve *= last.room / before
		}
	}
}
