package ranking

import (
	"math/bits"
	"slices"
	"sort"
)

// move is a change of the weight, with its cost.
type move struct{ weight, cost int64 }

// state is the cheapest sum of moves that has some weight. A layer's states ascend by weight.
type state = move

const stateBytes = 16

// dearer reports whether making a weight at m's rate takes more than a cost. None of
// the numbers is negative.
func (m move) dearer(weight, cost int64) bool {
	high, low := bits.Mul64(uint64(m.cost), uint64(weight))
	otherHigh, otherLow := bits.Mul64(uint64(cost), uint64(m.weight))
	return high > otherHigh || high == otherHigh && low > otherLow
}

// mayComplete reports false only if the stages before a rank cannot add the missing
// weight to a path within the room. The path has the given cost, and a move of a later stage.
func (s *stageSearch) mayComplete(rank int, missing, cost int64) bool {
	if rank >= len(s.layers) {
		return !s.outside(s.stages[rank].before, missing)
	}
	layer := s.layers[rank]
	if len(layer) == 0 || missing < layer[0].weight {
		return false
	}
	at := 0
	for n := len(layer); n > 1; n -= n / 2 {
		// This steps up, with no branch, if the weight there is at most the missing one.
		at += n / 2 &^ int((missing-layer[at+n/2].weight)>>63)
	}
	slack := missing - layer[at].weight
	return (slack == 0 || s.slackSign != 0) && cost+layer[at].cost+slack*s.slackCost <= s.room
}

// addLayers builds the layers up to a rank, as far as memory allows and the search has
// paid for them.
func (s *stageSearch) addLayers(rank int) error {
	// A merge does not look at the context, so its length is limited.
	const free, longest, workPerState = 1 << 10, 1 << 21, 16
	for len(s.layers) <= rank {
		built := len(s.layers) - 1
		layer, st := s.layers[built], &s.stages[built]
		if size := int64(len(layer)); size > free && size*workPerState > s.blind {
			return nil
		}
		// The parts 1, 2, 4, … and a rest add up to every count.
		for part, left := int64(1), st.most; left > 0 && min(part, left)*st.cost <= s.room; part, left = 2*part, left-part {
			if len(layer) > longest || !s.fits(int64(len(layer))*(4+4+2)*stateBytes) {
				return nil
			}
			s.accrued += workPerState * int64(len(layer))
			if err := s.declare(); err != nil {
				return err
			}
			count := min(part, left)
			layer = s.merge(s.spare[0][:0], layer, move{s.times(count, st.weight), count * st.cost}, built)
			s.spare = [2][]state{s.spare[1], layer}
		}
		s.layers, s.blind = append(s.layers, slices.Clone(layer)), 0
		s.reserved += int64(len(layer)) * stateBytes
	}
	return nil
}

// merge appends the states of a layer, with and without a move of the stage of the
// given rank. It leaves out those that no later move can complete within the room, and
// those that a lighter state and the slack make as cheaply.
func (s *stageSearch) merge(merged, layer []state, m move, rank int) []state {
	if cap(merged) < 2*len(layer) {
		merged = make([]state, 0, 4*len(layer))
	}
	st, dearest := &s.stages[rank], s.room-s.stages[rank+1].cost
	// In the group, the states that the move takes past the modulus come first.
	moved, wrapped := layer, []state(nil)
	if s.modulus > 0 {
		at := sort.Search(len(layer), func(i int) bool { return layer[i].weight+m.weight >= s.modulus })
		moved, wrapped, m.weight = layer[at:], layer[:at], m.weight-s.modulus
	}
	for {
		if len(moved) == 0 && wrapped != nil {
			moved, wrapped, m.weight = wrapped, nil, m.weight+s.modulus
		}
		var next state
		switch {
		case len(moved) > 0 && (len(layer) == 0 || moved[0].weight+m.weight < layer[0].weight):
			next, moved = state{moved[0].weight + m.weight, moved[0].cost + m.cost}, moved[1:]
		case len(layer) > 0:
			next, layer = layer[0], layer[1:]
		default:
			return merged
		}
		missing, rate := s.target-next.weight, st.up
		if missing < 0 {
			missing, rate = -missing, st.down
		}
		if next.cost > dearest || s.outside(st.from, s.target-next.weight) || rate.dearer(missing, s.room-next.cost) {
			continue
		}
		if len(merged) > 0 {
			last := &merged[len(merged)-1]
			if slack := next.weight - last.weight; slack == 0 {
				last.cost = min(last.cost, next.cost)
				continue
			} else if s.slackSign != 0 && last.cost+slack*s.slackCost <= next.cost {
				continue
			}
		}
		merged = append(merged, next)
	}
}
