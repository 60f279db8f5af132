package prover

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// frame is a region to be shown empty. Its variables are its columns and then its rows, the
// first of which is the objective. Each is a form of the user's variables with integer
// coefficients, measured from an origin, so that its values are small.
type frame struct {
	*search
	forms     []model.Row // by column, in the user's variables
	rows      []model.Row // in the columns
	variables []variable
	// claimed is the bound that the objective is supposed to beat, if it has the goal.
	claimed exact.Frac
	closed  line // shows the region empty, once that is known
	reduced bool // the columns are the coordinates of a reduced basis
	hasCuts bool // cutting planes have been sought

	formSum, columnSum *accumulator
	terms              []term
	premises           []premise
}

type variable struct {
	ends   [2]fact
	origin exact.Int
	whole  bool // its value is an integer
	splits bool // the search may split on it
}

// fact is an end of a variable's range, with the line that states it.
type fact struct {
	value exact.Int
	line  line
}

func (v *variable) boxed() bool { return v.ends[lower].line != none && v.ends[upper].line != none }

func (v *variable) width() exact.Int { return v.ends[upper].value.Sub(v.ends[lower].value) }

func (v *variable) fixed() bool {
	return v.boxed() && v.ends[upper].line != goal && v.ends[lower].value.Equal(v.ends[upper].value)
}

func (v *variable) interval() model.Interval {
	lo, hi := v.ends[lower], v.ends[upper]
	return model.Interval{Lo: lo.value, Hi: hi.value, HasLo: lo.line != none, HasHi: hi.line != none}
}

// narrowedBy reports whether value is a better end than the one that v has.
func (v *variable) narrowedBy(end side, value exact.Int) bool {
	return v.ends[end].line == none || end.narrower(value, v.ends[end].value)
}

func (f *frame) objective() int { return len(f.forms) }

func (f *frame) hasGoal() bool { return f.variables[f.objective()].ends[upper].line == goal }

func (f *frame) over() bool { return f.closed != none || f.err != nil }

// addColumn adds a column to a frame that has no rows yet.
func (f *frame) addColumn(form model.Row, v variable) {
	f.forms, f.variables = append(f.forms, form), append(f.variables, v)
}

// addRow adds a row without ends, and returns its variable.
func (f *frame) addRow(row model.Row) int {
	v := variable{whole: true}
	for k, j := range row.Columns {
		v.origin, v.whole = v.origin.AddMul(row.Values[k], f.variables[j].origin), v.whole && f.variables[j].whole
	}
	f.rows, f.variables = append(f.rows, row), append(f.variables, v)
	f.spend(int64(50 + 5*len(row.Columns)))
	return len(f.variables) - 1
}

// keepRows drops the rows for which keep is false.
func (f *frame) keepRows(keep func(i int) bool) {
	n, kept := len(f.forms), 0
	for i := range f.rows {
		if keep(i) {
			f.rows[kept], f.variables[n+kept] = f.rows[i], f.variables[n+i]
			kept++
		}
	}
	f.rows, f.variables = f.rows[:kept], f.variables[:n+kept]
}

// blank returns a frame without variables, to take the place of f.
func (f *frame) blank() *frame {
	return &frame{search: f.search, claimed: f.claimed, closed: f.closed, reduced: f.reduced, hasCuts: f.hasCuts, formSum: f.formSum}
}

// clone returns a frame for the same region, which may be changed freely.
func (f *frame) clone() *frame {
	g := f.blank()
	g.forms, g.rows, g.variables = slices.Clip(f.forms), slices.Clone(f.rows), slices.Clone(f.variables)
	return g
}

func (f *frame) nonZeros() (count int) {
	for i := range f.rows {
		count += len(f.rows[i].Columns)
	}
	return count
}

// centre measures the columns from the given point, and the rows accordingly.
func (f *frame) centre(x exact.Vector) {
	for v := range f.variables {
		var shift exact.Int
		if v < len(x) {
			shift = x[v]
		} else {
			row := &f.rows[v-len(x)]
			for k, j := range row.Columns {
				shift = shift.AddMul(row.Values[k], x[j])
			}
			f.spend(int64(10 * len(row.Columns)))
		}
		at := &f.variables[v]
		at.origin, at.ends[lower].value, at.ends[upper].value = at.origin.Add(shift), at.ends[lower].value.Sub(shift), at.ends[upper].value.Sub(shift)
		if v == f.objective() {
			f.claimed = f.claimed.Sub(exact.Whole(shift))
		}
	}
}

// set gives variable v a better end, and closes the frame if the ends then cross.
func (f *frame) set(v int, end side, to fact) {
	at := &f.variables[v]
	if at.ends[end] = to; at.boxed() && !f.over() {
		f.closeBy([]term{{v, exact.One()}, {v, exact.Of(-1)}})
	}
}

// form returns a sum of the frame's variables in the user's variables.
func (f *frame) form(terms ...term) model.Row {
	add := func(j int, weight exact.Int) { f.formSum.addRow(&f.forms[j], weight) }
	for _, t := range terms {
		if t.variable < len(f.forms) {
			add(t.variable, t.weight)
			continue
		}
		row := &f.rows[t.variable-len(f.forms)]
		for k, j := range row.Columns {
			add(int(j), row.Values[k].Mul(t.weight))
		}
	}
	return f.formSum.take()
}

// extent returns at least the number of entries in the form of variable v.
func (f *frame) extent(v int) (entries int) {
	if v < len(f.forms) {
		return len(f.forms[v].Columns)
	}
	for _, j := range f.rows[v-len(f.forms)].Columns {
		entries += len(f.forms[j].Columns)
	}
	return min(entries, len(f.formSum.values))
}

// accumulator adds up sparse vectors.
type accumulator struct {
	values  exact.Vector
	listed  []bool
	touched []int32
}

func newAccumulator(length int) *accumulator {
	return &accumulator{values: make(exact.Vector, length), listed: make([]bool, length)}
}

func (a *accumulator) addRow(row *model.Row, weight exact.Int) {
	for k, j := range row.Columns {
		if a.values[j] = a.values[j].AddMul(weight, row.Values[k]); !a.listed[j] {
			a.listed[j], a.touched = true, append(a.touched, j)
		}
	}
}

// drain visits the non-zeros of the sum, and makes it 0.
func (a *accumulator) drain(visit func(j int32, value exact.Int)) {
	for _, j := range a.touched {
		if !a.values[j].IsZero() {
			visit(j, a.values[j])
		}
		a.values[j], a.listed[j] = exact.Int{}, false
	}
	a.touched = a.touched[:0]
}

// take returns the sum, and makes it 0.
func (a *accumulator) take() (row model.Row) {
	slices.Sort(a.touched)
	a.drain(func(j int32, value exact.Int) {
		row.Columns, row.Values = append(row.Columns, j), append(row.Values, value)
	})
	return row
}
