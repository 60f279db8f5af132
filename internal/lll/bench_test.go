package lll

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

func BenchmarkApproximate(b *testing.B) {
	for _, c := range []struct{ n, constraints, bits int }{{10, 1, 20}, {40, 1, 20}, {40, 5, 7}, {100, 1, 20}, {100, 10, 7}} {
		b.Run(fmt.Sprintf("kernel=%dx%d", c.constraints, c.n), func(b *testing.B) {
			rows := exact.MatrixOf(mt.KernelLattice(rand.New(rand.NewPCG(1, 1)), c.n, c.constraints, c.bits, 20))
			for range b.N {
				if _, err := Approximate(context.Background(), rows.Clone(), rows.Width()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkBlockwise(b *testing.B) {
	for _, block := range []int{10, 20, 40} {
		b.Run(fmt.Sprint("block=", block), func(b *testing.B) {
			rows, work := exact.MatrixOf(mt.KernelLattice(rand.New(rand.NewPCG(1, 1)), 70, 8, 7, 3)), int64(0)
			for range b.N {
				if err := Blockwise(context.Background(), rows.Clone(), rows.Width(), block, 4, func(w int64) error { work += w; return nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(work)/float64(b.N), "work/op")
		})
	}
}
