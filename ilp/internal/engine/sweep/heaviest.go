package sweep

import (
	"math"
	"slices"
	"sync"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/order"
)

// NewHeaviestFirst returns the engine that sweeps an inequality in order of weight.
//
// Where many items cost about the same for their weight, the core is most of the
// items, and its light ones multiply the list long before the heavy ones are
// settled. This engine settles the heavy ones first. What is left then weighs
// little, so the LP over it rules out all but the states that are nearly full, and
// a table of its completions rules out those that it cannot fill.
//
// That takes a good solution to compare with. So the engine works in passes that
// keep only the states with the best bounds, more of them each time, until a pass
// has had room for all.
func NewHeaviestFirst() engine.Engine { return heaviestFirst(firstWidth) }

func heaviestFirst(width int) engine.Engine {
	return engine.Engine{Name: "heaviest", Solve: func(run engine.Run) error { return widen(run, width) }}
}

// The first pass keeps about firstWidth states, and each later one widening times more.
const firstWidth, widening = 64, 8

// bytesPerItem covers an item in the knapsack and while it is cut into pieces.
const bytesPerItem = 160

// pass is a sweep from the lightest piece, for bounds, and one from the heaviest.
type pass struct {
	*packing
	knapsack *knapsack
	run      engine.Run
	list     *pareto.List
	width    int
	thinned  bool // a state has been dropped for want of width

	ranking []ranked      // every piece, in the order of a relaxation
	rest    relaxation    // over the pieces that the list had not been offered when it was last pruned
	tables  []completions // in order of place
	held    int64         // the bytes of all three

	prunedLength int   // the list's Len after the last pruning
	prunedAt     int64 // and its Merged
}

// widen runs passes, from the given width up.
func widen(run engine.Run, width int) error {
	k, err := newKnapsack(run)
	if err != nil {
		return err
	}
	if k.slack < 0 {
		return engine.ErrStepAside
	}
	if err := run.Reserve(bytesPerItem * int64(len(k.items))); err != nil {
		return err
	}
	if err := k.offerVertex(run); err != nil {
		return err
	}
	if err := k.awaitTurn(run); err != nil {
		return err
	}
	list := pareto.NewList(run, true)
	for ; ; width = min(width, math.MaxInt32/widening) * widening {
		p := pass{knapsack: k, run: run, list: list, width: width}
		if p.packing, err = k.newPacking(run, run.Ceiling()); err != nil {
			return err
		}
		if err := p.solve(); err != nil || !p.thinned {
			return err
		}
	}
}

// awaitTurn lets the other engines do about the work of a first pass, which is the
// square of the number of items within the ceiling. Most knapsacks are solved by
// then, and on the others the ceiling, and with it that number, has come down.
func (k *knapsack) awaitTurn(run engine.Run) error {
	for paid := int64(0); ; {
		var count int64
		ceiling := run.Ceiling()
		for _, it := range k.items {
			if !ceiling.Less(k.program.Cost[it.column]) {
				count++
			}
		}
		if paid >= count*count {
			return nil
		}
		step := min(count*count-paid, paid) + 100*int64(len(k.items))
		if err := run.Spend(step); err != nil {
			return err
		}
		paid += step
	}
}

// solve offers what it finds, which includes an optimum unless the list is thinned.
func (p *pass) solve() error {
	defer func() { p.run.Release(p.held + alloc.Bytes[pareto.Piece](cap(p.pieces))) }()
	if len(p.pieces) == 0 {
		return p.complete(pareto.State{Excess: -p.capacity})
	}
	if err := p.rank(); err != nil {
		return err
	}
	if err := p.tabulate(); err != nil {
		return err
	}
	if whole := p.tables[0]; len(whole) > 0 {
		p.run.Prove(p.knapsack.cost(p.value + whole[len(whole)-1].Value))
	}
	if err := p.restart(); err != nil {
		return err
	}
	for place, piece := range p.pieces {
		if place%p.stride() == 0 || p.pruningIsDue() {
			if err := p.prune(place); err != nil || p.list.Len() == 0 {
				return err
			}
		}
		if err := p.add(piece); err != nil {
			return err
		}
	}
	return p.prune(len(p.pieces))
}

// restart begins a sweep, with every piece still to come.
func (p *pass) restart() error {
	p.rest.pieces, p.prunedLength, p.prunedAt = append(p.rest.pieces[:0], p.ranking...), 1, 0
	return p.list.Reset(p.capacity)
}

func (p *pass) add(piece pareto.Piece) error {
	return p.list.Add(pareto.Outlook{Rates: [2]pareto.Change{p.rest.pieces[0].Change}, Goal: p.goal()}, piece)
}

// pruningIsDue reports whether the list has doubled, or the merges have taken a few
// times as many steps as pruning will.
func (p *pass) pruningIsDue() bool {
	length := p.list.Len()
	return length > 2*p.prunedLength || p.list.Merged()-p.prunedAt > 3*int64(length+len(p.rest.pieces))
}

