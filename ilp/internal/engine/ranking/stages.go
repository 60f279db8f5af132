package ranking

import (
	"cmp"
	"slices"
	"sort"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/order"
)

// stageSearch lists solutions by dynamic programming. Each variable is a stage, which
// moves it away from the bound that its reduced cost favours, and the stages ascend by
// that cost. The rows are added up, with factors, so that each move has one weight, and
// the weights of a solution's moves add up to a target. A layer holds the least cost of
// each weight that the stages before it can make. The search takes the moves of a
// solution from the dearest down, and goes on only where a layer can complete them.
//
// Layers are built only while they cost less than the search has. Past the last one the
// search is blind, so the two meet in the middle.
//
// In Gomory's group the basic variables are no stages. The weights are residues modulo
// the determinant, and the basic variables follow from the others.
//
// Adding up the rows, and rounding the costs down to words, admits more points but
// never fewer. Each point is checked exactly.
type stageSearch struct {
	*search
	order  []int        // the variables, by the magnitude of their reduced costs
	origin engine.Point // where no stage has moved
	rest   exact.Vector // by row: what the other terms must add to the origin

	// The slack of a lone inequality is no stage, and counts with the sign 1 or −1.
	// Without one this is 0.
	slackSign int
	// These are set in the group.
	modulus       int64
	factors, sums exact.Vector // by row; the sums are scratch

	// The state of one round. The modulus is less than 2^wordBits or, without one, the
	// magnitudes of the target and of every stage's weight·most add up to less. The room,
	// and the cost of that much slack, are less than that too, so nothing here overflows.
	stages    []stage
	target    int64
	slackCost int64
	guards    int64 // the top bit of each equation's digit in a weight, or 0 if it has no digits
	shift     int   // costs count in units of 2^shift
	room      int64
	layers    [][]state
	spare     [2][]state
	path, x   engine.Point
	// The work that is not yet declared, and that of the search since the last layer.
	accrued, blind int64
}

const wordBits = 60

type stage struct {
	column int
	sign   int64 // of the variable's change
	move
	most int64
	// The moves of this and later stages that raise and lower the weight most cheaply.
	up, down move
	// What the stages before this one, and this with the later ones, can add to each row.
	before, from reach
}

// reach holds the least and the greatest sum of each row, each packed like a weight.
type reach struct{ least, most int64 }

// outside reports true only if some row's part of the missing weight is out of reach.
// The lowest row that is makes its difference negative, which sets its guard bit.
func (s *stageSearch) outside(r reach, missing int64) bool {
	return ((missing-r.least)|(r.most-missing))&s.guards != 0
}

// byRows steps aside if there are several rows and one is an inequality.
func (s *search) byRows() (round func() error, err error) {
	lp, n := s.lp, len(s.optimum)
	t := &stageSearch{search: s, rest: make(exact.Vector, len(lp.rows))}
	for i, side := range lp.ranges[n:] {
		switch sign := lp.reduced[n+i].Sign(); {
		case side.Fixed():
		case len(lp.rows) > 1:
			return nil, engine.ErrStepAside
		case sign < 0 || sign == 0 && side.HasHi:
			t.slackSign, t.rest[i] = 1, side.Hi
		default:
			t.slackSign, t.rest[i] = -1, side.Lo
		}
	}
	return t.run, t.arrange(n, nil)
}

// arrange orders the first count variables, but for those left out, and finds the origin.
// It steps aside if one has no bound to start from.
func (s *stageSearch) arrange(count int, leftOut []int) error {
	lp, sizes := s.lp, make([]float64, count)
	s.order = make([]int, 0, count)
	for j := range count {
		origin, _, ok := lp.start(j)
		if slices.Contains(leftOut, j) {
			continue
		} else if !ok {
			return engine.ErrStepAside
		}
		if s.order, sizes[j] = append(s.order, j), lp.reduced[j].Abs().Float64(); !origin.IsZero() {
			s.origin = append(s.origin, engine.Term{Column: j, Value: origin})
			for i := range s.rest {
				s.rest[i] = s.rest[i].Sub(lp.entry(i, j).Mul(origin))
			}
		}
	}
	// Rounding keeps the order, so only equal floats need the exact comparison.
	return order.Sort(s.ctx, s.order, func(a, b int) int {
		if sizes[a] != sizes[b] {
			return cmp.Compare(sizes[a], sizes[b])
		}
		return cmp.Or(lp.reduced[a].Abs().Cmp(lp.reduced[b].Abs()), a-b)
	})
}

func (s *stageSearch) run() error {
	if err := s.load(); err != nil {
		return err
	}
	s.reserved, s.layers, s.path, s.blind = 0, append(s.layers[:0], []state{{}}), s.path[:0], 0
	if err := s.offerIfComplete(s.target, 0); err != nil {
		return err
	}
	for top := 0; top < len(s.stages) && s.stages[top].cost <= s.room; top++ {
		if err := s.addLayers(top); err != nil {
			return err
		}
		before := s.work + s.accrued
		if err := s.take(top, s.target, 0); err != nil {
			return err
		}
		s.blind += s.work + s.accrued - before
	}
	return s.declare()
}

// take adds each number of moves of one stage to a path of the given cost, which lacks
// the missing weight, and completes it in every way from the stages before.
func (s *stageSearch) take(rank int, missing, cost int64) error {
	st := &s.stages[rank]
	for count := int64(1); count <= st.most; count++ {
		if missing, cost = missing-st.weight, cost+st.cost; cost > s.room {
			break
		}
		missing += s.modulus & (missing >> 63)
		if s.accrued += 50; s.accrued > 1<<15 {
			if err := s.declare(); err != nil {
				return err
			}
		}
		if !s.mayComplete(rank, missing, cost) {
			continue
		}
		s.path = append(s.path, engine.Term{Column: st.column, Value: exact.Of(count * st.sign)})
		if err := s.offerIfComplete(missing, cost); err != nil {
			return err
		}
		for next := s.affordable(rank, cost); next > 0 && s.mayComplete(next, missing, cost); next-- {
			if err := s.take(next-1, missing, cost); err != nil {
				return err
			}
		}
		s.path = s.path[:len(s.path)-1]
	}
	return nil
}

// affordable counts the stages before a rank of which a path of the given cost can take a move.
func (s *stageSearch) affordable(rank int, cost int64) int {
	return sort.Search(rank, func(i int) bool { return cost+s.stages[i].cost > s.room })
}

func (s *stageSearch) offerIfComplete(missing, cost int64) error {
	if missing < 0 || missing > 0 && s.slackSign == 0 || cost+missing*s.slackCost > s.room {
		return nil
	}
	s.accrued += int64(200 + 10*len(s.rest)*(len(s.rest)+len(s.path)+len(s.origin)))
	if s.x = append(append(s.x[:0], s.path...), s.origin...); s.modulus > 0 && !s.addBasics() || !s.lp.keepsRows(s.x) {
		return nil
	}
	limit := s.limit
	err := s.offer(s.x)
	if !limit.Equal(s.limit) {
		s.room = s.rounded(s.lp.room(s.limit))
	}
	return err
}

func (s *stageSearch) declare() error {
	work := s.accrued
	s.accrued = 0
	return s.Spend(work)
}
