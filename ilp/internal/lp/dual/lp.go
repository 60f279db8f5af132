// Package dual solves sparse linear programs approximately, by the dual simplex
// method in float64, with steepest-edge pricing, a ratio test that flips bounds, and
// warm starts. It keeps an LU factorisation with product-form updates, and changes to a
// dense tableau where that takes less work.
//
// Everything that it returns is a guess. The caller decides by exact arithmetic,
// from the multipliers or from the basis.
package dual

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/internal/alloc"
)

// Row demands Lo ≤ Σ Values[k]·x[Columns[k]] ≤ Hi. An end may be infinite.
type Row struct {
	Columns []int32
	Values  []float64
	Lo, Hi  float64
}

// Problem is: minimise Cost·x over Lo ≤ x ≤ Hi and the Rows.
type Problem struct {
	Rows         []Row
	Cost, Lo, Hi []float64
	// Rigid marks the variables whose unit matters, such as integers, which are not scaled.
	Rigid []bool
}

// Tolerances, in scaled units.
const (
	primalTolerance = 1e-8
	dualTolerance   = 1e-9
	pivotTolerance  = 1e-8
	negligible      = 1e-14 // a smaller entry of a vector is taken for 0
)

// LP is a problem with its current basis. Variable j < n is a column, and variable
// n+i is the logical of row i: minus the row's value, so its column is a unit vector.
type LP struct {
	// Pivots counts the iterations of all solves.
	Pivots int64

	n, m          int
	rows, columns sparse
	scale         []float64 // by variable: its value over the scaled one
	costScale     float64   // the objective over the scaled one
	lo, hi        []float64 // by variable, scaled
	cost          []float64 // by variable, scaled and perturbed
	trueCost      []float64 // by column, scaled

	vertex
	algebra algebra // one of the next two
	factors factors
	tableau tableau
	sample  sample
	// Flags for what must be recomputed before the next iteration.
	staleBasis, staleDuals bool

	artificial      float64 // where a variable stands that belongs at an infinite bound
	mayBeArtificial bool    // some variable may stand there
	saved           vertex  // during a trial
	inTrial         bool

	blocked int // the position on which the last infeasible solve stopped
	work    int64
	pay     func(work int64) bool
	scratch
}

// vertex is all that a pivot changes, apart from the factors.
type vertex struct {
	basis     []int32   // by position: the basic variable
	basic     []basic   // by position
	position  []int32   // by variable, or −1 if it is not basic
	x         []float64 // by non-basic variable
	reduced   []float64 // by non-basic variable that is not fixed
	move      []int8    // by variable: how a non-basic one may leave its value
	objective float64
}

type basic struct{ x, lo, hi, weight float64 }

// Values of vertex.move. Basic and fixed variables stay.
const (
	down, stay, up, either int8 = -1, 0, 1, 2
)

// sparse is a matrix by compressed lines.
type sparse struct {
	start, index []int32
	value        []float64
}

func (s *sparse) line(i int) ([]int32, []float64) {
	from, to := s.start[i], s.start[i+1]
	return s.index[from:to], s.value[from:to]
}

func (s *sparse) reset() {
	s.start, s.index, s.value = append(s.start[:0], 0), s.index[:0], s.value[:0]
}

func (s *sparse) add(index int32, value float64) {
	s.index, s.value = append(s.index, index), append(s.value, value)
}

func (s *sparse) endLine() { s.start = append(s.start, int32(len(s.index))) }

// transpose makes s the transpose of from, which has the given width.
func (s *sparse) transpose(from *sparse, width int) {
	s.start, s.index, s.value = zeroed(s.start, width+2), alloc.Resized(s.index, len(from.index)), alloc.Resized(s.value, len(from.index))
	for _, j := range from.index {
		s.start[j+2]++
	}
	for j := range width {
		s.start[j+2] += s.start[j+1]
	}
	for i := range len(from.start) - 1 {
		index, value := from.line(i)
		for k, j := range index {
			at := s.start[j+1]
			s.index[at], s.value[at], s.start[j+1] = int32(i), value[k], at+1
		}
	}
	s.start = s.start[:width+1]
}

func zeroed[T any](v []T, n int) []T {
	v = alloc.Resized(v, n)
	clear(v)
	return v
}

// New returns p at the basis of the logicals. The LP calls pay with its counted
// work, in units of about a nanosecond, and gives up when that returns false.
func New(p Problem, pay func(work int64) bool) *LP {
	n := len(p.Cost)
	lp := &LP{n: n, pay: pay, artificial: 1e6, scale: columnScales(p)}
	lp.lo, lp.hi, lp.trueCost = make([]float64, n), make([]float64, n), make([]float64, n)
	for j, scale := range lp.scale {
		lp.lo[j], lp.hi[j], lp.trueCost[j] = p.Lo[j]/scale, p.Hi[j]/scale, p.Cost[j]*scale
	}
	lp.perturbCosts()
	lp.position, lp.x, lp.reduced, lp.move = slices.Repeat([]int32{-1}, n), make([]float64, n), make([]float64, n), make([]int8, n)
	lp.rows.reset()
	lp.AddRows(p.Rows)
	return lp
}

