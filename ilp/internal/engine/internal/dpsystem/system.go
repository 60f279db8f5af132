package dpsystem

import (
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/precond"
)

// Auxiliary is the Source of a column that is not in the program.
const Auxiliary = -1

// System asks for the least Cost·x over integers x ≥ 0 with
//
//	Σ xⱼ·Columns[j] = Target  and  Σ xⱼ·Labels[j] = Label in Group.
//
// It has at least one equation, and full row rank. The program's equations come
// first.
type System struct {
	Columns exact.Matrix
	Target  exact.Vector
	Cost    exact.Vector
	Source  []int // each column's index in the program, or Auxiliary

	Group  Group // the congruences, with one cyclic factor for each
	Labels []int // each column's element of Group
	Label  int   // the right-hand side's

	B    [][]*big.Rat // a preconditioner: ‖B⁻¹a‖₂ ≤ 1 for every column a
	DetB exact.Int    // |det B|, rounded up

	// Proximity bounds, in some optimal solution if there is a solution, the
	// distance of every variable with a Source from the LP vertex.
	Proximity exact.Int
	// Ceiling is the highest cost of interest, or negative for any.
	Ceiling exact.Int

	congruences     []engine.Congruence // over the system's columns
	vertex          exact.Vector        // the LP vertex, rounded down
	shift           exact.Vector        // what has been subtracted from each variable, and must be added to a solution
	equationModulus exact.Int           // the modulus of the congruence that became the last equation, or 0

	run          engine.Run
	restartBelow exact.Int // Spend fails once the run's ceiling is below this
	reserved     int64     // bytes
}

// newSystem keeps the basic columns, and those that a solution of at most the
// run's ceiling can use. For each variable in enforced, it adds the upper bound as
// an equation with a slack.
func newSystem(run engine.Run, enforced []int) *System {
	p := run.Program()
	s := &System{Target: slices.Clone(p.Target), Ceiling: run.Ceiling(), DetB: p.Det, run: run}
	scaledVertex := make(exact.Vector, len(p.Columns))
	basic := make([]bool, len(p.Columns))
	for i, j := range p.Basis {
		scaledVertex[j], basic[j] = p.Vertex[i], true
	}
	for _, c := range p.Congruences {
		s.congruences = append(s.congruences, engine.Congruence{Target: c.Target, Modulus: c.Modulus})
	}
	for j, column := range p.Columns {
		if basic[j] || !p.Limit(j, s.Ceiling).IsZero() {
			s.addColumn(j, slices.Clone(column), scaledVertex[j].FloorDiv(p.Det))
		}
	}
	s.restartBelow = medianPositive(s.Cost)
	for _, j := range enforced {
		if at := slices.Index(s.Source, j); at >= 0 {
			row := make(exact.Vector, len(s.Columns))
			row[at] = exact.One()
			s.addEquation(row, p.Upper[j])
			s.addSlack(exact.One(), p.Upper[j].Sub(scaledVertex[j].CeilDiv(p.Det)))
		}
	}
	s.congruenceToEquation()
	s.shift = make(exact.Vector, len(s.Columns))
	return s
}

// medianPositive returns the median of an evenly spaced sample of the positive entries, or 0.
func medianPositive(v exact.Vector) exact.Int {
	const samples = 1000
	positive := slices.DeleteFunc(slices.Clone(v), exact.Int.IsZero)
	var sample exact.Vector
	for i := 0; i < len(positive); i += len(positive)/samples + 1 {
		sample = append(sample, positive[i])
	}
	if len(sample) == 0 {
		return exact.Int{}
	}
	slices.SortFunc(sample, exact.Int.Cmp)
	return sample[len(sample)/2]
}

