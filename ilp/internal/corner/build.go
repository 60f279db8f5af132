package corner

import (
	"cmp"
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
	"github.com/komlos-ilp/komlos/internal/order"
)

// builder is a table under construction. It takes the steps one at a time, lightest
// first, and keeps those that it needs.
type builder struct {
	*table
	waiting  []step // the table is complete once there are none
	begun    bool   // the first of them is partly taken, so the weights cannot tell that it is needed
	heaviest int64  // no weight is greater
	work     int64  // counted, in the scheduler's units
	kernel   kernel.Kernel[int64]
	scratch  [1 + 1024]int64
}

func newBuilder(ctx context.Context, b *basis) (*builder, error) {
	t := &builder{table: &table{weights: slices.Repeat([]int64{unreached}, int(b.order()))}, heaviest: unreached, kernel: kernel.Best[int64]()}
	t.weights[0] = 0
	err := t.findFactors(ctx, b)
	if err == nil {
		t.waiting, err = t.listSteps(ctx, b, exact.Max(b.Reduced.GCD(), exact.One()))
	}
	if err != nil {
		return nil, err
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

// advance takes steps until none is left or the budget is spent, and returns their work.
// It may be called again after its context has ended.
func (t *builder) advance(ctx context.Context, budget int64) (int64, error) {
	start := t.work
	for ; len(t.waiting) > 0; t.waiting = t.waiting[1:] {
		s := t.waiting[0]
		if !t.begun && t.weights[t.number(s.residues)] <= s.weight {
			continue
		}
		if t.work-start >= budget {
			break
		}
		t.begun = true
		if err := t.relax(ctx, s); err != nil {
			return t.work - start, err
		}
		t.steps, t.begun = append(t.steps, s), false
	}
	return t.work - start, nil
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
		t.work += int64(len(t.weights)) / 2
		for i, r := range s.residues {
			s.residues[i] = 2 * r % t.factors[i].order
		}
	}
	// Finding the heaviest takes as long as a few passes.
	if count > 4 || len(t.steps)%4 == 3 {
		t.heaviest = slices.Max(t.weights)
		t.work += int64(len(t.weights))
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
