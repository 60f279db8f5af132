package hermite

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// scaled returns a matrix of a random kind with some rows and columns multiplied by the
// factor, and its rows then mixed.
func scaled(rng *rand.Rand, m, n int, factor exact.Int) exact.Matrix {
	a := exact.MatrixOf(mt.Awkward(rng, m, n))
	for range 2 {
		for range rng.IntN(len(a) + 1) {
			row := a[rng.IntN(len(a))]
			row.AddScaled(factor.Sub(exact.One()), row)
		}
		a = a.Transpose()
	}
	return exact.MatrixOf(mt.Unimodular(rng, m, 2)).Mul(a)
}

func TestLiftingAgreesWithTheIncrementalMethod(t *testing.T) {
	ctx := context.Background()
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		factor := []int64{1, 2, 6, 1 << 40, padic.FirstPrime, padic.NextPrime(padic.FirstPrime)}[seed%6]
		a := scaled(rng, 1+rng.IntN(8), 1+rng.IntN(8), exact.Of(factor))
		if rng.IntN(4) == 0 {
			a = a.AugmentIdentity()
		}
		want := a.Clone()
		pivots, _ := incremental(ctx, want)
		if err := lift(ctx, a, 1); err != nil {
			t.Fatal(err)
		}
		// The incremental method would hide a lift that did nothing.
		if factor <= 1<<40 && len(pivots) == len(a) && !slices.EqualFunc(a, want, exact.Vector.Equal) {
			t.Fatalf("seed %d: lifting alone gives %v, want %v", seed, a, want)
		}
		if _, err := incremental(ctx, a); err != nil || !slices.EqualFunc(a, want, exact.Vector.Equal) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, a, err, want)
		}
	}
}

func TestOnlyHardMatricesEndTheTrial(t *testing.T) {
	const n = 40
	dense, triangular := exact.MatrixOf(mt.Uniform(rand.New(rand.NewPCG(1, 2)), n, n, 70)), exact.NewMatrix(n, n)
	for i, row := range dense {
		copy(triangular[n-1-i][i:], row[i:])
	}
	if _, left, _ := incrementalUntil(context.Background(), dense, 3); left != n-4 {
		t.Errorf("%d rows of a dense matrix are left", left)
	}
	slices.Reverse(triangular)
	if _, left, _ := incrementalUntil(context.Background(), triangular, 3); left != 0 {
		t.Errorf("%d rows of a triangular matrix are left", left)
	}
}

func TestCancellationOfLiftingIsReported(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	a := exact.MatrixOf(mt.Uniform(rng, 9, 10, 10))
	for _, row := range a {
		row.AddScaled(exact.Of(5), row)
	}
	if err := mt.CancelEverywhere(func(ctx context.Context) error { return lift(ctx, a.Clone(), 1) }); err != nil {
		t.Error(err)
	}
}
