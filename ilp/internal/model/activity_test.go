package model_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func TestNoSolutionBreaksAnImpliedBound(t *testing.T) {
	cases, narrowed, closed, crossed := enginetest.Cases(150), 0, 0, 0
	for seed := range cases {
		m := enginetest.MixedModel(oracle.AnyMixed(seeded(seed)))
		before := enginetest.OracleModel(m)
		implied, err := m.ImpliedBounds(instances.Context(t))
		if err != nil || enginetest.OracleModel(m).String() != before.String() {
			t.Fatalf("seed %d: the model changed, or: %v", seed, err)
		}
		for j, b := range implied {
			span := enginetest.Span(b)
			if span.String() == before.Bounds[j].String() {
				continue
			}
			form := slices.Repeat([]*big.Rat{new(big.Rat)}, len(implied))
			form[j] = big.NewRat(1, 1)
			if farthest, escapes := before.Escapes(form, span); escapes {
				t.Fatalf("seed %d: %vx%d is not in %v at %v", seed, before, j, span, farthest)
			}
			if narrowed++; b.Empty() {
				crossed++
			} else if b.HasHi && !m.Bounds[j].HasHi {
				closed++
			}
		}
	}
	if narrowed < cases/2 || closed < cases/5 || crossed == 0 {
		t.Errorf("in %d models, %d bounds were narrowed, %d closed and %d crossed", cases, narrowed, closed, crossed)
	}
}

func TestImpliedBoundsFollowAChainInEitherOrder(t *testing.T) {
	// With x[0] ≤ 5, each x[j] ≤ x[j-1] + 1.
	const n = 40
	m := &model.Model{Bounds: make([]model.Interval, n), Cost: make(exact.Vector, n)}
	m.Bounds[0] = model.Interval{Hi: exact.Of(5), HasHi: true}
	for j := range int32(n - 1) {
		m.Rows = append(m.Rows, model.Row{Columns: []int32{j, j + 1}, Values: enginetest.Vector(-1, 1), Side: model.Interval{Hi: exact.One(), HasHi: true}})
	}
	for range 2 {
		implied, err := m.ImpliedBounds(instances.Context(t))
		if got := enginetest.Span(implied[n-1]).String(); err != nil || got != "[-inf, 44]" {
			t.Errorf("got %s, %v", got, err)
		}
		slices.Reverse(m.Rows)
	}
}

func TestPointsAndRaysAreCheckedAsTheOracleChecksThem(t *testing.T) {
	seen := map[[2]bool]int{}
	for seed := range enginetest.Cases(200) {
		rng := seeded(seed)
		mixed := oracle.AnyMixed(rng)
		m := enginetest.MixedModel(mixed)
		for _, v := range [][]*big.Rat{mixed.Solve().X, mixed.Ray()} {
			for try := 0; v != nil && try < 3; try++ {
				x := enginetest.Point(v)
				want := [2]bool{mixed.Satisfied(v), mixed.ImprovedBy(v)}
				if seen[want]++; want != [2]bool{m.Satisfied(x), m.ImprovedBy(x)} {
					t.Fatalf("seed %d: %v%v as a point and as a ray must give %v", seed, mixed, v, want)
				}
				j := rng.IntN(len(v))
				v[j] = new(big.Rat).Add(v[j], big.NewRat(rng.Int64N(5)-2, 2))
			}
		}
	}
	if enginetest.Few(min(seen[[2]bool{}], seen[[2]bool{true, false}], seen[[2]bool{false, true}]), 10) {
		t.Errorf("a verdict is rare: %v", seen)
	}
}
