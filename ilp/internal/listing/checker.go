package listing

import (
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// checker checks a series of points against the model as given. Successive points
// differ in few variables, so it pays only for the columns of those.
type checker struct {
	model   *model.Model
	columns [][]coefficient
	x       model.Point
	sums    []exact.Frac // by row
	cost    exact.Frac

	// The rows and variables that have changed since the last accepted point.
	rows, variables []int32
	stale           []bool // by row: it is among those

	accepted bool
	lastCost exact.Frac
}

type coefficient struct {
	row   int32
	value exact.Int
}

// newChecker starts at the given point, which need not be a solution.
func newChecker(m *model.Model, start model.Point) *checker {
	n, rows := len(m.Cost), len(m.Rows)
	c := &checker{model: m, columns: make([][]coefficient, n), x: make(model.Point, n), sums: make([]exact.Frac, rows), stale: make([]bool, rows)}
	// The columns share one block.
	counts, block := make([]int32, n), make([]coefficient, m.NonZeros())
	for i := range m.Rows {
		for _, j := range m.Rows[i].Columns {
			counts[j]++
		}
	}
	for j, count := range counts {
		c.columns[j], block = block[:0:count], block[count:]
	}
	for i := range m.Rows {
		for k, j := range m.Rows[i].Columns {
			c.columns[j] = append(c.columns[j], coefficient{int32(i), m.Rows[i].Values[k]})
		}
	}
	for j, v := range start {
		c.set(j, v)
	}
	return c
}

func (c *checker) set(j int, v exact.Frac) {
	change := v.Sub(c.x[j])
	if change.IsZero() {
		return
	}
	c.x[j], c.cost, c.variables = v, c.cost.AddMul(c.model.Cost[j], change), append(c.variables, int32(j))
	for _, a := range c.columns[j] {
		if c.sums[a.row] = c.sums[a.row].AddMul(a.value, change); !c.stale[a.row] {
			c.stale[a.row], c.rows = true, append(c.rows, a.row)
		}
	}
}

// accept reports whether the point is a solution that costs no less than the last one.
func (c *checker) accept() bool {
	ok := c.accepted && !c.cost.Less(c.lastCost) || !c.accepted && c.model.Satisfied(c.x)
	for _, j := range c.variables {
		ok = ok && c.model.Bounds[j].Contains(c.x[j]) && (c.x[j].IsWhole() || c.model.Kind(int(j)) == model.Continuous)
	}
	for _, i := range c.rows {
		ok, c.stale[i] = ok && c.model.Rows[i].Side.Contains(c.sums[i]), false
	}
	c.rows, c.variables, c.accepted, c.lastCost = c.rows[:0], c.variables[:0], true, c.cost
	return ok
}
