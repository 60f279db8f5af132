package dp

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// An encoding maps costs to table entries that are as small as possible, so that
// tables fit narrow words. For every column, in the geometry's coordinates,
//
//	Cost·num/den = unit·entry + linear·column,  with |linearᵢ| ≤ unit/2.
//
// Reduced costs are the model's own costs times the basis determinant, less a
// linear function of the column. All solutions for one state share the value of
// that function, so a table need not store it, and the determinant becomes the unit.
type encoding struct {
	entries  exact.Vector // one for each column
	linear   exact.Vector
	unit     exact.Int
	num, den exact.Int
	// deviation bounds the distance of a table's entry from its scaled cost divided
	// by unit. It also bounds the carry of a step.
	deviation exact.Int
}

func newEncoding(p *plan) (*encoding, error) {
	k := len(p.Target)
	if err := p.Spend(int64(len(p.Cost)) * int64(30*k+100)); err != nil {
		return nil, err
	}
	enc := &encoding{linear: make(exact.Vector, k), unit: exact.One(), num: exact.One(), den: p.Cost.GCD(), deviation: exact.Of(2)}
	det := p.Run().Program().Det
	if dual, scale := dualOfCosts(p.System, enc.den); scale.Sign() > 0 && scale.Less(det) {
		enc.unit, enc.num = det, scale
		for i, v := range p.basis.Apply(dual) {
			enc.linear[i] = det.Rsh(1).Sub(v).Mod(det).Sub(det.Rsh(1))
			enc.deviation = enc.deviation.Add(exact.Of(p.extent[i]))
		}
	}
	for j, column := range p.columns {
		enc.entries = append(enc.entries, enc.scale(p.Cost[j]).Sub(enc.linear.Dot(column)).FloorDiv(enc.unit))
	}
	return enc, nil
}

// dualOfCosts returns a dual vector and a scale with scale·Cost/gcd =
// Det·objective − dual·column for every column, where objective is the model's,
// in lowest terms. The scale is 0 if the costs do not have that form.
func dualOfCosts(s *dpsystem.System, gcd exact.Int) (dual exact.Vector, scale exact.Int) {
	program := s.Run().Program()
	divisor := program.Objective.GCD()
	if divisor.IsZero() {
		return nil, exact.Int{}
	}
	dual = make(exact.Vector, len(s.Target))
	for i, j := range program.Basis {
		dual[:len(program.Basis)].AddScaled(program.Objective[j].FloorDiv(divisor), program.Inverse[i])
	}
	reduced := make(exact.Vector, len(s.Columns))
	for j, source := range s.Source {
		if source != dpsystem.Auxiliary {
			reduced[j] = program.Det.Mul(program.Objective[source].FloorDiv(divisor)).Sub(dual.Dot(s.Columns[j]))
		}
	}
	scale = reduced.GCD()
	for j, r := range reduced {
		if exact.CmpProducts(r, gcd, s.Cost[j], scale) != 0 {
			return nil, exact.Int{}
		}
	}
	return dual, scale
}

// scale returns cost·num/den, rounded down.
func (enc *encoding) scale(cost exact.Int) exact.Int { return cost.Mul(enc.num).FloorDiv(enc.den) }

// baseline returns the constant that a table with the given origin subtracts
// from a solution's sum of column entries. It cancels the linear function at the
// origin, which grows with b, and so keeps the deviation small.
func (enc *encoding) baseline(origin exact.Vector) exact.Int {
	return enc.linear.Dot(origin).Neg().FloorDiv(enc.unit)
}

// carry returns the constant that turns the sum of two entries of st.from into an
// entry of st.to, whose baseline differs.
func (enc *encoding) carry(st *step) exact.Int {
	return enc.baseline(st.from.origin).Lsh(1).Sub(enc.baseline(st.to.origin))
}

// limit returns the largest entry that a cost within the budget can have.
func (enc *encoding) limit(budget exact.Int) exact.Int {
	return enc.scale(budget).FloorDiv(enc.unit).Add(enc.deviation)
}

// infinity returns a value that stays above the limit after an entry, which is
// at least −deviation, and a carry have been added.
func (enc *encoding) infinity(budget exact.Int) exact.Int {
	return enc.limit(budget).Add(enc.deviation.Lsh(1)).Add(exact.One())
}

// capacity returns the largest budget whose infinity is at most inf. It is
// negative if there is none.
func (enc *encoding) capacity(inf exact.Int) exact.Int {
	units := inf.Sub(enc.infinity(exact.Int{}))
	return units.Mul(enc.unit).Mul(enc.den).FloorDiv(enc.num)
}
