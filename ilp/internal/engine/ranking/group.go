package ranking

import (
	"math/bits"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// byGroup steps aside if the determinant does not fit a word, or if paths are both hard
// to find and unlikely to keep the basic variables within their bounds.
func (s *search) byGroup() (round func() error, err error) {
	const smallBits = 20
	lp := s.lp
	if lp.det.BitLen() > wordBits || lp.det.BitLen() > smallBits && !lp.roomyBasis() {
		return nil, engine.ErrStepAside
	}
	t := &stageSearch{search: s, rest: make(exact.Vector, len(lp.rows)), modulus: word(lp.det), factors: lp.character()}
	return t.run, t.arrange(len(lp.ranges), lp.vertex.Basis)
}

// character returns a combination of the rows of the basis inverse, whose product with
// any sum of basic columns is therefore a multiple of the determinant. The smaller its
// common divisor with the determinant, the more elements of the group it tells apart.
func (lp *relaxation) character() exact.Vector {
	const tries = 8
	best, least := make(exact.Vector, len(lp.rows)), lp.det
	for _, row := range lp.vertex.Inverse {
		sum := slices.Clone(best)
		for try := 0; try < tries && !least.IsOne(); try++ {
			for i := range sum {
				sum[i] = sum[i].Add(row[i]).Mod(lp.det)
			}
			if common := exact.GCD(sum.GCD(), lp.det); common.Less(least) {
				best, least = slices.Clone(sum), common
			}
		}
	}
	return best
}

// weighInGroup sets the weights and costs. Any weight may still be completed at no cost.
func (s *stageSearch) weighInGroup() {
	s.setCosts(exact.Int{})
	s.target = word(s.rest.Dot(s.factors).Mod(s.lp.det))
	for rank := range s.stages {
		st := &s.stages[rank]
		weight := s.lp.signed(st.column, s.lp.columns[st.column].Dot(s.factors)).Mul(exact.Of(st.sign))
		st.weight, st.up, st.down = word(weight.Mod(s.lp.det)), move{weight: 1}, move{weight: 1}
	}
}

// times returns the weight of a number of equal moves.
func (s *stageSearch) times(count, weight int64) int64 {
	if s.modulus == 0 {
		return count * weight
	}
	high, low := bits.Mul64(uint64(count), uint64(weight))
	return int64(bits.Rem64(high, low, uint64(s.modulus)))
}

// addBasics gives s.x the values of the basic variables, in place of those of the rows'
// sums. It reports whether they are integers within their bounds.
func (s *stageSearch) addBasics() bool {
	lp := s.lp
	s.sums = append(s.sums[:0], s.rest...)
	for _, t := range s.path {
		s.sums.AddScaled(lp.signed(t.Column, t.Value).Neg(), lp.columns[t.Column])
	}
	for i, j := range lp.vertex.Basis {
		if j >= len(lp.ranges) {
			continue // the row depends on the others
		}
		scaled := lp.signed(j, lp.vertex.Inverse[i].Dot(s.sums))
		value := scaled.FloorDiv(lp.det)
		if !value.Mul(lp.det).Equal(scaled) || !lp.ranges[j].Contains(exact.Whole(value)) {
			return false
		}
		s.x = append(s.x, engine.Term{Column: j, Value: value})
	}
	s.x = slices.DeleteFunc(s.x, func(t engine.Term) bool { return t.Column >= len(lp.cost) })
	return true
}
