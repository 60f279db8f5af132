package tree

import (
	"github.com/komlos-ilp/komlos/ilp/internal/lp/dense"
	"github.com/komlos-ilp/komlos/internal/alloc"
)

// node is a box of the search with its simplex tableau. The bounds of its
// variables are integers that float64 holds exactly, and are the only floats
// that a proof relies on.
//
// A variable of the model that is fixed and non-basic is dropped from the
// tableau, so that nodes shrink with depth. The others are called open.
type node struct {
	dense.Tableau
	fixedSums []int64 // by row of the model: what the dropped variables add to it, in fixed point
	reserved  int64   // bytes
}

// pivotLimit is the number of pivots after which the node's LP is given up.
func (f *node) pivotLimit() int { return 50 + 20*len(f.Rows) }

func nodeBytes(rows, cols int) int64 {
	const variableBytes = 48
	return int64(rows)*int64(dense.Stride(cols))*8 + int64(rows+cols)*variableBytes
}

// resizeNode gives f the dimensions, with unspecified contents.
func (s *Searcher) resizeNode(f *node, rows, cols int) error {
	if need := nodeBytes(rows, cols); need > f.reserved {
		if err := s.host.Reserve(need - f.reserved); err != nil {
			return err
		}
		s.work += need / 4
		f.reserved = need
	}
	f.Rows, f.Cols = alloc.Resized(f.Rows, rows), alloc.Resized(f.Cols, cols)
	f.Rates, f.fixedSums = alloc.Resized(f.Rates, rows*dense.Stride(cols)), alloc.Resized(f.fixedSums, rows)
	return nil
}

func (s *Searcher) clone(to, from *node) error {
	if err := s.resizeNode(to, len(from.Rows), len(from.Cols)); err != nil {
		return err
	}
	copy(to.Rows, from.Rows)
	copy(to.Cols, from.Cols)
	copy(to.Rates, from.Rates)
	copy(to.fixedSums, from.fixedSums)
	s.work += int64(40 + len(from.Rates)/6 + len(from.Rows) + len(from.Cols))
	return nil
}

// restart rebuilds the tableau from the model, free of accumulated error, with
// every row basic. As all variables are bounded, that basis is dual feasible.
func (s *Searcher) restart(f *node) {
	all := append(append(s.variables[:0], f.Rows...), f.Cols...)
	s.variables = all
	f.Cols = f.Cols[:0]
	clear(f.Rates)
	for _, v := range all {
		if int(v.ID) < s.n {
			f.Cols = append(f.Cols, v)
		} else {
			f.Rows[int(v.ID)-s.n] = v
		}
	}
	for i := range f.Rows {
		unit := s.rows[i].unit
		rates, x := f.Row(i), float64(f.fixedSums[i])*unit
		for c := range f.Cols {
			v := &f.Cols[c]
			rates[c] = float64(s.rows[i].words[v.ID]) * unit
			if i == 0 {
				rates[c] += s.perturbation(v.ID)
				v.RestAtCheaperBound(rates[c])
			}
			x += rates[c] * v.X
		}
		f.Rows[i].X = x
	}
	s.work += int64(100 + 2*len(f.Rates))
}

// perturbation returns a tiny irregular cost for variable j, which keeps the simplex
// from stalling on ties. Together they move the cost by less than the margin.
func (s *Searcher) perturbation(j int32) float64 {
	spread := 1 + float64(uint32(j+1)*2654435761>>8)/(1<<24)
	return s.margin * spread / (2 * float64(s.n) * float64(s.magnitudes[j]))
}

// dropFixed removes the fixed non-basic variables of the model from the tableau,
// and records their values in s.point.
func (s *Searcher) dropFixed(f *node) {
	kept, w := s.kept[:0], len(f.Cols)
	for c := range f.Cols {
		v := &f.Cols[c]
		if v.Lo < v.Hi || int(v.ID) >= s.n {
			f.Cols[len(kept)] = *v
			kept = append(kept, int32(c))
			continue
		}
		value := int64(v.Lo)
		if s.point[v.ID] = value; value != 0 {
			for i := range f.fixedSums {
				f.fixedSums[i] += s.words[i*s.n+int(v.ID)] * value
			}
		}
	}
	s.kept = kept
	s.work += int64(2 * w)
	if len(kept) == w {
		return
	}
	f.Cols = f.Cols[:len(kept)]
	f.KeepColumns(kept, dense.Stride(w))
	s.work += int64(len(f.Rates) / 2)
}

// place is the position of a variable in a node: a row, or the complement of a column.
type place int

func (f *node) at(p place) *dense.Variable {
	if p < 0 {
		return &f.Cols[^p]
	}
	return &f.Rows[p]
}

// confine narrows the bounds of a variable to lo ≤ hi.
func (f *node) confine(p place, lo, hi float64) {
	v := f.at(p)
	v.Lo, v.Hi = lo, hi
	if p >= 0 {
		return
	}
	f.Move(int(^p), min(max(v.X, lo), hi))
	if lo == hi {
		v.Direction = 0
	}
}
