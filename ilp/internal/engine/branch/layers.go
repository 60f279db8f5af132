package branch

import (
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/bounds"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// explore searches a layer with exact ranges, and may change it. It reports whether
// the layer, as it was given, held a real point within the limit.
func (l *lattice) explore(y *layer) (reached bool, err error) {
	for {
		// A round that is finding better solutions is not given up for a lower cap.
		if limit := l.Limit(); limit.Less(l.renewedAt) {
			l.renewedAt, l.deadline = limit, max(l.deadline, l.spent+l.allowance)
		}
		found, again, err := l.exploreOnce(y)
		if reached = reached || found; !again || err != nil {
			return reached, err
		}
	}
}

// exploreOnce is explore, but stops and asks to be called again once the layer has
// lost a dimension, or has shrunk so much that it needs a new basis.
func (l *lattice) exploreOnce(y *layer) (reached, again bool, err error) {
	defer l.release(l.scratch)
	d, start := len(y.basis), l.spent
	if d == 0 {
		if !y.holdsOrigin() || l.Limit().Less(y.origin.Dot(l.cost)) {
			return false, false, nil
		}
		return true, false, l.offer(l.point(y.origin))
	}
	q, err := l.layerPolytope(y)
	if q == nil {
		return false, false, err
	}
	if ok, err := l.tighten(y, q); !ok {
		return true, false, err
	}
	shrunk := l.watchLimit(y)
	// Slicing would cost at least this much, so a failed attempt wastes a constant factor.
	if done, err := l.attempt(y, 2*(l.spent-start), true); done || err != nil {
		return true, false, err
	}
	if len(y.basis) < d {
		return true, true, nil
	}
	if err = l.exploreSlices(y, shrunk); errors.Is(err, errImproved) && shrunk.outer.check() == nil {
		return true, true, nil
	}
	return true, false, err
}

func (y *layer) holdsOrigin() bool {
	return !y.Any(func(t int, _ exact.Int) bool { return !y.Nearest(t, y.origin[t]).Equal(y.origin[t]) })
}

// tighten narrows y to its polytope q, and reports whether it may still hold a point.
func (l *lattice) tighten(y *layer, q *polytope) (ok bool, err error) {
	before := y.Clone()
	if y.floor, err = q.leastCost(); err != nil {
		return false, err
	}
	if ok, err := q.tighten(y.Box, longerThan(0)); !ok {
		return false, err
	}
	y.inside = q.inside()
	if y.Any(func(t int, width exact.Int) bool { return width.BitLen()+1 < before.Width(t).BitLen() }) {
		l.exactRanges = useful
	} else if l.exactRanges == untried {
		l.exactRanges = useless
	}
	return true, nil
}

// pin removes from the basis the coordinates to which z leaves one value, and
// reports whether there were any.
func (y *layer) pin(z bounds.Box) bool {
	kept := y.basis[:0]
	for i, v := range y.basis {
		if z.Width(i).IsZero() {
			y.origin.AddScaled(z.Lo[i], v)
		} else {
			kept = append(kept, v)
		}
	}
	y.basis = kept
	return len(kept) < len(z.Lo)
}

// exploreSlices explores the layers of y along its last basis vector, outward from
// the cheapest vertex. The region within the limit is convex, and holds that vertex
// unless it is empty. So the first slice that it misses ends that side, and a better
// solution narrows the search by itself. Only after several slices may shrunk end
// it with errImproved.
func (l *lattice) exploreSlices(y *layer, shrunk *shrinkage) error {
	const leastSlices = 4
	l.setUpDone, l.slicing = true, shrunk
	defer func() { l.slicing = shrunk.outer }()
	q, err := l.layerPolytope(y)
	if q == nil {
		return err
	}
	if _, err := q.leastCost(); err != nil {
		return err
	}
	type side struct{ next, step exact.Int }
	below, _ := q.Value(len(y.origin) + 1)
	sides, last := []side{{below, exact.Of(-1)}, {below.Add(exact.One()), exact.One()}}, len(y.basis)-1
	for explored := 0; len(sides) > 0; explored++ {
		if err := shrunk.check(); err != nil && explored >= leastSlices {
			return err
		}
		s := sides[0]
		slice := &layer{Box: y.Clone(), origin: slices.Clone(y.origin), basis: y.basis[:last].Clone()}
		slice.origin.AddScaled(s.next, y.basis[last])
		reached, err := l.explore(slice)
		if err != nil {
			return err
		}
		if sides = sides[1:]; reached {
			sides = append(sides, side{s.next.Add(s.step), s.step})
		}
	}
	return nil
}
