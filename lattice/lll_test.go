package lattice_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/lattice"
)

func checkReduced(gram [][]*big.Rat) (rank int, err error) {
	return mt.CheckReduced(gram, big.NewRat(1, 2), big.NewRat(99, 100))
}

func TestCheckerRejectsUnreducedBases(t *testing.T) {
	for _, basis := range [][][]int64{
		{{1000, 0}, {501, 5000}},
		{{1000, 0}, {0, 994}},
		{{0, 0}, {1, 0}},
		{{2, 0}, {2, 0}},
		{{10, 0, 0}, {0, 10, 0}, {6, 0, 10}},
	} {
		if _, err := checkReduced(mt.Gram(mt.Ints(basis))); err == nil {
			t.Errorf("%v passes as reduced", basis)
		}
	}
}

func TestLLLAndBKZMeetTheDefinition(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		basis := mt.Awkward(rng, 1+rng.IntN(7), 1+rng.IntN(7))
		before := fmt.Sprint(basis)
		reduce := lattice.LLL
		if seed >= 400 {
			reduce = func(basis [][]*big.Int, _ ...lattice.Option) (*lattice.Reduction, error) {
				return lattice.BKZ(basis, []int{2, 4, math.MaxInt}[seed%3], math.MaxInt)
			}
		}
		r, err := reduce(basis)
		if err != nil || fmt.Sprint(basis) != before {
			t.Fatalf("seed %d: error %v, or the argument changed", seed, err)
		}
		if rank, err := checkReduced(mt.Gram(r.Basis())); err != nil || rank != r.Rank() {
			t.Fatalf("seed %d: rank %d, want %d: %v", seed, r.Rank(), rank, err)
		}
		if !mt.Equal(mt.Mul(r.Transform(), basis), r.Basis()) || !mt.IsUnimodular(r.Transform()) {
			t.Fatalf("seed %d: bad transform %v", seed, r.Transform())
		}
		if got, limit := mt.BitLen(r.Transform()), r.Rank()*(mt.BitLen(basis)+3)+1; got > limit {
			t.Fatalf("seed %d: the transform has %d bits, a minor at most %d", seed, got, limit)
		}
		if again, err := reduce(basis); err != nil || !mt.Equal(again.Transform(), r.Transform()) {
			t.Fatalf("seed %d: a second run differs: %v", seed, err)
		}
	}
}

func TestLLLGramMeetsItsDefinition(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 3))
		basis := mt.Awkward(rng, 1+rng.IntN(6), 1+rng.IntN(7))
		gram := mt.Over(mt.Mul(basis, mt.Transpose(basis)), big.NewInt(1+rng.Int64N(1000)))
		transform, err := lattice.LLLGram(gram)
		if err != nil || !mt.IsUnimodular(transform) {
			t.Fatalf("seed %d: transform %v, error %v", seed, transform, err)
		}
		if _, err := checkReduced(mt.Gram(mt.Mul(transform, basis))); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// One row of each lattice is 2²⁰⁰ times as long as the others.
func TestBKZWithOneBlockFindsAShortestVector(t *testing.T) {
	const n = 16
	missed := 0
	for seed := range uint64(40) {
		basis := mt.KernelLattice(rand.New(rand.NewPCG(seed, 4)), n, 1, 4*n, 200)
		shortest, _, err := lattice.ShortestVector(basis)
		if err != nil {
			t.Fatal(err)
		}
		limit := distance(shortest, nil)
		limit.Quo(limit, big.NewRat(989, 1000))
		if r, err := lattice.BKZ(basis, n, 100); err != nil || distance(r.Basis()[0], nil).Cmp(limit) > 0 {
			t.Fatalf("seed %d: the first row is not the shortest (%v)", seed, err)
		}
		if r, err := lattice.LLL(basis); err == nil && distance(r.Basis()[0], nil).Cmp(limit) > 0 {
			missed++
		}
	}
	if missed == 0 {
		t.Error("LLL alone finds every one")
	}
}
