package hnf_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/hnf"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// These matrices are large enough for the p-adic methods and for several workers. Each is
// a known Hermite form times a matrix of determinant 1.
func TestLargeMatricesOfKnownForm(t *testing.T) {
	for seed, shape := range []struct{ m, n, rank int }{{34, 34, 34}, {34, 34, 30}, {33, 40, 33}, {110, 32, 32}} {
		rng := rand.New(rand.NewPCG(uint64(seed), 5))
		want, det := mt.Build(shape.m, shape.n, func(_, _ int) *big.Int { return new(big.Int) }), big.NewInt(1)
		for j := range shape.n {
			limit := int64(1) << 40
			if j < shape.rank {
				limit = []int64{1, 1, 2, 6, 1 + rng.Int64N(1<<20)}[rng.IntN(5)]
				det.Mul(det, want[j][j].SetInt64(limit))
			}
			for _, row := range want[:min(j, shape.rank)] {
				row[j].SetInt64(rng.Int64N(limit))
			}
		}
		if shape.rank < shape.n {
			det.SetInt64(0)
		}
		a, workers := mt.Mul(mt.Unimodular(rng, shape.m, 3), want), hnf.WithWorkers(1+seed%3)
		if h, err := hnf.Form(a, workers); err != nil || !mt.Equal(h, want) {
			t.Errorf("%v: wrong form, %v", shape, err)
		}
		if rank, err := hnf.Rank(a, workers); err != nil || rank != shape.rank {
			t.Errorf("%v: rank %d, %v", shape, rank, err)
		}
		if shape.m == shape.n {
			if got, err := hnf.Determinant(a, hnf.WithWorkers(3)); err != nil || got.Cmp(det) != 0 {
				t.Errorf("%v: determinant %v, %v; want %v", shape, got, err, det)
			}
		}
		if f, err := hnf.NewHermite(a, hnf.WithWorkers(3)); err != nil || !mt.Equal(f.H(), want) || !mt.Equal(mt.Mul(f.U(), a), want) {
			t.Errorf("%v: wrong transform, %v", shape, err)
		}
	}
}
