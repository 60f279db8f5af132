package dp

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
	"github.com/komlos-ilp/komlos/precond"
)

type generator = func(*rand.Rand) oracle.Model

// standard gives models with k rows whose tables stay small.
func standard(k int) generator {
	return func(rng *rand.Rand) oracle.Model {
		return oracle.Standard(rng, k, k+1+rng.IntN(3), []int64{0, 40, 7, 3, 2}[k])
	}
}

func withoutCosts(generate generator) generator {
	return func(rng *rand.Rand) oracle.Model {
		m := generate(rng)
		clear(m.C)
		return m
	}
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for k := 1; k <= 4; k++ {
		t.Run(fmt.Sprint("k=", k), func(t *testing.T) {
			cases := []int{0, 1000, 1000, 600, 200}[k]
			tally := enginetest.Agree(t, cases, standard(k), New(precond.Lowner))
			if t.Logf("%+v", tally); enginetest.Few(min(tally.Optimal, tally.Unbounded, tally.Infeasible), 1) || tally.Aside > 0 {
				t.Errorf("tally %+v", tally)
			}
			t.Logf("%+v", enginetest.Agree(t, cases/4, withoutCosts(standard(k)), New(precond.Lowner)))
		})
	}
}

func TestGeneralModels(t *testing.T) {
	for name, generate := range map[string]generator{
		"bounded": func(rng *rand.Rand) oracle.Model { return oracle.Bounded(rng, 1+rng.IntN(2), 3+rng.IntN(2), 5, 4) },
		"general": func(rng *rand.Rand) oracle.Model { return oracle.General(rng, 1+rng.IntN(3), 2+rng.IntN(3), 4) },
	} {
		t.Run(name, func(t *testing.T) {
			tally := enginetest.Agree(t, 600, generate, New(precond.Lowner))
			if t.Logf("%+v", tally); tally.Optimal == 0 || tally.Aside > 0 {
				t.Errorf("tally %+v", tally)
			}
		})
	}
}

func TestEveryPreconditioner(t *testing.T) {
	for _, kind := range []precond.Kind{precond.Minor, precond.Identity} {
		for k := 1; k <= 4; k++ {
			if tally := enginetest.Agree(t, 100, standard(k), New(kind)); tally.Optimal == 0 || tally.Aside > 0 {
				t.Errorf("%v, k = %d: tally %+v", kind, k, tally)
			}
		}
	}
}

// The costs 2ᵇⁱᵗˢ·c + d rank the points as 10⁶·c + d does, and have no common factor.
func TestCostsOfAnySize(t *testing.T) {
	kernels := map[string]int{}
	for seed := range enginetest.Cases(600) {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		m, bits := standard(1+rng.IntN(3))(rng), 20+rng.IntN(70)
		scaled := enginetest.Model(m)
		for j, c := range m.C {
			d := rng.Int64N(4)
			m.C[j], scaled.Cost[j] = 1e6*c+d, exact.Of(c).Lsh(bits).Add(exact.Of(d))
		}
		o, err := enginetest.Solve(scaled, New(precond.Lowner))
		if err == nil {
			err = judge(m, o)
		}
		if err != nil {
			t.Fatalf("seed %d, %d bits: %v", seed, bits, err)
		}
		kernels[o.Stats.Kernel]++
	}
	if kernels["big"] == 0 || kernels[kernel.Best[int64]().Name()] == 0 {
		t.Errorf("kernels used: %v", kernels)
	}
}

func judge(m oracle.Model, o enginetest.Outcome) error {
	var x, ray []*big.Int
	if o.X != nil {
		x = o.X.Big()
	}
	if o.Ray != nil {
		ray = o.Ray.Big()
	}
	return m.Judge(x, ray, enginetest.Reach)
}

// The optimum of 11a + 5b + 3c = 15 is three of b or five of c. Its cost crosses
// the capacity of each word, with the two choices next to each other.
func TestCostsAtWordBoundaries(t *testing.T) {
	for _, inf := range []int64{int64(kernel.Inf[int32]()), kernel.Inf[int64]()} {
		for _, near := range []int64{inf / 5, inf / 3, inf, 2 * inf} {
			for offset := int64(-20); offset <= 20; offset++ {
				c := exact.Of(near).Add(exact.Of(offset / 2))
				b := c.Mul(exact.Of(5)).FloorDiv(exact.Of(3)).Add(exact.Of(offset % 2))
				m := enginetest.Model(equation(15, 11, 5, 3))
				m.Cost = exact.Vector{{}, b, c}
				want := exact.Min(b.Mul(exact.Of(3)), c.Mul(exact.Of(5)))
				if o, err := enginetest.Solve(m, New(precond.Lowner)); err != nil || o.X == nil || !o.Objective.Equal(want) {
					t.Fatalf("costs %v: got %+v, %v; want %v", m.Cost, o, err, want)
				}
			}
		}
	}
}

// equation returns a·x = b, x ≥ 0, without costs.
func equation(b int64, a ...int64) oracle.Model {
	return oracle.Model{
		A: [][]int64{a}, Sides: []oracle.Range{{Lo: b, Hi: b}},
		Bounds: slices.Repeat([]oracle.Range{{Hi: oracle.Inf}}, len(a)), C: make([]int64, len(a)),
	}
}

func TestNarrowerWindowsGiveWrongAnswers(t *testing.T) {
	for _, percent := range []int64{fullWidth, 90, 60} {
		solved, wrong := 0, 0
		for seed := range 300 {
			rng := rand.New(rand.NewPCG(uint64(seed), 0))
			m := standard(1 + rng.IntN(2))(rng)
			o, err := enginetest.Solve(enginetest.Model(m), withWidth(precond.Lowner, percent, nil))
			// Windows that are too narrow break invariants too.
			if err != nil && percent == fullWidth {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if o.Winner == "dp" {
				solved++
			}
			if err == nil && judge(m, o) != nil {
				wrong++
			}
		}
		if t.Logf("%d%% of the radii: %d of %d verdicts wrong", percent, wrong, solved); (wrong == 0) != (percent == fullWidth) {
			t.Fail()
		}
	}
}
