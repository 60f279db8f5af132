package dp

import (
	"math/bits"
	"slices"
)

// sparseOnes defines a sparse run: one with at most so many set bits a word, on average.
const sparseOnes = 2

// sparseRuns lists the coordinates of the set bits of a table's sparse runs.
type sparseRuns struct {
	ones     []int32
	starts   []int // run i has ones[starts[i]:starts[i+1]]
	complete bool  // every run is sparse
}

// of returns the set coordinates of a run in ascending order, or none if it is dense.
func (l *sparseRuns) of(number int) []int32 { return l.ones[l.starts[number]:l.starts[number+1]] }

// listCapacity returns the most set bits and runs that a source can have listed.
func (r *feasibility) listCapacity() (ones, runs int) {
	for _, w := range r.windows {
		ones, runs = max(ones, sparseOnes*(w.points/64+len(w.rows))*r.labels), max(runs, r.runs(w))
	}
	return ones, runs
}

func (r *feasibility) scratchBytes() int64 {
	ones, runs := r.listCapacity()
	return 4*int64(ones) + 8*int64(runs+1)
}

// listSparseRuns sets r.sparseRuns for the table.
func (r *feasibility) listSparseRuns(t *bitTable) error {
	if ones, runs := r.listCapacity(); cap(r.ones) < ones || cap(r.starts) <= runs {
		r.ones, r.starts = make([]int32, 0, ones), make([]int, 1, runs+1)
	}
	r.sparseRuns = sparseRuns{r.ones[:0], r.starts[:1], true}
	for number := range t.support {
		on := r.runAt(number)
		words, count := r.runWords(t, on), 0
		if err := r.accrue(2*int64(len(words)) + 10); err != nil {
			return err
		}
		for i := 0; i < len(words) && count <= sparseOnes*len(words); i++ {
			count += bits.OnesCount64(words[i])
		}
		sparse := count <= sparseOnes*len(words)
		r.complete = r.complete && sparse
		for i := 0; sparse && i < len(words); i++ {
			for word := words[i]; word != 0; word &= word - 1 {
				r.ones = append(r.ones, t.rows[on.row].lo+int32(64*i+bits.TrailingZeros64(word)))
			}
		}
		r.starts = append(r.starts, len(r.ones))
	}
	return nil
}

// allPairsAreCheaper reports whether trying every two bits of the source costs less than
// visiting the stencil for every run of a window.
func (r *feasibility) allPairsAreCheaper(to *window) bool {
	ones := float64(len(r.ones))
	return r.complete && ones*ones < float64(r.runs(to))*float64(r.rowsPerState)
}

// addAllPairs sets the bits of dst that are sums of any two listed bits of src.
func (r *feasibility) addAllPairs(dst, src *bitTable, st *step) error {
	var occupied []int
	for number, support := range src.support {
		if !support.empty() {
			occupied = append(occupied, number)
		}
	}
	for i, first := range occupied {
		pairs := int64(len(r.of(first))) * int64(len(r.ones)-r.starts[first])
		if err := r.Spend(pairs * spanWork); err != nil {
			return err
		}
		r.Run().Stats().Pairs += pairs
		a := r.runAt(first)
		for _, second := range occupied[i:] {
			b := r.runAt(second)
			row := dst.find(src.rows[a.row].key + src.rows[b.row].key - st.key)
			if row < 0 {
				continue
			}
			on, line := run{row, r.Group.Add(a.label, b.label)}, &dst.rows[row]
			for _, x := range r.of(first) {
				for _, y := range r.of(second) {
					if at := int(x+y) - st.along; int(line.lo) <= at && at <= int(line.hi) {
						r.set(dst, state{on, at})
					}
				}
			}
		}
	}
	return nil
}

// below returns the number of entries less than v in an ascending list.
func below(list []int32, v int) int {
	n, _ := slices.BinarySearch(list, int32(v))
	return n
}

// addLists sets the outputs x + y for x and y in two ascending lists. It looks
// only at sums that fall in the item, and stops once all its bits are set.
func (s *bitWorker) addLists(xs, ys []int32) {
	if len(xs) == 0 {
		return
	}
	start, sums := below(ys, s.first-int(xs[0])), 0
	for i, x := range xs {
		out, least := s.out, int32(s.first)-x
		for start > 0 && ys[start-1] >= least {
			start--
		}
		for start < len(ys) && ys[start] < least {
			start++
		}
		for _, y := range ys[start:] {
			bit := uint(y - least)
			if bit>>6 >= uint(len(out)) {
				break
			}
			out[bit>>6] |= 1 << (bit & 63)
			sums++
		}
		sums++
		if s.trim(); len(s.out) == 0 || i%4096 == 4095 && s.cancelled() {
			break
		}
	}
	s.sums += int64(sums)
}
