// Package ranking lists the solutions of an integer model by ascending cost, given
// an optimum.
//
// It works in rounds. Each has a limit on the cost, and finds every point within it: by
// dynamic programming over the rows' sums or over the group of the LP basis, or else by
// branch and bound on the variables that the reduced costs leave free. A round keeps only
// a batch of the best, and lowers its limit to the worst of them. The limits rise so that
// the work grows geometrically, which pays for searching the cheaper points again.
//
// Variables and costs are measured from the optimum throughout.
package ranking

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// Limits bounds a Ranking.
type Limits struct {
	Memory  int64 // in bytes
	Workers int
	// WorkPerSolution is the work, in the scheduler's units, that each listed solution
	// earns. Once that is spent, the Ranking steps aside.
	WorkPerSolution int64
}

// Ranking remembers which solutions have been listed: all that cost less than floor,
// and those that are in seen between rounds.
type Ranking struct {
	limits  Limits
	model   *model.Model
	optimum exact.Vector

	floor exact.Int
	seen  map[key]exact.Int // with their costs
	bytes int64             // of seen
	count int64             // of the listed solutions
}

// key holds the non-zeros of a point as pairs of varints: the column and the value.
type key string

func (k key) size() int64 { return 160 + int64(len(k)) }

func appendTerm(k []byte, column int, value int64) []byte {
	if value == 0 {
		return k
	}
	return binary.AppendVarint(binary.AppendVarint(k, int64(column)), value)
}

func (k key) appendTerms(x engine.Point) engine.Point {
	for rest := []byte(k); len(rest) > 0; {
		column, a := binary.Varint(rest)
		value, b := binary.Varint(rest[a:])
		x, rest = append(x, engine.Term{Column: int(column), Value: exact.Of(value)}), rest[a+b:]
	}
	return x
}

// New returns a Ranking in which only the optimum has been listed.
func New(m *model.Model, optimum exact.Vector, limits Limits) *Ranking {
	return &Ranking{limits: limits, model: m, optimum: optimum, seen: map[key]exact.Int{"": {}}, bytes: key("").size(), count: 1}
}

// Bytes returns the memory that r holds between rounds.
func (r *Ranking) Bytes() int64 { return r.bytes }

// Listed reports whether the solution x has been listed.
func (r *Ranking) Listed(x exact.Vector) bool {
	if x.Dot(r.model.Cost).Sub(r.optimum.Dot(r.model.Cost)).Less(r.floor) {
		return true
	}
	var k []byte
	for j, v := range x {
		value, fits := v.Sub(r.optimum[j]).Int64()
		if !fits {
			return false
		}
		k = appendTerm(k, j, value)
	}
	_, seen := r.seen[key(k)]
	return seen
}

// List passes the other solutions to emit, and returns its first error. Each comes as its
// differences from the optimum, by ascending column, which emit must not keep.
// It returns engine.ErrStepAside if the model does not suit it or its work is spent, and
// engine.ErrTooLarge if it cannot remember the solutions of one cost.
func (r *Ranking) List(ctx context.Context, emit func(engine.Point) error) error {
	var s *search
	if err := fault.Catch(func() (err error) { s, err = newSearch(ctx, r); return err }); err != nil {
		return err
	}
	lp, step := s.lp, r.model.ObjectiveStep()
	rise := exact.Max(step, lp.gap.FloorDiv(lp.det.Lsh(2)))
	for lastWork := int64(0); !lp.hasDearest || !lp.dearest.Less(r.floor); {
		floor, count, work := r.floor, r.count, s.work
		if err := fault.Catch(func() error { return s.round(floor.Add(rise)) }); err != nil {
			r.forget(s.batch)
			return err
		}
		if err := r.emit(s.batch, emit); err != nil {
			return err
		}
		r.raiseFloor(s.limit.Add(exact.One()))
		risen := r.floor.Sub(floor)
		switch work = s.work - work; {
		case s.trims > 0:
			rise = exact.Min(rise, risen.Lsh(1))
		case work > 16*lastWork && lastWork > 0:
			rise = rise.Rsh(1)
		default:
			rise = rise.Lsh(1)
		}
		if r.count > count && risen.Sign() > 0 {
			rise = exact.Min(rise, r.riseToFill(risen, r.count-count))
		}
		rise, lastWork = exact.Max(rise, step), work
	}
	return nil
}

// batchSize ends a batch at a power of ten, where most callers stop.
func (r *Ranking) batchSize() int64 {
	const bytesEach = 1024
	goal := int64(100)
	for goal <= r.count {
		goal *= 10
	}
	return max(min(goal-r.count, max(4*r.count, 1000), r.limits.Memory/bytesEach, 1<<24), 1)
}

// riseToFill estimates how far the limit must rise to fill a batch, given that the last
// rise has brought so many solutions. Their number grows a little less than exponentially,
// and a round that falls short is nearly all wasted, so it adds a half.
func (r *Ranking) riseToFill(last exact.Int, brought int64) exact.Int {
	// This is a little over 16·log₂(to/from). Floats could order ties differently on another processor.
	growth := func(from, to int64) exact.Int {
		power := exact.Of(to).Lsh(32).FloorDiv(exact.Of(from))
		for range 4 {
			power = power.Mul(power)
		}
		return exact.Of(int64(power.BitLen() - 32*16))
	}
	wanted := growth(r.count, r.count+max(r.batchSize(), r.count/2))
	return last.Mul(wanted).Mul(exact.Of(3)).FloorDiv(growth(r.count-brought, r.count).Lsh(1))
}

func (r *Ranking) emit(batch []solution, emit func(engine.Point) error) error {
	var x engine.Point
	for _, s := range batch {
		x = s.key.appendTerms(x[:0])
		if err := emit(x); err != nil {
			return err
		}
		r.count++
	}
	return nil
}

func (r *Ranking) remember(s solution) error {
	r.seen[s.key] = s.cost
	if r.bytes += s.key.size(); r.bytes > r.limits.Memory {
		return fmt.Errorf("%w: the solutions of equal cost need %d bytes, and the memory limit is %d", engine.ErrTooLarge, r.bytes, r.limits.Memory)
	}
	return nil
}

func (r *Ranking) forget(solutions []solution) {
	for _, s := range solutions {
		delete(r.seen, s.key)
		r.bytes -= s.key.size()
	}
}

func (r *Ranking) raiseFloor(floor exact.Int) {
	r.floor = floor
	for k, cost := range r.seen {
		if cost.Less(floor) {
			r.forget([]solution{{key: k}})
		}
	}
}
