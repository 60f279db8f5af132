package lll

import (
	"context"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// defaultReach is the largest coefficient that an exact search multiplies in floats.
const defaultReach = 1 << 16

// Shortest returns a shortest non-zero vector of the lattice, with the entries that
// the rows carry, or nil if the lattice is {0}. The only error is the context's.
func Shortest(ctx context.Context, rows exact.Matrix, width int) (exact.Vector, error) {
	q := query{ctx: ctx, rows: rows, width: width, scale: exact.One(), reach: defaultReach}
	return q.answer()
}

// Closest returns a vector of the lattice that is closest to target/scale, for
// scale > 0, with the entries that the rows carry. The only error is the context's.
func Closest(ctx context.Context, rows exact.Matrix, target exact.Vector, scale exact.Int) (exact.Vector, error) {
	q := query{ctx: ctx, rows: rows, width: len(target), target: target, scale: scale, reach: defaultReach}
	return q.answer()
}

// A query looks for the shortest offset scale·v − target of a lattice vector v.
// Floats only choose which offsets to compare, and the comparison is exact.
type query struct {
	ctx    context.Context
	rows   exact.Matrix
	width  int
	target exact.Vector // nil for the shortest non-zero vector
	scale  exact.Int
	reach  float64

	g      *GramSchmidt // of rows
	nodes  int64        // how many more are allowed on this basis; if any are left, the search was complete
	best   exact.Vector // the shortest offset so far
	length exact.Int    // its squared length
}

// answer alternates between ever stronger block reduction and searches with a
// budget, so that neither takes much longer than the other needs.
func (q *query) answer() (exact.Vector, error) {
	const firstBlock, blockStep, largestBlock, tours = 20, 10, 50, 8
	origin := make(exact.Vector, q.rows.Width())
	origin.AddScaled(exact.Of(-1), q.target)
	var work int64
	for block := firstBlock; q.nodes <= 0; block += blockStep {
		err := Blockwise(q.ctx, q.rows, q.width, block, tours, func(spent int64) error {
			work += spent
			return nil
		})
		if err != nil {
			return nil, err
		}
		if q.g, err = Reduce(q.ctx, q.rows, q.width); err != nil {
			return nil, err
		}
		n := q.g.Rank()
		q.rows, q.nodes = q.rows[:n], math.MaxInt64
		if block+blockStep <= min(n, largestBlock) {
			// The orthogonalisation has taken about as long as 8·n³ nodes.
			q.nodes = 8 * (int64(n)*int64(n)*int64(n) + work/nodeWork)
		}
		if q.target == nil {
			q.searchShortest()
		} else {
			q.searchClosest(slices.Clone(origin), n, math.Inf(1))
		}
		if err := q.g.calc.Err(); err != nil {
			return nil, err
		}
	}
	if q.target != nil {
		q.best.AddScaled(exact.One(), q.target)
		q.best.Divide(q.scale)
	}
	return q.best, nil
}

func (q *query) searchShortest() {
	if n := len(q.rows); n > 0 {
		s := q.newSearch(make(exact.Vector, q.rows.Width()), n)
		s.startShortest(n, math.Inf(1))
		q.complete(s)
	}
}

// searchClosest compares the offsets that differ from the given one, which it
// overwrites, by a combination of the first size rows. It is search.visit for
// level size. Moving to the nearest-plane point first keeps the floats small.
func (q *query) searchClosest(offset exact.Vector, size int, room float64) float64 {
	if size == 0 {
		if length := q.g.calc.Dot(offset[:q.width], offset); q.best == nil || length.Less(q.length) {
			q.best, q.length = offset, length
		}
		return 0
	}
	target := make([]float64, size)
	for j, height := range q.g.nearestPlane(offset, q.scale, q.rows[:size], q.width) {
		target[j] = -quotient(height, q.scale.Mul(q.g.Volume(j+1)))
	}
	s := q.newSearch(offset, size)
	s.startClosest(target, room)
	q.complete(s)
	if needed := s.levels[size-1].room; needed < room {
		return needed
	}
	return math.Inf(1)
}

// newSearch returns a search for offset + scale·Σ xᵢ·rows[i] over i < size.
//
// A centre is a sum of at most size terms, each at most reach/2 in magnitude since
// the basis is reduced and the offset is a nearest-plane point. With u = 2⁻⁵³, the
// quotients err by 4·u of each term, the products by u, and the additions by
// size·u. So ε = (size + 5)·u·size·reach is twice the error, and it is below 2⁻⁸ up
// to rank 20,000, far beyond what the orthogonalisation can reach.
func (q *query) newSearch(offset exact.Vector, size int) *search {
	s, g := newSearch(size), q.g
	s.reach, s.margin = q.reach, 4*float64(size+5)*0x1p-53*float64(size)*q.reach
	for i := 1; i < size && g.calc.Err() == nil; i++ {
		s.levels[i].growth = quotient(g.Volume(i+1).Mul(g.Volume(i-1)), g.Volume(i).Mul(g.Volume(i)))
		for j, lambda := range g.Row(i)[:i] {
			s.levels[j].mu[i] = quotient(lambda, g.Volume(j+1))
		}
	}
	factors := make(exact.Vector, size)
	s.visit = func(i int, room float64) float64 {
		for j := i; j < size; j++ {
			factors[j] = q.scale.Mul(exact.Of(int64(s.x[j])))
		}
		moved := g.calc.Combine(factors[i:], q.rows[i:size])
		moved.AddScaled(exact.One(), offset)
		return q.searchClosest(moved, i, room)
	}
	return s
}

// complete runs s to its end, unless the budget or the context ends first.
func (q *query) complete(s *search) {
	const nodesPerPoll = 1 << 10
	for !s.done() && q.nodes > 0 && q.g.calc.Err() == nil {
		nodes := s.run(nodesPerPoll)
		q.nodes -= int64(nodes)
	}
}
