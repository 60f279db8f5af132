package dual

import "github.com/komlos-ilp/komlos/internal/alloc"

// factors is the inverse of a basis B, as an LU factorisation followed by one eta
// matrix for each later pivot. Each basic variable's position is its pivot's row,
// so the solves work in place.
type factors struct {
	lp       *LP
	order    []int32   // the pivot rows in turn, those of the logicals first
	logicals int       // how many of them there are
	inverse  []float64 // by row: 1 over its pivot
	lower    sparse    // one line for each entry of lowerRow
	lowerRow []int32
	// The off-diagonal part of U. Its columns are numbered by their pivot rows.
	upperRows, upperColumns sparse

	etas       sparse
	etaRow     []int32
	etaInverse []float64

	cost    int64 // the work of the last factorisation
	etaWork int64 // the work that the etas have cost since
	active  activeMatrix

	// pending is the change of the right-hand side that the basic variables have yet to follow.
	pending    []float64
	hasPending bool
	rowNorm    float64 // the squared norm of the last row of B⁻¹

	savedEtas    int
	savedEtaWork int64
}

func (f *factors) bytes() int64 {
	return 16*int64(cap(f.lower.index)+3*cap(f.upperRows.index)+cap(f.etas.index)) + 40*f.active.entries
}

// solve replaces v by B⁻¹v, and returns the work.
func (f *factors) solve(v []float64) int64 {
	work := 20 + len(f.lowerRow) + 2*(len(f.order)-f.logicals) + len(f.etaRow)
	for t, p := range f.lowerRow {
		if x := v[p]; x > negligible || x < -negligible {
			index, value := f.lower.line(t)
			addScaled(v, index, value, -x)
			work += 4 + len(index)
		}
	}
	for t := len(f.order) - 1; t >= f.logicals; t-- {
		work += eliminate(v, f.order[t], f.inverse[f.order[t]], &f.upperColumns, int(f.order[t]))
	}
	etaWork := 0
	for t, p := range f.etaRow {
		etaWork += eliminate(v, p, f.etaInverse[t], &f.etas, t)
	}
	f.etaWork += int64(etaWork)
	return int64(work + etaWork)
}

// eliminate divides v[p] by its pivot, and subtracts that multiple of a line from v.
func eliminate(v []float64, p int32, inverse float64, s *sparse, line int) (work int) {
	x := v[p]
	if x <= negligible && x >= -negligible {
		v[p] = 0
		return 0
	}
	x *= inverse
	v[p] = x
	index, value := s.line(line)
	addScaled(v, index, value, -x)
	return 5 + len(index)
}

// solveTransposed replaces v by B⁻ᵀv, and returns the work.
func (f *factors) solveTransposed(v []float64) int64 {
	for t := len(f.etaRow) - 1; t >= 0; t-- {
		index, value := f.etas.line(t)
		v[f.etaRow[t]] = (v[f.etaRow[t]] - dot(v, index, value)) * f.etaInverse[t]
	}
	etaWork := len(f.etas.index) + 4*len(f.etaRow)
	work := 20 + etaWork + len(f.order) + len(f.lower.index) + 4*len(f.lowerRow)
	for _, p := range f.order {
		if v[p] != 0 {
			work += eliminate(v, p, f.inverse[p], &f.upperRows, int(p))
		}
	}
	for t := len(f.lowerRow) - 1; t >= 0; t-- {
		index, value := f.lower.line(t)
		v[f.lowerRow[t]] -= dot(v, index, value)
	}
	f.etaWork += int64(etaWork)
	return int64(work)
}

// truncate takes back all but the first count updates.
func (f *factors) truncate(count int) {
	end := f.etas.start[count]
	f.etas = sparse{f.etas.start[:count+1], f.etas.index[:end], f.etas.value[:end]}
	f.etaRow, f.etaInverse = f.etaRow[:count], f.etaInverse[:count]
}

// worn reports whether a new factorisation is due, for accuracy or because the etas
// have cost as much as one.
func (f *factors) worn() bool {
	const mostUpdates = 200
	return len(f.etaRow) >= mostUpdates || len(f.etaRow) >= 8 && f.etaWork > f.cost
}

func (f *factors) load() bool {
	lp, a := f.lp, &f.active
	f.order, f.lowerRow, f.inverse = f.order[:0], f.lowerRow[:0], alloc.Resized(f.inverse, lp.m)
	f.lower.reset()
	f.etas.reset()
	f.truncate(0)
	a.load(lp)
	f.logicals = len(f.order)
	total := int64(0)
	for a.open > 0 {
		a.pivot(f)
		if a.work > 50_000 {
			total, lp.work, a.work = total+a.work, lp.work+a.work, 0
			if !lp.settleUp() {
				return false
			}
		}
	}
	if !lp.adoptOrder() {
		lp.work += a.work
		return lp.settleUp() && f.load()
	}
	a.work += int64(8*len(f.upperRows.index) + 20*lp.m + lp.n)
	lp.work += a.work
	// A new factorisation also has the values and the reduced costs recomputed.
	f.cost, f.etaWork = total+a.work+int64(len(lp.rows.index)+4*lp.n), 0
	lp.sample.work += total + a.work
	return true
}

// adoptOrder moves each basic variable to its pivot's row, and builds U. If some rows
// got no pivot, it brings in their logicals instead and reports false.
func (lp *LP) adoptOrder() bool {
	f, a := &lp.factors, &lp.factors.active
	weights, singular := lp.column, false
	for at, v := range lp.basis {
		row := int32(int(v) - lp.n)
		if row < 0 {
			row = a.rowOf[at]
		}
		if row >= 0 {
			weights[row], a.variable[row] = lp.basic[at].weight, v
		}
	}
	for i, done := range a.done {
		if !done {
			weights[i], a.variable[i], singular = 1, int32(lp.n+i), true
		}
	}
	for i, v := range a.variable {
		lp.basis[i], lp.basic[i] = v, basic{lo: lp.lo[v], hi: lp.hi[v], weight: weights[i]}
	}
	lp.locateBasis()
	if singular {
		return false
	}
	f.upperRows.reset()
	for i := range lp.m {
		for _, e := range a.rows[i] {
			f.upperRows.add(a.rowOf[e.column], e.value)
		}
		f.upperRows.endLine()
	}
	f.upperColumns.transpose(&f.upperRows, lp.m)
	return true
}
