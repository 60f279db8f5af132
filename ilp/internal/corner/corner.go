// Package corner tabulates Gomory's corner relaxation, for a model that is solved with
// many right-hand sides.
//
// Reduced costs do not depend on the right-hand side. So for any basis that was once
// optimal, dropping the bounds of the basic variables and the far bounds of the others
// leaves a shortest path in a finite group, in which only the target changes. If the
// point of that path keeps to all the bounds, it is optimal.
//
// A table is built only out of a small part of the work that solves without it have
// taken, so a model that tables do not suit loses little.
package corner

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/simplex"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Cache holds the bases that a model's right-hand sides have met, with their tables.
// Any number of goroutines may use it. A nil Cache knows and learns nothing.
type Cache struct {
	// lp has the variables, each measured from a bound, and then the slacks. Its
	// target belongs to the right-hand side 0.
	lp       simplex.Problem
	origin   exact.Vector
	downward []bool // by variable: it is measured from its upper bound
	lpWork   int64  // estimated, in the scheduler's units

	bases  atomic.Pointer[[]*basis]
	credit atomic.Int64 // earned by right-hand sides that no basis suits

	learning sync.Mutex // guards spare, the builders, and any change of the bases
	spare    int64      // bytes
}

// Limits that keep a failed look-up far cheaper than a solve.
const maxRows, maxBases = 16, 64

// New returns an empty cache for an integer model in which each row has one end or is
// an equation. A right-hand side is added to those ends. It returns nil if tables cannot
// serve the model.
func New(m *model.Model, memoryLimit int64) *Cache {
	k, n := len(m.Rows), len(m.Cost)
	if k == 0 || k > maxRows || slices.ContainsFunc(m.Bounds, func(b model.Interval) bool { return b.Free() || b.Empty() }) {
		return nil
	}
	c := &Cache{origin: make(exact.Vector, n), downward: make([]bool, n), lpWork: 20_000 + standard.Work(m), spare: memoryLimit}
	p := &c.lp
	p.Columns, p.Target, p.Upper, p.Cost = exact.NewMatrix(n, k), make(exact.Vector, k), make(exact.Vector, n), slices.Clone(m.Cost)
	for i, row := range m.Rows {
		for e, j := range row.Columns {
			p.Columns[j][i] = row.Values[e]
		}
		if p.Target[i] = row.Side.Hi; row.Side.HasLo {
			p.Target[i] = row.Side.Lo
		}
		if !row.Side.Fixed() {
			slack := make(exact.Vector, k)
			if slack[i] = exact.One(); row.Side.HasLo {
				slack.Negate()
			}
			p.Columns, p.Upper, p.Cost = append(p.Columns, slack), append(p.Upper, engine.NoBound()), append(p.Cost, exact.Int{})
		}
	}
	for j, b := range m.Bounds {
		if c.origin[j], p.Upper[j] = b.Lo, engine.NoBound(); !b.HasLo {
			c.origin[j], c.downward[j] = b.Hi, true
		} else if b.HasHi {
			p.Upper[j] = b.Hi.Sub(b.Lo)
		}
		if p.Target.AddScaled(c.origin[j].Neg(), p.Columns[j]); c.downward[j] {
			p.Columns[j].Negate()
			p.Cost[j] = p.Cost[j].Neg()
		}
	}
	c.bases.Store(new([]*basis))
	return c
}

// Lookup returns an optimum for the right-hand side b, or nil if no table has one.
func (c *Cache) Lookup(b exact.Vector) exact.Vector {
	if c == nil {
		return nil
	}
	basis := c.find(b)
	if basis == nil {
		return nil
	}
	terms, ok := basis.solve(b)
	if !ok {
		return nil
	}
	x := slices.Clone(c.origin)
	for _, t := range terms {
		switch {
		case t.Column >= len(x):
		case c.downward[t.Column]:
			x[t.Column] = x[t.Column].Sub(t.Value)
		default:
			x[t.Column] = x[t.Column].Add(t.Value)
		}
	}
	return x
}

// find returns a known basis that is optimal for the LP with the right-hand side b, or nil.
func (c *Cache) find(b exact.Vector) *basis {
	for _, basis := range *c.bases.Load() {
		if basis.feasible(b) {
			return basis
		}
	}
	return nil
}

// Learn credits the work of a solve that found an optimum for b, and builds the basis
// for b, or as much of its table as is now paid for. The promising flag says that the solve
// was won by this same relaxation, so that a table will hardly be wasted. The only errors
// are internal ones: if the context ends, a later call goes on.
func (c *Cache) Learn(ctx context.Context, b exact.Vector, work int64, promising bool) error {
	if c == nil {
		return nil
	}
	credit, price, build := &c.credit, c.lpWork, func() error { return c.addBasis(ctx, b) }
	if basis := c.find(b); basis != nil {
		credit, price, build = &basis.credit, basis.price(), func() error { return c.extendTable(ctx, basis) }
		if !basis.small() || basis.table.Load() != nil {
			return nil
		}
		if promising = promising || basis.promising.Load(); promising {
			basis.promising.Store(true)
		}
	}
	// Every solve has had an LP to pay for, besides its engines.
	earned := (work + c.lpWork) / 32
	if promising {
		earned = (work + c.lpWork) / 8
	}
	if credit.Add(earned) < price || !c.learning.TryLock() {
		return nil
	}
	defer c.learning.Unlock()
	if err := fault.Catch(build); ctx.Err() == nil {
		return err
	}
	return nil
}

func (c *Cache) addBasis(ctx context.Context, b exact.Vector) error {
	c.credit.Store(0)
	bases := *c.bases.Load()
	if len(bases) == maxBases || c.find(b) != nil {
		return nil
	}
	p := c.lp
	p.Target = slices.Clone(p.Target)
	p.Target.AddScaled(exact.One(), b)
	vertex, err := simplex.Solve(ctx, p)
	if err != nil {
		return err
	}
	if vertex.Farkas != nil || vertex.Ray != nil {
		return fault.Internal("a model with an optimum has an LP without one")
	}
	if basis := newBasis(&c.lp, vertex); basis.bytes() <= c.spare {
		c.spare -= basis.bytes()
		bases = append(slices.Clip(bases), basis)
		c.bases.Store(&bases)
	}
	return nil
}

// extendTable spends the basis's credit on its table. Many columns can make a table cost
// far more than its price, and the rest then waits for the credit of later solves.
func (c *Cache) extendTable(ctx context.Context, b *basis) (err error) {
	t := b.builder.Load()
	if t == nil {
		if b.tableBytes() > c.spare || b.table.Load() != nil {
			return nil
		}
		b.credit.Add(-b.setupWork())
		if t, err = newBuilder(ctx, b); err != nil {
			return err
		}
		c.spare -= b.tableBytes()
		b.builder.Store(t)
	}
	work, err := t.advance(ctx, b.credit.Load())
	b.credit.Add(-work)
	if len(t.waiting) == 0 {
		b.table.Store(t.table)
		b.builder.Store(nil)
	}
	return err
}
