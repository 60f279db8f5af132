package conflict

import (
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// A guess returns a part of the smallest set that is likely to be infeasible too, or
// nil. It is tested before it is believed.
type guess func() ([]int, error)

// narrowing records that a row narrowed the bounds of a variable.
type narrowing struct{ row, column int }

// traceBounds propagates bounds until some cross, and returns the rows that led to that.
func (s *search) traceBounds() ([]int, error) {
	const passes = 8
	bounds := slices.Clone(s.model.Bounds)
	var trail []narrowing
	for pass, before := 0, -1; pass < passes && len(trail) > before; pass++ {
		before = len(trail)
		for step, i := range s.smallest {
			row := &s.model.Rows[i]
			activity, err := row.Activity(s.settings.Ctx, bounds)
			if err == nil {
				err = exact.Poll(s.settings.Ctx, step)
			}
			if err != nil {
				return nil, err
			}
			for k, j := range row.Columns {
				old := bounds[j]
				b := activity.Implies(row, k, &old, s.model.Kind(int(j)))
				// A chain of rows can multiply a bound's length; such a bound is of no use.
				const longest = 128
				if same(b, old) || b.Lo.BitLen() > max(longest, old.Lo.BitLen()) || b.Hi.BitLen() > max(longest, old.Hi.BitLen()) {
					continue
				}
				if bounds[j], trail = b, append(trail, narrowing{i, int(j)}); b.Empty() {
					return s.causes(trail), nil
				}
			}
		}
	}
	return nil, nil
}

func same(a, b model.Interval) bool {
	return a.HasLo == b.HasLo && a.HasHi == b.HasHi && a.Lo.Equal(b.Lo) && a.Hi.Equal(b.Hi)
}

// causes returns the rows on which the last narrowing depends.
func (s *search) causes(trail []narrowing) (rows []int) {
	matters, taken := make([]bool, len(s.model.Bounds)), make([]bool, len(s.model.Rows))
	matters[trail[len(trail)-1].column] = true
	for _, n := range slices.Backward(trail) {
		if !matters[n.column] || taken[n.row] {
			continue
		}
		rows, taken[n.row] = append(rows, n.row), true
		for _, j := range s.model.Rows[n.row].Columns {
			matters[j] = true
		}
	}
	slices.Sort(rows)
	return rows
}

func (s *search) congruence() ([]int, error) { return s.combined(s.smallest) }

// elasticFilter is Chinneck's: it minimises the rows' violations in the LP, and enforces
// the rows that stay violated, until those are infeasible. Each round enforces a new
// row of every conflict, so a small conflict ends it soon.
func (s *search) elasticFilter() (enforced []int, err error) {
	const rounds = 16
	for range rounds {
		m := s.part(s.smallest)
		owners := s.stretch(m, enforced)
		outcome, err := s.settings.Solve(relaxed(m))
		switch {
		case errors.Is(err, engine.ErrTooLarge):
			return nil, nil
		case err != nil || outcome.X == nil:
			return enforced, err
		}
		var violated []int
		for c, v := range outcome.X[len(s.model.Cost):] {
			if !v.IsZero() {
				violated = append(violated, owners[c])
			}
		}
		enforced = slices.Compact(union(enforced, violated))
	}
	return nil, nil
}

// stretch gives each end of the rows that are not enforced a new variable, of cost 1, by
// which it can be passed. It returns the rows of those variables.
func (s *search) stretch(m *model.Model, enforced []int) (owners []int) {
	for k, i := range s.smallest {
		if _, found := slices.BinarySearch(enforced, i); found {
			continue
		}
		row := &m.Rows[k]
		add := func(coefficient int64) {
			row.Columns = append(slices.Clip(row.Columns), int32(len(m.Cost)))
			row.Values = append(slices.Clip(row.Values), exact.Of(coefficient))
			m.Cost, m.Bounds, owners = append(m.Cost, exact.One()), append(m.Bounds, model.Interval{HasLo: true}), append(owners, i)
		}
		if row.Side.HasLo {
			add(1)
		}
		if row.Side.HasHi {
			add(-1)
		}
	}
	return owners
}
