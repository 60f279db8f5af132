package hnf_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/hnf"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

func benchmark[T any](b *testing.B, f func([][]*big.Int, ...hnf.Option) (T, error)) {
	b.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	run := func(name string, a [][]*big.Int) {
		b.Run(fmt.Sprintf("%dx%d/%s", len(a), len(a[0]), name), func(b *testing.B) {
			for range b.N {
				if _, err := f(a); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("digits=2", mt.Bounded(rng, 2, 2, 99))
	run("digits=4", mt.Bounded(rng, 6, 3, 9999))
	run("digits=2", mt.Bounded(rng, 12, 6, 99))
	run("digits=6", mt.Bounded(rng, 12, 6, 999999))
	run("digits=6", mt.Bounded(rng, 6, 12, 999999))
	run("digits=1000", mt.Uniform(rng, 12, 6, 3322))
	run("digits=3", mt.Bounded(rng, 30, 60, 1000))
	run("digits=3", mt.Bounded(rng, 60, 30, 1000))
	for _, n := range []int{20, 50, 100} {
		run("digits=3", mt.Bounded(rng, n, n, 1000))
	}
}

func BenchmarkForm(b *testing.B)    { benchmark(b, hnf.Form) }
func BenchmarkHermite(b *testing.B) { benchmark(b, hnf.NewHermite) }
func BenchmarkSmith(b *testing.B)   { benchmark(b, hnf.NewSmith) }

func BenchmarkLarge(b *testing.B) {
	for _, size := range []struct{ n, bits int }{{100, 10}, {200, 10}, {400, 10}, {50, 256}} {
		a := mt.Uniform(rand.New(rand.NewPCG(1, 2)), size.n, size.n, size.bits)
		for _, name := range []string{"Form", "Determinant", "Rank", "SolveRational"} {
			b.Run(fmt.Sprintf("%s/n=%d/bits=%d", name, size.n, size.bits), func(b *testing.B) {
				for range b.N {
					if err := calls[name](a); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
