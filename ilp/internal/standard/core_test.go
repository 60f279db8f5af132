package standard

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// knapsack is the textbook problem. A negative count means any number.
type knapsack struct {
	weights, profits, counts []int64
	capacity                 int64
}

func drawKnapsack(rng *rand.Rand) knapsack {
	k := knapsack{capacity: 1 + rng.Int64N(400)}
	least, spread, noise, kinds := rng.Int64N(30), 1+rng.Int64N(80), 1+rng.Int64N(30)*rng.Int64N(2), 1+rng.IntN(5)
	offset := rng.Int64N(2) * rng.Int64N(10)
	for range leastItems + rng.IntN(10) {
		weight := 1 + least + rng.Int64N(spread)
		k.weights, k.profits = append(k.weights, weight), append(k.profits, weight+offset+rng.Int64N(noise))
		k.counts = append(k.counts, [...]int64{1, 1, 3, 0, -1}[rng.IntN(kinds)])
	}
	return k
}

func (k knapsack) optimum() int64 {
	return oracle.Knapsack(k.weights, k.profits, k.counts, k.capacity)
}

// disguised returns the model in which item j is taken signs[j]·(x[j] − j) times, with the
// row times rowScale and the costs times costScale.
func (k knapsack) disguised(signs []int64, rowScale, costScale exact.Int) *model.Model {
	m, row, side := &model.Model{}, exact.Vector{}, model.Interval{Hi: exact.Of(k.capacity), HasHi: true}
	for j, w := range k.weights {
		origin, sign := exact.Of(int64(j)), exact.Of(signs[j])
		row, side = append(row, exact.Of(w).Mul(sign).Mul(rowScale)), side.Shifted(exact.Of(w).Mul(sign).Mul(origin))
		m.Cost = append(m.Cost, exact.Of(-k.profits[j]).Mul(sign).Mul(costScale))
		m.Bounds = append(m.Bounds, model.Interval{HasLo: true, Hi: exact.Of(k.counts[j]), HasHi: k.counts[j] >= 0}.Times(sign).Shifted(origin))
	}
	m.Rows = []model.Row{model.RowOf(row, side.Times(rowScale))}
	return m
}

// Two cases in three are scaled to either side of the longest numbers that settle takes.
func TestSettlingKeepsAnOptimum(t *testing.T) {
	var items, fixed int
	declined := map[bool]int{} // of the scaled cases
	for seed := range 1800 {
		rng := rand.New(rand.NewPCG(uint64(seed), 5))
		k := drawKnapsack(rng)
		signs, scales := make([]int64, len(k.weights)), [3]exact.Int{exact.One(), exact.One(), exact.One()}
		for j := range signs {
			signs[j] = 1 - 2*rng.Int64N(2)
		}
		scales[seed%3] = exact.Of(1<<20 + rng.Int64N(1<<20)).Lsh(31 + rng.IntN(7))
		m := k.disguised(signs, scales[1].Mul(exact.Of(signs[0])), scales[2])
		x := make(exact.Vector, len(signs))
		settled, err := settle(context.Background(), m, x)
		if err != nil {
			t.Fatal(err)
		}
		if seed%3 > 0 {
			declined[settled == nil]++
		}
		want, got := k.optimum(), int64(0)
		for j, isFixed := range settled {
			if items++; isFixed {
				taken := signs[j] * (x[j].Clamp(-1e6, 1e6) - int64(j))
				if !m.Bounds[j].Contains(exact.Whole(x[j])) || taken*k.weights[j] > k.capacity {
					t.Fatalf("seed %d: variable %d cannot be %v", seed, j, x[j])
				}
				k.capacity, k.counts[j], got, fixed = k.capacity-taken*k.weights[j], 0, got+taken*k.profits[j], fixed+1
			}
		}
		if got += k.optimum(); got != want {
			t.Fatalf("seed %d: the optimum falls from %d to %d", seed, want, got)
		}
	}
	if 2*fixed < items || min(declined[true], declined[false]) < 150 {
		t.Errorf("%d of %d items fixed; scaled cases by whether they were declined: %v", fixed, items, declined)
	}
}
