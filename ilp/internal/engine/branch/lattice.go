package branch

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch/tree"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/bounds"
	"github.com/komlos-ilp/komlos/internal/exact"
)

func latticeStrategy(treeBits int) strategy {
	newMethod := func(h *host) method { return &lattice{host: h, treeBits: treeBits} }
	return strategy{newMethod: newMethod, columns: 48, widen: 1.5, budget: 10_000_000}
}

// maxColumns bounds the dimension. Beyond it a reduced basis is no better than
// the variables, and single steps of the linear algebra get too long to cancel.
const maxColumns = 400

// lattice writes the solutions of the equations and congruences as
// origin + Σ zᵢ·basis[i], reduces the basis in a norm in which the region is
// round, and branches on z, last coordinate first (Aardal, Hurkens and Lenstra).
//
// Where the ranges of z are too long for the tree search, or that takes too long, it
// takes the values of the last coordinate one by one, by exact LPs, and starts afresh
// on each layer, which is Lenstra's algorithm.
type lattice struct {
	*host
	// treeBits is the bit length of the widest range of a coordinate that suits the
	// tree search, which cannot reduce the basis again.
	treeBits int
	cost     exact.Vector // of the round's columns

	renewedAt   exact.Int  // the limit at which the round last got its budget
	exactRanges usefulness // of bounding each variable by exact LPs
	slicing     *shrinkage // of the innermost layer whose slices are being explored
}

// wideFactor times treeBits is the bit length of the widest range on which the tree
// search is worth a short try. It often closes a layer without a split on the wide ones.
const wideFactor = 3

// usefulness is what a technique has been worth on this program.
type usefulness int

const (
	untried usefulness = iota
	useless            // so far
	useful             // at least once
)

// layer is the points origin + Σ zᵢ·basis[i] in a box, for integer z.
type layer struct {
	bounds.Box
	origin exact.Vector
	basis  exact.Matrix

	floor  exact.Int    // no point costs less
	inside exact.Vector // a point well within the LP region, if one is known
}

// outerLayer starts a round on count columns, and returns its region with the layer of
// all its solutions. The layer is nil if the round is over already: it has no solution, or
// only one, which is offered, or more than maxDimension columns besides the basic ones.
func (l *lattice) outerLayer(count, maxDimension int) (*region, *layer, error) {
	if count > maxDimension+len(l.basics) {
		return nil, nil, engine.ErrStepAside
	}
	r, err := l.region(count, longerThan(1))
	if r == nil {
		return nil, nil, err
	}
	l.cost, l.renewedAt = r.cost, l.Limit()
	y, err := l.solutions(r)
	if y != nil && len(y.basis) == 0 {
		return nil, nil, l.offer(l.point(y.origin))
	}
	return r, y, err
}

func (l *lattice) round(count int, _ bool) error {
	r, y, err := l.outerLayer(count, maxColumns)
	if y == nil {
		return err
	}
	// Exact ranges cost two LPs a variable, so the layer is first tried without them.
	if short := !y.Any(longerThan(2)); l.exactRanges != useful || short {
		budget := y.patience(100 * int64(count) * lpOperations(count, len(r.rows)))
		if done, err := l.attempt(y, budget, false); done || err != nil {
			return err
		}
	}
	_, err = l.explore(y)
	return err
}

// patience scales a budget for the tree search by the dimension. With a dozen
// dimensions a round region has a small tree. A large one then shows that the basis no
// longer suits the region, or that floats cannot resolve it, and slices cure both.
func (y *layer) patience(budget int64) int64 {
	return int64(min(math.Ldexp(float64(budget), max(len(y.basis)-12, 0)/2), unlimited))
}

func longerThan(bits int) func(int, exact.Int) bool {
	return func(_ int, width exact.Int) bool { return width.BitLen() > bits }
}