// addColumn appends a column, given its Source and its value at the LP vertex.
func (s *System) addColumn(source int, column exact.Vector, vertex exact.Int) {
	p := s.run.Program()
	entry := func(v exact.Vector) exact.Int {
		if source == Auxiliary {
			return exact.Int{}
		}
		return v[source]
	}
	s.Columns, s.Source = append(s.Columns, column), append(s.Source, source)
	s.Cost, s.vertex = append(s.Cost, entry(p.Cost)), append(s.vertex, vertex)
	for i := range s.congruences {
		s.congruences[i].Row = append(s.congruences[i].Row, entry(p.Congruences[i].Row))
	}
}

func (s *System) addEquation(row exact.Vector, target exact.Int) {
	for j := range s.Columns {
		s.Columns[j] = append(s.Columns[j], row[j])
	}
	s.Target = append(s.Target, target)
}

// addSlack adds a column of cost 0 that occurs in the last equation only.
func (s *System) addSlack(coefficient, vertex exact.Int) {
	column := make(exact.Vector, len(s.Target))
	column[len(column)-1] = coefficient
	s.addColumn(Auxiliary, column, vertex)
}

// equationRatio is the ratio of a modulus to the LP basis's determinant above
// which a congruence is cheaper as an equation. A table has a separate array for
// each label, whose length grows with the determinant, and many short arrays are
// slower than a few long ones.
const equationRatio = 256

// congruenceToEquation rewrites row·x ≡ t (mod m) as row·x + m·y − m·y′ = t, for
// the largest modulus m, if that exceeds equationRatio times the determinant or
// the system has no equation.
func (s *System) congruenceToEquation() {
	if len(s.congruences) == 0 {
		return
	}
	longest := 0
	for i, c := range s.congruences {
		if s.congruences[longest].Modulus.Less(c.Modulus) {
			longest = i
		}
	}
	c := s.congruences[longest]
	if len(s.Target) > 0 && c.Modulus.Cmp(s.DetB.Mul(exact.Of(equationRatio))) <= 0 {
		return
	}
	s.addEquation(c.Row, c.Target)
	s.addSlack(c.Modulus, exact.Int{})
	s.addSlack(c.Modulus.Neg(), exact.Int{})
	s.congruences = slices.Delete(s.congruences, longest, longest+1)
	s.DetB, s.equationModulus = s.DetB.Mul(c.Modulus), c.Modulus
}

// precondition sets B, the labels and the shift. Until then DetB holds the
// determinant of one basis, which is a lower bound on det B and suffices to refuse
// a system that is far too large.
func (s *System) precondition(kind precond.Kind) error {
	order := exact.One()
	for _, c := range s.congruences {
		order = order.Mul(c.Modulus)
	}
	k := len(s.Target)
	least := States(k, float64(k), s.DetB.Mul(order))
	if err := s.CheckMemory(least); err != nil {
		return err
	}
	if maxOrder := exact.Of(1 << 30); maxOrder.Less(order) {
		return s.TooLarge(least, ErrUnaddressable)
	}
	pre, err := precond.New(s.Columns.Transpose().Big(), precond.WithKind(kind), precond.WithContext(s.run.Context()))
	if err != nil {
		return s.Unexpected(err)
	}
	det := pre.Det()
	s.B, s.DetB = pre.Matrix(), exact.FromBig(det.Num()).CeilDiv(exact.FromBig(det.Denom()))
	stats := s.run.Stats()
	stats.Rows, stats.DetB = k, s.DetB
	s.assignLabels()
	s.shiftToVertex()
	return nil
}

// assignLabels writes the congruences as Group, Labels and Label.
func (s *System) assignLabels() {
	s.Labels = make([]int, len(s.Columns))
	place := 1
	for _, c := range s.congruences {
		digit := func(v exact.Int) int { return int(v.Clamp(0, 1<<30)) }
		for j, v := range c.Row {
			s.Labels[j] += place * digit(v)
		}
		s.Label += place * digit(c.Target)
		s.Group = append(s.Group, digit(c.Modulus))
		place *= digit(c.Modulus)
	}
}
