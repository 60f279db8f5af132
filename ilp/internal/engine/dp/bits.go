package dp

import (
	"math/bits"
	"slices"

	"github.com/komlos-ilp/komlos/internal/alloc"
)

// bitTable has one bit for each state that has a solution. Each run starts a
// word and has a zero word before and after it.
type bitTable struct {
	*window
	words   []uint64
	support []interval // for each run, the coordinates from its first set bit to its last
}

// feasibility is the algebra of bits, which ignores the costs.
type feasibility struct {
	*plan
	sparseRuns // of the source of the current step
}

func newFeasibility(p *plan) algebra[*bitTable] {
	p.Run().Stats().Kernel = "bits"
	return &feasibility{plan: p}
}

func (r *feasibility) wordCount(w *window) int { return (w.points/64+2*len(w.rows))*r.labels + 1 }

// firstWord returns the index of the word that starts a run.
func (r *feasibility) firstWord(w *window, on run) int {
	line := &w.rows[on.row]
	return 1 + (line.first/64+2*on.row)*r.labels + on.label*(line.length()/64+2)
}

// runWords returns the words that hold a run.
func (r *feasibility) runWords(t *bitTable, on run) []uint64 {
	return t.words[r.firstWord(t.window, on):][:(t.rows[on.row].length()+63)/64]
}

// place returns the number that, added to a coordinate on a run, gives its bit index.
func (r *feasibility) place(w *window, on run) int64 {
	return 64*int64(r.firstWord(w, on)) - int64(w.rows[on.row].lo)
}

// wordAt returns the 64 bits from a bit index on.
func wordAt(words []uint64, bit int64) uint64 {
	i, shift := bit>>6, uint(bit)&63
	return words[i]>>shift | words[i+1]<<1<<(63-shift)
}

func (r *feasibility) bytes(w *window) int64 {
	return int64(r.wordCount(w))*8 + int64(r.runs(w))*intervalBytes
}

func (r *feasibility) stepWork() int64 { return int64(r.base.points) * int64(r.labels) }

// columnRounds is 0 because pairs of bits are about as cheap as columns.
func (*feasibility) columnRounds() int { return 0 }

func (r *feasibility) allocate(w *window) (*bitTable, error) {
	if err := r.Spend(r.bytes(w) / 4); err != nil {
		return nil, err
	}
	words, err := alloc.Slice[uint64](r.Run().Context(), r.wordCount(w))
	return &bitTable{w, words, slices.Repeat([]interval{{1, 0}}, r.runs(w))}, err
}

func (r *feasibility) set(t *bitTable, s state) {
	bit := r.place(t.window, s.run) + int64(s.at)
	t.words[bit>>6] |= 1 << (bit & 63)
}

func (r *feasibility) seed(t *bitTable, zero state) {
	r.set(t, zero)
	t.support[r.runNumber(zero.run)] = interval{}
}

func (r *feasibility) advance(dst, src, _ *bitTable, st *step) (bool, error) {
	if err := r.listSparseRuns(src); err != nil {
		return false, err
	}
	if st.round > 0 {
		copy(dst.words, src.words)
	}
	if err := r.square(dst, src, st); err != nil {
		return false, err
	}
	improved := false
	for number := range dst.support {
		on := r.runAt(number)
		words := r.runWords(dst, on)
		if err := r.accrue(int64(len(words)) + 10); err != nil {
			return false, err
		}
		dst.support[number] = bitRange(words, dst.rows[on.row].lo)
		if st.round > 0 && r.stamp(words, r.runWords(src, on), on, st) {
			improved = true
		}
	}
	return improved, nil
}

// bitRange returns the support of a run whose first bit has the coordinate start.
func bitRange(words []uint64, start int32) interval {
	lo, hi := trim(len(words), func(i int) bool { return words[i] == 0 })
	if lo > hi {
		return interval{1, 0}
	}
	return interval{start + int32(64*lo+bits.TrailingZeros64(words[lo])), start + int32(64*hi+bits.Len64(words[hi])-1)}
}

// stamp records the round for the bits of a run that old lacks, and reports
// whether there are any. On cancellation it stops and reports true, so that
// a table is never taken for a fixed point.
func (r *feasibility) stamp(words, old []uint64, on run, st *step) (improved bool) {
	stamps := st.stamps[r.stateNumber(st.to, state{on, int(st.to.rows[on.row].lo)}):]
	for i, word := range words {
		if i%1024 == 1023 && r.cancelled() {
			return true
		}
		for fresh := word &^ old[i]; fresh != 0; fresh &= fresh - 1 {
			stamps[64*i+bits.TrailingZeros64(fresh)], improved = st.round, true
		}
	}
	return improved
}

func (r *feasibility) solved(t *bitTable, s state) bool {
	bit := r.place(t.window, s.run) + int64(s.at)
	return t.words[bit>>6]>>(bit&63)&1 != 0
}

func (r *feasibility) match(_, src *bitTable, _ *step, _, a, b state, n int) int {
	up, down := r.place(src.window, a.run)+int64(a.at), r.place(src.window, b.run)+int64(b.at)
	for i := 0; i < n; i += 64 {
		if both := wordAt(src.words, up+int64(i)) & bits.Reverse64(wordAt(src.words, down-int64(i)-63)); both != 0 {
			if i += bits.TrailingZeros64(both); i < n {
				return i
			}
		}
	}
	return -1
}

func (r *feasibility) extends(t *bitTable, _, from state, _ int) bool { return r.solved(t, from) }
