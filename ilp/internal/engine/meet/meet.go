// Package meet is the engine that meets in the middle, for programs of a few
// equations.
//
// It works in rounds under a rising cap on the cost. A round gives the cheap
// columns to one list of partial solutions and the dear ones to another, always
// extending the shorter, and joins the two lists on a hash of their sums, called
// the label.
//
// The basic variables are implicit at first: they are in neither list, the label
// ignores them, and a pair with matching labels is checked by solving for them. If
// too many pairs then break one variable's bounds, that variable becomes explicit,
// like any other column, and the round starts again.
package meet

import (
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/costcap"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/partial"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// New returns the engine that meets in the middle.
func New() engine.Engine { return engine.Engine{Name: "meet", Solve: solve} }

// search is the state of the engine.
type search struct {
	run      *yielding
	program  *engine.Program
	cap      costcap.Rising
	nonBasic []int        // cheapest first
	uncapped exact.Vector // their limits under the ceiling alone
	explicit []bool       // by basic variable

	ranges       *ranges
	packing      packing
	labels       labelling
	shift        int // costs in states are divided by 2^shift and rounded down
	sides        [2]side
	pool         *partial.Pool[state]
	added, spare partial.List[state] // scratch, empty between calls

	capped bool  // the cap has cut something off in this round
	work   int64 // of this round, in states handled
}

var errRestart = errors.New("a basic variable has become explicit")

// maxCount bounds a variable's range, far above what a list can hold.
const maxCount = 1 << 40

func solve(run engine.Run) error {
	p := run.Program()
	if len(p.Congruences) > 0 {
		return engine.ErrStepAside
	}
	m := &search{run: &yielding{Run: run, price: 1}, program: p, explicit: make([]bool, len(p.Basis))}
	m.pool = partial.NewPool[state](m.run)
	if err := m.orderColumns(); err != nil || m.ranges.empty {
		return err
	}
	for i := range m.explicit {
		m.explicit[i] = p.Det.BitLen() > maxDetBits
	}
	m.labels, m.cap = newLabelling(p, m.explicit), costcap.NewRising(costcap.CostsOf(p))
	for {
		switch err := m.round(); {
		case errors.Is(err, errRestart):
			m.labels, m.run.forecast = newLabelling(p, m.explicit), forecast{}
		case err != nil || !m.capped:
			return err
		default:
			m.run.record(sample{m.cap.Cost, m.sides[0].Len() + m.sides[1].Len()})
			proved, more := m.cap.Raise(run.Ceiling(), m.work)
			if !more {
				return nil
			}
			run.Prove(proved)
		}
	}
}

// orderColumns sorts the columns that the ceiling allows.
func (m *search) orderColumns() (err error) {
	p := m.program
	if err := m.run.Spend(5000 + 250*int64(len(p.Columns))); err != nil {
		return err
	}
	ceiling := m.run.Ceiling()
	for j := range p.Columns {
		if !p.Limit(j, ceiling).IsZero() && !slices.Contains(p.Basis, j) {
			m.nonBasic = append(m.nonBasic, j)
		}
	}
	if err := p.SortByCost(m.run.Context(), m.nonBasic); err != nil {
		return err
	}
	if m.ranges, err = newRanges(m.run, m.nonBasic, ceiling); err == nil {
		m.uncapped = m.ranges.limits[len(p.Basis):]
	}
	return err
}

// round offers the best solution within the cap, if there is one.
func (m *search) round() error {
	terms, err := m.prepare()
	if err != nil || m.ranges.empty {
		return err
	}
	modulus := uint64(m.labels.modulus.Clamp(0, 1<<62))
	for i, label := range [...]uint64{0, m.labels.of(m.ranges.target, exact.One())} {
		if err := m.reset(&m.sides[i], state{label: label, sum: m.packing.origin}); err != nil {
			return err
		}
	}
	// Joins of unfinished lists prove nothing, but often find a solution early.
	for joinAt := 256; len(terms) > 0; {
		term, s, sign := terms[0], &m.sides[0], exact.One()
		if m.sides[1].Len() < s.Len() {
			term, s, sign = terms[len(terms)-1], &m.sides[1], sign.Neg()
			terms = terms[:len(terms)-1]
		} else {
			terms = terms[1:]
		}
		column := m.program.Columns[term.Column]
		if shift, possible := m.packing.adding(column, term.Value); possible {
			cost := m.program.Cost[term.Column].Mul(term.Value).Rsh(m.shift).Clamp(0, 1<<61)
			if err := m.extend(s, term, piece{shift, m.labels.of(column, term.Value.Mul(sign)), modulus, cost}); err != nil {
				return err
			}
		}
		if size := m.sides[0].Len() + m.sides[1].Len(); size >= joinAt && len(terms) > 2 {
			joinAt = 4 * size
			if err := m.join(); err != nil {
				return err
			}
		}
	}
	return m.join()
}

// prepare sets the round's ranges and packing up, and returns its pieces.
func (m *search) prepare() (terms []engine.Term, err error) {
	p, k := m.program, len(m.program.Basis)
	m.cap.Lower(m.run.Ceiling())
	within := p.Affordable(m.nonBasic, m.cap.Cost)
	m.work, m.shift = int64(100*(within+k)), max(m.cap.Cost.BitLen()-60, 0)
	m.capped = false
	for c, j := range m.nonBasic {
		affordable := p.Limit(j, m.cap.Cost)
		if m.capped = affordable.Sign() >= 0 && (m.uncapped[c].Sign() < 0 || affordable.Less(m.uncapped[c])); m.capped {
			break
		}
	}
	if m.ranges, err = newRanges(m.run, m.nonBasic[:within], m.cap.Cost); err != nil || m.ranges.empty {
		return nil, err
	}
	if slices.ContainsFunc(m.ranges.limits[k:], func(limit exact.Int) bool { return limit.Sign() < 0 }) {
		return nil, engine.ErrStepAside
	}
	if err = m.ranges.boundBasics(m.run); err != nil || m.ranges.empty {
		return nil, err
	}
	m.packing = newPacking(m.ranges.window(p))
	for c, j := range m.ranges.columns {
		if c < k && !m.explicit[c] {
			continue
		}
		limit := m.ranges.limits[c].Clamp(0, maxCount)
		if limit == maxCount {
			return nil, engine.ErrStepAside
		}
		for count := range partial.Pieces(limit) {
			terms = append(terms, engine.Term{Column: j, Value: exact.Of(count)})
		}
	}
	return terms, nil
}
