package hnf_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/hnf"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

type call func(a [][]*big.Int, opts ...hnf.Option) error

func errorOf[T any](f func([][]*big.Int, ...hnf.Option) (T, error)) call {
	return func(a [][]*big.Int, opts ...hnf.Option) error {
		_, err := f(a, opts...)
		return err
	}
}

// errorOfRat passes a/3, malformed in the same way as a.
func errorOfRat[T any](f func([][]*big.Rat, ...hnf.Option) (T, error)) call {
	return func(a [][]*big.Int, opts ...hnf.Option) error {
		_, err := f(mt.Over(a, big.NewInt(3)), opts...)
		return err
	}
}

var calls = map[string]call{
	"Form":          errorOf(hnf.Form),
	"NewHermite":    errorOf(hnf.NewHermite),
	"NewSmith":      errorOf(hnf.NewSmith),
	"Kernel":        errorOf(hnf.Kernel),
	"Rank":          errorOf(hnf.Rank),
	"Determinant":   errorOf(hnf.Determinant),
	"RatForm":       errorOfRat(hnf.RatForm),
	"NewRatHermite": errorOfRat(hnf.NewRatHermite),
	"Solve": func(a [][]*big.Int, opts ...hnf.Option) error {
		_, _, err := hnf.Solve(a, slices.Repeat([]*big.Int{big.NewInt(1)}, len(a)), opts...)
		return err
	},
	"SolveRational": func(a [][]*big.Int, opts ...hnf.Option) error {
		return mt.Third(hnf.SolveRational(a, slices.Repeat([]*big.Int{big.NewInt(1)}, len(a)), opts...))
	},
}

func TestBadInputIsNamed(t *testing.T) {
	one := big.NewInt(1)
	var missing context.Context
	for name, f := range calls {
		mt.WantError(t, name, f(nil), hnf.ErrInvalid, "empty")
		mt.WantError(t, name, f([][]*big.Int{{}}), hnf.ErrInvalid, "empty")
		mt.WantError(t, name, f([][]*big.Int{{one, one}, {one}}), hnf.ErrInvalid, "row 1 has 1 entries")
		mt.WantError(t, name, f([][]*big.Int{{one, one}, {one, nil}}), hnf.ErrInvalid, "row 1 has a nil entry at column 1")
		mt.WantError(t, name, f([][]*big.Int{{one}}, nil), hnf.ErrInvalid, "option 0 is nil")
		mt.WantError(t, name, f([][]*big.Int{{one}}, hnf.WithContext(missing)), hnf.ErrInvalid, "context is nil")
		mt.WantError(t, name, f([][]*big.Int{{one}}, hnf.WithWorkers(0)), hnf.ErrInvalid, "workers is 0")
	}
	mt.WantError(t, "Determinant", calls["Determinant"]([][]*big.Int{{one, one}}), hnf.ErrInvalid, "1×2")
	_, _, err := hnf.Solve([][]*big.Int{{one}}, nil)
	mt.WantError(t, "Solve", err, hnf.ErrInvalid, "b has 0 entries")
	_, _, err = hnf.Solve([][]*big.Int{{one}}, []*big.Int{nil})
	mt.WantError(t, "Solve", err, hnf.ErrInvalid, "b has a nil entry")
	mt.WantError(t, "SolveRational", mt.Third(hnf.SolveRational([][]*big.Int{{one}}, nil)), hnf.ErrInvalid, "b has 0 entries")
}

func TestCancellationAtAnyMomentIsReported(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	a := mt.Mul(mt.Mul(mt.Unimodular(rng, 3, 40), mt.Ints([][]int64{{6, 0, 0}, {0, 10, 0}, {0, 0, 15}})), mt.Uniform(rng, 3, 3, 70))
	for name, f := range calls {
		if err := mt.CancelEverywhere(func(ctx context.Context) error { return f(a, hnf.WithContext(ctx)) }); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestResultsShareNoMemory(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(1), 100)
	a := [][]*big.Int{{new(big.Int).Set(long)}}
	f, err := hnf.NewHermite(a)
	if err != nil {
		t.Fatal(err)
	}
	a[0][0].SetBit(a[0][0], 0, 1)
	h := f.H()[0][0]
	h.SetBit(h, 1, 1)
	if got := f.H()[0][0]; got.Cmp(long) != 0 {
		t.Errorf("H became %v", got)
	}
}

func TestRankAndDeterminantMatchGaussianElimination(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		n := 1 + rng.IntN(6)
		a := mt.Awkward(rng, n, 1+rng.IntN(6))
		_, want, _ := mt.Eliminate(mt.Rats(a))
		if got, err := hnf.Rank(a); err != nil || got != want {
			t.Fatalf("seed %d: rank %d, %v; want %d", seed, got, err, want)
		}
		a = mt.Awkward(rng, n, n)
		if got, err := hnf.Determinant(a); err != nil || got.Cmp(mt.Det(mt.Rats(a)).Num()) != 0 {
			t.Fatalf("seed %d: determinant of %v is %v, %v", seed, a, got, err)
		}
	}
}

func TestZeroFactorisationsAreEmpty(t *testing.T) {
	var h hnf.Hermite
	var r hnf.RatHermite
	var s hnf.Smith
	if len(h.H())+len(h.U())+h.Rank()+len(r.H())+len(r.U())+r.Rank()+len(s.U())+len(s.V())+len(s.Diagonal())+s.Rank() != 0 {
		t.Error("a zero value has entries")
	}
}