// narrow leaves the relaxation with the pieces whose places are in [from, to).
func (p *pass) narrow(from, to int) error {
	p.rest.pieces = slices.DeleteFunc(p.rest.pieces, func(r ranked) bool { return r.place < from || r.place >= to })
	return p.run.Spend(500 + 6*int64(len(p.rest.pieces)))
}

// keep drops the states that the relaxation or the table cannot take to the goal. It
// returns the state that the relaxation's whole pieces complete best, if there was any.
func (p *pass) keep(table completions, goal int64) (best pareto.State, found bool, err error) {
	var mutex sync.Mutex
	bestValue := int64(math.MaxInt64)
	p.rest.rewind()
	err = p.list.Keep(5, func() pareto.Filter {
		rest, table := p.rest, table
		return func(states []pareto.State) []pareto.State {
			table.trim(states[0])
			kept, own, ownValue := states[:0], pareto.State{}, int64(math.MaxInt64)
			for _, s := range states {
				if value := rest.fit(s); value < ownValue {
					own, ownValue = s, value
				}
				if least, fits := table.fit(s); fits && least <= goal && rest.reaches(s, goal) {
					kept = append(kept, s)
				}
			}
			mutex.Lock()
			defer mutex.Unlock()
			if ownValue < bestValue || ownValue == bestValue && own.Excess < best.Excess {
				best, bestValue = own, ownValue
			}
			return kept
		}
	})
	p.prunedLength, p.prunedAt = p.list.Len(), p.list.Merged()
	return best, bestValue < math.MaxInt64, err
}

func (p *pass) rank() error {
	if err := p.run.Spend(200 * int64(len(p.pieces))); err != nil {
		return err
	}
	bytes := alloc.Bytes[ranked](2 * len(p.pieces))
	if err := p.run.Reserve(bytes); err != nil {
		return err
	}
	p.held += bytes
	p.ranking = make([]ranked, len(p.pieces))
	for place, piece := range p.pieces {
		p.ranking[place] = ranked{piece.Change, place}
	}
	return order.Sort(p.run.Context(), p.ranking, func(a, b ranked) int {
		switch {
		case a.Cheaper(b.Change):
			return -1
		case b.Cheaper(a.Change):
			return 1
		}
		return a.place - b.place
	})
}

// goal returns the highest value of a state that improves on the best solution.
func (p *pass) goal() int64 {
	return min(max(p.knapsack.goal(p.run.Ceiling())-p.value, -2*pareto.MaxSum), 2*pareto.MaxSum)
}

// prune drops the states that the pieces from the given place on cannot take to
// the goal, and offers the best greedy completion of a state.
func (p *pass) prune(place int) error {
	if err := p.narrow(place, len(p.pieces)); err != nil {
		return err
	}
	goal := p.goal()
	table, recorded := p.table(place)
	// A table ranks the states far better than the LP does, so thinning waits for one
	// if it can. Once the pass can prove nothing, it also leaves room to reach the next.
	width := p.width
	if recorded && p.thinned {
		width = width/widening + 1
	}
	if length := p.list.Len(); recorded && length > width || length/4 > width {
		if cutoff := p.cutoff(table, width); cutoff < goal {
			goal, p.thinned = cutoff, true
		}
	}
	best, found, err := p.keep(table, goal)
	if err != nil || !found {
		return err
	}
	return p.complete(best)
}

// cutoff estimates, from a sample, the goal that width of the states reach, which is
// fewer than there are.
func (p *pass) cutoff(table completions, width int) int64 {
	const samples = 64
	var bounds [samples]int64
	length := int64(p.list.Len())
	p.rest.rewind()
	for i := range bounds {
		s := p.list.At(int(int64(i) * length / samples))
		p.rest.fit(s)
		table.trim(s)
		bounds[i] = math.MaxInt64
		if least, fits := table.fit(s); fits {
			bounds[i] = max(least, p.rest.estimate(s))
		}
	}
	slices.Sort(bounds[:])
	return bounds[samples*int64(width)/length]
}

// complete fills a state greedily, and offers the result if it is an improvement.
func (p *pass) complete(s pareto.State) error {
	var places []int
	excess, value := s.Excess, s.Value
	for _, piece := range p.rest.pieces {
		if excess+piece.Weight <= 0 {
			excess, value, places = excess+piece.Weight, value+piece.Value, append(places, piece.place)
		}
	}
	if value > p.goal() {
		return nil
	}
	x := append(slices.Clone(p.start), engine.Term{Column: p.knapsack.slack, Value: exact.Of(-excess)})
	for _, place := range places {
		x = append(x, p.pieces[place].Term)
	}
	return offerSolution(p.run, p.list.AppendTaken(x, s))
}
