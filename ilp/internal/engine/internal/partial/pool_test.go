package partial

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// meter is a budget without limits.
type meter struct {
	engine.Budget
	workers int
	held    int64
}

func (m *meter) Context() context.Context  { return context.Background() }
func (m *meter) Workers() int              { return m.workers }
func (m *meter) Spend(int64) error         { return nil }
func (m *meter) Reserve(bytes int64) error { m.held += bytes; return nil }

// listOf returns the numbers below limit that are wanted, in pages of uneven lengths.
func listOf(limit int32, wanted func(int32) bool) *List[int32] {
	l, rng := &List[int32]{}, rand.New(rand.NewPCG(1, 1))
	for v := int32(0); v < limit; {
		states := make([]int32, 0, pageSize)
		for size := 1 + rng.IntN(pageSize); len(states) < size && v < limit; v++ {
			if wanted(v) {
				states = append(states, v)
			}
		}
		if len(states) > 0 {
			l.pages, l.length = append(l.pages, page[int32]{states, l.length}), l.length+len(states)
		}
	}
	return l
}

func read(s Span[int32]) (all []int32) {
	for s.Len() > 0 {
		all = append(all, s.Next()...)
	}
	return all
}

// unite writes the numbers of a stretch in order, each once.
func unite(s *Stretch[int32]) {
	a, b := read(s.A), read(s.B)
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		if a[0] != b[0] {
			s.Out.Write(a[:1])
		}
		a = a[1:]
	}
	s.Out.Write(append(a, b...))
}

// The job has three waves, and one list ends in the first.
func TestAJobKeepsTiesTogetherAndReusesItsPages(t *testing.T) {
	const limit = 5 * stretchSize * waveSize / 2
	first := func(v int32) bool { return v%7 != 0 }
	second := func(v int32) bool { return v%3 == 0 && v < limit/4 }
	want := read(listOf(limit, func(v int32) bool { return first(v) || second(v) }).All())
	for _, workers := range []int{1, 4} {
		a, b, budget := listOf(limit, first), listOf(limit, second), &meter{workers: workers}
		if workers > 1 {
			a, b = b, a
		}
		var union List[int32]
		order := func(a, b *int32) int { return cmp.Compare(*a, *b) }
		err := NewPool[int32](budget).Run(Job[int32]{A: a.All(), B: b.All(), To: &union, Consume: true, Compare: order, Do: unite})
		if err != nil || !slices.Equal(read(union.All()), want) || a.Len()+b.Len() > 0 {
			t.Fatalf("%d workers: %d numbers, %v; want %d", workers, union.Len(), err, len(want))
		}
		if budget.held > 4*limit/2 {
			t.Errorf("%d workers: %d bytes reserved for %d numbers", workers, budget.held, union.Len())
		}
		for place := 0; place < len(want); place += 997 {
			if *union.At(place) != want[place] || union.Search(func(v *int32) bool { return *v >= want[place] }) != place {
				t.Fatalf("%d workers: place %d is not found", workers, place)
			}
		}
	}
}

func TestAPanicInAStretchIsAnInternalError(t *testing.T) {
	l := listOf(20*stretchSize, func(int32) bool { return true })
	err := NewPool[int32](&meter{workers: 2}).Run(Job[int32]{A: l.All(), Do: func(*Stretch[int32]) { panic("a bug") }})
	if !errors.Is(err, fault.ErrInternal) {
		t.Errorf("got %v", err)
	}
}
