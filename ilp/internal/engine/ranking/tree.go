package ranking

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/branch/tree"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/bounds"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// treeSearch is the host of branch and bound on the variables that the limit leaves free.
type treeSearch struct {
	*search
	searcher *tree.Searcher
	learnt   []tree.PseudoCost // by column

	// The state of one round.
	core    tree.Model
	columns []int
	pending []bounds.Box
	terms   engine.Point
}

func (s *search) byTree() (round func() error, err error) {
	t := &treeSearch{search: s, learnt: make([]tree.PseudoCost, len(s.optimum))}
	t.searcher = tree.NewSearcher(t)
	t.searcher.Workers = s.limits.Workers
	return t.run, nil
}

func (s *treeSearch) run() error {
	if err := s.load(); err != nil || len(s.columns) == 0 {
		return err
	}
	m, box := &s.core, s.core.Box
	if len(m.Rows) < 2 || !box.Widest().IsOne() {
		return s.searchBox(box)
	}
	// With several rows on binary variables, the LP is much tighter once the number of
	// ones is fixed, and rules most such numbers out at the root (Vasquez and Hao, 2001).
	last := len(m.Rows)
	m.Rows = append(m.Rows, slices.Repeat(exact.Vector{exact.One()}, len(s.columns)))
	for count, most := m.Span(m.Rows[last]); !most.Less(count); count = count.Add(exact.One()) {
		m.RowLo, m.RowHi = append(m.RowLo[:last], count), append(m.RowHi[:last], count)
		if err := s.searchBox(box); err != nil {
			return err
		}
	}
	return nil
}

func (s *treeSearch) searchBox(box bounds.Box) (err error) {
	for s.pending = []bounds.Box{box}; err == nil && len(s.pending) > 0; {
		last := len(s.pending) - 1
		s.core.Box, s.pending = s.pending[last], s.pending[:last]
		err = s.searcher.Search(&s.core)
	}
	return err
}

// load builds the core for the limit. It steps aside if the tree search cannot take that.
func (s *treeSearch) load() error {
	core, columns := s.lp.core(s.limit)
	if err := s.Spend(int64(50*len(s.optimum) + 100*len(columns)*len(core.Rows))); err != nil {
		return err
	}
	ranges, err := core.ImpliedBounds(s.ctx)
	if err != nil {
		return err
	}
	m := tree.Model{Rows: exact.NewMatrix(len(core.Rows), len(columns)), Cost: core.Cost, Step: s.model.ObjectiveStep()}
	for c, r := range ranges {
		if !r.HasLo || !r.HasHi {
			return engine.ErrStepAside
		}
		m.Lo, m.Hi, m.PseudoCosts = append(m.Lo, r.Lo), append(m.Hi, r.Hi), append(m.PseudoCosts, &s.learnt[columns[c]])
	}
	for i, row := range core.Rows {
		for k, c := range row.Columns {
			m.Rows[i][c] = row.Values[k]
		}
		least, most := m.Span(m.Rows[i])
		side := row.Side.Intersect(model.Interval{Lo: least, Hi: most, HasLo: true, HasHi: true})
		m.RowLo, m.RowHi = append(m.RowLo, side.Lo), append(m.RowHi, side.Hi)
	}
	if !m.Fits() {
		return engine.ErrStepAside
	}
	s.core, s.columns = m, columns
	return nil
}

// Offer passes z on if it keeps to the rows.
func (s *treeSearch) Offer(z exact.Vector) error {
	s.terms = s.terms[:0]
	for c, v := range z {
		if !v.IsZero() {
			s.terms = append(s.terms, engine.Term{Column: s.columns[c], Value: v})
		}
	}
	if err := s.Spend(int64(300 + 10*len(z))); err != nil || !s.lp.keepsRows(s.terms) {
		return err
	}
	return s.offer(s.terms)
}

// SearchExactly halves the part for later searches, since the tree search is exact
// by itself in a small enough box.
func (s *treeSearch) SearchExactly(part bounds.Box) error {
	widest := 0
	for c := range part.Lo {
		if part.Width(widest).Less(part.Width(c)) {
			widest = c
		}
	}
	lower, upper := part.Clone(), part.Clone()
	lower.Hi[widest] = part.Lo[widest].Add(part.Width(widest).Rsh(1))
	upper.Lo[widest] = lower.Hi[widest].Add(exact.One())
	if s.pending = append(s.pending, lower, upper); !s.fits(int64(len(s.pending)) * int64(len(part.Lo)) * 2 * exact.IntBytes) {
		return engine.ErrStepAside
	}
	return s.Spend(int64(1000 + 100*len(part.Lo)))
}

// Limit returns the highest cost that the round must cover.
func (s *treeSearch) Limit() exact.Int { return s.limit }

// Ceiling is the limit, since a dearer point is of no use yet.
func (s *treeSearch) Ceiling() exact.Int { return s.limit }
