package dp

import (
	"slices"
	"sync"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/precond"
)

// Store keeps filled base tables between solves, since they do not depend on the
// right-hand side. Any number of goroutines may use it: a solve takes a table out for as
// long as it works on it. A nil Store keeps nothing.
type Store struct {
	mutex sync.Mutex
	kept  []keptBase // the least recently used first
	limit int64      // bytes
}

type keptBase struct {
	key    exact.Vector // all that the table depends on
	filled any          // a filledBase of the table's type
	bytes  int64
}

type filledBase[T any] struct {
	table     T
	lastRound step
}

// NewStore returns a Store that holds at most so many bytes.
func NewStore(limit int64) *Store { return &Store{limit: limit} }

// Engine is New for an engine that uses the store.
func (s *Store) Engine(kind precond.Kind) engine.Engine { return withWidth(kind, fullWidth, s) }

// baseKey lists what determines the base's window and its entries.
func baseKey[T any](p *plan, alg algebra[T]) exact.Vector {
	key := exact.Vector{p.inverseDen, exact.Of(p.baseRadius), exact.Of(p.splitRadius)}
	for _, numbers := range [][]int{{len(p.inverse), len(p.columns), len(p.Group)}, p.Group, p.Labels} {
		for _, v := range numbers {
			key = append(key, exact.Of(int64(v)))
		}
	}
	return slices.Concat(key, slices.Concat(p.inverse...), slices.Concat(p.columns...), alg.parameters())
}

// takeBase removes the plan's base from its store, and reports whether it was there.
func takeBase[T any](p *plan, alg algebra[T]) (base filledBase[T], found bool) {
	s := p.store
	if s == nil {
		return base, false
	}
	key := baseKey(p, alg)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, kept := range s.kept {
		if base, found = kept.filled.(filledBase[T]); found && slices.EqualFunc(kept.key, key, exact.Int.Equal) {
			s.kept = slices.Delete(s.kept, i, i+1)
			base.lastRound.from, base.lastRound.to = p.base, p.base
			return base, true
		}
	}
	return filledBase[T]{}, false
}

// keepBase puts the plan's base into its store, in place of the oldest ones if need be.
func keepBase[T any](p *plan, alg algebra[T], base filledBase[T]) {
	const most = 32
	s := p.store
	if s == nil {
		return
	}
	kept := keptBase{baseKey(p, alg), base, alg.bytes(p.base) + 2*p.base.bytes + stampBytes*int64(len(base.lastRound.stamps))}
	for _, v := range kept.key {
		kept.bytes += exact.IntBytes + v.ExtraBytes()
	}
	if kept.bytes > s.limit {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.kept = append(s.kept, kept)
	var bytes int64
	for i, kept := range slices.Backward(s.kept) {
		if bytes += kept.bytes; bytes > s.limit || len(s.kept)-i > most {
			s.kept = slices.Delete(s.kept, 0, i+1)
			return
		}
	}
}

// parameters for costs are the budget and the entries that encode it and the columns.
func (c *costs[E]) parameters() exact.Vector {
	return append(exact.Vector{c.budget, c.limit, c.encoding.deviation}, c.encoding.entries...)
}

func (*feasibility) parameters() exact.Vector { return nil }
