package dp

import (
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

// arithmetic is the inner loops for cost entries of type E. Between steps, every
// entry is either at most the arithmetic's limit or equal to its infinity.
type arithmetic[E any] interface {
	traits() traits
	// of and value convert a number that fits an entry, and back.
	of(v exact.Int) E
	value(e E) exact.Int
	infinity() E

	// fold is kernel.Fold.
	fold(even, odd, src []E, up, down int, spans *kernel.Spans)
	// interleave sets dst[i] to entry i+skip of even[0], odd[0], even[1], …, plus carry.
	interleave(dst, even, odd []E, skip int, carry E)
	// lower sets dst[i] to min(dst[i], src[i] + cost[0]).
	lower(dst, src, cost []E)
	// keep sets dst[i] to min(dst[i], old[i]), and stamps[i] to round where dst[i]
	// is the smaller. It reports whether there is such an i.
	keep(dst, old []E, stamps []uint16, round uint16) (improved bool)
	// saturate makes the entries above the limit infinite.
	saturate(dst []E)
	// finite returns the indices of the first and the last finite entry; lo > hi if there is none.
	finite(run []E) (lo, hi int)
	// match returns the least i with rising[i] + falling[len−1−i] = sum, or -1.
	match(rising, falling []E, sum E) int
}

// traits describes an arithmetic. Only name and lanes depend on the processor.
type traits struct {
	name  string // for Stats.Kernel
	lanes int    // entries in a vector
	bytes int64  // of an entry
	work  int64  // of 32 additions with their minima
}

// wordTier solves a system on one type of machine word. Its capacity is the
// largest budget for which the entries fit that type.
type wordTier struct {
	capacity exact.Int
	solve    func(p *plan, budget exact.Int) (exact.Vector, error)
}

func tierOf[W kernel.Word](enc *encoding) wordTier {
	return wordTier{
		capacity: enc.capacity(exact.Of(int64(kernel.Inf[W]()))),
		solve: func(p *plan, budget exact.Int) (exact.Vector, error) {
			a := &wordArithmetic[W]{kernel: kernel.Best[W]()}
			a.limit = a.of(enc.limit(budget))
			c := newCosts(p, enc, budget, a)
			if err := c.considerBox(); err != nil {
				return nil, err
			}
			return recurse[*costTable[W]](p, c)
		},
	}
}

// wordArithmetic works on machine words. With d the encoding's deviation, entries
// lie in [−d, Inf] and a carry in [−d, d], and the capacity keeps 3·d below Inf.
// So no sum of two overflows.
type wordArithmetic[W kernel.Word] struct {
	kernel kernel.Kernel[W]
	limit  W
}

func (a *wordArithmetic[W]) traits() traits {
	size := int64(kernel.Size[W]())
	return traits{a.kernel.Name(), a.kernel.Lanes(), size, size / 4}
}

func (*wordArithmetic[W]) of(v exact.Int) W {
	word, _ := v.Int64()
	return W(word)
}

func (*wordArithmetic[W]) value(e W) exact.Int { return exact.Of(int64(e)) }
func (*wordArithmetic[W]) infinity() W         { return kernel.Inf[W]() }

func (a *wordArithmetic[W]) fold(even, odd, src []W, up, down int, spans *kernel.Spans) {
	a.kernel.Fold(even, odd, src, up, down, spans)
}
func (a *wordArithmetic[W]) lower(dst, src, cost []W) { a.kernel.Convolve(dst, cost, src) }

func (*wordArithmetic[W]) interleave(dst, even, odd []W, skip int, carry W) {
	if skip == 1 {
		even, odd = odd, even[1:]
	}
	for i := range len(dst) / 2 {
		dst[2*i], dst[2*i+1] = even[i]+carry, odd[i]+carry
	}
	if len(dst)%2 == 1 {
		dst[len(dst)-1] = even[len(dst)/2] + carry
	}
}

func (*wordArithmetic[W]) keep(dst, old []W, stamps []uint16, round uint16) (improved bool) {
	for i, e := range old {
		if dst[i] < e {
			stamps[i], improved = round, true
		} else {
			dst[i] = e
		}
	}
	return improved
}

func (a *wordArithmetic[W]) saturate(dst []W) {
	limit, inf := a.limit, kernel.Inf[W]()
	for i, e := range dst {
		if e > limit {
			dst[i] = inf
		}
	}
}

func (a *wordArithmetic[W]) finite(run []W) (lo, hi int) {
	return trim(len(run), func(i int) bool { return run[i] > a.limit })
}

func (*wordArithmetic[W]) match(rising, falling []W, sum W) int {
	for i, e := range rising {
		if e+falling[len(falling)-1-i] == sum {
			return i
		}
	}
	return -1
}

// trim returns the first and the last index below n that is not blank; lo > hi if all are.
func trim(n int, blank func(int) bool) (lo, hi int) {
	hi = n - 1
	for lo <= hi && blank(lo) {
		lo++
	}
	for lo <= hi && blank(hi) {
		hi--
	}
	return lo, hi
}

// bigArithmetic works on integers of any size.
type bigArithmetic struct{ limit, inf exact.Int }

func newBigArithmetic(enc *encoding, budget exact.Int) *bigArithmetic {
	return &bigArithmetic{enc.limit(budget), enc.infinity(budget)}
}

func (a *bigArithmetic) traits() traits {
	// Entries past a word also own a big.Int, and the collector lets the heap
	// reach twice what is in use.
	const bigHeader = 32 + 40
	digits := int64(a.inf.BitLen()/8 + 8)
	return traits{"big", 1, 2 * (exact.IntBytes + bigHeader + digits), 32 * (60 + digits/4)}
}

func (*bigArithmetic) of(v exact.Int) exact.Int    { return v }
func (*bigArithmetic) value(e exact.Int) exact.Int { return e }
func (a *bigArithmetic) infinity() exact.Int       { return a.inf }

// least returns min(best, x + y). It allocates the sum only if neither term alone
// shows that it cannot be less than best.
func (a *bigArithmetic) least(best, x, y exact.Int) exact.Int {
	if a.limit.Less(x) || a.limit.Less(y) || y.Sign() >= 0 && !x.Less(best) || x.Sign() >= 0 && !y.Less(best) {
		return best
	}
	return exact.Min(best, x.Add(y))
}

func (a *bigArithmetic) fold(even, odd, src []exact.Int, up, down int, spans *kernel.Spans) {
	for _, span := range spans.List() {
		for i := range even {
			x, y := up+span[0]+i, down+span[1]+i
			for w := range span[2] {
				even[i] = a.least(even[i], src[x+w], src[y-w])
				odd[i] = a.least(odd[i], src[x+w], src[y-w+1])
			}
		}
	}
}

func (*bigArithmetic) interleave(dst, even, odd []exact.Int, skip int, carry exact.Int) {
	halves := [2][]exact.Int{even, odd}
	for i := range dst {
		dst[i] = halves[(i+skip)%2][(i+skip)/2].Add(carry)
	}
}

func (a *bigArithmetic) lower(dst, src, cost []exact.Int) {
	for i := range dst {
		dst[i] = a.least(dst[i], src[i], cost[0])
	}
}

func (*bigArithmetic) keep(dst, old []exact.Int, stamps []uint16, round uint16) (improved bool) {
	for i, e := range old {
		if dst[i].Less(e) {
			stamps[i], improved = round, true
		} else {
			dst[i] = e
		}
	}
	return improved
}

func (a *bigArithmetic) saturate(dst []exact.Int) {
	for i, e := range dst {
		if a.limit.Less(e) {
			dst[i] = a.inf
		}
	}
}

func (a *bigArithmetic) finite(run []exact.Int) (lo, hi int) {
	return trim(len(run), func(i int) bool { return a.limit.Less(run[i]) })
}

func (*bigArithmetic) match(rising, falling []exact.Int, sum exact.Int) int {
	for i, e := range rising {
		if e.Add(falling[len(falling)-1-i]).Equal(sum) {
			return i
		}
	}
	return -1
}
