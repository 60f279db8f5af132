package pareto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// meter is a budget without limits.
type meter struct {
	workers    int
	stats      engine.Stats
	held, peak int64
}

func (m *meter) Context() context.Context { return context.Background() }
func (m *meter) Workers() int             { return m.workers }
func (m *meter) Stats() *engine.Stats     { return &m.stats }
func (m *meter) Spend(work int64) error   { m.stats.Work += work; return nil }
func (m *meter) Release(bytes int64)      { m.held -= bytes }
func (m *meter) Reserve(bytes int64) error {
	m.held += bytes
	m.peak = max(m.peak, m.held)
	return nil
}

// undominated returns the sums of the choices that belong in a list, by a table over the weights.
func undominated(groups [][]Piece, capacity int64, inequality bool) (sums []Change) {
	const none = math.MaxInt64 / 2
	least := slices.Repeat([]int64{none}, int(capacity)+1)
	least[0] = 0
	for _, group := range groups {
		for weight := capacity; weight > 0; weight-- {
			for _, p := range group {
				if p.Weight <= weight {
					least[weight] = min(least[weight], least[weight-p.Weight]+p.Value)
				}
			}
		}
	}
	for weight, value := range least {
		if value < none/2 && (!inequality || len(sums) == 0 || value < sums[len(sums)-1].Value) {
			sums = append(sums, Change{int64(weight), value})
		}
	}
	return sums
}

// The lists have many stretches, with ties and with dominance across their borders.
func TestLongListsHoldTheUndominatedChoices(t *testing.T) {
	const capacity = 150_000
	for seed := range 4 {
		rng, inequality := rand.New(rand.NewPCG(uint64(seed), 3)), seed%2 == 0
		var pieces []Piece
		groups := make([][]Piece, 36-seed/2*14)
		for g := range groups {
			for range 1 + seed/2 {
				weight := 1 + rng.Int64N(20_000)
				pieces = append(pieces, Piece{Change: Change{weight, rng.Int64N(9) - 2*weight}, Term: engine.Term{Column: len(pieces), Value: exact.One()}})
				groups[g] = append(groups[g], pieces[len(pieces)-1])
			}
		}
		want := undominated(groups, capacity, inequality)
		budgets := []*meter{{workers: 1}, {workers: 3}}
		var points [2][]int
		for b, budget := range budgets {
			l := NewList(budget, inequality)
			err := l.Reset(capacity)
			for g := 0; g < len(groups) && err == nil; g++ {
				err = l.Add(Outlook{Rates: [2]Change{{1, -2}}, Goal: MaxSum}, groups[g]...)
			}
			if err != nil {
				t.Fatal(err)
			}
			if got, err := l.Sums(capacity); err != nil || !slices.Equal(got, want) || len(want) < 50_000 {
				t.Fatalf("seed %d, %d workers: %d states, %v; want %d", seed, budget.workers, len(got), err, len(want))
			}
			for i := 0; i < l.Len(); i += 37 {
				var sum Change
				for _, term := range l.AppendTaken(nil, l.At(i)) {
					p := pieces[term.Column]
					sum, points[b] = Change{sum.Weight + p.Weight, sum.Value + p.Value}, append(points[b], term.Column)
				}
				if sum != want[i] {
					t.Fatalf("seed %d: the pieces of state %d sum to %v, want %v", seed, i, sum, want[i])
				}
			}
		}
		if one, three := budgets[0], budgets[1]; one.stats.Work != three.stats.Work || one.peak != three.peak || !slices.Equal(points[0], points[1]) {
			t.Errorf("seed %d: the work, the memory or the choices depend on the workers: %+v, %+v", seed, one, three)
		}
	}
}
