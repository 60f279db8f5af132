package lll

import (
	"context"
	"math"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Blockwise improves a basis by at most the given number of tours of Schnorr and
// Euchner's block reduction (BKZ). A tour makes each b*ₖ in turn as short as an
// enumeration of the block of rows that starts at k can. Like Approximate it
// proves nothing about the result, and its row operations are exact and unimodular.
//
// It reports its work to spend, in units of about a nanosecond. The only errors
// are the context's and those of spend.
func Blockwise(ctx context.Context, rows exact.Matrix, width, block, tours int, spend func(work int64) error) error {
	r := newReducer(ctx, rows, width)
	swaps, refreshes := r.swaps, r.refreshes
	ok := r.run(0, len(rows))
	n := len(r.images)
	block = max(min(block, n), 0)
	search := newBlockSearch(block)
	for changed := block > 1; ok && changed && tours > 0; tours-- {
		changed, r.swaps, r.refreshes = false, swaps, refreshes
		for k := 0; ok && k+1 < n; k++ {
			end := min(k+block, n)
			if ok = r.run(min(max(end-1, 0), len(r.images)), end) && len(r.images) >= end; !ok {
				break
			}
			if x := search.shortest(r, k, end); x != nil && r.insert(k, x) {
				changed, ok = true, r.run(k, end)
			}
			if err := spend(r.work); err != nil {
				return err
			}
			r.work = 0
		}
		ok = ok && r.run(0, n)
	}
	r.flush()
	if err := r.calc.Err(); err != nil {
		return err
	}
	return spend(r.work)
}

// insert makes row k the shortest lattice vector along Σ xᵢ·row(k+i), by Euclid's
// algorithm on neighbouring coefficients. It overwrites x, and reports whether it
// has moved any row. It stops early if a factor is beyond a word.
func (r *reducer) insert(k int, x []float64) (moved bool) {
	for i := len(x) - 1; i > 0; i-- {
		for x[i] != 0 {
			row, other := &r.images[k+i], &r.images[k+i-1]
			if q := math.RoundToEven(x[i-1] / x[i]); q != 0 {
				if !row.subtract(-q, &other.pending, len(r.images)) {
					if r.flush(); !row.subtract(-q, &other.pending, len(r.images)) {
						return moved
					}
				}
				addFloats(row.l[:k+i], q, other.l)
				row.noise += float64(q * other.noise)
				row.changed = true
				x[i-1] -= float64(q * x[i])
			}
			r.swap(k + i)
			x[i-1], x[i], moved = x[i], x[i-1], true
		}
	}
	return moved
}

// blockSearch is the memory for the enumeration of one block. It has no margin,
// since nothing is proved by it.
type blockSearch struct {
	*search
	best []float64
}

func newBlockSearch(size int) *blockSearch {
	s := &blockSearch{search: newSearch(size), best: make([]float64, 0, size)}
	s.visit = func(int, float64) float64 {
		s.best = append(s.best[:0], s.x...)
		return 0
	}
	return s
}

// load reads the rows from k to end, and reports whether floats can hold their
// ratios. Large blocks are pruned linearly (Gama, Nguyen and Regev).
func (s *blockSearch) load(r *reducer, k, end int) bool {
	const unpruned = 16 // blocks up to this size are searched in full
	length := func(i int) float64 { return r.diagonal(k+i, r.images[k].exponent) / r.images[k].l[k] }
	size := end - k
	for size > 1 && length(size-1) > 0x1p10 {
		size-- // no shorter vector uses this row, whose coefficients may be imprecise
	}
	levels := s.levels[:size]
	for i := range levels {
		if !(length(i) > 0x1p-20 && length(i) < 0x1p100) {
			return false
		}
		if i > 0 {
			levels[i].growth = square(length(i) / length(i-1))
		}
		for j := i + 1; j < size; j++ {
			row := &r.images[k+j]
			levels[i].mu[j] = row.l[k+i] / r.diagonal(k+i, row.exponent)
			if !(math.Abs(levels[i].mu[j]) < 0x1p10) {
				return false
			}
		}
	}
	s.startShortest(size, floatDelta-0.001)
	if size > unpruned {
		for i := range levels {
			levels[i].reserve = levels[i].room * float64(max(i-4, 0)) / float64(size)
		}
	}
	r.work += int64(3 * size * size)
	return true
}

// shortest returns the coefficients of a vector of the block whose projection is
// clearly shorter than b*ₖ, or nil if it finds none within maxNodes.
func (s *blockSearch) shortest(r *reducer, k, end int) []float64 {
	const maxNodes = 1 << 20
	if s.best = s.best[:0]; s.load(r, k, end) {
		r.work += nodeWork * int64(s.run(maxNodes))
	}
	if len(s.best) == 0 {
		return nil
	}
	return s.best
}
