package corner

import (
	"cmp"
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/order"
)

// table holds a cheapest path to every element of the group of integer vectors modulo
// the basic columns. An element is numbered by its residues, in mixed radix.
type table struct {
	factors []factor
	steps   []step
	last    []int32 // by element: the last step of its path plus 1, or 0 if it has none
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
	unreached  = 1 << 62

	bytesPerElement = 4 + 8 + 1 // while the table is built
)

// newTable takes the steps one at a time, lightest first, and runs each around its
// cycles (the round-robin method of Böcker and Lipták).
func newTable(ctx context.Context, b *basis) (*table, error) {
	t := &table{last: make([]int32, b.order())}
	if err := t.findFactors(ctx, b); err != nil {
		return nil, err
	}
	unit := exact.Max(b.Reduced.GCD(), exact.One())
	steps, err := t.listSteps(ctx, b, unit)
	if err != nil {
		return nil, err
	}
	weights, visited := slices.Repeat([]int64{unreached}, len(t.last)), make([]bool, len(t.last))
	weights[0] = 0
	for _, s := range steps {
		if weights[t.number(s.residues)] <= s.weight {
			continue
		}
		t.steps = append(t.steps, s)
		if err := t.relax(ctx, weights, visited); err != nil {
			return nil, err
		}
	}
	return t, nil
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
	for i, d := range smith.Diagonal() {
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

// relax lets the paths use the newest step. One lap of a cycle passes its lightest
// element, and the second goes on for as long as it improves something.
func (t *table) relax(ctx context.Context, weights []int64, visited []bool) error {
	s, at := &t.steps[len(t.steps)-1], make([]int, len(t.factors))
	clear(visited)
	for start, moves := 0, 0; start < len(weights); start++ {
		if visited[start] {
			continue
		}
		for i, f := range t.factors {
			at[i] = start / f.stride % f.order
		}
		for weight := weights[start]; ; moves++ {
			if moves%(1<<16) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			element := 0
			for i := range at {
				f := &t.factors[i]
				r := at[i] + s.residues[i] - f.order
				r += f.order & (r >> 31) // the residues are below 2³¹, so this adds the order to a negative r
				at[i], element = r, element+r*f.stride
			}
			if weight += s.weight; weight < weights[element] {
				weights[element], t.last[element] = weight, int32(len(t.steps))
			} else if weight = weights[element]; visited[element] {
				break
			}
			visited[element] = true
		}
	}
	return nil
}

// path returns how often a cheapest path to the class of v takes each column.
func (t *table) path(v exact.Vector) (path engine.Point, ok bool) {
	at, counts := t.residues(v), make([]int32, len(t.steps))
	for element := t.number(at); element != 0; element = t.number(at) {
		last := t.last[element] - 1
		if last < 0 {
			return nil, false
		}
		counts[last]++
		for i, r := range t.steps[last].residues {
			if at[i] -= r; at[i] < 0 {
				at[i] += t.factors[i].order
			}
		}
	}
	for s, count := range counts {
		if count > 0 {
			path = append(path, engine.Term{Column: t.steps[s].column, Value: exact.Of(int64(count))})
		}
	}
	return path, true
}
