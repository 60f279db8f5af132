package partial

import "sort"

// pageSize is the number of states that a page can hold.
const pageSize = 1 << 9

// List is a sequence of states in pages, which come from a Pool and need not be full.
// So it grows without moving, and several workers can each write a part of it. The
// zero List is empty.
type List[T any] struct {
	pages  []page[T]
	length int
}

type page[T any] struct {
	states []T // not empty
	start  int // the place of the first in the list
}

// Len returns the number of states.
func (l *List[T]) Len() int { return l.length }

// pageOf returns the index of the page that holds the given place, which is first or a
// later one. Most pages are full, so it gallops from where that would put the place.
func (l *List[T]) pageOf(place, first int) int {
	found, step := first+(place-l.pages[first].start)/pageSize, 1
	reached := func(page int) bool { return page < len(l.pages) && l.pages[page].start <= place }
	for ; reached(found + step); step *= 2 {
		found += step
	}
	for ; step > 1; step /= 2 {
		if reached(found + step/2) {
			found += step / 2
		}
	}
	return found
}

// At returns the state at the given place.
func (l *List[T]) At(place int) *T {
	all := l.All()
	return all.at(place)
}

// Search returns the first place from which a monotone condition holds, or Len.
func (l *List[T]) Search(holds func(*T) bool) int {
	after := sort.Search(len(l.pages), func(i int) bool { return holds(&l.pages[i].states[0]) })
	if after == 0 {
		return 0
	}
	p := &l.pages[after-1]
	return p.start + sort.Search(len(p.states), func(i int) bool { return holds(&p.states[i]) })
}

// Span returns the states at the places in [from, to), for from ≤ to.
func (l *List[T]) Span(from, to int) Span[T] {
	s := Span[T]{list: l, to: to}
	s.split(from)
	return s
}

// All returns every state.
func (l *List[T]) All() Span[T] { return Span[T]{list: l, to: l.length} }

// Span is a part of a list, which is read from the front. The zero Span is empty.
type Span[T any] struct {
	list     *List[T]
	from, to int
	page     int // that holds the place from
}

// Len returns the number of unread states.
func (s *Span[T]) Len() int { return s.to - s.from }

// Place returns the place in the list of the first unread state.
func (s *Span[T]) Place() int { return s.from }

// at returns the unread state with so many others before it.
func (s *Span[T]) at(offset int) *T {
	p := &s.list.pages[s.list.pageOf(s.from+offset, s.page)]
	return &p.states[s.from+offset-p.start]
}

// Peek returns the unread states of one page, which are none only at the end.
func (s *Span[T]) Peek() []T {
	if s.from == s.to {
		return nil
	}
	p := &s.list.pages[s.page]
	return p.states[s.from-p.start : min(len(p.states), s.to-p.start)]
}

// Skip moves past some of the states that Peek has returned.
func (s *Span[T]) Skip(count int) {
	if s.from += count; count > 0 {
		if p := &s.list.pages[s.page]; s.from == p.start+len(p.states) {
			s.page++
		}
	}
}

// Next returns what Peek does, and moves past it.
func (s *Span[T]) Next() []T {
	states := s.Peek()
	s.Skip(len(states))
	return states
}

// split removes the first count states, and returns them.
func (s *Span[T]) split(count int) Span[T] {
	head := *s
	if head.to, s.from = s.from+count, s.from+count; s.from < s.to {
		s.page = s.list.pageOf(s.from, s.page)
	}
	return head
}

// Writer fills the pages that were set aside for one stretch of a job.
type Writer[T any] struct {
	pages   [][]T // nil where the memory is reserved but not yet allocated
	written int
}

// Room returns the space that is left in the current page, which is never none.
func (w *Writer[T]) Room() []T {
	p := &w.pages[w.written/pageSize]
	if *p == nil {
		*p = make([]T, pageSize)
	}
	return (*p)[w.written%pageSize : pageSize]
}

// Commit keeps the first count states of the Room.
func (w *Writer[T]) Commit(count int) { w.written += count }

// Write adds the states.
func (w *Writer[T]) Write(states []T) {
	for len(states) > 0 {
		count := copy(w.Room(), states)
		w.Commit(count)
		states = states[count:]
	}
}
