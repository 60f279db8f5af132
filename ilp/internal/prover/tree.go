package prover

import (
	"fmt"
	"math"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// tree is a depth-first branch and bound in one frame.
type tree struct {
	*relaxation
	gains      [][2]mean // by variable and new end: of the LP, for a whole unit
	overall    mean
	candidates []split
	assumed    map[assumption]line
}

// assumption names a side of a split. Its line serves every split that has that side.
type assumption struct {
	variable int
	end      side
	value    int64
}

// branch shows by splits that the region is empty.
func (f *frame) branch() line {
	t := &tree{relaxation: f.minimise(), gains: make([][2]mean, len(f.variables)), assumed: map[assumption]line{}}
	defer t.release()
	t.solve(math.Inf(1))
	// The LP's perturbation must be small beside the gap that is to be closed.
	if t.limit()-t.lp.Objective() < 1e-4*t.spans[0] {
		t.lp.Sharpen()
	}
	return t.node(0, nil, lower, 0)
}

// node closes the present region, which is the given side of its parent's split. The
// parent's LP had the given cost.
func (t *tree) node(depth int, parent *split, end side, before float64) line {
	t.solve(t.limit())
	if parent != nil && t.status != dual.Unfinished {
		t.learn(parent, end, t.gain(t.status, before))
	}
	result := none
	if t.status == dual.CutOff {
		if result = t.refutation(t.status); result == none {
			t.solve(math.Inf(1))
		}
	}
	// The true cost may be past the limit where the perturbed one is just short of it.
	if result == none && (t.status == dual.Infeasible || t.lp.Objective() > t.limit()-1e-6*t.spans[0]) {
		result = t.refutation(t.status)
	}
	if result != none || t.err != nil {
		return result
	}
	// So deep a branch creeps along a thin region, or has left the range of floats.
	if depth > 30+4*len(t.forms) {
		return t.clone().refute()
	}
	s, found := t.choose()
	if !found {
		identity, x := t.solveExactly()
		if result = t.contradiction(identity); result != none || t.err != nil {
			return result
		}
		if s, found = t.chooseExactly(x); !found {
			t.fail(fault.Internal("the search for a proof has found a solution that contradicts the verdict"))
			return none
		}
	}
	return t.divide(&s, depth)
}

// divide closes both sides of a split, first the one that is likely to be the smaller.
func (t *tree) divide(s *split, depth int) line {
	// The levels of all frames fit the largest stack of a 32-bit program.
	const bytesPerLevel, mostLevels = 2000, 1 << 16
	if t.levels++; t.levels > mostLevels {
		t.fail(fmt.Errorf("%w: a branch of the proof has %d splits", engine.ErrTooLarge, mostLevels))
	}
	t.hold(bytesPerLevel)
	var results, assumptions [2]line
	order, before := sides, t.lp.Objective()
	if s.gain[upper] > s.gain[lower] {
		order = [2]side{upper, lower}
	}
	for _, end := range order {
		at := &t.variables[s.variable].ends[end]
		old := *at
		*at = t.side(s, end)
		t.follow(s.variable)
		results[end], assumptions[end] = t.node(depth+1, s, end, before), at.line
		*at = old
		t.follow(s.variable)
	}
	t.levels--
	t.hold(-bytesPerLevel)
	return t.join(results, assumptions)
}

// side returns the assumption of one side of a split.
func (t *tree) side(s *split, end side) fact {
	value := s.value(end)
	word, fits := value.Int64()
	key := assumption{s.variable, end, word}
	if !fits || t.assumed[key] == none {
		const bytesPerEntry = 64
		t.hold(bytesPerEntry)
		t.bytes += bytesPerEntry
		assumed := t.assume(s.variable, end, value)
		if fits {
			t.assumed[key] = assumed.line
		}
		return assumed
	}
	return fact{value, t.assumed[key]}
}
