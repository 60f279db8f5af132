package hermite

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// BenchmarkCalibration times both methods on both sides of the threshold in hermite.go.
func BenchmarkCalibration(b *testing.B) {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 1))
	for _, bits := range []int{2, 10, 60, 1000} {
		for _, n := range []int{16, 24, 32, 48, 64} {
			square := exact.MatrixOf(mt.Uniform(rng, n, n, bits))
			run := func(shape string, a exact.Matrix, width int) {
				time := func(name string, method func(rows exact.Matrix) ([]int, error)) {
					b.Run(fmt.Sprintf("bits=%d/n=%d/%s/%s", bits, n, shape, name), func(b *testing.B) {
						for range b.N {
							if _, err := method(a.Clone()); err != nil {
								b.Fatal(err)
							}
						}
					})
				}
				time("incremental", func(rows exact.Matrix) ([]int, error) { return incremental(ctx, rows) })
				time("lifting", func(rows exact.Matrix) ([]int, error) { return liftIfHard(ctx, rows, width, 1) })
			}
			run("square", square, n)
			run("transform", square.AugmentIdentity(), n)
			run("wide", exact.MatrixOf(mt.Uniform(rng, n, 3*n, bits)), 3*n)
		}
	}
}
