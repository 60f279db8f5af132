package dpsystem

import (
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// A shift is a vector that is subtracted from the variables, which makes the
// right-hand side smaller. It is not negative, and is 0 on every column with a cost.
// A solution for the smaller right-hand side, plus the shift, is one for the larger.

// shiftToVertex subtracts from each variable a lower bound on its value in some
// optimal solution, which leaves a right-hand side of bounded size.
//
// The step from the LP vertex to a nearest optimal solution is a sum of at most
// n − k sign-compatible circuits, whose entries are minors and so at most det B.
// No circuit has a coefficient of |Group| or more: that multiple of a circuit keeps the
// congruences and costs at least 0, so subtracting it would give a nearer optimal
// solution. The modulus of a congruence that has become an equation is an entry
// of the matrix, so det B accounts for it.
func (s *System) shiftToVertex() {
	s.Proximity = exact.Of(int64(len(s.Columns) - len(s.Target))).Mul(s.DetB).Mul(exact.Of(int64(s.Group.Order())))
	for j, v := range s.vertex {
		s.shift[j] = exact.Max(v.Sub(s.Proximity), exact.Int{})
	}
	s.Target, s.Label = s.Shifted(s.shift)
}

// Shifted returns what is left of Target and Label after a shift. The free columns
// of a congruence that has become an equation reduce its entry, so their values in
// a solution have no meaning.
func (s *System) Shifted(shift exact.Vector) (target exact.Vector, label int) {
	target, label = slices.Clone(s.Target), s.Label
	for j, count := range shift {
		if !count.IsZero() {
			target.AddScaled(count.Neg(), s.Columns[j])
			label = s.Group.Sub(label, s.Group.times(count, s.Labels[j]))
		}
	}
	if last := len(target) - 1; !s.equationModulus.IsZero() {
		target[last] = target[last].Mod(s.equationModulus)
	}
	return target, label
}

// VertexShift returns the LP vertex, rounded down. That shift leaves a right-hand
// side near 0, but may lose every solution.
func (s *System) VertexShift() exact.Vector {
	shift := make(exact.Vector, len(s.Columns))
	for j, v := range s.vertex {
		shift[j] = exact.Max(v.Sub(s.shift[j]), exact.Int{})
	}
	return shift
}

// SafeShift returns a shift that loses no solution of at most the given cost.
//
// A unit of a non-basic column j lowers the basic variable i by (M⁻¹aⱼ)ᵢ and costs
// Cost[j]. So that variable lies below the vertex by at most the cost times the
// largest ratio of the two.
func (s *System) SafeShift(cost exact.Int) (exact.Vector, error) {
	p := s.run.Program()
	shift := make(exact.Vector, len(s.Columns))
	for i, basic := range p.Basis {
		if err := s.Spend(int64(len(s.Columns)) * int64(10*len(p.Basis)+30)); err != nil {
			return nil, err
		}
		var drop exact.Int // in units of 1/Det
		for j, source := range s.Source {
			if source == Auxiliary || source == basic || cost.Less(s.Cost[j]) {
				continue
			}
			switch rate := p.Inverse[i].Dot(p.Columns[source]); {
			case rate.Sign() <= 0:
			case s.Cost[j].IsZero():
				drop = exact.Max(drop, p.Vertex[i])
			default:
				drop = exact.Max(drop, rate.Mul(cost).FloorDiv(s.Cost[j]))
			}
		}
		j := slices.Index(s.Source, basic)
		shift[j] = exact.Max(p.Vertex[i].Sub(drop).CeilDiv(p.Det).Sub(s.shift[j]), exact.Int{})
	}
	return shift, nil
}