// AddRows appends rows, with their logicals basic. If pay refuses, some are left out.
func (lp *LP) AddRows(rows []Row) {
	count, entries := len(rows), 0
	for i := range rows {
		entries += len(rows[i].Columns)
	}
	lp.rows = sparse{slices.Grow(lp.rows.start, count), slices.Grow(lp.rows.index, entries), slices.Grow(lp.rows.value, entries)}
	for _, v := range []*[]float64{&lp.scale, &lp.cost, &lp.lo, &lp.hi, &lp.x, &lp.reduced} {
		*v = slices.Grow(*v, count)
	}
	lp.position, lp.move = slices.Grow(lp.position, count), slices.Grow(lp.move, count)
	lp.basis, lp.basic = slices.Grow(lp.basis, count), slices.Grow(lp.basic, count)
	for _, row := range rows {
		if lp.work += int64(50 + 5*len(row.Columns)); !lp.settleUp() {
			break
		}
		scale := rowScale(row, lp.scale)
		for k, j := range row.Columns {
			lp.rows.add(j, row.Values[k]*lp.scale[j]/scale)
		}
		lp.rows.endLine()
		lp.scale, lp.cost = append(lp.scale, scale), append(lp.cost, 0)
		lp.lo, lp.hi = append(lp.lo, -row.Hi/scale), append(lp.hi, -row.Lo/scale)
		lp.position, lp.x = append(lp.position, int32(lp.m)), append(lp.x, 0)
		lp.reduced, lp.move = append(lp.reduced, 0), append(lp.move, stay)
		lp.basis, lp.basic = append(lp.basis, int32(lp.n+lp.m)), append(lp.basic, basic{weight: 1})
		lp.m++
	}
	lp.reshape()
}

// RemoveRows removes the rows for which drop is set. Their logicals must be basic.
func (lp *LP) RemoveRows(drop []bool) {
	old, kept := lp.rows, lp.n
	lp.rows = sparse{}
	lp.rows.reset()
	renamed := make([]int32, lp.m)
	for i := range lp.m {
		if renamed[i] = -1; drop[i] {
			continue
		}
		index, value := old.line(i)
		lp.rows.index, lp.rows.value = append(lp.rows.index, index...), append(lp.rows.value, value...)
		lp.rows.endLine()
		v := lp.n + i
		lp.scale[kept], lp.lo[kept], lp.hi[kept], lp.move[kept] = lp.scale[v], lp.lo[v], lp.hi[v], lp.move[v]
		renamed[i] = int32(kept)
		kept++
	}
	lp.scale, lp.lo, lp.hi, lp.cost = lp.scale[:kept], lp.lo[:kept], lp.hi[:kept], lp.cost[:kept]
	lp.position, lp.x, lp.reduced, lp.move = lp.position[:kept], lp.x[:kept], lp.reduced[:kept], lp.move[:kept]
	lp.m = 0
	for at, v := range lp.basis {
		if int(v) >= lp.n {
			v = renamed[int(v)-lp.n]
		}
		if v >= 0 {
			lp.basis[lp.m], lp.basic[lp.m] = v, lp.basic[at]
			lp.m++
		}
	}
	lp.basis, lp.basic = lp.basis[:lp.m], lp.basic[:lp.m]
	lp.reshape()
}

// reshape follows a change of the rows.
func (lp *LP) reshape() {
	lp.columns.transpose(&lp.rows, lp.n)
	lp.staleBasis = true
	lp.resetAlgebra()
	lp.scratch.reshape(lp.n, lp.m)
	lp.locateBasis()
	lp.work += int64(6*len(lp.rows.index) + 10*(lp.n+lp.m))
}

func (lp *LP) locateBasis() {
	for v := range lp.position {
		lp.position[v] = -1
	}
	for at, v := range lp.basis {
		lp.position[v], lp.move[v] = int32(at), stay
	}
}

// SetBounds changes the bounds of variable j. Those of a logical are minus its row's sides.
func (lp *LP) SetBounds(j int, lo, hi float64) {
	lo, hi = lo/lp.scale[j], hi/lp.scale[j]
	oldLo, oldHi := lp.lo[j], lp.hi[j]
	lp.lo[j], lp.hi[j] = lo, hi
	switch at := lp.position[j]; {
	case at >= 0:
		lp.basic[at].lo, lp.basic[at].hi = lo, hi
	case lo < oldLo || hi > oldHi || lp.move[j] == either:
		// The reduced cost is unknown, or no longer tells the bound.
		lp.staleDuals = true
	case lp.staleDuals || lp.staleBasis:
	case lo == hi:
		lp.shift(int32(j), lo)
		lp.move[j] = stay
	default:
		lp.shift(int32(j), lp.resting(int32(j)))
	}
}

// resting returns the value that belongs to a non-basic variable's move.
func (lp *LP) resting(v int32) float64 {
	x := lp.lo[v]
	switch lp.move[v] {
	case either:
		return 0
	case down:
		if x = lp.hi[v]; math.IsInf(x, 0) {
			return max(lp.lo[v], 0) + lp.artificial
		}
	case up:
		if math.IsInf(x, 0) {
			return min(lp.hi[v], 0) - lp.artificial
		}
	}
	return x
}

// shift moves a non-basic variable.
func (lp *LP) shift(v int32, x float64) {
	if step := x - lp.x[v]; step != 0 {
		lp.x[v] = x
		lp.objective += step * lp.reduced[v]
		lp.algebra.follow(v, step)
	}
}

func addScaled(to []float64, index []int32, value []float64, factor float64) {
	value = value[:len(index)]
	for k, i := range index {
		to[i] += factor * value[k]
	}
}

func dot(v []float64, index []int32, value []float64) (sum float64) {
	value = value[:len(index)]
	for k, i := range index {
		sum += v[i] * value[k]
	}
	return sum
}

// Bytes returns about how much memory the LP holds.
func (lp *LP) Bytes() int64 {
	return 30*int64(len(lp.rows.index)) + 200*int64(lp.n+lp.m) + lp.factors.bytes() + lp.tableau.bytes()
}
