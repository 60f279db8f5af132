package kernel

import "math/bits"

//go:generate go run -C ../tools ./kernelgen/dot -pkg kernel -out ../kernel/dot_amd64.s -stubs ../kernel/dot_amd64.go

// Dot52 returns a·b modulo 2¹²⁸, over the length of a, for entries below 2⁵². It uses
// AVX-512 IFMA where it can. AVX2 would need four products for each one here, and
// has only four lanes.
func Dot52(a, b []uint64) (hi, lo uint64) { return dot52(a, b[:len(a)]) }

func dotGo(a, b []uint64) (hi, lo uint64) {
	b = b[:len(a)]
	for i := 3; i < len(a); i += 4 {
		hi, lo = addProduct(hi, lo, a[i-3], b[i-3])
		hi, lo = addProduct(hi, lo, a[i-2], b[i-2])
		hi, lo = addProduct(hi, lo, a[i-1], b[i-1])
		hi, lo = addProduct(hi, lo, a[i], b[i])
	}
	for i := len(a) &^ 3; i < len(a); i++ {
		hi, lo = addProduct(hi, lo, a[i], b[i])
	}
	return hi, lo
}

func addProduct(hi, lo, a, b uint64) (sumHi, sumLo uint64) {
	upper, lower := bits.Mul64(a, b)
	sumLo, carry := bits.Add64(lo, lower, 0)
	sumHi, _ = bits.Add64(hi, upper, carry)
	return sumHi, sumLo
}
