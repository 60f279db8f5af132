package dp

import (
	"math"

	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// algebra is what the recursion needs from a type of table T.
type algebra[T any] interface {
	// parameters lists what the base's entries depend on, besides the columns.
	parameters() exact.Vector
	// bytes returns the memory of a table on the window.
	bytes(w *window) int64
	// stepWork estimates the work of one round of the base.
	stepWork() int64
	// columnRounds returns the most rounds of the base that should go without pairs in a row.
	columnRounds() int
	// scratchBytes returns the memory that advance keeps between steps on the plan's windows.
	scratchBytes() int64
	// allocate returns a table for advance to fill. On the base, no state has a solution yet.
	allocate(w *window) (T, error)
	// seed enters the empty solution in a table of the base.
	seed(t T, zero state)
	// advance fills dst from the sums of two entries of src. In the base, an entry
	// of src, alone or plus a column, is a candidate too. There it stamps the
	// entries that improve on src, and reports whether there are any. A level
	// may take entries from the filled base, unless that is nil.
	advance(dst, src, base T, st *step) (improved bool, err error)

	// shift returns a shift of the target that keeps some best solution within the
	// budget, given the filled base and a shortcut or nil.
	shift(base T, near *shortcut) (exact.Vector, error)
	// solved reports whether the table has a solution within the budget for a state.
	solved(t T, s state) bool
	// match returns the least i < n for which the states i places after a and i
	// places before b give the entry of sum, or -1.
	match(dst, src T, st *step, sum, a, b state, n int) int
	// extends reports whether column j turns the entry of from into that of to.
	extends(t T, to, from state, j int) bool
}

// The base reaches its fixed point in about log₂‖x‖₁ + 2k rounds with pairs, far fewer than a stamp can count.
var errRounds = fault.Internal("the base table reaches no fixed point")

// recurse fills the base and the levels, and returns a solution of the system
// or nil.
func recurse[T any](p *plan, alg algebra[T]) (exact.Vector, error) {
	bytes := alg.scratchBytes() + 2*alg.bytes(p.base) + stampBytes*int64(p.base.points)*int64(p.labels)
	base, filled := takeBase(p, alg)
	// The work of one round is declared before the tables are reserved. An engine
	// that needs less work than that then wins without their being allocated.
	if !filled {
		if err := p.Spend(alg.stepWork()); err != nil {
			return nil, err
		}
	}
	if err := p.Reserve(bytes); err != nil {
		return nil, err
	}
	defer p.Release(bytes)
	if !filled {
		table, lastRound, err := fillBase(p, alg)
		if err != nil {
			return nil, err
		}
		base = filledBase[T]{table, *lastRound}
	}
	x, err := solveOnBase(p, alg, base.table, &base.lastRound)
	if err == nil {
		keepBase(p, alg, base)
	}
	return x, err
}

// solveOnBase is recurse once the base is filled. The base usually holds a good
// solution, which lets the target be shifted so near to 0 that few levels are left.
func solveOnBase[T any](p *plan, alg algebra[T], base T, lastRound *step) (exact.Vector, error) {
	near, err := p.findShortcut()
	if err != nil {
		return nil, err
	}
	shift, err := alg.shift(base, near)
	if err != nil {
		return nil, err
	}
	bytes := -alg.scratchBytes() // the base's share is reserved already
	defer p.dropLevels()
	if err := p.setLevels(shift); err != nil {
		return nil, err
	}
	last := len(p.windows) - 1
	bytes += alg.scratchBytes()
	for _, w := range p.windows[:last] {
		bytes += alg.bytes(w)
	}
	if err := p.Reserve(bytes); err != nil {
		return nil, err
	}
	defer p.Release(bytes)

	tables := append(make([]T, last, last+1), base)
	for j := last - 1; j >= 0; j-- {
		if tables[j], err = alg.allocate(p.windows[j]); err != nil {
			return nil, err
		}
		if _, err = advance(p, alg, tables[j], tables[j+1], base, p.levelStep(j)); err != nil {
			return nil, err
		}
	}
	if !alg.solved(tables[0], p.goal) {
		return nil, nil
	}
	x, err := readBack(p, alg, tables, lastRound)
	if err == nil {
		x.AddScaled(exact.One(), shift)
	}
	return x, err
}

// fillBase iterates to the least fixed point. Each round reads only the table of
// the round before, so the order of the work within it has no effect.
//
// Columns alone usually reach the fixed point, in rounds that cost far less. But they
// may need very many, and only a round with pairs proves that it is reached.
func fillBase[T any](p *plan, alg algebra[T]) (table T, st *step, err error) {
	base := p.base
	if table, err = alg.allocate(base); err != nil {
		return table, nil, err
	}
	next, err := alg.allocate(base)
	if err != nil {
		return table, nil, err
	}
	zero, _ := base.locate(0, 0, 0)
	alg.seed(table, zero)
	st = &step{from: base, to: base}
	if st.stamps, err = alloc.Slice[uint16](p.Run().Context(), base.points*p.labels); err != nil {
		return table, nil, err
	}
	var none T
	for left := alg.columnRounds(); st.round < math.MaxUint16; table, next = next, table {
		st.round, st.columnsOnly = st.round+1, left > 0
		switch improved, err := advance(p, alg, next, table, none, st); {
		case err != nil || !improved && !st.columnsOnly:
			return table, st, err
		case !st.columnsOnly:
			left = alg.columnRounds()
		case improved:
			left--
		default:
			left = 0
		}
	}
	return table, nil, errRounds
}

// advance is the algebra's advance, with the states counted.
func advance[T any](p *plan, alg algebra[T], dst, src, base T, st *step) (bool, error) {
	p.Run().Stats().States += int64(st.to.points) * int64(p.labels)
	return alg.advance(dst, src, base, st)
}
