package meet

import (
	"cmp"
	"math"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// joiner tries the pairs of states with equal labels.
type joiner struct {
	*search
	ceiling  int64 // the run's, in the units of the states' costs
	point    engine.Point
	rest     exact.Vector // scratch: what is left of the target for the basic variables
	spent    int64
	checked  int64   // the pairs for which the basic variables were solved
	rejected []int64 // by basic variable: the pairs that broke its bounds
}

// join offers every pair that completes to a solution within the ceiling, even
// above the cap.
func (m *search) join() error {
	k := len(m.program.Basis)
	j := joiner{search: m, rest: make(exact.Vector, k), rejected: make([]int64, k)}
	j.readCeiling()
	left, right := &m.sides[0], &m.sides[1]
	defer m.pool.Empty(&m.added)
	// A state comes before those of its label on the right, so its stretch finds them all.
	order := func(a, b *state) int { return cmp.Or(cmp.Compare(a.label, b.label), -1) }
	err := m.pool.Run(partial.Job[state]{A: left.All(), B: right.All(), To: &m.added, Price: 5, Compare: order, Do: j.match})
	if err != nil {
		return err
	}
	for matched := m.added.All(); matched.Len() > 0; {
		for _, a := range matched.Next() {
			first := right.Search(func(b *state) bool { return b.label >= a.label })
			if err := j.pair(a, right.Span(first, right.Len())); err != nil {
				return err
			}
		}
	}
	m.work += j.spent / 8
	return nil
}

// match writes out the states of a stretch of the first side that may have a partner.
func (j *joiner) match(s *partial.Stretch[state]) {
	others := j.sides[1].Span(s.B.Place(), j.sides[1].Len())
	for s.A.Len() > 0 && others.Len() > 0 {
		a, b, i, k := s.A.Peek(), others.Peek(), 0, 0
		for i < len(a) && k < len(b) && a[i].label != b[k].label {
			behind := int((b[k].label - a[i].label) >> 63) // as in merge
			i, k = i+1-behind, k+behind
		}
		if others.Skip(k); i < len(a) && k < len(b) {
			if j.mayPair(&a[i], others) {
				s.Out.Write(a[i : i+1])
			}
			i++
		}
		s.A.Skip(i)
	}
}

// mayPair is false only if a state is too dear for all the states of its label, with
// which others begins. It looks at no more than a few.
func (j *joiner) mayPair(a *state, others partial.Span[state]) bool {
	const few = 8
	some := others.Peek()
	for _, b := range some[:min(len(some), few)] {
		if b.label != a.label || a.cost+b.cost <= j.ceiling {
			return b.label == a.label
		}
	}
	return true
}

func (j *joiner) readCeiling() {
	if j.ceiling = math.MaxInt64; j.run.Ceiling().Sign() >= 0 {
		j.ceiling = j.run.Ceiling().Rsh(j.shift).Clamp(0, math.MaxInt64)
	}
}

// pair tries a state with the states of its label, with which others begins.
func (j *joiner) pair(a state, others partial.Span[state]) error {
	for work := int64(60); others.Len() > 0 && others.Peek()[0].label == a.label; work = 4 {
		if b := &others.Peek()[0]; a.cost+b.cost <= j.ceiling {
			j.check(&a, b)
			work += int64(50 + 4*len(j.rest)*(len(j.point)+len(j.rest)))
		}
		others.Skip(1)
		j.spent += work
		j.run.Stats().Pairs++
		if err := j.run.Spend(work); err != nil {
			return err
		}
	}
	if j.makeWorstBasicExplicit() {
		return errRestart
	}
	return nil
}

// check solves for the basic variables, exactly, and offers the result.
func (j *joiner) check(a, b *state) {
	p := j.program
	j.point = j.sides[1].history.AppendTaken(j.sides[0].history.AppendTaken(j.point[:0], a.trace), b.trace)
	copy(j.rest, j.ranges.target)
	for _, t := range j.point {
		j.rest.AddScaled(t.Value.Neg(), p.Columns[t.Column])
	}
	j.checked++
	feasible := true
	for i, inverse := range p.Inverse {
		value := j.rest.Dot(inverse).FloorDiv(p.Det)
		if value.Sign() < 0 || j.ranges.limits[i].Less(value) {
			feasible = false
			j.rejected[i]++
		}
		j.point = append(j.point, engine.Term{Column: p.Basis[i], Value: value.Add(j.ranges.floors[i])})
	}
	if feasible {
		j.run.Offer(j.point)
		j.readCeiling()
	}
}

// makeWorstBasicExplicit makes a basic variable explicit if that promises to be
// cheaper than going on, and reports whether it did. An explicit variable
// lengthens each list by about the square root of its range, and saves the pairs
// that break its bounds. The estimate affects only the time.
func (j *joiner) makeWorstBasicExplicit() bool {
	listWork := 2000 + 15*float64(j.sides[0].Len()+j.sides[1].Len())
	if float64(j.spent) < listWork {
		return false
	}
	best, bestGain := -1, listWork
	for i, rejected := range j.rejected {
		gain := float64(j.spent) * float64(rejected) / float64(j.checked+1) / math.Sqrt(j.ranges.limits[i].Float64()+1)
		if !j.explicit[i] && gain > bestGain {
			best, bestGain = i, gain
		}
	}
	if best >= 0 {
		j.explicit[best] = true
	}
	return best >= 0
}
