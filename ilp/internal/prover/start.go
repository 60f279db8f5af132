package prover

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

const absurdity = " G 1 0"

func unit() exact.Frac { return exact.Whole(exact.One()) }

// prove derives the claim of p. The objective, as a frame has it, is minimised. If it is an
// integer, a split leaves the claim on one side, and the other is shown to be empty.
func (s *search) prove(p *problem) {
	if s.lines, s.closing = p.stated, absurdity; s.out == nil {
		s.lastUse = make([]line, p.stated)
	}
	f, scale := s.firstFrame(p)
	if p.x == nil {
		s.conclude(absurdity, []premise{{f.refute(), exact.One()}}, unit())
		return
	}
	claim, z, bound := " G "+p.bound.String()+" OBJ", f.objective(), p.bound.Mul(scale)
	if p.maximise {
		claim = " L" + claim[2:]
	}
	if !f.variables[z].whole {
		s.closing, s.objectiveScale, f.claimed = claim, scale, bound
		f.variables[z].ends[upper] = fact{bound.Ceil(), goal}
		s.conclude(claim, []premise{{f.refute(), exact.One()}}, unit())
		return
	}
	better, worse := f.assume(z, upper, bound.Ceil().Sub(exact.One())), f.assume(z, lower, bound.Ceil())
	claimed := s.conclude(claim, []premise{{worse.line, exact.One()}}, scale)
	f.variables[z].ends[upper] = better
	f.closeBy(f.identity(term{z, exact.Of(-1)}))
	refuted := f.refute()
	s.closing = claim
	s.join([2]line{refuted, claimed}, [2]line{better.line, worse.line})
}

// firstFrame returns a frame with a multiple of each of p's sums as a variable, and the
// multiple of the objective. To show infeasibility, it leaves the objective empty.
func (s *search) firstFrame(p *problem) (f *frame, objectiveScale exact.Frac) {
	n := len(p.variables)
	f = &frame{search: s, formSum: newAccumulator(n)}
	scales := make([]exact.Frac, len(p.sums))
	for v, stated := range p.sums {
		if v == n && p.x == nil || s.err != nil {
			stated = sum{}
		}
		// The scale clears every denominator, but leaves an integer variable as it is.
		scale, whole := exact.One(), v < n && p.variables[v].Integer
		if !whole {
			scale = exact.LCM(stated.ends[lower].Den(), stated.ends[upper].Den())
		}
		values := slices.Clone(stated.values)
		for k := 0; v >= n && k < len(values) && s.spend(int64(100+scale.BitLen())); k++ {
			values[k] = values[k].Quo(scales[stated.columns[k]])
			scale = exact.LCM(scale, values[k].Den())
		}
		if scales[v] = exact.Whole(scale); v == n && p.maximise {
			scales[v] = scales[v].Neg()
		}
		s.hold(scale.ExtraBytes() * int64(len(values)))
		var row model.Row
		for k := 0; k < len(values) && s.spend(int64(20+scale.BitLen())); k++ {
			row.Columns, row.Values = stated.columns[:k+1], append(row.Values, values[k].Mul(scales[v]).Num())
		}
		if v < n {
			f.addColumn(row, variable{whole: whole, splits: whole})
		} else {
			f.addRow(row)
		}
		for _, end := range sides {
			f.adopt(v, end, &stated, scales[v])
		}
	}
	return f, scales[n]
}

// adopt makes an end of a stated sum one of variable v, which is scale times that sum.
// It turns an equation into two inequalities, because VIPR rounds only those.
func (f *frame) adopt(v int, end side, stated *sum, scale exact.Frac) {
	switch l, value := stated.lines[end], stated.ends[end].Mul(scale); {
	case l == none || f.over():
	case scale.Equal(unit()) && value.IsWhole() && l != stated.lines[end.other()]:
		f.set(v, end, fact{value.Num(), l})
	default:
		f.set(v, end, f.state(v, end, value, []premise{{l, exact.One()}}, unit().Quo(scale)))
	}
}