// solutions returns the integer solutions of the equations and congruences in
// which the region's fixed variables have their values, or nil if there are none.
func (l *lattice) solutions(r *region) (*layer, error) {
	count := len(r.cost)
	y := &layer{Box: r.Box, origin: make(exact.Vector, count)}
	rest := slices.Clone(l.p.Target)
	for _, c := range l.p.Congruences {
		rest = append(rest, c.Target)
	}
	var open []int
	// The Hermite form leaves its long entries in the last coordinates, which
	// this order gives to the basis and the cheapest columns.
	for t := count - 1; t >= 0; t-- {
		y.origin[t] = r.Nearest(t, l.vertex(t))
		if rest.AddScaled(y.origin[t].Neg(), l.fullColumn(t)); !r.Width(t).IsZero() {
			open = append(open, t)
		}
	}
	h, u, pivots, err := l.hermiteForm(open)
	if err != nil {
		return nil, err
	}
	spread := exact.NewMatrix(len(u), count)
	for i, row := range u {
		for c, t := range open {
			spread[i][t] = row[c]
		}
	}
	for i, pivot := range pivots {
		times := rest[pivot].FloorDiv(h[i][pivot])
		rest.AddScaled(times.Neg(), h[i])
		y.origin.AddScaled(times, spread[i])
	}
	if y.basis = spread[len(pivots):]; !rest.IsZero() {
		return nil, nil
	}
	slices.Reverse(y.basis)
	return y, nil
}

// attempt reduces the layer and hands it to the tree search, on a budget. It
// reports whether that has covered the layer. If the layer's ranges are exact, it
// tries harder: it takes wider layers, searches the middle of the widest, and
// removes the fixed coordinates of one that it has not covered.
func (l *lattice) attempt(y *layer, budget int64, exactRanges bool) (bool, error) {
	defer l.release(l.scratch)
	f, err := l.reduce(y)
	if f == nil {
		return false, err
	}
	calc := exact.NewCalculator(l.run.Context())
	cost := calc.MulTransposed(exact.Matrix{l.cost}, y.basis)[0]
	z, bounded := f.ranges(calc, y.origin)
	if !bounded || calc.Err() != nil {
		return false, calc.Err()
	}
	if z.Empty() {
		return true, nil
	}
	// Once the ranges are exact, slicing costs only as much as some tens of setbacks.
	length, box, setbacks := max(z.Lo.BitLen(), z.Hi.BitLen()), z.Clone(), 32
	whole := length <= wideFactor*l.treeBits
	switch {
	case length <= l.treeBits && exactRanges:
		budget = y.patience(budget)
	case length <= l.treeBits:
		setbacks = 256
	case !exactRanges || y.pin(z):
		return false, nil
	case !whole:
		d, radius := int64(len(y.basis)), int64(1)<<l.treeBits
		budget, setbacks = 100_000+20*d*d*int64(len(y.origin)), 1
		for i := range box.Lo {
			box.Lo[i], box.Hi[i] = exact.Of(z.Lo[i].Clamp(-radius, radius)), exact.Of(z.Hi[i].Clamp(-radius, radius))
		}
	}
	m := l.encode(y, box)
	m.Cost, m.Guide, l.setbacksLeft = cost, f.guide(), setbacks
	done, err := l.within(budget, func() error { return l.search(m) })
	if l.setbacksLeft = 0; !done && exactRanges {
		y.pin(z)
	}
	return done && whole, err
}

// encode writes the layer's box in its coordinates, whose ranges are z.
func (l *lattice) encode(y *layer, z bounds.Box) *model {
	m := &model{Model: tree.Model{Box: z}}
	m.Offset = l.cost.Dot(y.origin)
	for t, row := range y.basis.Transpose() {
		if lo, hi := y.Lo[t].Sub(y.origin[t]), y.Hi[t].Sub(y.origin[t]); !row.IsZero() || lo.Sign() > 0 || hi.Sign() < 0 {
			m.addRow(row, lo, hi)
		}
	}
	m.decode = func(z exact.Vector) engine.Point {
		x := slices.Clone(y.origin)
		for i, v := range z {
			x.AddScaled(v, y.basis[i])
		}
		return l.point(x)
	}
	return m
}
