// Package kernel holds the (min,+) inner loops, for int32 and int64, in
// AVX-512, AVX2, NEON and pure Go, and the float64 row operations of a simplex tableau, in
// AVX2, NEON and pure Go.
//
// The (min,+) loops add without saturating, so the caller keeps every entry within
// ±Inf. GODEBUG=cpu.avx512f=off selects AVX2 on a machine that has both, and
// GODEBUG=cpu.avx2=off selects pure Go there. The build tag purego does so everywhere.
package kernel

import (
	"math"
	"unsafe"
)

//go:generate go run -C ../tools ./kernelgen -pkg kernel -out ../kernel/vector_amd64.s -stubs ../kernel/vector_amd64.go
//go:generate go run -C ../tools ./kernelgen/neon ../kernel

// Word is an entry type.
type Word interface{ int32 | int64 }

// Size returns the number of bytes in a T.
func Size[T Word]() int { return int(unsafe.Sizeof(T(0))) }

// Inf returns the largest value that can be added to itself: 2³⁰−1 or 2⁶²−1.
func Inf[T Word]() T {
	return T(int64(math.MaxInt64) >> (65 - 8*Size[T]()))
}

// Kernel is the set of loops for one instruction set.
type Kernel[T Word] struct {
	name  string
	lanes int
	// Both loops handle whole vectors of outputs and check no bounds.
	convolve func(dst, a, b []T)
	fold     func(even, odd, src []T, up, down int, spans []Span)
}

// Best returns the fastest kernel that this processor runs.
func Best[T Word]() Kernel[T] { return available[T]()[0] }

// available lists the kernels that this processor runs, fastest first.
func available[T Word]() []Kernel[T] {
	return append(vectorKernels[T](), Kernel[T]{"purego", 1, convolveGo[T], foldGo[T]})
}

// Name returns "avx512", "avx2", "neon" or "purego".
func (k Kernel[T]) Name() string { return k.name }

// Lanes returns the number of entries in a vector, a power of two.
func (k Kernel[T]) Lanes() int { return k.lanes }

// MaxLanes bounds Lanes on every processor.
const MaxLanes = 16

// Convolve lowers dst to the part of the (min,+) convolution in which all of a
// overlaps b:
//
//	dst[i] = min(dst[i], a[j] + b[i+len(a)−1−j])  for every j.
//
// It panics unless len(b) ≥ len(dst)+len(a)−1. For a full convolution, put
// len(a)−1 entries Inf on both sides of b. dst must not overlap a or b. The
// loop is fastest on multiples of 128 outputs and an a that fits the L1 cache.
func (k Kernel[T]) Convolve(dst, a, b []T) {
	if len(dst) == 0 || len(a) == 0 {
		return
	}
	_ = b[len(dst)+len(a)-2]
	if len(dst) < k.lanes {
		convolveGo(dst, a, b)
		return
	}
	k.convolve(dst, a, b)
	if len(dst)&(k.lanes-1) != 0 {
		// A minimum can be taken twice, so the last vector may overlap the others.
		last := len(dst) - k.lanes
		k.convolve(dst[last:], a, b[last:])
	}
}

// Span is {rise, fall, count}: count pairs of positions, of which one rises and one falls.
type Span = [3]int

// Spans is a list of spans for Fold. It knows how far they reach, so that Fold need
// not check them one by one. The zero value is empty.
type Spans struct {
	list                                     []Span
	terms                                    int
	leastRise, mostRise, leastFall, mostFall int
}

// Add appends a span. Its positions must be within ±math.MaxInt/4. It panics unless count is positive.
func (s *Spans) Add(rise, fall, count int) {
	if count < 1 {
		panic("kernel: empty span")
	}
	if len(s.list) == 0 {
		s.leastRise, s.mostRise, s.leastFall, s.mostFall = rise, rise, fall, fall
	}
	s.leastRise, s.mostRise = min(s.leastRise, rise), max(s.mostRise, rise+count-1)
	s.leastFall, s.mostFall = min(s.leastFall, fall-count+1), max(s.mostFall, fall)
	s.list, s.terms = append(s.list, Span{rise, fall, count}), s.terms+count
}

// Reset empties the list and keeps its memory.
func (s *Spans) Reset() { s.list, s.terms = s.list[:0], 0 }

// List returns the spans, which the caller must not change.
func (s *Spans) List() []Span { return s.list }

// Terms returns the sum of the spans' counts.
func (s *Spans) Terms() int { return s.terms }

// Fold computes a stretch of a table's (min,+) square from the pairs near the
// diagonal, with the even and the odd outputs apart. For every span and every w
// in [0, count),
//
//	even[i] = min(even[i], src[up+rise+i+w] + src[down+fall+i−w]),
//	odd[i]  = min(odd[i],  src[up+rise+i+w] + src[down+fall+i−w+1]).
//
// Unlike Convolve it gives each output its own range of pairs, so short runs
// waste nothing. It panics unless even and odd have one length, a multiple of
// Lanes, and every position lies in src. The falling ones must be at least MaxLanes,
// because a kernel may load a whole vector below them.
func (k Kernel[T]) Fold(even, odd, src []T, up, down int, spans *Spans) {
	n := len(even)
	if len(odd) != n || n&(k.lanes-1) != 0 {
		panic("kernel: outputs are not whole vectors")
	}
	if len(spans.list) == 0 {
		return
	}
	if room := len(src) - n; up < -spans.leastRise || up > room-spans.mostRise ||
		down < MaxLanes-spans.leastFall || down >= room-spans.mostFall {
		panic("kernel: span out of range")
	}
	k.fold(even, odd, src, up, down, spans.list)
}
