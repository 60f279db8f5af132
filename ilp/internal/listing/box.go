package listing

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// division is what the parts of one box share, so that each takes constant memory.
type division struct {
	outer []model.Interval // the divided box
	order []int            // its integer variables
	inner []model.Interval // by place in the order: the ranges that it was divided around
	point model.Point      // its optimum, if the parts may have to store their own

	walker *walker // suits the outer box, or is nil
	radius int64   // of the window around a solution of a part, if that needs one

	parts int // those that are still in the queue
}

// box is a part of a division. The first depth variables of the order keep to their
// inner ranges, the next one to span, and the others to their outer ranges.
type box struct {
	*division
	depth  int
	span   model.Interval
	finite bool
	// punctured says that the division's point is a corner of the box, and is left out.
	punctured bool
	serial    int64

	// No solution in the box costs less than least. If the box is solved, its optimum
	// costs that much, and is the division's point but for the changes.
	least   exact.Frac
	solved  bool
	changes []change
}

type change struct {
	column int
	value  exact.Frac
}

// Sizes in bytes, for numbers that fit a word.
const (
	boxBytes      = 160
	changeBytes   = 48
	variableBytes = 128 // in a division
)

func (d *division) sharedSize() int64 {
	bytes := variableBytes * int64(len(d.outer))
	for _, v := range d.point {
		bytes += 3 * extraBytes(v)
	}
	return bytes
}

func (b *box) size() int64 {
	bytes := boxBytes + b.span.Lo.ExtraBytes() + b.span.Hi.ExtraBytes()
	for _, c := range b.changes {
		bytes += changeBytes + extraBytes(c.value)
	}
	return bytes
}

func extraBytes(v exact.Frac) int64 { return v.Num().ExtraBytes() + v.Den().ExtraBytes() }

func (b *box) bounds() []model.Interval {
	bounds := slices.Clone(b.outer)
	for place, j := range b.order[:b.depth] {
		bounds[j] = b.inner[place]
	}
	if b.depth < len(b.order) {
		bounds[b.order[b.depth]] = b.span
	}
	return bounds
}

func (b *box) store(optimum model.Point, cost exact.Frac) {
	b.solved, b.least = true, cost
	for j, v := range optimum {
		if !v.Equal(b.point[j]) {
			b.changes = append(b.changes, change{j, v})
		}
	}
}

func (b *box) optimum() model.Point {
	x := slices.Clone(b.point)
	for _, c := range b.changes {
		x[c.column] = c.value
	}
	return x
}

// queue is a heap of boxes by least cost. Among equals, solved boxes come first since
// they cost nothing more. Finite ones follow, the newest first, which keeps the queue
// short. Infinite ones take turns, so that every solution is reached in the end.
type queue []*box

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(b any)   { *q = append(*q, b.(*box)) }

func (q *queue) Pop() any {
	last := len(*q) - 1
	b := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return b
}

func (q queue) Less(i, j int) bool {
	a, b := q[i], q[j]
	switch sign := a.least.Cmp(b.least); {
	case sign != 0:
		return sign < 0
	case a.solved != b.solved:
		return a.solved
	case a.finite != b.finite:
		return a.finite
	}
	return (b.serial < a.serial) == a.finite
}
