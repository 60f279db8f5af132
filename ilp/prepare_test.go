package ilp_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// nearby moves each entry by up to a hundredth of itself, plus the reach.
func nearby(rng *rand.Rand, b []*big.Int, reach int64) []*big.Int {
	moved := make([]*big.Int, len(b))
	for i, v := range b {
		change := new(big.Int).Mul(v, big.NewInt(rng.Int64N(2e9+1)-1e9))
		change.Quo(change, big.NewInt(1e11))
		moved[i] = change.Add(change.Add(change, v), big.NewInt(rng.Int64N(2*reach+1)-reach))
	}
	return moved
}

func mustPrepare(t testing.TB, p ilp.Problem, opts ...ilp.Option) *ilp.Prepared {
	t.Helper()
	prepared, err := ilp.Prepare(p, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return prepared
}

// agreeWithSolve returns how many of the right-hand sides were answered from a table.
func agreeWithSolve(t *testing.T, prepared *ilp.Prepared, p ilp.Problem, rng *rand.Rand, count int) (tabulated int) {
	ctx, b := instances.Context(t), p.B
	for range count {
		p.B = nearby(rng, b, 3)
		got, err := prepared.Solve(ctx, p.B)
		want, errWant := ilp.Solve(ctx, p)
		if err := errors.Join(err, errWant, ilp.Verify(p, got)); err != nil || got.Status != want.Status || !cmp.Equal(got.Bound, want.Bound, byValue) {
			t.Errorf("%+v: got %+v, want %+v: %v", p, got, want, err)
			break
		}
		if got.Stats.Engine == "table" {
			tabulated++
		}
	}
	return tabulated
}

func TestPreparedAgreesWithSolve(t *testing.T) {
	tabulated := 0
	for seed := range enginetest.Cases(100) {
		rng := seeded(seed)
		p := problemOf(mixedModel(rng))
		// Large right-hand sides and bounds suit the tables, and large costs pass their words.
		for scale, i := power(10, rng.Int64N(3)), 0; i < max(len(p.B), len(p.Bounds)); i++ {
			if i < len(p.B) {
				p.B[i].Mul(p.B[i], scale)
			}
			if i < len(p.Bounds) && p.Bounds[i].Hi != nil && rng.IntN(4) > 0 {
				p.Bounds[i].Hi.Mul(p.Bounds[i].Hi, scale)
			}
		}
		for _, c := range p.C {
			if seed%3 == 0 {
				c.Add(c.Lsh(c, uint(32+seed/3%10)), big.NewInt(rng.Int64N(3)))
			}
		}
		given := clone(p)
		prepared := mustPrepare(t, given)
		for _, v := range append(given.A, given.C) {
			for _, a := range v {
				a.SetInt64(7) // Prepare keeps no argument
			}
		}
		tabulated += agreeWithSolve(t, prepared, p, rng, 80)
	}
	if enginetest.Few(tabulated, 500) {
		t.Errorf("only %d answers came from tables", tabulated)
	}
}

// A solve that finds its base table kept visits fewer states than Solve does.
func TestPreparedKeepsTheBaseTable(t *testing.T) {
	for seed := range enginetest.Cases(6) {
		p := family.As[ilp.Problem](family.Table(uint64(seed), 1+seed%2, 8, []int64{200, 9}[seed%2]))
		if seed%3 == 2 {
			p = family.As[ilp.Problem](family.Member(uint64(seed), 1+seed%2, 6, []int64{200, 20}[seed%2], 9))
		}
		prepared, b := mustPrepare(t, p, ilp.WithMethod(ilp.DP)), p.B
		var spared atomic.Int32
		var running sync.WaitGroup
		for worker := range 2 {
			running.Add(1)
			go func(p ilp.Problem, rng *rand.Rand) {
				defer running.Done()
				for range 8 {
					p.B = nearby(rng, b, 3)
					got, err := prepared.Solve(instances.Context(t), p.B)
					want, errWant := ilp.Solve(instances.Context(t), p, ilp.WithMethod(ilp.DP))
					if err := errors.Join(err, errWant); err != nil || got.Status != want.Status || !cmp.Equal(got.Bound, want.Bound, byValue) {
						t.Errorf("%+v: got %+v, want %+v: %v", p, got, want, err)
					}
					if got.Stats.States < want.Stats.States {
						spared.Add(1)
					}
				}
			}(p, seeded(worker))
		}
		if running.Wait(); spared.Load() == 0 {
			t.Errorf("seed %d: no solve was spared its base", seed)
		}
	}
}

func TestPreparedIsSafeForConcurrentUse(t *testing.T) {
	p := family.As[ilp.Problem](family.Corner(1, 2, 10, 30))
	prepared := mustPrepare(t, p)
	var running sync.WaitGroup
	for seed := range 4 {
		running.Add(1)
		go func() {
			defer running.Done()
			if agreeWithSolve(t, prepared, p, seeded(seed), 150) == 0 {
				t.Error("no answer came from a table")
			}
		}()
	}
	running.Wait()
}

func TestPreparedTablesKeepToTheMemoryLimit(t *testing.T) {
	// The group has 30,011 elements.
	p := ilp.New([][]int{{30_011, 1}}, []int{1e9}, []int{1, 1})
	p.Minimize = true
	for limit, fits := range map[int64]bool{128 << 10: false, 1 << 20: true} {
		if tabulated := agreeWithSolve(t, mustPrepare(t, p, ilp.WithMemoryLimit(limit)), p, seeded(1), 400); tabulated > 0 != fits {
			t.Errorf("%d answers from a table within %d bytes", tabulated, limit)
		}
	}
}

func TestPrepareRefusesBadInput(t *testing.T) {
	p := ilp.New([][]int{{2, 3}}, nil, []int{1, 1})
	if _, err := ilp.Prepare(p, ilp.WithStart(ints(0, 0))); !errors.Is(err, ilp.ErrInvalid) {
		t.Errorf("a start gives %v", err)
	}
	if _, err := ilp.Prepare(ilp.Problem{A: p.A, C: ints(1)}); !errors.Is(err, ilp.ErrInvalid) {
		t.Errorf("a short C gives %v", err)
	}
	prepared := mustPrepare(t, p)
	for _, b := range [][]*big.Int{nil, {nil}, ints(1, 2)} {
		if _, err := prepared.Solve(instances.Context(t), b); !errors.Is(err, ilp.ErrInvalid) {
			t.Errorf("%v gives %v", b, err)
		}
	}
	if _, err := new(ilp.Prepared).Solve(instances.Context(t), nil); !errors.Is(err, ilp.ErrInvalid) {
		t.Errorf("the zero value gives %v", err)
	}
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := prepared.Solve(ended, ints(7)); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
}

func comparePrepared(b *testing.B, p ilp.Problem, opts ...ilp.Option) {
	b.Run("solve", func(b *testing.B) {
		moved, rng, ctx := p, seeded(1), instances.Context(b)
		for range b.N {
			moved.B = nearby(rng, p.B, 0)
			if _, err := ilp.Solve(ctx, moved, opts...); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("prepared", func(b *testing.B) {
		prepared, rng, ctx := mustPrepare(b, p, opts...), seeded(1), instances.Context(b)
		for range b.N {
			if _, err := prepared.Solve(ctx, nearby(rng, p.B, 0)); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkPrepared solves right-hand sides within 1% of each file's, one for each
// operation, with the preparation included.
func BenchmarkPrepared(b *testing.B) {
	for _, in := range instances.List(b, "suite/generated") {
		b.Run(strings.TrimSuffix(in.Name, ".lp"), func(b *testing.B) {
			m, err := modelfile.ReadFile(in.Path)
			if err != nil {
				b.Fatal(err)
			}
			comparePrepared(b, m.Problem)
			if strings.HasPrefix(in.Name, "table") {
				b.Run("dp", func(b *testing.B) { comparePrepared(b, m.Problem, ilp.WithMethod(ilp.DP)) })
			}
		})
	}
}
