package dp

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// plan holds everything about a system's recursion that does not depend on the
// type of the entries.
type plan struct {
	*dpsystem.System
	*geometry
	labels int // the order of the group

	builder *windowBuilder
	base    *window
	// windows[j] is level j, and the last is the base. Level 0 holds the goal, which is
	// the target less a shift. There are levels only from setLevels to dropLevels.
	windows    []*window
	goal       state
	mostLevels int // their number without a shift
	// stencil[p] lists the stencil's rows whose coordinates have the parities p,
	// the longest first. Two halves have a sum and a difference of equal parities.
	// Their order does not matter, so of d and −d only one is kept.
	stencil [][]row
	// The mean number of stencil rows and of pairs for one state.
	rowsPerState, pairsPerState int64

	columnOffsets []offset // the columns, as offsets

	store   *Store
	accrued int64 // work that has not yet been declared
}

func newPlan(s *dpsystem.System, percent int64) (*plan, error) {
	p := &plan{System: s, labels: s.Group.Order()}
	if err := s.CheckMemory(p.leastBytes()); err != nil {
		return nil, err
	}
	var err error
	if p.geometry, err = newGeometry(s, percent); errors.Is(err, dpsystem.ErrUnaddressable) {
		return nil, p.unaddressable()
	} else if err != nil {
		return nil, err
	}
	_, balls := p.levels(p.toCoordinates.Apply(s.Target))
	p.mostLevels = len(balls)
	if err := s.CheckMemory(p.likelyBytes(p.mostLevels + 1)); err != nil {
		return nil, err
	}
	if p.builder, err = newWindowBuilder(p); err != nil {
		return nil, err
	}
	defer p.builder.release()
	k := len(s.Target)
	if p.base, err = p.builder.newWindow(make(exact.Vector, k), ball{make(exact.Vector, k), p.baseRadius}); err != nil {
		return nil, err
	}
	p.windows = []*window{p.base}
	for _, column := range p.columns {
		p.columnOffsets = append(p.columnOffsets, p.offsetOf(column))
	}
	return p, p.setStencil()
}

// setLevels lists the windows from the target less a shift down to the base.
func (p *plan) setLevels(shift exact.Vector) error {
	defer p.builder.release()
	target, label := p.Shifted(shift)
	target = p.toCoordinates.Apply(target)
	origins, balls := p.levels(target)
	for j, b := range balls {
		w, err := p.builder.newWindow(origins[j], b)
		if err != nil {
			return err
		}
		p.windows = slices.Insert(p.windows, j, w)
	}
	p.goal, _ = p.stateAt(p.windows[0], target, label)
	return nil
}

// dropLevels gives back the memory of the levels' windows.
func (p *plan) dropLevels() {
	for _, w := range p.windows[:len(p.windows)-1] {
		p.Release(w.bytes)
	}
	p.windows = []*window{p.base}
}

// leastBytes estimates the size of the base's stamps, which every type of entry
// needs.
func (p *plan) leastBytes() *big.Float {
	k := len(p.Target)
	return dpsystem.States(k, float64(k+1), p.DetB.Mul(exact.Of(stampBytes*int64(p.labels))))
}

// likelyBytes estimates the size of all tables on the narrowest entries, so
// that a system far past the limit is refused before its windows are listed.
// The windows of the first four levels are small, and are left out.
func (p *plan) likelyBytes(windows int) *big.Float {
	k := len(p.Target)
	entryBits := 32
	if p.Cost.IsZero() {
		entryBits = 1
	}
	bytes := dpsystem.States(k, float64(k), p.DetB.Mul(exact.Of(int64(p.labels))))
	bytes.Mul(bytes, big.NewFloat(float64(max(windows-4, 1)*entryBits)/8))
	return bytes.Add(bytes, p.leastBytes())
}

func (p *plan) unaddressable() error { return p.TooLarge(p.leastBytes(), dpsystem.ErrUnaddressable) }

// levels returns the origin and the ball of each level for the target b. Level
// j has the origin ⌊b/2ʲ⌋ and a ball about the fractional part of b/2ʲ. Rounding a
// centre moves it by less than k units. Each radius has 2k to spare for that, so
// both halves of a state lie in the next window. The levels end where the next
// ball would lie within the base.
func (p *plan) levels(target exact.Vector) (origins []exact.Vector, balls []ball) {
	k := len(target)
	image := p.inverse.Apply(target)
	distance := p.length(image.Dot(image))
	var radius int64
	for j := 0; exact.Of(p.baseRadius - radius).Lsh(j).Less(distance); j++ {
		origin, rest := make(exact.Vector, k), make(exact.Vector, k)
		for i, v := range target {
			origin[i] = v.Rsh(j)
			rest[i] = v.Sub(origin[i].Lsh(j))
		}
		b := ball{make(exact.Vector, k), radius}
		for i, v := range p.inverse.Apply(rest) {
			b.centre[i] = v.Lsh(precision).FloorDiv(p.inverseDen).Rsh(j)
		}
		origins, balls = append(origins, origin), append(balls, b)
		radius = (radius+p.splitRadius+1)/2 + 2*int64(k)
	}
	return origins, balls
}

