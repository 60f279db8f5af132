package sweep

import (
	"slices"
	"sort"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/internal/alloc"
)

// completions bounds what the pieces from some place on can add to a state. Every
// choice of them that is part of an improving solution has an entry of no more
// weight and no more value. The weights rise and the values fall.
//
// Unlike the LP, the table knows which weights the pieces cannot sum to.
type completions []pareto.Change

// trim drops the entries that are too heavy for s, however many they are.
func (c *completions) trim(s pareto.State) {
	table := *c
	*c = table[:sort.Search(len(table), func(i int) bool { return table[i].Weight+s.Excess > 0 })]
}

// fit drops the entries that are too heavy for s, and returns the least value that
// the others give it. It reports false if none is left.
func (c *completions) fit(s pareto.State) (int64, bool) {
	for n := len(*c); n > 0; n-- {
		if last := (*c)[n-1]; last.Weight+s.Excess <= 0 {
			*c = (*c)[:n]
			return s.Value + last.Value, true
		}
	}
	*c = nil
	return 0, false
}

// A pass has up to maxTables tables of up to maxEntries entries.
const maxTables, maxEntries = 32, 1 << 17

// tabulate sweeps the pieces from the lightest, and records the list now and then
// as a table of completions. To keep the list short, neighbours in it are replaced
// by one state with the least weight and the least value of them.
func (p *pass) tabulate() error {
	if err := p.restart(); err != nil {
		return err
	}
	grain := int64(1)
	for place := len(p.pieces) - 1; place >= 0; place-- {
		piece := p.pieces[place]
		piece.Room = 0 // the items that dominate it are in the states already
		if err := p.add(piece); err != nil {
			return err
		}
		recorded := place%p.stride() == 0
		if !recorded && !p.pruningIsDue() {
			continue
		}
		if err := p.narrow(0, place); err != nil {
			return err
		}
		_, _, err := p.keep(anything(), p.goal())
		for ; err == nil; grain *= 2 {
			if err = p.list.Coarsen(grain); p.list.Len() <= min(p.width, maxEntries) {
				break
			}
		}
		if err == nil && recorded {
			err = p.record()
		}
		if err != nil {
			return err
		}
		p.prunedLength = p.list.Len()
	}
	slices.Reverse(p.tables)
	return nil
}

func (p *pass) record() error {
	entries, err := p.list.Sums(p.capacity)
	p.tables, p.held = append(p.tables, entries), p.held+alloc.Bytes[pareto.Change](cap(entries))
	return err
}

// table returns the completions from exactly this place on, and whether they were
// recorded. If not, it returns a table that rules nothing out. That of an earlier
// place would not do: it lacks the choices that need the pieces in between.
func (p *pass) table(place int) (completions, bool) {
	if place%p.stride() == 0 && place < len(p.pieces) {
		return p.tables[place/p.stride()], true
	}
	return anything(), false
}

// anything returns a table that rules out no state within the capacity.
func anything() completions { return completions{{Value: -4 * pareto.MaxSum}} }

// stride returns the number of pieces from one table to the next.
func (p *pass) stride() int { return len(p.pieces)/maxTables + 1 }
