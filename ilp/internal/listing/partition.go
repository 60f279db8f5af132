package listing

import (
	"container/heap"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// partition keeps disjoint boxes that hold every solution not yet listed.
type partition struct {
	*lister
	queue    queue
	serial   int64
	integers []int
	walkable bool
	listed   func(model.Point) bool // if set, it names the solutions to leave out
}

// The radius of a window doubles from one division to the next, between these values.
const firstRadius, lastRadius = 4, 1 << 20

// partition lists the solutions but for those already listed. The model's optimum
// may be nil, if it is not known.
func (l *lister) partition(optimum model.Point, listed func(model.Point) bool) error {
	m := l.model
	p := &partition{lister: l, walkable: !m.Mixed() && m.Cost.IsZero(), listed: listed}
	for j := range m.Cost {
		if m.Kind(j) != model.Continuous {
			p.integers = append(p.integers, j)
		}
	}
	err := p.open(&box{division: &division{outer: m.Bounds, point: optimum, radius: firstRadius}, solved: optimum != nil})
	for err == nil && len(p.queue) > 0 {
		b := heap.Pop(&p.queue).(*box)
		p.held -= b.size()
		if b.parts--; b.parts == 0 {
			p.held -= b.sharedSize()
		}
		err = p.open(b)
	}
	return err
}

func (p *partition) push(b *box) error {
	bytes := b.size()
	if b.parts++; b.parts == 1 {
		bytes += b.sharedSize()
	}
	p.serial++
	b.serial = p.serial
	heap.Push(&p.queue, b)
	return p.reserve(bytes)
}

// open lists solutions of b for as long as they are the best left, and puts the rest
// of b back in the queue.
func (p *partition) open(b *box) error {
	m := *p.model
	m.Bounds = b.bounds()
	bounds, err := m.ImpliedBounds(p.settings.Ctx)
	if err != nil || slices.ContainsFunc(bounds, func(r model.Interval) bool { return r.Empty() }) {
		return err
	}
	rest := &division{outer: bounds, order: p.integers, walker: b.walker, radius: min(2*b.radius, lastRadius)}
	if b.solved {
		return p.divideAround(b, rest, b.optimum())
	}
	if p.walkable {
		if handled, err := p.walk(rest); handled || err != nil {
			return err
		}
	}
	if m.Bounds = bounds; b.punctured {
		m.Rows = append(slices.Clip(m.Rows), p.rowExcluding(b.point, bounds))
	}
	outcome, err := p.solve(&m)
	if outcome.X == nil || err != nil {
		return err
	}
	if cost := outcome.X.Dot(m.Cost); len(p.queue) > 0 && p.queue[0].least.Less(cost) {
		b.store(outcome.X, cost)
		return p.push(b)
	}
	if p.walkable && rest.walker == nil && slices.ContainsFunc(bounds, func(r model.Interval) bool {
		return !finite(r) || exact.Of(2*b.radius).Less(r.Hi.Sub(r.Lo))
	}) {
		return p.divideAroundWindow(rest, outcome.X, exact.Of(b.radius))
	}
	return p.divideAround(b, rest, outcome.X)
}

func finite(r model.Interval) bool { return r.HasLo && r.HasHi }

// rowExcluding returns the row that cuts one corner off a box, and no other integer point.
func (p *partition) rowExcluding(corner model.Point, bounds []model.Interval) model.Row {
	row := model.Row{Side: model.Interval{Lo: exact.One(), HasLo: true}}
	for _, j := range p.integers {
		if r, v := &bounds[j], corner[j].Num(); !r.Fixed() {
			inwards := exact.One()
			if r.HasHi && v.Equal(r.Hi) {
				inwards = inwards.Neg()
			}
			row.Columns, row.Values, row.Side.Lo = append(row.Columns, int32(j)), append(row.Values, inwards), row.Side.Lo.AddMul(inwards, v)
		}
	}
	return row
}

// divideAround lists x, which is the best solution left, and queues the rest of its box b.
// The division d has b's bounds.
func (p *partition) divideAround(b *box, d *division, x model.Point) error {
	if p.listed == nil || !p.listed(x) {
		if err := p.emit(x); err != nil {
			return err
		}
	}
	d.point = x
	cost := x.Dot(p.model.Cost)
	if p.walkable {
		// A walk takes no further row, and costs little.
		for _, j := range d.order {
			d.inner = append(d.inner, model.Only(x[j].Num()))
		}
		return p.pushOutside(d, cost, true)
	}
	if b.punctured {
		if err := p.separate(d, b.point, cost); err != nil {
			return err
		}
	}
	// Cutting the box at each variable that lies inside its range makes x a corner.
	var inside, others []int
	for _, j := range p.integers {
		switch r, v := d.outer[j], x[j].Num(); {
		case r.HasLo && v.Equal(r.Lo), r.HasHi && v.Equal(r.Hi):
			others = append(others, j)
		case r.HasLo:
			inside, d.inner = append(inside, j), append(d.inner, model.Interval{Lo: r.Lo, Hi: v, HasLo: true, HasHi: true})
		default:
			inside, d.inner = append(inside, j), append(d.inner, model.Only(v))
		}
	}
	d.order = slices.Concat(inside, others)
	if err := p.pushOutside(d, cost, true); err != nil {
		return err
	}
	return p.pushPunctured(d, cost)
}

// separate takes a slice that holds the excluded corner, but not d's point, off d's box and queues it.
func (p *partition) separate(d *division, corner model.Point, least exact.Frac) error {
	j := p.integers[slices.IndexFunc(p.integers, func(j int) bool { return !corner[j].Equal(d.point[j]) })]
	slice, v := &division{outer: slices.Clone(d.outer), order: p.integers, point: corner}, corner[j].Num()
	if slice.outer[j] = model.Only(v); corner[j].Less(d.point[j]) {
		d.outer[j].Lo = v.Add(exact.One())
	} else {
		d.outer[j].Hi = v.Sub(exact.One())
	}
	return p.pushPunctured(slice, least)
}

// pushPunctured queues the points within all of d's inner ranges, but for d's own.
func (p *partition) pushPunctured(d *division, least exact.Frac) error {
	b := &box{division: d, depth: len(d.inner), punctured: true, least: least}
	b.finite = !slices.ContainsFunc(d.order[b.depth:], func(j int) bool { return !finite(d.outer[j]) })
	if b.depth < len(d.order) {
		b.span = d.outer[d.order[b.depth]]
	}
	return p.push(b)
}

// divideAroundWindow queues the points within the radius of x as one box, which is
// small enough to walk though the whole is not, and the rest of the box beside it.
func (p *partition) divideAroundWindow(d *division, x model.Point, radius exact.Int) error {
	d.inner = make([]model.Interval, len(d.order))
	for place, j := range d.order {
		v := x[j].Num()
		d.inner[place] = d.outer[j].Intersect(model.Interval{Lo: v.Sub(radius), Hi: v.Add(radius), HasLo: true, HasHi: true})
	}
	if err := p.pushOutside(d, exact.Frac{}, true); err != nil {
		return err
	}
	return p.push(&box{division: d, depth: len(d.order), finite: true})
}

// pushOutside queues the points that leave an inner range, by the first one that they
// leave and the side on which they do. It omits the lower sides unless both is set.
func (p *partition) pushOutside(d *division, least exact.Frac, both bool) error {
	lastInfinite := -1
	for place, j := range d.order {
		if !finite(d.outer[j]) {
			lastInfinite = place
		}
	}
	for place, inner := range d.inner {
		sides := []model.Interval{{Lo: inner.Hi.Add(exact.One()), HasLo: true}, {Hi: inner.Lo.Sub(exact.One()), HasHi: true}}
		if !both {
			sides = sides[:1]
		}
		for _, side := range sides {
			if span := d.outer[d.order[place]].Intersect(side); !span.Empty() {
				if err := p.push(&box{division: d, depth: place, span: span, finite: finite(span) && place >= lastInfinite, least: least}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// walk lists the solutions of d's box until the walk stalls, and queues what is then
// left. It reports false if the box is still whole and needs a solve.
func (p *partition) walk(d *division) (handled bool, err error) {
	if d.walker == nil {
		if d.walker = newWalker(p.lister, d.outer); d.walker == nil {
			return false, nil
		}
	}
	w := d.walker
	switch finished, err := w.walk(d.outer); {
	case finished || err != nil:
		return true, err
	case w.found == 0:
		return false, nil
	}
	d.order, d.inner = w.order, w.path()
	if err := p.pushOutside(d, exact.Frac{}, false); err != nil {
		return true, err
	}
	depth := len(d.inner)
	return true, p.push(&box{division: d, depth: depth, span: d.outer[d.order[depth]], finite: true})
}
