package tree

import (
	"math"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dense"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// multiplier weighs the row whose value is the variable v.
type multiplier struct {
	v      *dense.Variable
	guess  float64 // as the tableau has it
	weight int64   // the guess, scaled and rounded
}

// certify turns tableau row r into multipliers y for the model's rows, and
// reports whether they prove that f holds no point within the cost limit.
// Otherwise it narrows the non-basic variables as far as they allow.
//
// Any y is sound: every point has Σ yᵢ·rowᵢ = g·z for g = Σ yᵢ·wordsᵢ, so the
// largest value of the left side less the least of the right, called room, is
// not negative, and no single variable can use up more than it.
//
// Products are taken over 2⁶⁴ and rounded down, and room is raised by all that
// this can lose: under 1 for each product. Nothing overflows: Σ|y| < 2⁶², and
// over the box any partial sum of a row is below 2⁶¹, so each side is below 2⁵⁹
// plus its rounding, which is at most 2·MaxRows·MaxMagnitude = 2⁵⁷.
func (s *Searcher) certify(f *node, r int) bool {
	ys := s.multipliers(f, r)
	open, ids, g := s.openVariables(f), s.kept[:0], s.sums
	for _, v := range open {
		ids, g[v.ID] = append(ids, v.ID), 0
	}
	s.kept = ids
	var room int64
	for _, y := range ys {
		i := int(y.v.ID) - s.n
		bound := y.v.Hi
		if y.weight < 0 {
			bound = y.v.Lo
		}
		room += exact.HighProduct(y.weight, int64(bound)<<s.rows[i].shift-f.fixedSums[i]) + 1
		terms := s.rows[i].among(ids)
		accumulate(g, y.weight, s.rows[i].words, terms)
		s.work += int64(12 + len(terms))
	}
	for _, v := range open {
		lo, hi := int64(v.Lo), int64(v.Hi)
		room += int64(len(ys))*max(hi, -lo) - min(g[v.ID]*lo, g[v.ID]*hi)
	}
	s.work += int64(60 + 8*len(f.Cols) + 2*len(f.Rows))
	if room < 0 {
		return true
	}
	if r > 0 {
		return false
	}
	for _, v := range open[:s.nonBasic] {
		narrow(v, g[v.ID], room)
	}
	for _, y := range ys {
		// Only a row that was not rounded is an integer in its units.
		if row := &s.rows[int(y.v.ID)-s.n]; row.dropped == 0 && y.v != &f.Rows[0] {
			narrow(y.v, -(y.weight / (1 << (64 - row.shift))), room)
		}
	}
	return false
}

// narrow limits a non-basic variable that uses up |rate| of the room for each
// step from its lower bound, or from its upper one if rate is negative.
func narrow(v *dense.Variable, rate, room int64) {
	if rate *= int64(v.Direction); rate*int64(v.Width()) <= room {
		return
	}
	steps := float64(room / rate)
	if v.Direction > 0 {
		v.Hi = v.Lo + steps
	} else {
		v.Lo = v.Hi - steps
	}
	if steps == 0 {
		v.Direction = 0
	}
}

// multipliers reads the weights of the model's rows off tableau row r, and
// scales them to integers whose magnitudes sum to less than 2⁶².
func (s *Searcher) multipliers(f *node, r int) []multiplier {
	s.ys = alloc.Resized(s.ys, len(f.Cols)+1)
	ys, sign, total := s.ys, 1.0, 0.0
	if r > 0 && f.Rows[r].X < f.Rows[r].Lo {
		sign = -1
	}
	ys[0] = multiplier{v: &f.Rows[r], guess: 1}
	count := dense.Count(int(f.Rows[r].ID) >= s.n)
	for c, rate := range f.Row(r) {
		ys[count].v, ys[count].guess = &f.Cols[c], -rate
		count += dense.Count(int(f.Cols[c].ID) >= s.n) & dense.Count(rate != 0)
	}
	ys = ys[:count]
	for i := range ys {
		y := &ys[i]
		y.guess *= sign * s.rows[int(y.v.ID)-s.n].unit
		total += math.Abs(y.guess)
	}
	if !(total > 1e-200 && total < 1e200) { // also if it is not a number
		return nil
	}
	scale := (1 << 61) / total
	for i := range ys {
		ys[i].weight = int64(ys[i].guess * scale)
	}
	return ys
}

// openVariables lists the model's variables that are still in f's tableau. The first
// Searcher.nonBasic of them are non-basic.
func (s *Searcher) openVariables(f *node) []*dense.Variable {
	s.listed = alloc.Resized(s.listed, len(f.Cols)+len(f.Rows))
	open, count := s.listed, 0
	for c := range f.Cols {
		open[count] = &f.Cols[c]
		count += dense.Count(int(f.Cols[c].ID) < s.n)
	}
	s.nonBasic = count
	for r := range f.Rows {
		open[count] = &f.Rows[r]
		count += dense.Count(int(f.Rows[r].ID) < s.n)
	}
	return open[:count]
}

// accumulate adds ⌊y·words[j]/2⁶⁴⌋ to g[j] for each j in ids.
func accumulate(g []int64, y int64, words []int64, ids []int32) {
	g = g[:len(words)]
	for _, j := range ids {
		g[j] += exact.HighProduct(y, words[j])
	}
}
