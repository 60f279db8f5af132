package linear

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// BenchmarkCalibration times both methods on both sides of the thresholds in linear.go.
func BenchmarkCalibration(b *testing.B) {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 1))
	for _, bits := range []int{1, 10, 60, 1000, 10000} {
		for _, n := range []int{4, 6, 8, 12, 16, 24, 32} {
			regular := exact.MatrixOf(mt.Uniform(rng, n, n, bits))
			singular := exact.MatrixOf(mt.Mul(mt.Uniform(rng, n, n/2, (bits+1)/2), mt.Uniform(rng, n/2, n, (bits+1)/2)))
			run := func(name string, a exact.Matrix, method func(a exact.Matrix) error) {
				b.Run(fmt.Sprintf("bits=%d/n=%d/%s", bits, n, name), func(b *testing.B) {
					for range b.N {
						if err := method(a.Clone()); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			eliminate := func(a exact.Matrix) error { return mt.Third(a.Triangulate(ctx)) }
			rank := func(a exact.Matrix) error { return mt.Second(modularRank(ctx, a, 1)) }
			run("elimination", regular, eliminate)
			run("determinant", regular, func(a exact.Matrix) error { return mt.Second(modularDeterminant(ctx, a, 1)) })
			run("rank", regular, rank)
			run("singular-elimination", singular, eliminate)
			run("singular-rank", singular, rank)
		}
	}
}
