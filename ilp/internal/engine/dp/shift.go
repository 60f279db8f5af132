package dp

import "github.com/komlos-ilp/komlos/internal/exact"

// A shortcut is a state of the base that differs from the target by a shift, in
// the sense of package dpsystem. If the state has a solution, then the target has
// one of the same cost.
type shortcut struct {
	state
	shift exact.Vector
}

// findShortcut returns a shortcut, or nil if it finds none. It starts from the
// LP vertex and gives back columns of the shift for as long as the state stays in the
// base. They cost nothing, so each can only improve the entry. They are independent,
// so no state is met twice.
func (p *plan) findShortcut() (*shortcut, error) {
	shift := p.VertexShift()
	target, label := p.Shifted(shift)
	s, ok := p.stateAt(p.base, p.toCoordinates.Apply(target), label)
	if !ok {
		return nil, nil
	}
	var used []int
	for j, count := range shift {
		if !count.IsZero() {
			used = append(used, j)
		}
	}
	for moved := true; moved; {
		if err := p.accrue(30 * int64(len(used))); err != nil {
			return nil, err
		}
		moved = false
		for _, j := range used {
			column := p.columnOffsets[j]
			next, ok := p.base.locate(p.base.rows[s.row].key+column.key, s.at+column.along, p.Group.Add(s.label, p.Labels[j]))
			if ok && !shift[j].IsZero() {
				s, shift[j], moved = next, shift[j].Sub(exact.One()), true
			}
		}
	}
	return &shortcut{s, shift}, nil
}

// shift for costs keeps every solution that is within the budget and no dearer than
// the shortcut's. If that one costs nothing, it is optimal.
func (c *costs[E]) shift(base *costTable[E], near *shortcut) (exact.Vector, error) {
	if near == nil || !c.solved(base, near.state) {
		return c.SafeShift(c.budget)
	}
	if cost := c.cost(base, near.state); !cost.IsZero() {
		return c.SafeShift(cost)
	}
	return near.shift, nil
}

// shift for bits takes the shortcut if it has a solution, since any will do.
func (r *feasibility) shift(base *bitTable, near *shortcut) (exact.Vector, error) {
	if near == nil || !r.solved(base, near.state) {
		return make(exact.Vector, len(r.Columns)), nil
	}
	return near.shift, nil
}
