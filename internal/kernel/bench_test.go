package kernel

import (
	"math/rand/v2"
	"testing"
)

const benchOutputs, benchTerms = 1024, 2048

func benchTable[T Word](n int) []T {
	rng := rand.New(rand.NewPCG(3, 4))
	table := make([]T, n)
	for i := range table {
		table[i] = T(rng.IntN(1 << 20))
	}
	return table
}

func benchPairs(b *testing.B, name string, run func()) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		for range b.N {
			run()
		}
		b.ReportMetric(benchOutputs*benchTerms*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "pairs/ns")
	})
}

func benchConvolve[T Word](b *testing.B) {
	dst, x, y := benchTable[T](benchOutputs), benchTable[T](benchTerms), benchTable[T](benchOutputs+benchTerms)
	benchPairs(b, "scalar", func() { convolveScalar(dst, x, y) })
	for _, k := range available[T]() {
		benchPairs(b, k.Name(), func() { k.Convolve(dst, x, y) })
	}
}

func BenchmarkConvolve(b *testing.B) {
	b.Run("int32", benchConvolve[int32])
	b.Run("int64", benchConvolve[int64])
}

func benchFold[T Word](b *testing.B) {
	even, odd, src := benchTable[T](benchOutputs/2), benchTable[T](benchOutputs/2), benchTable[T](benchOutputs+2*benchTerms)
	spans := spansOf(Span{benchTerms, benchTerms + MaxLanes, benchTerms})
	for _, k := range available[T]() {
		benchPairs(b, k.Name(), func() { k.Fold(even, odd, src, 0, 0, spans) })
	}
}

func BenchmarkFold(b *testing.B) {
	b.Run("int32", benchFold[int32])
	b.Run("int64", benchFold[int64])
}
