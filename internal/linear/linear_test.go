package linear

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/padic"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// unlucky returns a matrix of a random kind. Two times in three it loses rank modulo
// some of the first primes in use, though no row need be a multiple of them.
func unlucky(rng *rand.Rand, m, n int) exact.Matrix {
	a := exact.MatrixOf(mt.Awkward(rng, m, n))
	if rng.IntN(3) == 0 {
		return a
	}
	for k, prime := 0, int64(padic.FirstPrime); k < 4; k, prime = k+1, padic.NextPrime(prime) {
		for range rng.IntN(3) {
			row := a[rng.IntN(m)]
			row.AddScaled(exact.Of(prime-1), row)
		}
	}
	return exact.MatrixOf(mt.Unimodular(rng, m, 2)).Mul(a)
}

func TestModularMethodsAgreeWithFractionFreeElimination(t *testing.T) {
	ctx, misled := context.Background(), 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m, n := 1+rng.IntN(8), 1+rng.IntN(8)
		if seed%2 == 0 {
			n = m
		}
		a := unlucky(rng, m, n)
		rank, det, _ := a.Clone().Triangulate(ctx)
		if factors, _ := padic.FactorDense(ctx, a, padic.FirstPrime); len(factors.Columns) < rank {
			misled++
		}
		if got, err := modularRank(ctx, a, 1); err != nil || got != rank {
			t.Fatalf("seed %d: rank %d, %v; want %d", seed, got, err, rank)
		}
		if m != n {
			continue
		}
		if rank < n {
			det = exact.Int{}
		}
		if got, err := modularDeterminant(ctx, a, 1); err != nil || !got.Equal(det) {
			t.Fatalf("seed %d: determinant %v, %v; want %v", seed, got, err, det)
		}
	}
	if misled < 50 {
		t.Errorf("the first prime was unlucky for only %d matrices", misled)
	}
}

// A diagonal matrix meets Hadamard's bound, and these lie on both sides of the point
// where one prime no longer tells the sign.
func TestDeterminantAtItsBound(t *testing.T) {
	ctx := context.Background()
	for _, v := range []int64{1<<49 - 1, 1<<50 - 1, padic.FirstPrime / 2, padic.FirstPrime/2 + 1, padic.FirstPrime - 1, 1<<51 - 1} {
		for _, want := range []exact.Int{exact.Of(v), exact.Of(-v)} {
			a := exact.Matrix{{want}}
			invertible, _ := NewInvertible(ctx, a)
			bound, _ := Hadamard(ctx, a)
			if got, err := invertible.Determinant(ctx, exact.One(), bound, 1); err != nil || !got.Equal(want) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		}
	}
}

func TestSolveGivesASolutionOrACertificate(t *testing.T) {
	outcomes := map[bool]int{}
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m, n := 1+rng.IntN(7), 1+rng.IntN(7)
		both := unlucky(rng, m, n+1)
		a, b := both.Columns(0, n), column(both, n)
		num, den, solvable, err := Solve(context.Background(), a, b)
		if outcomes[solvable]++; err != nil || den.Sign() <= 0 {
			t.Fatalf("seed %d: denominator %v, %v", seed, den, err)
		}
		if solvable && !both.Apply(append(num, den.Neg())).IsZero() || !solvable && (!a.Transpose().Apply(num).IsZero() || !num.Dot(b).Equal(den)) {
			t.Fatalf("seed %d: %v/%v is wrong; solvable: %t", seed, num, den, solvable)
		}
	}
	if min(outcomes[true], outcomes[false]) < 50 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

func TestCancellationAtAnyMomentIsReported(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	regular := exact.MatrixOf(mt.Uniform(rng, 3, 3, 70))
	regular[0].AddScaled(exact.Of(padic.FirstPrime-1), regular[0])
	singular := exact.Matrix{regular[0], regular[1], regular[0]}
	for _, a := range []exact.Matrix{regular, singular} {
		for name, work := range map[string]func(ctx context.Context) error{
			"rank":        func(ctx context.Context) error { return mt.Second(modularRank(ctx, a, 1)) },
			"determinant": func(ctx context.Context) error { return mt.Second(modularDeterminant(ctx, a, 1)) },
			"solve": func(ctx context.Context) error {
				_, _, _, err := Solve(ctx, a, regular[2])
				return err
			},
		} {
			if err := mt.CancelEverywhere(work); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
