// Package partial holds what the dynamic programs over lists of partial solutions
// share. They split each variable into pieces that are taken whole or not at all,
// and extend their lists by one piece after another. A state of a list keeps only
// sums and a Trace, from which a History recovers its pieces. A Pool runs the passes
// over a List on all workers.
package partial

import (
	"iter"
	"math"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/alloc"
)

// Chunk is how many states to handle between two calls of Spend.
const Chunk = 1 << 12

// Pieces yields about log₂ limit counts whose subsets sum to every number from 0
// to limit, and to no other.
func Pieces(limit int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for count := int64(1); limit > 0 && yield(min(count, limit)); count *= 2 {
			limit -= count
		}
	}
}

// Grow returns list with room for size elements, and reserves the memory. It steps
// aside from a list that a Trace could not index.
func Grow[T any](run engine.Budget, list []T, size int) ([]T, error) {
	if size <= cap(list) {
		return list, nil
	}
	if size > math.MaxInt32/2 {
		return nil, engine.ErrStepAside
	}
	size = max(size, 2*cap(list))
	if err := run.Reserve(alloc.Bytes[T](size)); err != nil {
		return nil, err
	}
	larger, err := alloc.Slice[T](run.Context(), size)
	if err != nil {
		return nil, err
	}
	if err := Copy(run, larger, list); err != nil {
		return nil, err
	}
	run.Release(alloc.Bytes[T](cap(list)))
	return larger[:len(list)], nil
}

// Copy copies from front to back, and declares the work.
func Copy[T any](run engine.Budget, to, from []T) error {
	for i := 0; i < len(from); i += Chunk {
		if err := run.Spend(2 * int64(copy(to[i:], from[i:min(i+Chunk, len(from))]))); err != nil {
			return err
		}
	}
	return nil
}
