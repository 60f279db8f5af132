//go:build !purego

package kernel

// Go requires NEON of every arm64 processor, so there is nothing to detect.

func vectorKernels[T Word]() []Kernel[T] {
	kernels, ok := any([]Kernel[int32]{{"neon", 4, convolveNEONInt32, foldNEONInt32}}).([]Kernel[T])
	if !ok {
		kernels, _ = any([]Kernel[int64]{{"neon", 2, convolveNEONInt64, foldNEONInt64}}).([]Kernel[T])
	}
	return kernels
}

func eliminate(matrix, pivot, factors, metric, norms []float64) {
	eliminateNEON(matrix, pivot, factors, metric, norms)
}

func multiply(matrix, x, products []float64) { multiplyNEON(matrix, x, products) }

func addScaled(dst, x []float64, factor float64, y []float64) float64 {
	return addScaledNEON(dst, x, factor, y)
}
