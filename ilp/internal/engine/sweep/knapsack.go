package sweep

import (
	"container/heap"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// item is a way to leave the rounded LP vertex: one more of a column, or one less
// of the basic column. Its value is its objective less a multiple of its weight.
type item struct {
	pareto.Change
	column    int
	direction int64
}

// reversed returns the item that undoes it.
func (it item) reversed() item {
	return item{pareto.Change{Weight: -it.Weight, Value: -it.Value}, it.column, -it.direction}
}

// piece returns count copies of the item. The caller has checked their totals.
func (it item) piece(count int64) pareto.Piece {
	return pareto.Piece{
		Change: pareto.Change{Weight: count * it.Weight, Value: count * it.Value},
		Term:   engine.Term{Column: it.column, Value: exact.Of(count * it.direction)},
	}
}

// sumBits is the length of the longest number below pareto.MaxSum.
const sumBits = 60

// totals sums the sizes of the weights, and of the values, that a list is offered.
type totals struct{ weight, value exact.Int }

// add counts copies of an item, and reports whether both sums are below pareto.MaxSum.
func (t *totals) add(it item, copies int64) bool {
	t.weight = t.weight.AddMul(exact.Of(it.Weight).Abs(), exact.Of(copies))
	t.value = t.value.AddMul(exact.Of(it.Value).Abs(), exact.Of(copies))
	return max(t.weight.BitLen(), t.value.BitLen()) <= sumBits
}

// knapsack is a program of one equation seen from its rounded LP vertex: choose
// items of least value whose weights sum to capacity.
//
// An unbounded column of weight ±1 is taken as the slack of an inequality. The
// equation's sign is then chosen, and the values are shifted, so that the slack
// has weight 1 and value 0, and any sum of at most capacity is a solution.
type knapsack struct {
	program  *engine.Program
	sign     exact.Int // by which the equation is multiplied
	slack    int       // a column, or -1
	basic    item
	base     exact.Int // the basic variable at the rounded vertex
	capacity int64
	items    []item
	offset   exact.Int // a solution's objective less its value

	heaviest int64 // the largest size of a weight
	positive bool  // no item but the basic one can lower the weight
}

// newKnapsack steps aside unless the program is one equation whose numbers fit in words.
func newKnapsack(run engine.Run) (*knapsack, error) {
	p := run.Program()
	if len(p.Basis) != 1 || len(p.Congruences) > 0 {
		return nil, engine.ErrStepAside
	}
	k := &knapsack{program: p, sign: exact.One(), slack: Slack(p), positive: true}
	basic := p.Basis[0]
	reference := basic
	if k.slack >= 0 {
		reference, k.sign = k.slack, p.Columns[k.slack][0]
	} else if p.Columns[basic][0].Sign() < 0 {
		k.sign = k.sign.Neg()
	}
	rate := p.Objective[reference].FloorDiv(p.Columns[reference][0])
	k.items = make([]item, 0, len(p.Columns))
	for j, column := range p.Columns {
		if err := run.Spend(40); err != nil {
			return nil, err
		}
		weight, value := column[0].Mul(k.sign), p.Objective[j].Sub(rate.Mul(column[0]))
		if max(weight.BitLen(), value.BitLen()) > sumBits {
			return nil, engine.ErrStepAside
		}
		it := item{column: j, direction: 1}
		it.Weight, it.Value = weight.Clamp(-pareto.MaxSum, pareto.MaxSum), value.Clamp(-pareto.MaxSum, pareto.MaxSum)
		k.heaviest, k.positive = max(k.heaviest, it.Weight, -it.Weight), k.positive && it.Weight > 0
		if j == basic {
			k.basic = it
		} else if !p.Upper[j].IsZero() && (k.slack < 0 || it.Weight < 0 || it.Value < 0) {
			k.items = append(k.items, it)
		}
	}
	// Round the basic variable in the direction that leaves a capacity ≥ 0.
	weight, target := exact.Of(k.basic.Weight), p.Target[0].Mul(k.sign)
	capacity := target.Mod(p.Det)
	k.base, k.capacity = target.Sub(capacity).FloorDiv(weight), capacity.Clamp(0, pareto.MaxSum)
	k.offset = k.base.Mul(exact.Of(k.basic.Value)).AddMul(rate, p.Target[0])
	return k, nil
}

// Slack returns a column that makes a program of one equation an inequality, or -1.
func Slack(p *engine.Program) int {
	for j, column := range slices.Backward(p.Columns) {
		if !p.Bounded(j) && column[0].Abs().IsOne() {
			return j
		}
	}
	return -1
}

// offerVertex offers the rounded vertex of an inequality, so that there is a ceiling.
func (k *knapsack) offerVertex(run engine.Run) error {
	return offerSolution(run, engine.Point{{Column: k.basic.column, Value: k.base}, {Column: k.slack, Value: exact.Of(k.capacity)}})
}

// offerSolution offers a point that must be a solution.
func offerSolution(run engine.Run, x engine.Point) error {
	if !run.Offer(x) {
		return fault.Internal("a complete state of the sweep is no solution")
	}
	return run.Spend(1000 + 60*int64(len(x)))
}

// goal returns the highest value of a solution of at most the given cost.
func (k *knapsack) goal(cost exact.Int) int64 {
	return k.program.ObjectiveAt(cost).Sub(k.offset).Clamp(-2*pareto.MaxSum, 2*pareto.MaxSum)
}

// cost returns the cost of a solution of the given value, rounded down.
func (k *knapsack) cost(value int64) exact.Int {
	return k.program.CostAt(k.offset.Add(exact.Of(value)))
}

// limit returns how many copies of a non-basic item suffice for an optimal
// solution of at most the given cost.
//
// The items of any solution can be ordered so that their partial sums stay in
// (capacity − heaviest, capacity + heaviest]. If a sum repeats, the items in between can go
// at no cost, so some optimal solution has at most 2·heaviest items.
func (k *knapsack) limit(it item, cost exact.Int) int64 {
	limit := 2 * k.heaviest
	if own := k.program.Limit(it.column, cost); own.Sign() >= 0 {
		limit = own.Clamp(0, limit)
	}
	if k.positive {
		limit = k.program.Target[0].Abs().FloorDiv(exact.Of(it.Weight)).Clamp(0, limit)
	}
	return limit
}

// basicItem returns the basic column in the given direction, which is 1 or −1.
func (k *knapsack) basicItem(direction int64) item {
	if direction < 0 {
		return k.basic.reversed()
	}
	return k.basic
}

// basicRange returns how many copies of basicItem the bounds allow, up to the
// number that limit shows to suffice.
func (k *knapsack) basicRange(direction int64) int64 {
	switch p, j := k.program, k.basic.column; {
	case direction < 0:
		return k.base.Clamp(0, 2*k.heaviest)
	case p.Bounded(j):
		return p.Upper[j].Sub(k.base).Clamp(0, 2*k.heaviest)
	}
	return 2 * k.heaviest
}

// basicMove returns the basic column in the given direction, and how many copies
// suffice: enough to offset all the weight of the other sign that is within the cost.
func (k *knapsack) basicMove(direction int64, cost exact.Int, queues *[2]queue) (item, int64) {
	p := k.program
	move := k.basicItem(direction)
	var free exact.Int                      // the weight of the items without a cost
	best, price := exact.Int{}, exact.One() // the others' best weight for a cost is best/price
	for _, it := range queues[1-move.Side()] {
		weight, itemCost := exact.Of(it.Weight).Abs(), p.Cost[it.column]
		if itemCost.IsZero() {
			free = free.AddMul(weight, exact.Of(k.limit(it, cost)))
		} else if exact.CmpProducts(weight, price, best, itemCost) > 0 {
			best, price = weight, itemCost
		}
	}
	return move, free.Add(cost.Mul(best).FloorDiv(price)).CeilDiv(p.Det).Clamp(0, k.basicRange(direction))
}

// queue is a heap of items of one sign, the least value for its weight on top.
// Items only ever leave it, and are read from the top before they are popped.
type queue []item

func (q queue) Len() int           { return len(q) }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool { return q[i].Cheaper(q[j].Change) }
func (q *queue) Push(any)          {}
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

// keep drops the items that cost more than the given cost.
func (q *queue) keep(p *engine.Program, cost exact.Int) {
	*q = slices.DeleteFunc(*q, func(it item) bool { return cost.Less(p.Cost[it.column]) })
	heap.Init(q)
}
