package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// convolveScalar is the definition, and the baseline of the benchmarks.
func convolveScalar[T Word](dst, a, b []T) {
	for j, x := range a {
		run := b[len(a)-1-j:][:len(dst)]
		for i, y := range run {
			dst[i] = min(dst[i], x+y)
		}
	}
}

func foldScalar[T Word](even, odd, src []T, spans []Span) {
	for _, s := range spans {
		for i := range even {
			for w := range s[2] {
				even[i] = min(even[i], src[s[0]+i+w]+src[s[1]+i-w])
				odd[i] = min(odd[i], src[s[0]+i+w]+src[s[1]+i-w+1])
			}
		}
	}
}

const guard = 2*MaxLanes + 1

// guarded returns n random entries, and the same with guard cells around them.
// A stray read of a low guard wins a minimum, and a stray write lowers a high one.
func guarded[T Word](rng *rand.Rand, n int, fill T) (inner, whole []T) {
	whole = slices.Repeat([]T{fill}, n+2*guard)
	inner = whole[guard : guard+n : guard+n]
	inf, mode := int64(Inf[T]()), rng.IntN(4)
	for i := range inner {
		switch mode {
		case 0:
			inner[i] = T(rng.Int64N(2*inf+1) - inf)
		case 1:
			inner[i] = T(inf - rng.Int64N(3))
		case 2:
			inner[i] = T(rng.Int64N(3) - inf)
		default:
			inner[i] = T(rng.Int64N(1 << 20))
		}
	}
	return inner, whole
}

func forEachKernel[T Word](t *testing.T, test func(*testing.T, Kernel[T], *rand.Rand)) {
	t.Helper()
	for _, k := range available[T]() {
		t.Run(k.Name(), func(t *testing.T) { test(t, k, rand.New(rand.NewPCG(1, 2))) })
	}
}

func checkConvolve[T Word](t *testing.T, k Kernel[T], rng *rand.Rand) {
	for n := range 300 {
		for _, m := range []int{1, 2, 1 + rng.IntN(70), 63 + rng.IntN(140)} {
			a, _ := guarded(rng, m, -Inf[T]())
			b, _ := guarded(rng, n+m-1, -Inf[T]())
			dst, got := guarded(rng, n, 2*Inf[T]()+1)
			want := slices.Clone(got)
			convolveScalar(want[guard:guard+n], a, b)
			if k.Convolve(dst, a, b); !slices.Equal(got, want) {
				t.Fatalf("%d outputs, %d terms:\n got %v\nwant %v", n, m, got, want)
			}
		}
	}
}

func TestConvolve(t *testing.T) {
	forEachKernel(t, checkConvolve[int32])
	forEachKernel(t, checkConvolve[int64])
}

func spansOf(list ...Span) *Spans {
	var spans Spans
	for _, s := range list {
		spans.Add(s[0], s[1], s[2])
	}
	return &spans
}

func checkFold[T Word](t *testing.T, k Kernel[T], rng *rand.Rand) {
	for range 600 {
		n := k.Lanes() * rng.IntN(14)
		room := 1 + rng.IntN(90)
		src, _ := guarded(rng, MaxLanes+n+room, -Inf[T]())
		spans := make([]Span, rng.IntN(4))
		for i := range spans {
			count := 1 + rng.IntN(room)
			spans[i] = Span{rng.IntN(MaxLanes + room - count + 2), MaxLanes + count - 1 + rng.IntN(room-count+1), count}
		}
		even, gotEven := guarded(rng, n, 2*Inf[T]()+1)
		odd, gotOdd := guarded(rng, n, 2*Inf[T]()+1)
		wantEven, wantOdd := slices.Clone(gotEven), slices.Clone(gotOdd)
		foldScalar(wantEven[guard:guard+n], wantOdd[guard:guard+n], src, spans)
		up, down := rng.IntN(200)-100, rng.IntN(200)-100
		for i := range spans {
			spans[i][0], spans[i][1] = spans[i][0]-up, spans[i][1]-down
		}
		if k.Fold(even, odd, src, up, down, spansOf(spans...)); !slices.Equal(gotEven, wantEven) || !slices.Equal(gotOdd, wantOdd) {
			t.Fatalf("%d outputs, spans %v: wrong minima", n, spans)
		}
	}
}

func TestFold(t *testing.T) {
	forEachKernel(t, checkFold[int32])
	forEachKernel(t, checkFold[int64])
}

func TestInf(t *testing.T) {
	if Inf[int32]() != math.MaxInt32/2 || Inf[int64]() != math.MaxInt64/2 {
		t.Errorf("Inf = %d and %d", Inf[int32](), Inf[int64]())
	}
}

func TestOutOfRangePanics(t *testing.T) {
	forEachKernel(t, func(t *testing.T, k Kernel[int32], _ *rand.Rand) {
		even, odd, src := make([]int32, 16), make([]int32, 16), make([]int32, MaxLanes+20)
		// These two spans are just within range, between them at all four ends.
		fold := func(up, down int, span Span) {
			k.Fold(even, odd, src, up, down, spansOf(Span{1, MaxLanes + 1, 1}, span))
		}
		fold(0, 0, Span{0, MaxLanes + 3, 4})
		fold(0, 0, Span{MaxLanes + 1, MaxLanes + 3, 4})
		for name, call := range map[string]func(){
			"short b":         func() { k.Convolve(even, src[:6], src[:20:20]) },
			"unequal outputs": func() { k.Fold(even, odd[:8], src, 0, 0, spansOf()) },
			"empty span":      func() { spansOf(Span{0, MaxLanes, 0}) },
			"rise below":      func() { fold(-1, 0, Span{0, MaxLanes + 3, 4}) },
			"rise above":      func() { fold(1, 0, Span{MaxLanes + 1, MaxLanes + 3, 4}) },
			"fall below":      func() { fold(0, -1, Span{0, MaxLanes + 3, 4}) },
			"fall above":      func() { fold(0, 1, Span{0, MaxLanes + 3, 4}) },
		} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s: no panic", name)
					}
				}()
				call()
			}()
		}
	})
}
