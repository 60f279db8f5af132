package ranking

import (
	"cmp"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// load lists the stages that the limit leaves, in words, or steps aside if they do not fit.
func (s *stageSearch) load() error {
	if !s.listStages() {
		return engine.ErrStepAside
	}
	if s.modulus > 0 {
		s.weighInGroup()
	} else if !s.weighByRows() {
		return engine.ErrStepAside
	}
	return s.Spend(int64(len(s.stages)) * int64(100+30*len(s.rest)))
}

// weighByRows sets the weights and costs, and reports whether they fit.
func (s *stageSearch) weighByRows() bool {
	size := exact.One()
	for i, rest := range s.rest {
		sum := rest.Abs()
		for rank := range s.stages {
			st := &s.stages[rank]
			sum = sum.AddMul(s.lp.entry(i, st.column).Abs(), exact.Of(st.most))
		}
		size = exact.Max(size, sum)
	}
	// The factors of the rows are the powers of a base that is as large as the word allows.
	rows := len(s.rest)
	digit := (wordBits - 1 - size.BitLen()) / max(rows-1, 1)
	if size.BitLen() >= wordBits || rows > 1 && digit < 4 {
		return false
	}
	base := int64(1)<<digit - 1 // odd, for digits that overlap
	if s.guards = 0; s.slackSign == 0 && (rows == 1 || digit > size.BitLen()) {
		base, s.guards = base+1, -1<<63
		for i := 1; i < rows; i++ {
			s.guards |= 1 << (i*digit - 1)
		}
	}
	var slackCost exact.Int
	if s.slackSign != 0 {
		slackCost = s.lp.reduced[len(s.optimum)].Abs()
	}
	s.setCosts(slackCost.Mul(size))
	sign := int64(cmp.Or(s.slackSign, 1))
	s.target, s.slackCost = 0, s.rounded(slackCost)
	for _, rest := range s.rest {
		s.target = s.target*base + sign*word(rest)
	}
	var all reach
	for rank := range s.stages {
		st := &s.stages[rank]
		var own reach
		for i := range rows {
			a := sign * st.sign * word(s.lp.entry(i, st.column))
			own = reach{own.least*base + min(a, 0), own.most*base + max(a, 0)}
		}
		st.weight, st.before = own.least+own.most, all
		all = reach{all.least + st.most*own.least, all.most + st.most*own.most}
	}
	s.findBounds(all)
	return true
}

// listStages sets each stage's column, sign and most, and reports whether those fit.
func (s *stageSearch) listStages() bool {
	lp, room := s.lp, s.lp.room(s.limit)
	s.stages = s.stages[:0]
	for _, j := range s.order {
		if room.Less(lp.reduced[j].Abs()) {
			break
		}
		r := lp.within(j, s.limit).Intersect(lp.implied[j])
		origin, sign, _ := lp.start(j)
		most, finite := r.Hi.Sub(origin), r.HasHi
		if sign < 0 {
			most, finite = origin.Sub(r.Lo), r.HasLo
		}
		if !finite || most.BitLen() > wordBits {
			return false
		}
		if !most.IsZero() {
			s.stages = append(s.stages, stage{column: j, sign: sign, most: word(most)})
		}
	}
	return true
}

// setCosts rounds the room and the stages' costs to a unit in which another cost fits too.
func (s *stageSearch) setCosts(other exact.Int) {
	room := s.lp.room(s.limit)
	s.shift = max(exact.Max(room, other).BitLen()-wordBits, 0)
	s.room = s.rounded(room)
	for rank := range s.stages {
		st := &s.stages[rank]
		st.cost = s.rounded(s.lp.reduced[st.column].Abs())
	}
}

// findBounds sets what each stage can do together with the later ones, given the reach of all.
func (s *stageSearch) findBounds(all reach) {
	up, down := move{cost: 1}, move{cost: 1}
	if s.slackSign != 0 {
		up = move{1, s.slackCost}
	}
	for rank := len(s.stages) - 1; rank >= 0; rank-- {
		st := &s.stages[rank]
		if st.weight > 0 && up.dearer(st.weight, st.cost) {
			up = st.move
		} else if st.weight < 0 && down.dearer(-st.weight, st.cost) {
			down = move{-st.weight, st.cost}
		}
		st.up, st.down, st.from = up, down, reach{all.least - st.before.least, all.most - st.before.most}
	}
}

func (s *stageSearch) rounded(cost exact.Int) int64 { return word(cost.Rsh(s.shift)) }

// word returns a value that is known to fit.
func word(v exact.Int) int64 {
	value, _ := v.Int64()
	return value
}
