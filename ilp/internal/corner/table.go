package corner

import (
	"cmp"
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
	"github.com/komlos-ilp/komlos/internal/order"
)

// table holds the weight of a lightest path to every element of the group of integer
// vectors modulo the basic columns. An element is numbered by its residues, in mixed
// radix. The first factor is the largest, and has the stride 1.
type table struct {
	factors []factor
	steps   []step
	weights []int64 // by element
}

// factor is a cyclic factor: the residues of functional·v modulo its order.
type factor struct {
	functional    exact.Vector
	order, stride int
}

// step moves a non-basic variable one unit from its bound.
type step struct {
	column   int
	residues []int
	weight   int64
}

// A path's weight is its cost times 2^lengthBits plus its number of steps. Some
// cheapest path has fewer than maxOrder steps, so a lightest path is a cheapest one.
// Weights from unreached up are not stored, so the sum of two cannot overflow; a
// lighter path has only lighter parts, so it is still found.
const (
	lengthBits = 22
	maxOrder   = 1 << lengthBits
	unreached  = 1<<62 - 1

	bytesPerElement = 8
)

// newTable takes the steps one at a time, lightest first, and keeps those that it needs.
func newTable(ctx context.Context, b *basis) (*table, error) {
	t := &builder{table: &table{weights: slices.Repeat([]int64{unreached}, int(b.order()))}, heaviest: unreached, kernel: kernel.Best[int64]()}
	if err := t.findFactors(ctx, b); err != nil {
		return nil, err
	}
	unit := exact.Max(b.Reduced.GCD(), exact.One())
	steps, err := t.listSteps(ctx, b, unit)
	if err != nil {
		return nil, err
	}
	t.weights[0] = 0
	for _, s := range steps {
		if t.weights[t.number(s.residues)] <= s.weight {
			continue
		}
		t.steps = append(t.steps, s)
		if err := t.relax(ctx, s); err != nil {
			return nil, err
		}
	}
	return t.table, nil
}

func (t *table) findFactors(ctx context.Context, b *basis) error {
	columns := make(exact.Matrix, len(b.Basis))
	for i, j := range b.Basis {
		columns[i] = b.column(j)
	}
	smith, err := hnf.NewSmith(columns.Transpose().Big(), hnf.WithContext(ctx), hnf.WithWorkers(1))
	if err != nil {
		return err
	}
	functionals, stride := exact.MatrixOf(smith.U()), 1
	for i, d := range slices.Backward(smith.Diagonal()) {
		if size := int(d.Int64()); size > 1 {
			t.factors, stride = append(t.factors, factor{functionals[i], size, stride}), stride*size
		}
	}
	return nil
}

func (t *table) listSteps(ctx context.Context, b *basis, unit exact.Int) (steps []step, err error) {
	for j, column := range b.lp.Columns {
		if err := exact.Poll(ctx, j); err != nil {
			return nil, err
		}
		weight := b.Reduced[j].Abs().FloorDiv(unit).Lsh(lengthBits).Add(exact.One()).Clamp(0, unreached)
		if weight == unreached || b.lp.Upper[j].IsZero() || slices.Contains(b.Basis, j) {
			continue
		}
		if b.AtUpper[j] {
			column = slices.Clone(column)
			column.Negate()
		}
		steps = append(steps, step{j, t.residues(column), weight})
	}
	return steps, order.Sort(ctx, steps, func(a, b step) int { return cmp.Or(cmp.Compare(a.weight, b.weight), a.column-b.column) })
}

func (t *table) residues(v exact.Vector) []int {
	residues := make([]int, len(t.factors))
	for i, f := range t.factors {
		residue, _ := v.Dot(f.functional).Mod(exact.Of(int64(f.order))).Int64()
		residues[i] = int(residue)
	}
	return residues
}

func (t *table) number(residues []int) (element int) {
	for i, r := range residues {
		element += r * t.factors[i].stride
	}
	return element
}

// builder is a table under construction.
type builder struct {
	*table
	heaviest int64 // no weight is greater
	kernel   kernel.Kernel[int64]
	scratch  [1 + 1024]int64
}

// relax lets the paths use a step any number of times, by passes that add it once, twice,
// four times and so on. Each goes through memory in order, which is far quicker than
// following the step's cycles.
func (t *builder) relax(ctx context.Context, s step) error {
	s.residues = slices.Clone(s.residues)
	count := 1
	for ; s.weight < t.heaviest && count < len(t.weights); s.weight, count = 2*s.weight, 2*count {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.pass(s)
		for i, r := range s.residues {
			s.residues[i] = 2 * r % t.factors[i].order
		}
	}
	// Finding the heaviest takes as long as a few passes.
	if count > 4 || len(t.steps)%4 == 0 {
		t.heaviest = slices.Max(t.weights)
	}
	return nil
}

// pass adds a step to every element. The elements that differ only in the first factor
// form a line, which the step rotates onto another.
func (t *builder) pass(s step) {
	length, turn := t.factors[0].order, s.residues[0]
	for from := 0; from < len(t.weights); from += length {
		to := 0
		for i, f := range t.factors[1:] {
			to += (from/f.stride + s.residues[i+1]) % f.order * f.stride
		}
		source, line := t.weights[from:][:length], t.weights[to:][:length]
		t.lower(line[turn:], source[:length-turn], s.weight)
		t.lower(line[:turn], source[length-turn:], s.weight)
	}
}

// lower sets each weight to that of its source plus a step, where that is less. The two
// may overlap, which the kernel does not allow, so the source is copied in pieces.
func (t *builder) lower(weights, source []int64, step int64) {
	t.scratch[0] = step
	for len(source) > 0 {
		n := copy(t.scratch[1:], source)
		t.kernel.Convolve(weights[:n], t.scratch[:1], t.scratch[1:])
		weights, source = weights[n:], source[n:]
	}
}

// path returns how often a cheapest path to the class of v takes each column. Steps
// commute, so one that ends no lightest path to an element occurs in none.
func (t *table) path(v exact.Vector) (path engine.Point, ok bool) {
	at, before := t.residues(v), make([]int, len(t.factors))
	weight := t.weights[t.number(at)]
	if weight == unreached {
		return nil, false
	}
	for _, s := range t.steps {
		count := int64(0)
		for ; s.weight <= weight; count++ {
			for i, r := range s.residues {
				if before[i] = at[i] - r; before[i] < 0 {
					before[i] += t.factors[i].order
				}
			}
			if t.weights[t.number(before)] != weight-s.weight {
				break
			}
			at, before, weight = before, at, weight-s.weight
		}
		if count > 0 {
			path = append(path, engine.Term{Column: s.column, Value: exact.Of(count)})
		}
	}
	return path, weight == 0
}
