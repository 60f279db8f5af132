package dp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/precond"
)

// benchSolve times the solution of all the problems on one worker.
func benchSolve(b *testing.B, name string, problems []ilp.Problem, opts ...ilp.Option) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		ctx, stats := instances.Context(b), make([]ilp.Stats, len(problems))
		for range b.N {
			for i, p := range problems {
				r, err := solve(ctx, p, append(opts, ilp.WithWorkers(1))...)
				if stats[i] = r.Stats; err != nil || r.Stats.Engine != "dp" {
					b.Fatal(r.Stats, err)
				}
			}
		}
		reportStats(b, stats...)
	})
}

// reportStats reports the means of one operation's solves.
func reportStats(b *testing.B, stats ...ilp.Stats) {
	b.Helper()
	var det, states, pairs float64
	for _, s := range stats {
		d, _ := s.DetB.Float64()
		det, states, pairs = det+d, states+float64(s.States), pairs+float64(s.Pairs)
	}
	b.ReportMetric(det/float64(len(stats)), "detB")
	b.ReportMetric(states/float64(len(stats)), "states")
	b.ReportMetric(pairs/float64(len(stats)), "pairs")
}

// BenchmarkGrowthInDelta raises Δ about tenfold at each size. One operation
// solves the models of four seeds, and detB is their mean.
func BenchmarkGrowthInDelta(b *testing.B) {
	signed := func(seed uint64, k int, top int64) ilp.Problem { return feasibility(family.Table(seed, k, 100, top)) }
	member := func(seed uint64, k int, top int64) ilp.Problem { return problem(family.Member(seed, k, 8, top, 1000)) }
	optimise := func(seed uint64, k int, top int64) ilp.Problem { return problem(family.Table(seed, k, 100, top)) }
	wide := [][]int64{{4000, 40_000, 400_000, 4_000_000}, {32, 100, 316, 1000}}
	for _, series := range []struct {
		name  string
		model func(seed uint64, k int, top int64) ilp.Problem
		tops  [][]int64 // the largest entries, for k = 1 and 2
	}{
		{"optimise", optimise, [][]int64{{600, 6000, 60_000}, {13, 41, 130}}},
		{"signed", signed, wide}, {"member", member, wide}, {"sublattice", sublattice, wide},
	} {
		for i, tops := range series.tops {
			for _, top := range tops {
				var problems []ilp.Problem
				for seed := range uint64(4) {
					problems = append(problems, series.model(seed+1, i+1, top))
				}
				benchSolve(b, fmt.Sprintf("%s/k=%d/top=%d", series.name, i+1, top), problems)
			}
		}
	}
}

// sublattice has all columns but one in 3ℤ × ℤᵏ⁻¹, which keeps words from filling up.
func sublattice(seed uint64, k int, top int64) ilp.Problem {
	p := feasibility(family.Member(seed, k, 30, top, 100))
	three := big.NewInt(3)
	for _, v := range p.A[0] {
		v.Mul(v.Quo(v, three), three)
	}
	p.A[0][0].SetInt64(top/3*3 + 1)
	return p
}

func BenchmarkGrowthInB(b *testing.B) {
	for i, top := range []int64{5000, 40} {
		for _, digits := range []int64{20, 200} {
			k := i + 1
			p := problem(family.Table(1, k, 100, top))
			scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(digits-6), nil)
			for _, v := range p.B {
				v.Add(v.Mul(v, scale), big.NewInt(1))
			}
			benchSolve(b, fmt.Sprintf("k=%d/b=1e%d", k, digits), []ilp.Problem{p})
		}
	}
}

func BenchmarkPreconditioners(b *testing.B) {
	for _, c := range suiteRows[:5] {
		m, _ := suiteModel(b, c.name)
		for _, kind := range []precond.Kind{precond.Lowner, precond.Minor, precond.Identity} {
			benchSolve(b, c.name+"/"+kind.String(), []ilp.Problem{m.Problem}, ilp.WithPreconditioner(kind))
		}
	}
}

// BenchmarkCancellation reports the longest delay after a deadline, over
// deadlines from 1 to 300 ms, on models with large tables. One that ends in time has no delay.
func BenchmarkCancellation(b *testing.B) {
	for _, c := range []struct {
		name string
		ilp.Problem
	}{
		{"k=1", problem(family.Table(1, 1, 100, 5_000_000))},
		{"k=4", problem(family.Table(1, 4, 80, 12))},
		{"k=7", problem(family.Table(1, 7, 30, 1))},
		{"bits", sublattice(1, 1, 8_000_000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			var worst time.Duration
			for range b.N {
				for limit := time.Millisecond; limit < 300*time.Millisecond; limit += limit / 2 {
					ctx, cancel := context.WithTimeout(context.Background(), limit)
					deadline, _ := ctx.Deadline()
					_, err := solve(ctx, c.Problem)
					worst = max(worst, time.Since(deadline))
					if cancel(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-late")
		})
	}
}
