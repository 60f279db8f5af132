package standard

import (
	"context"
	"math/bits"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Most items of a large knapsack are settled by their reduced costs. This file finds
// them in machine words, so that the form and the engines see only the rest, the core.

// leastItems is the number of variables from which that repays its cost.
const leastItems = 64

// itemBits bounds the length of the capacity, of a weight, and of the profit of all
// copies of an item. A sum or difference of two such numbers fits in a word.
const itemBits = 62

// item is a variable counted from the bound at which it weighs least.
type item struct {
	weight, profit int64 // positive
	copies         int64 // that the bounds allow and the capacity holds
	taken          int64 // by a good solution
	variable       int32
	downward       bool
}

// before orders items by falling profit for their weight, and then by weight.
func (a *item) before(b *item) bool {
	return exact.ProductExceeds(a.profit, b.weight, b.profit, a.weight) ||
		a.weight < b.weight && !exact.ProductExceeds(b.profit, a.weight, a.profit, b.weight)
}

// settle returns which variables of a knapsack can be fixed without losing every
// optimum, and writes their values to x. It returns nil for any other model.
//
// Moving an item away from its place at the LP vertex lowers the LP bound by at
// least its reduced cost. If that leaves no room to beat a known solution, which
// does not move the item either, some optimum leaves it in its place.
func settle(ctx context.Context, m *model.Model, x exact.Vector) ([]bool, error) {
	items, capacity := itemsOf(m)
	whole, room, err := breakItem(ctx, items, capacity)
	if err != nil || whole == 0 || whole == len(items) {
		return nil, err
	}
	split := items[whole]
	weight, profit := exact.Of(split.weight), exact.Of(split.profit)
	// The gap and the reduced costs are multiplied by the break item's weight.
	gap := profit.Mul(exact.Of(room)).Sub(weight.Mul(exchange(items, whole, room).Add(exact.One())))
	fixed := make([]bool, len(x))
	for i := range items {
		if err := exact.Poll(ctx, i); err != nil {
			return nil, err
		}
		it, place := &items[i], int64(0)
		if i < whole {
			place = it.copies
		}
		reduced := weight.Mul(exact.Of(it.profit)).AddMul(profit, exact.Of(-it.weight)).Abs()
		if it.copies > 0 && (it.taken != place || !gap.Less(reduced)) {
			continue
		}
		j := it.variable
		if fixed[j] = true; it.downward {
			x[j] = m.Bounds[j].Hi.Sub(exact.Of(place))
		} else {
			x[j] = m.Bounds[j].Lo.Add(exact.Of(place))
		}
	}
	return fixed, nil
}

// itemsOf returns the items and the capacity of a model of one inequality in which
// every variable trades weight for profit from a finite bound. It returns no items
// for any other model, for a small one, or if a number is too long.
func itemsOf(m *model.Model) ([]item, int64) {
	if len(m.Rows) != 1 || m.Rows[0].Side.HasLo == m.Rows[0].Side.HasHi || len(m.Rows[0].Columns) < leastItems {
		return nil, 0
	}
	row := &m.Rows[0]
	sign, rest := int64(1), row.Side.Hi
	if row.Side.HasLo {
		sign, rest = -1, row.Side.Lo
	}
	items := make([]item, len(row.Columns))
	for k, j := range row.Columns {
		// A number that is no word reads as 0, and fails the test of the signs.
		weight, _ := row.Values[k].Int64()
		cost, _ := m.Cost[j].Int64()
		it, b := item{weight: sign * weight, profit: -cost, copies: 1 << itemBits, variable: j}, &m.Bounds[j]
		start, finite := b.Lo, b.HasLo
		if it.downward = it.weight < 0; it.downward {
			it.weight, it.profit, start, finite = -it.weight, -it.profit, b.Hi, b.HasHi
		}
		if !finite || it.weight <= 0 || it.profit <= 0 || it.weight>>itemBits != 0 {
			return nil, 0
		}
		if b.HasLo && b.HasHi {
			it.copies = b.Hi.Sub(b.Lo).Clamp(0, it.copies)
		}
		if items[k] = it; !start.IsZero() {
			rest = rest.Sub(row.Values[k].Mul(start))
		}
	}
	capacity := rest.Mul(exact.Of(sign)).Clamp(0, 1<<itemBits)
	if capacity == 0 || capacity>>itemBits != 0 {
		return nil, 0
	}
	for i := range items {
		it := &items[i]
		if it.copies > 1 || it.weight > capacity {
			it.copies = min(it.copies, capacity/it.weight)
		}
		if high, low := bits.Mul64(uint64(it.profit), uint64(max(it.copies, 1))); high != 0 || low>>itemBits != 0 {
			return nil, 0
		}
	}
	return items, capacity
}

// breakItem solves the LP by a weighted quickselect. It moves the items that the LP takes
// whole to the front, with the last of them in order at their end, and then the first
// that does not fit. It returns their number and the room that they leave.
func breakItem(ctx context.Context, items []item, room int64) (whole int, _ int64, err error) {
	for end, random := len(items), uint64(1); whole < end && err == nil; err = ctx.Err() {
		random = random*6364136223846793005 + 1442695040888963407
		pick := whole + int(random>>33)%(end-whole)
		pivot := items[pick]
		items[pick] = items[end-1]
		split, left := whole, room-pivot.copies*pivot.weight
		for i := whole; i < end-1; i++ {
			// Alike items go to both sides in turn, which keeps the parts even.
			if it := &items[i]; it.before(&pivot) || i%2 == 0 && it.weight == pivot.weight && it.profit == pivot.profit {
				left = max(left, -1) - it.copies*it.weight
				items[i], items[split] = items[split], items[i]
				split++
			}
		}
		if items[end-1], items[split] = items[split], pivot; left >= 0 {
			whole, room = split+1, left
		} else {
			end = split
		}
	}
	return whole, room, err
}

// exchange sets a good solution, and returns what it gains over the whole items. A few
// times over, it adds the item that gains most after copies of the last whole item
// have made room for it.
func exchange(items []item, whole int, room int64) (total exact.Int) {
	const rounds = 4
	for i := range whole {
		items[i].taken = items[i].copies
	}
	last := &items[whole-1]
	for range rounds {
		var best *item
		var bestGain, bestOut int64
		for i := whole; i < len(items); i++ {
			it, out := &items[i], int64(0)
			if it.taken == it.copies || it.weight-room > last.taken*last.weight {
				continue
			}
			if it.weight > room {
				out = (it.weight-room-1)/last.weight + 1
			}
			if gain := it.profit - out*last.profit; gain > bestGain {
				best, bestGain, bestOut = it, gain, out
			}
		}
		if best == nil {
			break
		}
		best.taken, last.taken = best.taken+1, last.taken-bestOut
		room, total = room+bestOut*last.weight-best.weight, total.Add(exact.Of(bestGain))
	}
	return total
}
