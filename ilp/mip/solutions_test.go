package mip_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// integerPart prints the values of the integer variables.
func (c *trial) integerPart(x []*big.Rat) (part string) {
	for j, v := range x {
		if c.Integer[j] {
			part += fmt.Sprint(v, " ")
		}
	}
	return part
}

// bestByIntegerPart returns the least cost for each feasible integer part, where every
// integer variable from j on is 0, 1 or 2.
func (c *trial) bestByIntegerPart(m oracle.Mixed, j int, costs map[string]*big.Rat) {
	switch {
	case j == len(m.Bounds):
		if truth := m.Solve(); truth.X != nil {
			costs[c.integerPart(truth.X)] = truth.Cost
		}
	case !m.Integer[j]:
		c.bestByIntegerPart(m, j+1, costs)
	default:
		m.Bounds = slices.Clone(m.Bounds)
		for value, b := range slices.Repeat(m.Bounds[j:j+1], 3) {
			if v := big.NewRat(int64(value), 1); (b.Lo == nil || b.Lo.Cmp(v) <= 0) && (b.Hi == nil || v.Cmp(b.Hi) <= 0) {
				m.Bounds[j] = oracle.Span{Lo: v, Hi: v}
				c.bestByIntegerPart(m, j+1, costs)
			}
		}
	}
}

func TestSolutionsAgreeWithEnumeration(t *testing.T) {
	const most = 25
	long := 0
	for seed := range enginetest.Cases(150) {
		c := newTrial(seed, oracle.AnyMixed)
		if len(c.C) > 7 {
			continue
		}
		want, seen := map[string]*big.Rat{}, map[string]bool{}
		if !c.truth.Unbounded {
			c.bestByIntegerPart(c.Mixed, 0, want)
		}
		var last *big.Rat
		for r, err := range c.model.Solutions(instances.Context(t)) {
			if c.truth.Unbounded && errors.Is(err, ilp.ErrInvalid) {
				break
			} else if err != nil || c.truth.Unbounded {
				t.Fatalf("seed %d: %v", seed, err)
			}
			x, cost := r.Values(), c.cost(r.Objective)
			part := c.integerPart(x)
			if best := want[part]; !c.Satisfied(x) || !same(cost, oracle.Dot(c.C, x)) || seen[part] || best != nil && !same(best, cost) || last != nil && cost.Cmp(last) < 0 {
				t.Fatalf("seed %d: %v is wrong, repeated or out of order", seed, x)
			}
			if seen[part], last = true, cost; len(seen) == most {
				break
			}
		}
		for part, cost := range want {
			if !seen[part] && (len(seen) < most || cost.Cmp(last) < 0) {
				t.Fatalf("seed %d: %s is missing", seed, part)
			}
		}
		if len(seen) > 2 {
			long++
		}
	}
	if enginetest.Few(long, 20) {
		t.Errorf("only %d lists were long", long)
	}
}

// A long point is stored as its differences from an earlier one.
func TestKeptSolutionsKeepTheirValues(t *testing.T) {
	var m mip.Model
	var picks []mip.Var
	var weights []float64
	for j := range 100 {
		picks, weights = append(picks, m.Int(fmt.Sprint("x", j), -1, 2)), append(weights, float64(j+1)/4)
	}
	total := m.Real("total", -1e4-0.5, 1e4)
	m.Eq("sum", mip.Sum(mip.Dot(weights, picks), total.Times(-1)), 0)
	m.Minimize(total)
	var results []mip.Result
	for r, err := range m.Solutions(instances.Context(t)) {
		if results = append(results, r); err != nil {
			t.Fatal(err)
		} else if len(results) == 25 {
			break
		}
	}
	seen := map[string]bool{}
	for k, r := range results {
		x := r.Values()
		if !same(x[100], r.Objective) || !same(r.Value(mip.Dot(weights, picks)), r.Objective) || seen[fmt.Sprint(x)] {
			t.Fatalf("solution %d, %v, is wrong or repeated", k, x)
		}
		seen[fmt.Sprint(x)] = true
	}
}

// BenchmarkSolutions compares the best 1,000 solutions of a 0/1 knapsack with one solve.
func BenchmarkSolutions(b *testing.B) {
	for kind, name := range []string{"uncorrelated", "weak", "strong"} {
		file, err := modelfile.ReadMixed(bytes.NewReader(family.Knapsack(1, 1000, 1000, family.Correlation(kind), 50).LP()))
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name+"/solve", func(b *testing.B) {
			for range b.N {
				if _, err := file.Model.Solve(instances.Context(b)); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"/list", func(b *testing.B) {
			for range b.N {
				count := 0
				for _, err := range file.Model.Solutions(instances.Context(b)) {
					if count++; err != nil {
						b.Fatal(err)
					} else if count == 1000 {
						break
					}
				}
			}
		})
	}
}
