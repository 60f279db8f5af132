package ilp_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// solutionCosts returns the cost of every solution of a model with finite bounds, ascending.
func solutionCosts(m oracle.Model) (costs []int64) {
	sums := make([]int64, len(m.A))
	var assign func(j int, cost int64)
	assign = func(j int, cost int64) {
		if j == len(m.C) {
			for i, sum := range sums {
				if sum < m.Sides[i].Lo || sum > m.Sides[i].Hi {
					return
				}
			}
			costs = append(costs, cost)
			return
		}
		for v := m.Bounds[j].Lo; v <= m.Bounds[j].Hi; v++ {
			for i, row := range m.A {
				sums[i] += v * row[j]
			}
			assign(j+1, cost+v*m.C[j])
			for i, row := range m.A {
				sums[i] -= v * row[j]
			}
		}
	}
	assign(0, 0)
	slices.Sort(costs)
	return costs
}

// Costs that follow the weights leave most variables free to move. The layers of the
// dynamic program then grow too long to build them all, and the lists take several batches.
func TestLongListsAgreeWithSearch(t *testing.T) {
	const most = 1200
	for seed := range enginetest.Cases(12) {
		rng, n := seeded(seed), 16
		m := oracle.Model{C: make([]int64, n), Bounds: slices.Repeat([]oracle.Range{{Lo: 0, Hi: 1}}, n)}
		m.Bounds[0].Hi, m.Bounds[1].Lo = 3, -1
		for range 1 + seed%2 {
			row, side := make([]int64, n), oracle.Range{}
			for j := range row {
				row[j] = 1 + rng.Int64N([]int64{1e6, 1e4, 300}[seed/2%3])
				m.C[j], side.Hi = m.C[j]-row[j]+rng.Int64N(9), side.Hi+int64(j%2)*row[j]
			}
			if side.Lo = -oracle.Inf; seed/2%3 == 2 || seed%4 == 3 {
				side.Lo = side.Hi
			}
			m.A, m.Sides = append(m.A, row), append(m.Sides, side)
		}
		p, want := problemOf(m), solutionCosts(m)
		points, err := firstSolutions(t, p, most)
		if err != nil || len(points) != min(len(want), most) {
			t.Fatalf("seed %d: %d of %d solutions: %v", seed, len(points), len(want), err)
		}
		for k, x := range points {
			if objectiveOf(p, x).Int64() != want[k] {
				t.Fatalf("seed %d: solution %d should cost %d", seed, k, want[k])
			}
		}
	}
}

// Only one heavy item fits, so the LP bound is far off, and the first limit admits every
// subset of the light items.
func TestAWideGapIsListed(t *testing.T) {
	rng, n := seeded(1), 120
	weights, profits := make([]int, n), make([]int, n)
	for j := range n {
		base := 600_000 * (j % 2)
		weights[j], profits[j] = base+1+rng.IntN(200), base+1+rng.IntN(200)
	}
	p := ilp.New([][]int{weights}, []int{1e6}, profits)
	p.Rel, p.Bounds = []ilp.Relation{ilp.Le}, binary(n)
	if points, err := firstSolutions(t, p, 150); err != nil || len(points) != 150 {
		t.Errorf("%d solutions and %v", len(points), err)
	}
}

func countSolutions(b *testing.B, p ilp.Problem, most int) (count int) {
	for _, err := range ilp.Solutions(instances.Context(b), p) {
		if err != nil {
			b.Fatal(err)
		}
		if count++; count == most {
			break
		}
	}
	return count
}

// BenchmarkSolutionsOfCoins takes one solution for each operation.
func BenchmarkSolutionsOfCoins(b *testing.B) { countSolutions(b, tenCoins(100_000), b.N) }

// BenchmarkSolutions compares a list, of all solutions or the best 1,000, with one solve.
func BenchmarkSolutions(b *testing.B) {
	compare := func(name string, problems func(*testing.B) (solved, listed ilp.Problem)) {
		b.Run(name, func(b *testing.B) {
			solved, listed := problems(b)
			b.Run("solve", func(b *testing.B) {
				for range b.N {
					mustSolve(b, solved)
				}
			})
			b.Run("list", func(b *testing.B) {
				for range b.N {
					b.ReportMetric(float64(countSolutions(b, listed, 1000)), "solutions")
				}
			})
		})
	}
	compare("market-split", func(b *testing.B) (solved, listed ilp.Problem) {
		for seed := uint64(1); ; seed++ {
			if solved = family.As[ilp.Problem](family.MarketSplit(seed, 4, false)); mustSolve(b, solved).Status == ilp.Infeasible {
				return solved, family.As[ilp.Problem](family.MarketSplit(seed, 4, true))
			}
		}
	})
	for kind, name := range []string{"uncorrelated", "weak", "strong"} {
		for seed, top := range []int64{1e3, 1e3, 1e4, 1e6} {
			compare(fmt.Sprintf("knapsack-%s-%d", name, seed), func(*testing.B) (solved, listed ilp.Problem) {
				p := family.As[ilp.Problem](family.Knapsack(uint64(seed), 1000, top, family.Correlation(kind), []int64{50, 2}[seed%2]))
				return p, p
			})
		}
	}
	compare("mknapcb", func(b *testing.B) (solved, listed ilp.Problem) {
		m, err := modelfile.ReadFile(instances.Find(b, "targets/hard", "mknapcb-5x100-00.lp").Path)
		if err != nil {
			b.Fatal(err)
		}
		return m.Problem, m.Problem
	})
}
