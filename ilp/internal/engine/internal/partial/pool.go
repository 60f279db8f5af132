package partial

import (
	"math"
	"sort"
	"sync/atomic"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// A stretch has about stretchSize states, and a wave up to waveSize stretches. The
// workers share a wave, which takes some milliseconds, between two calls of Spend.
const stretchSize, waveSize = 1 << 13, 128

// Pool holds the pages that are in no list, and runs the jobs that fill them.
type Pool[T any] struct {
	run  engine.Budget
	free [][]T // nil where the memory is reserved but not yet allocated
	wave []Stretch[T]
}

// NewPool returns a pool that pays for its work and its pages through run.
func NewPool[T any](run engine.Budget) *Pool[T] { return &Pool[T]{run: run} }

// Job is one pass over a span, or over two spans side by side.
//
// It is cut into stretches by the states alone, and their output is joined in order.
// So neither that, nor the work and memory, depends on the number of workers.
type Job[T any] struct {
	A, B Span[T]
	// Compare orders a state of A and one of B, and may be nil if B is empty. A stretch
	// holds consecutive states of the merged order. Two that compare equal, and are
	// equal to no third, are in the same stretch.
	Compare func(a, b *T) int
	// Do handles one stretch, and may run beside other calls of itself. It writes no
	// more states than the stretch has.
	Do func(*Stretch[T])
	// To is the list that the output extends, or nil if there is no output.
	To *List[T]
	// Consume says that the spans are different, whole lists, whose pages go back to the
	// pool as they are read. Do then looks at no state outside its stretch.
	Consume bool
	Price   int64 // the work for each state of the spans
}

// Stretch is the part of a job that one worker does at a time.
type Stretch[T any] struct {
	A, B Span[T]
	Out  Writer[T]
	_    [64]byte // keeps the workers out of each other's cache lines
}

// Run does a job. It steps aside from a list that a Trace could not index. After any
// error, the job's lists and the pool must not be used.
func (p *Pool[T]) Run(job Job[T]) error {
	var freed [2]int // pages of the two lists
	for job.A.Len()+job.B.Len() > 0 {
		steps, pages := p.plan(&job)
		if job.To != nil {
			if job.To.length+steps > math.MaxInt32/2 {
				return engine.ErrStepAside
			}
			if err := p.deal(pages); err != nil {
				return err
			}
		}
		if err := p.run.Spend(100 + job.Price*int64(steps)); err != nil {
			return err
		}
		if err := p.work(job.Do); err != nil {
			return err
		}
		if job.To != nil {
			p.collect(job.To, pages)
		}
		if job.Consume {
			freed = [2]int{p.recycle(&job.A, freed[0]), p.recycle(&job.B, freed[1])}
		}
	}
	return nil
}

// plan cuts the next wave off the job, and returns its states and the pages that it may fill.
func (p *Pool[T]) plan(job *Job[T]) (steps, pages int) {
	for p.wave = p.wave[:0]; len(p.wave) < waveSize && job.A.Len()+job.B.Len() > 0; {
		i, j := job.cut()
		p.wave = append(p.wave, Stretch[T]{A: job.A.split(i), B: job.B.split(j)})
		steps, pages = steps+i+j, pages+pagesFor(i+j)
	}
	return steps, pages
}

// pagesFor returns how many pages leave some Room after so many states.
func pagesFor(states int) int { return states/pageSize + 1 }

// cut returns how many states of each span make the next stretch.
func (job *Job[T]) cut() (i, j int) {
	a, b := &job.A, &job.B
	if a.Len()+b.Len() <= stretchSize {
		return a.Len(), b.Len()
	}
	order := func(i, j int) int { return job.Compare(a.at(i), b.at(j)) }
	least := max(stretchSize-b.Len(), 0)
	i = least + sort.Search(min(a.Len(), stretchSize)-least, func(more int) bool {
		return order(least+more, stretchSize-1-least-more) > 0
	})
	if j = stretchSize - i; i > 0 && j < b.Len() && order(i-1, j) == 0 {
		j++
	}
	return i, j
}

// deal shares the last so many free pages out among the stretches, and reserves those
// that are lacking.
func (p *Pool[T]) deal(pages int) error {
	if lacking := pages - len(p.free); lacking > 0 {
		if err := p.run.Reserve(alloc.Bytes[T](lacking * pageSize)); err != nil {
			return err
		}
		p.free = append(p.free, make([][]T, lacking)...)
	}
	rest := p.free[len(p.free)-pages:]
	for i := range p.wave {
		s := &p.wave[i]
		count := pagesFor(s.A.Len() + s.B.Len())
		s.Out.pages, rest = rest[:count], rest[count:]
	}
	return nil
}

// work does the stretches of the wave.
func (p *Pool[T]) work(do func(*Stretch[T])) error {
	const worthWaking = 2 // stretches for each worker
	workers := min(p.run.Workers(), len(p.wave)/worthWaking)
	if workers <= 1 {
		for i := range p.wave {
			do(&p.wave[i])
		}
		return nil
	}
	// The runtime holds the newest goroutine back for its creator's thread, for as long as
	// several stretches take. So that one is a spare, which does nothing.
	var taken atomic.Int32
	return fault.Parallel(workers+1, func(worker int) {
		if worker == workers {
			return
		}
		for i := int(taken.Add(1)); i <= len(p.wave); i = int(taken.Add(1)) {
			do(&p.wave[i-1])
		}
	})
}

// collect moves the pages that the wave has written to a list, and leaves the rest free.
func (p *Pool[T]) collect(to *List[T], dealt int) {
	p.free = p.free[:len(p.free)-dealt]
	for i := range p.wave {
		out := &p.wave[i].Out
		for k, states := range out.pages {
			if count := min(out.written-k*pageSize, pageSize); count > 0 {
				to.pages, to.length = append(to.pages, page[T]{states[:count], to.length}), to.length+count
			} else {
				p.free = append(p.free, states) // to a slot that has been read already
			}
		}
	}
}

// recycle frees the pages that a span has passed, from the given one on, and returns
// the first that it has left. A list that has been read to its end is emptied.
func (p *Pool[T]) recycle(s *Span[T], first int) int {
	if s.list == nil {
		return 0
	}
	passed := s.list.pages[first:]
	if s.Len() > 0 {
		passed = passed[:s.page-first]
	}
	for _, page := range passed {
		p.free = append(p.free, page.states)
	}
	if s.Len() > 0 {
		return s.page
	}
	s.list.pages, s.list.length = s.list.pages[:0], 0
	return 0
}

// Empty takes back the pages of a list.
func (p *Pool[T]) Empty(l *List[T]) { p.recycle(&Span[T]{list: l}, 0) }

// Reset leaves a list with only the given state.
func (p *Pool[T]) Reset(l *List[T], only T) error {
	p.Empty(l)
	p.wave = append(p.wave[:0], Stretch[T]{})
	if err := p.deal(1); err != nil {
		return err
	}
	p.wave[0].Out.Write([]T{only})
	p.collect(l, 1)
	return nil
}

// Record is History.Record for the states of some lists.
func (p *Pool[T]) Record(h *History, piece engine.Term, traceOf func(*T) *Trace, lists ...*List[T]) (Trace, error) {
	size := 0
	for _, l := range lists {
		size += l.length
	}
	return h.record(p.run, piece, size, func(block []Trace) error {
		offset := 0
		for _, l := range lists {
			first := offset
			err := p.Run(Job[T]{A: l.All(), Price: 3, Do: func(s *Stretch[T]) {
				for place := first + s.A.Place(); s.A.Len() > 0; {
					states := s.A.Next()
					for i := range states {
						archive(block, place, traceOf(&states[i]))
						place++
					}
				}
			}})
			if offset += l.length; err != nil {
				return err
			}
		}
		return nil
	})
}
