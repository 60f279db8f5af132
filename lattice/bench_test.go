package lattice_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/lattice"
)

func BenchmarkLLL(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name  string
		basis [][]*big.Int
	}{
		{"2x2/digits=2", mt.Bounded(rng, 2, 2, 99)},
		{"3x6/digits=4", mt.Bounded(rng, 3, 6, 9999)},
		{"6x12/digits=6", mt.Bounded(rng, 6, 12, 999999)},
		{"6x12/digits=1000", mt.Mul(mt.Unimodular(rng, 6, 1660), mt.Bounded(rng, 6, 12, 99))},
		{"30x60/digits=6", mt.Bounded(rng, 30, 60, 999999)},
		{"60x30/digits=2", mt.Bounded(rng, 60, 30, 99)},
		{"kernel=5x40", mt.KernelLattice(rng, 40, 5, 7, 20)},
		{"knapsack=40/bits=400", mt.KernelLattice(rng, 40, 1, 400, 0)},
		{"100x100/bits=100", mt.Uniform(rng, 100, 100, 100)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for range b.N {
				if _, err := lattice.LLL(c.basis); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The ellipsoids of BenchmarkEllipsoid hold about 50,000 points each. The
// time includes the preparation.
func BenchmarkEllipsoid(b *testing.B) {
	const k = 4
	centre := rats("1/3", "1/5", "1/7", "1/2")
	for _, skew := range []int{0, 20, 50, 200, 1000} {
		rng := rand.New(rand.NewPCG(1, 1))
		unit := new(big.Int).Lsh(big.NewInt(1), uint(skew))
		stretch := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(skew/2)))
		axes := mt.Rats(mt.Ints([][]int64{{10, 0, 0, 0}, {0, 10, 0, 0}, {0, 0, 10, 0}, {0, 0, 0, 10}}))
		shear := mt.Over(mt.Uniform(rng, k, k, skew), unit)
		for i, row := range shear {
			for _, a := range row[:i] {
				a.SetInt64(0)
			}
			row[i].SetInt64(1)
		}
		shear = mt.Transpose(shear)

		// A ball far from 0 has no skew, and points as long as the needle's.
		far := mt.Build(1, k, func(_, j int) *big.Rat { return new(big.Rat).Add(centre[j], stretch) })[0]
		benchmarkPoints(b, fmt.Sprint("round/far=", skew/2), axes, far)

		// A thin disc along a tilted lattice plane is skewed, and has short points.
		flat := mt.Rats(mt.Ints([][]int64{{23, 0, 0, 0}, {0, 23, 0, 0}, {0, 0, 23, 0}, {23, 46, 69, 0}}))
		flat[k-1][k-1].SetFrac(big.NewInt(1), new(big.Int).Lsh(unit, 1))
		benchmarkPoints(b, fmt.Sprint("flat/skew=", skew), flat, rats("1/3", "1/5", "1/7", "122/105"))

		// A needle: stretched along one axis, squeezed along another and sheared.
		axes[0][0].Mul(axes[0][0], stretch)
		axes[k-1][k-1].Quo(axes[k-1][k-1], stretch)
		benchmarkPoints(b, fmt.Sprint("needle/skew=", skew), mt.Mul(shear, axes), centre)
	}
}

func benchmarkPoints(b *testing.B, name string, matrix [][]*big.Rat, centre []*big.Rat) {
	b.Run(name, func(b *testing.B) {
		count := 0
		for range b.N {
			seq, err := lattice.Ellipsoid(matrix, centre, big.NewRat(1, 1))
			if err != nil {
				b.Fatal(err)
			}
			for range seq {
				count++
			}
		}
		b.ReportMetric(float64(count/b.N), "points")
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(count), "ns/point")
	})
}

func BenchmarkShortestVector(b *testing.B) {
	for _, n := range []int{10, 30, 40, 45} {
		b.Run(fmt.Sprint("knapsack=", n), func(b *testing.B) {
			for i := range b.N {
				basis := mt.KernelLattice(rand.New(rand.NewPCG(uint64(i), 1)), n, 1, 10*n, 0)
				if _, _, err := lattice.ShortestVector(basis); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
