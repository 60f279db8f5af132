// Package tree searches a box of word-sized integer points by depth-first
// branch and bound. A float64 dual simplex steers the search, and no point is
// discarded without a certificate that integer arithmetic has checked.
package tree

import (
	"math"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/bounds"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/dense"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Model asks for the integer points z with Lo ≤ z ≤ Hi and
// RowLo ≤ Rows·z ≤ RowHi whose cost, Offset + Cost·z, is within a limit.
// Its numbers may have any size, but a Searcher takes it only if it Fits.
type Model struct {
	bounds.Box
	Rows         exact.Matrix
	RowLo, RowHi exact.Vector
	Cost         exact.Vector
	Offset       exact.Int
	Step         exact.Int // the costs of the points that count differ by multiples of it

	// Exactly one of these says how to branch.
	PseudoCosts []*PseudoCost // by what branching on each variable has gained so far
	Guide       *Guide        // on the last fractional variable, towards the middle
	// Heuristic suits a search that is after a point more than a proof: it starts
	// with dives, and does no strong branching.
	Heuristic bool
}

const (
	// MaxMagnitude bounds the sum over the variables of max(|Lo|, |Hi|, 1).
	MaxMagnitude = 1 << 40
	// MaxRows bounds the number of rows.
	MaxRows = 1 << 16

	// Over the box a row stays below 2^unitBits units, so that float64 holds
	// its bounds exactly, and below about 2^wordBits in fixed point.
	unitBits = 49
	wordBits = 60
)

// row is a row of the model in fixed point. Its value is measured in units of
// 2^dropped; the words are its coefficients in units, times 2^shift, rounded down.
type row struct {
	words    []int64
	support  []int32 // where the words are not 0
	queued   bool    // for propagation
	shift    int
	dropped  int
	size     exact.Int // exceeds the magnitude of the row anywhere in the box
	roundoff int64     // bounds, in units, what rounding has moved the row by
	largest  float64   // the largest coefficient in units, or 1 for a zero row
	unit     float64   // 2^−shift
}

// load converts a row, given the largest magnitude of each variable.
func (r *row) load(coefficients exact.Vector, magnitudes []int64) {
	r.size = exact.One()
	var total int64
	for j, a := range coefficients {
		r.size = r.size.AddMul(a.Abs(), exact.Of(magnitudes[j]))
		total += magnitudes[j]
	}
	r.dropped = max(0, r.size.BitLen()-unitBits)
	r.shift = wordBits - (r.size.BitLen() - r.dropped)
	r.unit, r.roundoff = math.Ldexp(1, -r.shift), 0
	if r.dropped > 0 {
		r.roundoff = total>>r.shift + 2
	}
	var largest int64
	r.support = r.support[:0]
	for j, a := range coefficients {
		if r.shift >= r.dropped {
			a = a.Lsh(r.shift - r.dropped)
		} else {
			a = a.Rsh(r.dropped - r.shift)
		}
		r.words[j], _ = a.Int64()
		if largest = max(largest, r.words[j], -r.words[j]); r.words[j] != 0 {
			r.support = append(r.support, int32(j))
		}
	}
	r.largest = 1
	if largest > 0 {
		r.largest = float64(largest) * r.unit
	}
}

// among returns the shorter of two lists that both hold every open variable of the row.
func (r *row) among(open []int32) []int32 {
	if len(r.support) < len(open) {
		return r.support
	}
	return open
}

// units converts a bound on the row, rounding down for side = −1 and up for 1.
func (r *row) units(bound exact.Int, side int64) float64 {
	v, _ := exact.Min(exact.Max(bound, r.size.Neg()), r.size).Rsh(r.dropped).Int64()
	return float64(v + side*r.roundoff)
}

// load converts the model. Row 0 is the cost, and variable n+i is the value of row i.
func (s *Searcher) load(m *Model) error {
	n, rows := len(m.Lo), len(m.Rows)+1
	if need := int64(n)*int64(rows)*16 + int64(n+rows)*scratchBytes; need > s.reserved {
		if err := s.host.Reserve(need - s.reserved); err != nil {
			return err
		}
		s.reserved = need
	}
	s.model, s.n = m, n
	s.magnitudes, s.words, s.rows = alloc.Resized(s.magnitudes, n), alloc.Resized(s.words, n*rows), alloc.Resized(s.rows, rows)
	s.resizeScratch()
	for j := range n {
		s.magnitudes[j] = m.Magnitude(j).Clamp(1, MaxMagnitude)
	}
	for i := range s.rows {
		coefficients := m.Cost
		if i > 0 {
			coefficients = m.Rows[i-1]
		}
		if err := s.host.Spend(int64(n) * int64(15+coefficients.BitLen()/64*150)); err != nil {
			return err
		}
		s.rows[i].words = s.words[i*n : (i+1)*n]
		s.rows[i].load(coefficients, s.magnitudes)
	}
	return nil
}

// scratchBytes is the memory for one variable or row, over all the scratch slices.
const scratchBytes = 256

func (s *Searcher) resizeScratch() {
	s.point, s.sums, s.ranges = alloc.Resized(s.point, s.n), alloc.Resized(s.sums, s.n), alloc.Resized(s.ranges, s.n+len(s.rows))
}

// setBounds puts the model's bounds into f, and reports whether no range is empty.
func (s *Searcher) setBounds(f *node) bool {
	m := s.model
	for j := range f.Cols {
		f.Cols[j] = dense.Variable{ID: int32(j), Lo: m.Lo[j].Float64(), Hi: m.Hi[j].Float64()}
		f.Cols[j].Tolerance = float32(1e-8 + 1e-13*float64(s.magnitudes[j]))
		if m.Hi[j].Less(m.Lo[j]) {
			return false
		}
	}
	for i := range f.Rows {
		r, v := &s.rows[i], &f.Rows[i]
		*v = dense.Variable{ID: int32(s.n + i)}
		v.Tolerance = float32(1e-9*r.largest + 1e-13*r.units(r.size, 1))
		f.fixedSums[i] = 0
		if i > 0 {
			v.Lo, v.Hi = r.units(m.RowLo[i-1], -1), r.units(m.RowHi[i-1], 1)
			if m.RowHi[i-1].Less(m.RowLo[i-1]) {
				return false
			}
		}
	}
	return true
}

// Fits reports whether m is small enough to search.
func (m *Model) Fits() bool {
	var total int64
	for j := range m.Lo {
		if total += m.Magnitude(j).Clamp(1, MaxMagnitude+1); total > MaxMagnitude {
			return false
		}
	}
	return len(m.Rows) < MaxRows
}
