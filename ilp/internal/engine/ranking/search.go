package ranking

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// search runs the rounds, by one method after another as each steps aside.
type search struct {
	*Ranking
	ctx         context.Context
	lp          *relaxation
	methods     []method // those that are left, the current one first
	work, found int64    // by all methods

	// The state of the current method.
	run             func() error
	spent, reserved int64 // work and bytes
	listedBefore    int64

	// The state of one round.
	batch   []solution
	size    int // of a full batch
	trims   int // how often the batch has lowered the limit
	limit   exact.Int
	scratch []byte
}

// method is a way to find every solution within a limit.
type method struct {
	// start returns the function that searches one round.
	start func() (round func() error, err error)
	// The method may spend one part in share of the work that its solutions earn.
	share int64
}

type solution struct {
	key    key
	cost   exact.Int
	serial int64
}

// errRoundOver ends a round whose batch is full of solutions that cost the floor.
var errRoundOver = errors.New("no solution can improve the batch")

// newSearch puts the group first if the basic variables have room, since most of its
// paths are then solutions. Where the stages suit the model at all, they are far
// quicker than the tree.
func newSearch(ctx context.Context, r *Ranking) (s *search, err error) {
	s = &search{Ranking: r, ctx: ctx}
	if s.lp, err = r.relax(ctx); err != nil {
		return nil, err
	}
	s.methods = []method{{s.byRows, 4}, {s.byGroup, 4}, {s.byTree, 1}}
	if s.lp.roomyBasis() {
		slices.Reverse(s.methods[:2])
	}
	return s, nil
}

// round leaves in the batch, in order, every new solution that costs at most s.limit,
// and perhaps some that cost one more. It may set s.limit below the given limit.
func (s *search) round(limit exact.Int) error {
	s.batch, s.trims, s.limit = s.batch[:0], 0, limit
	s.size = int(s.batchSize())
	for ; len(s.methods) > 0; s.methods, s.run = s.methods[1:], nil {
		switch err := s.runMethod(); {
		case err == nil, errors.Is(err, errRoundOver):
			s.sort()
			return nil
		case !errors.Is(err, engine.ErrStepAside):
			return err
		}
	}
	return engine.ErrStepAside
}

func (s *search) runMethod() (err error) {
	if s.run == nil {
		s.spent, s.reserved, s.listedBefore = 0, 0, s.count
		if s.run, err = s.methods[0].start(); err != nil {
			return err
		}
	}
	return s.run()
}

// offer adds the solution x to the batch if it is new and within the limit. It may change x.
func (s *search) offer(x engine.Point) error {
	cost := x.Dot(s.lp.cost)
	if cost.Less(s.floor) || s.limit.Less(cost) {
		return nil
	}
	slices.SortFunc(x, func(a, b engine.Term) int { return a.Column - b.Column })
	s.scratch = s.scratch[:0]
	for i := 0; i < len(x); {
		j, sum := x[i].Column, exact.Int{}
		for ; i < len(x) && x[i].Column == j; i++ {
			sum = sum.Add(x[i].Value)
		}
		value, fits := sum.Int64()
		if !fits {
			return engine.ErrStepAside
		}
		s.scratch = appendTerm(s.scratch, j, value)
	}
	if _, seen := s.seen[key(s.scratch)]; seen {
		return nil
	}
	s.found++
	found := solution{key(s.scratch), cost, s.found}
	s.batch = append(s.batch, found)
	if err := s.remember(found); err != nil || len(s.batch) <= s.size+s.size/4 {
		return err
	}
	return s.trim()
}

// sort keeps the order in which solutions of one cost were found.
func (s *search) sort() {
	slices.SortFunc(s.batch, func(a, b solution) int { return cmp.Or(a.cost.Cmp(b.cost), cmp.Compare(a.serial, b.serial)) })
}

// trim cuts the batch to its size, and lowers the limit below the worst that is left. A
// search that meets the dearest solutions first would lower it by small steps for ever,
// so after many trims the limit goes half way to the floor.
func (s *search) trim() error {
	const patience, interval = 16, 4
	s.sort()
	kept := s.size
	s.limit = s.batch[kept-1].cost.Sub(exact.One())
	if s.trims++; s.trims >= patience && s.trims%interval == 0 && s.floor.Less(s.limit) {
		s.limit = s.floor.Add(s.limit).Rsh(1)
		kept = slices.IndexFunc(s.batch, func(a solution) bool { return s.limit.Less(a.cost) })
	}
	s.forget(s.batch[kept:])
	if s.batch = s.batch[:kept]; s.limit.Less(s.floor) {
		return errRoundOver
	}
	return nil
}

// Spend ends the round if the context has ended, and steps aside once the method has
// spent more than its solutions have earned.
func (s *search) Spend(work int64) error {
	s.work, s.spent = s.work+work, s.spent+work
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if s.spent/(s.count-s.listedBefore+int64(len(s.batch))+2) > s.limits.WorkPerSolution/s.methods[0].share {
		return engine.ErrStepAside
	}
	return nil
}

// Reserve steps aside if the memory is not there.
func (s *search) Reserve(bytes int64) error {
	if !s.fits(bytes) {
		return engine.ErrStepAside
	}
	s.reserved += bytes
	return nil
}

func (s *search) fits(bytes int64) bool { return bytes <= s.limits.Memory-s.bytes-s.reserved }
