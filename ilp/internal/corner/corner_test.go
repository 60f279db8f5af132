package corner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

const elements, capacity = 2003, 20_000

// crowded returns a cache that knows the basis of an unbounded knapsack. No two of its steps
// are lighter than a third, so the table needs most of them, and costs far more than its price.
func crowded(t *testing.T) (c *Cache, b *basis, weights, profits []int64) {
	t.Helper()
	rng, m := rand.New(rand.NewPCG(1, 2)), new(model.Model)
	var row exact.Vector
	for j := range 1000 {
		weight, loss := elements+rng.Int64N(elements), 1000+rng.Int64N(1000)
		if j == 0 {
			weight, loss = elements, 0
		}
		weights, profits = append(weights, weight), append(profits, 2000*weight-loss)
		row, m.Cost = append(row, exact.Of(weight)), append(m.Cost, exact.Of(-profits[j]))
		m.Bounds = append(m.Bounds, model.Interval{HasLo: true})
	}
	m.Rows = []model.Row{model.RowOf(row, model.Interval{HasHi: true})}
	c = New(m, 1<<20)
	if err := c.addBasis(instances.Context(t), exact.Vector{exact.Of(capacity)}); err != nil {
		t.Fatal(err)
	}
	return c, (*c.bases.Load())[0], weights, profits
}

func TestDearTableIsBuiltOutOfItsShare(t *testing.T) {
	c, b, weights, profits := crowded(t)
	const work = 200_000
	const oneStep = 7 * elements // eleven passes, and finding the heaviest
	price, earned := b.price(), int64(0)
	var begun *builder
	for b.table.Load() == nil {
		if earned += (work + c.lpWork) / 8; earned > 100*price {
			t.Fatal("the table is never finished")
		}
		if err := c.Learn(instances.Context(t), exact.Vector{exact.Of(capacity)}, work, true); err != nil {
			t.Fatal(err)
		}
		if begun == nil {
			begun = b.builder.Load()
		}
		if begun != nil && b.setupWork()+begun.work > earned+oneStep {
			t.Fatalf("%d units were spent, of %d earned", b.setupWork()+begun.work, earned)
		}
	}
	if begun == nil || begun.work < 2*price {
		t.Fatalf("the table was finished for %d units, at the price %d", earned, price)
	}
	for room := int64(capacity); room < capacity+elements; room += 250 {
		var weight, profit int64
		for j, v := range c.Lookup(exact.Vector{exact.Of(room)}) {
			count, _ := v.Int64()
			weight, profit = weight+count*weights[j], profit+count*profits[j]
		}
		if want := oracle.Knapsack(weights, profits, slices.Repeat([]int64{-1}, len(weights)), room); weight > room || profit != want {
			t.Errorf("capacity %d: weight %d and profit %d, want the profit %d", room, weight, profit, want)
		}
	}
}

func TestTableGoesOnAfterItsContextEnds(t *testing.T) {
	_, b, _, _ := crowded(t)
	var whole *table
	err := matrixtest.CancelEverywhere(func(ending context.Context) error {
		built, err := newBuilder(instances.Context(t), b)
		if err != nil {
			return err
		}
		_, interruption := built.advance(ending, math.MaxInt64)
		if _, err := built.advance(instances.Context(t), math.MaxInt64); err != nil {
			return err
		}
		if whole == nil {
			whole = built.table
		}
		if !slices.Equal(built.weights, whole.weights) || len(built.steps) != len(whole.steps) {
			t.Fatal("an interrupted table differs from the whole one")
		}
		return interruption
	})
	if err != nil {
		t.Error(err)
	}
}