// setStencil lists the stencil, and sets rowsPerState and pairsPerState.
func (p *plan) setStencil() error {
	k := len(p.Target)
	count, err := p.builder.collect(ball{make(exact.Vector, k), p.splitRadius})
	if err != nil {
		return err
	}
	// Half of the rows are kept, in slices that may have twice the room.
	if err := p.Reserve(int64(count+1) * rowBytes); err != nil {
		return err
	}
	p.stencil = make([][]row, 1<<(k-1))
	var points int64
	for i := range count {
		r := *p.builder.row(i)
		points += int64(r.length())
		if r.key == 0 {
			r.lo = 0
		}
		if r.key >= 0 {
			p.stencil[r.parity] = append(p.stencil[r.parity], r)
		}
	}
	for _, rows := range p.stencil {
		if err := p.Spend(100 * int64(len(rows))); err != nil {
			return err
		}
		slices.SortFunc(rows, func(a, b row) int {
			return cmp.Or(cmp.Compare(b.length(), a.length()), cmp.Compare(a.key, b.key))
		})
	}
	p.rowsPerState = (int64(count)>>k + 1) * int64(p.labels)
	p.pairsPerState = (points>>(k+1) + 1) * int64(p.labels)
	return nil
}

// stateAt returns the state with the given coordinates, if the window has it.
func (p *plan) stateAt(w *window, coordinates exact.Vector, label int) (state, bool) {
	v := slices.Clone(coordinates)
	v.AddScaled(exact.Of(-1), w.origin)
	if !p.withinExtents(v) {
		return state{}, false
	}
	o := p.offsetOf(v)
	return w.locate(o.key, o.along, label)
}

// coordinates is the inverse of stateAt.
func (p *plan) coordinates(w *window, s state) exact.Vector {
	relative := make([]int64, len(w.origin))
	p.unpack(w.rows[s.row].key, relative)
	relative[0] = int64(s.at)
	v := slices.Clone(w.origin)
	for i, coordinate := range relative {
		v[i] = v[i].Add(exact.Of(coordinate))
	}
	return v
}

// runs returns the number of runs in a table.
func (p *plan) runs(w *window) int { return len(w.rows) * p.labels }

// runNumber and runAt convert between a run and its index in its table.
func (p *plan) runNumber(r run) int  { return r.row*p.labels + r.label }
func (p *plan) runAt(number int) run { return run{number / p.labels, number % p.labels} }

// stateNumber returns a state's index among those of its table.
func (p *plan) stateNumber(w *window, s state) int {
	r := &w.rows[s.row]
	return r.first*p.labels + s.label*r.length() + s.at - int(r.lo)
}

// step describes the filling of a table on the window to from one on the window
// from. Points are relative to their window's origin, so a state v of to is the
// sum of the states v′ and v″ of from if v + offset = v′ + v″.
type step struct {
	from, to *window
	offset

	// In the base, from and to are one window, round counts from 1, and stamps
	// records for each state the round that last improved it. For a level,
	// round is 0.
	round  uint16
	stamps []uint16
	// columnsOnly leaves the pairs out of a round.
	columnsOnly bool
}

const stampBytes = 2

// levelStep returns the step that fills level j.
func (p *plan) levelStep(j int) *step {
	from, to := p.windows[j+1], p.windows[j]
	v := slices.Clone(to.origin)
	v.AddScaled(exact.Of(-2), from.origin)
	return &step{from: from, to: to, offset: p.offsetOf(v)}
}

// halves calls visit, until it returns false, with the numbers of each two runs
// of the source that hold halves of the states of r, and their row of the stencil.
func (p *plan) halves(st *step, r run, visit func(a, b int, d *row) bool) {
	sum := &st.to.rows[r.row]
	key, differences := sum.key+st.key, p.stencil[sum.parity^st.parity]
	for i := range differences {
		d := &differences[i]
		a, b := st.from.find((key+d.key)>>1), st.from.find((key-d.key)>>1)
		if a < 0 || b < 0 {
			continue
		}
		for label := range p.labels {
			if !visit(a*p.labels+label, b*p.labels+p.Group.Sub(r.label, label), d) {
				return
			}
		}
	}
}

// predecessor returns the run of the base that holds the states of r less column
// j, and whether there is one.
func (p *plan) predecessor(r run, j int) (run, bool) {
	i := p.base.find(p.base.rows[r.row].key - p.columnOffsets[j].key)
	return run{i, p.Group.Sub(r.label, p.Labels[j])}, i >= 0
}
