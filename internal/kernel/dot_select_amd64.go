//go:build !purego

package kernel

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// dotBlock is the number of 52-bit halves of products whose sum fits in a word.
const dotBlock = 1 << 12

func dot52(a, b []uint64) (hi, lo uint64) {
	if len(a) < 8 || !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512IFMA {
		return dotGo(a, b)
	}
	for len(a) > 0 {
		n := min(len(a), dotBlock)
		low, high := dotIFMA(a[:n], b)
		low, first := bits.Add64(low, high<<52, 0)
		low, second := bits.Add64(low, lo, 0)
		hi, lo, a, b = hi+high>>12+first+second, low, a[n:], b[n:]
	}
	return hi, lo
}
