//go:build !(amd64 || arm64) || purego

package kernel

func vectorKernels[T Word]() []Kernel[T] { return nil }

func eliminate(matrix, pivot, factors, metric, norms []float64) {
	eliminateGo(matrix, pivot, factors, metric, norms)
}

func multiply(matrix, x, products []float64) { multiplyGo(matrix, x, products) }

func addScaled(dst, x []float64, factor float64, y []float64) float64 {
	return addScaledGo(dst, x, factor, y)
}
