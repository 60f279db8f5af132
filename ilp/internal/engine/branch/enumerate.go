package branch

import (
	"context"
	"errors"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch/enumeration"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// maxEnumerated bounds the dimension of a lattice that is worth enumerating.
const maxEnumerated = 128

// enumerationStrategy starts on about as many columns as it takes for a box of
// binaries to hold a solution. More would only make the lattice harder to search.
func enumerationStrategy(p *engine.Program) strategy {
	newMethod := func(h *host) method { return &enumerator{lattice{host: h}} }
	columns := 16 + 5*indexBits(p)/4
	if dimension := len(p.Columns) - len(p.Basis); 4*columns > 3*dimension {
		columns = dimension // a sample that leaves out little is no easier
	}
	return strategy{newMethod: newMethod, columns: columns, widen: 2, budget: 100_000_000}
}

// SuitsEnumeration reports whether the region of p is much like a box in which the
// lattice of solutions is sparse. Either every range is short, or the long ones
// belong to a minority of columns with a cost, which a low cap shortens.
func SuitsEnumeration(p *engine.Program) bool {
	const leastDimension, short = 16, 4
	dimension := len(p.Columns) - len(p.Basis)
	if dimension < leastDimension || dimension > maxEnumerated {
		return false
	}
	priced, long, volume := 0, 0, 0
	for j, upper := range p.Upper {
		isShort := p.Bounded(j) && upper.BitLen() <= short
		if isShort {
			volume += upper.BitLen()
		} else {
			long++
		}
		if !p.Cost[j].IsZero() {
			priced++
		} else if !isShort && !p.Bounded(j) && unitRow(p, j) < 0 {
			return false
		}
	}
	return 4*indexBits(p) >= volume && (long == 0 || 2*priced < dimension && long <= 2*len(p.Basis))
}

// indexBits returns about the bit length of the number of integer values of the
// non-basic variables for each one that makes the basic variables integers.
func indexBits(p *engine.Program) int {
	length := p.Det.BitLen()
	for _, c := range p.Congruences {
		length += c.Modulus.BitLen()
	}
	return length
}

// enumerator reduces the lattice of solutions as the lattice method does, and
// leaves the search to package enumeration.
type enumerator struct{ lattice }

func (e *enumerator) round(count int, _ bool) error {
	_, y, err := e.outerLayer(count, maxEnumerated)
	if y == nil {
		return err
	}
	f, err := e.reduce(y)
	if err != nil {
		return err
	}
	if f == nil {
		return engine.ErrStepAside
	}
	e.setUpDone = true
	problem := &enumeration.Problem{Box: f.Box, Origin: f.apply(y.origin), Basis: f.images, Variance: y.variance()}
	err = enumeration.Search(problem, &enumerationHost{host: e.host, weights: f.weights, shrinkage: e.watchLimit(y)})
	if errors.Is(err, enumeration.ErrImprecise) {
		return engine.ErrStepAside
	}
	return err
}

// variance returns the mean square of a uniform integer point of the box, with
// each range that is not a single value scaled to [−1, 1].
func (y *layer) variance() float64 {
	sum, count := 1.0, 1.0
	for t := range y.Lo {
		if width := float64(y.Width(t).Clamp(0, 1<<20)); width > 0 {
			sum, count = sum+(width+2)/(3*width), count+1
		}
	}
	return sum / count
}

// enumerationHost is the enumeration.Host of one round.
type enumerationHost struct {
	*host
	weights   exact.Vector // of the gauge
	shrinkage *shrinkage
}

func (h *enumerationHost) Context() context.Context { return h.run.Context() }
func (h *enumerationHost) Workers() int             { return h.run.Workers() }
func (h *enumerationHost) Visited(nodes int64)      { h.run.Stats().States += nodes }

func (h *enumerationHost) Spend(work int64) error {
	if err := h.host.Spend(work); err != nil {
		return err
	}
	return h.shrinkage.check()
}

func (h *enumerationHost) Reserve(bytes int64) error {
	err := h.run.Reserve(bytes)
	if err == nil {
		h.scratch += bytes
	}
	return err
}

func (h *enumerationHost) Offer(image exact.Vector) error {
	x := make(exact.Vector, len(h.weights))
	for t, weight := range h.weights {
		x[t] = image[t].FloorDiv(weight)
	}
	return h.offer(h.point(x))
}
