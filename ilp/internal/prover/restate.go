package prover

import (
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// removable marks the fixed columns. An objective with the goal must stay as the user
// wrote it, and so keeps its columns.
func (f *frame) removable() []bool {
	marks := make([]bool, len(f.forms))
	for j := range marks {
		marks[j] = f.variables[j].fixed()
	}
	if f.hasGoal() {
		for _, j := range f.rows[0].Columns {
			marks[j] = false
		}
	}
	return marks
}

// restate drops the fixed columns, and the ends of rows that those of the columns imply,
// and divides each row of integers by its common factor. Later lines are that much shorter.
func (f *frame) restate() {
	removed := f.removable()
	n, used := len(f.forms), make([]bool, len(f.forms))
	var kept []int
	for i := 0; i < len(f.rows) && !f.over(); i++ {
		if v := f.shorten(n+i, removed); v >= 0 {
			f.rows[i], f.variables[n+i] = f.rows[v-n], f.variables[v]
			if v != n+i {
				f.rows, f.variables = f.rows[:v-n], f.variables[:v]
			}
			for _, j := range f.rows[i].Columns {
				used[j] = true
			}
			kept = append(kept, i)
		}
	}
	if f.over() {
		return
	}
	g, place := f.blank(), make([]int32, n)
	for j := range n {
		if place[j] = int32(len(g.forms)); used[j] {
			g.addColumn(f.forms[j], f.variables[j])
		}
	}
	for _, i := range kept {
		row := model.Row{Columns: make([]int32, len(f.rows[i].Columns)), Values: f.rows[i].Values}
		for k, j := range f.rows[i].Columns {
			row.Columns[k] = place[j]
		}
		g.rows, g.variables = append(g.rows, row), append(g.variables, f.variables[n+i])
	}
	*f = *g
}

// shorten returns the variable that takes the place of row v: itself, a new last row, or −1.
func (f *frame) shorten(v int, removed []bool) int {
	row, isObjective := f.rows[v-len(f.forms)], v == f.objective()
	if isObjective && f.hasGoal() {
		return v
	}
	for _, t := range []term{{v, exact.One()}, {v, exact.Of(-1)}} {
		identity := f.identity(t)
		if f.fact(t).line != none && f.closeBy(identity) {
			return -1
		}
		at, rest := &f.variables[v], f.floorOf(identity, v)
		if end, value := t.implied(rest.value); rest.missing == 0 && !isObjective && !end.narrower(at.ends[end].value, value.Num()) {
			at.ends[end] = fact{}
		}
	}
	// A row without ends is of use only to split on, and a reduced basis has better splits.
	if ends := f.variables[v].interval(); ends.Free() && !isObjective && (f.reduced || !f.variables[v].splits) {
		return -1
	}
	var short model.Row
	whole := true
	for k, j := range row.Columns {
		if !removed[j] {
			short.Columns, short.Values, whole = append(short.Columns, j), append(short.Values, row.Values[k]), whole && f.variables[j].whole
		}
	}
	factor := exact.One()
	if whole {
		factor = exact.Max(short.Values.GCD(), factor)
		short.Values.Divide(factor)
	}
	if len(short.Columns) == len(row.Columns) && factor.IsOne() {
		return v
	}
	next := f.addRow(short)
	f.variables[next].splits = f.variables[v].splits
	for _, sign := range []exact.Int{exact.One(), exact.Of(-1)} {
		t := term{next, factor.Mul(sign)}
		f.narrow(f.identity(term{v, sign.Neg()}, t), t)
	}
	return next
}
