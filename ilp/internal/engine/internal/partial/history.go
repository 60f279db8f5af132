package partial

import (
	"math/bits"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/alloc"
)

// Trace says which pieces a state has taken; the zero Trace has none. Pieces come
// in blocks of 32. The low half has a bit for each piece of the current block, and
// the high half is the index of the state's trace at the end of the block before.
type Trace uint64

const blockSize = 32

// History holds the pieces offered to a list, and the traces of the list at the
// end of each full block.
type History struct {
	pieces []engine.Term
	blocks [][]Trace
}

// Len returns the number of pieces recorded.
func (h *History) Len() int { return len(h.pieces) }

// Record adds a piece, and returns the bit that a state which takes it must set
// in its trace. The list has size states, whose traces Record may rewrite through
// traceOf.
func (h *History) Record(run engine.Budget, piece engine.Term, size int, traceOf func(int) *Trace) (Trace, error) {
	return h.record(run, piece, size, func(block []Trace) error {
		for i := range block {
			if i%Chunk == 0 {
				if err := run.Spend(3 * int64(min(Chunk, size))); err != nil {
					return err
				}
			}
			archive(block, i, traceOf(i))
		}
		return nil
	})
}

// archive moves a trace to its place in a block, and leaves a trace that points there.
func archive(block []Trace, place int, t *Trace) { block[place], *t = *t, Trace(place)<<blockSize }

// record adds a piece. If that begins a new block, fill must first archive every trace.
func (h *History) record(run engine.Budget, piece engine.Term, size int, fill func(block []Trace) error) (Trace, error) {
	if len(h.pieces) == (len(h.blocks)+1)*blockSize {
		block, err := Grow[Trace](run, nil, size)
		if err == nil {
			err = fill(block[:size])
		}
		if err != nil {
			return 0, err
		}
		h.blocks = append(h.blocks, block[:size])
	}
	h.pieces = append(h.pieces, piece)
	return 1 << ((len(h.pieces) - 1) % blockSize), nil
}

// AppendTaken appends to x the pieces of a state of the current list.
func (h *History) AppendTaken(x engine.Point, t Trace) engine.Point {
	for b := len(h.blocks); ; b-- {
		for taken := uint32(t); taken != 0; taken &= taken - 1 {
			x = append(x, h.pieces[b*blockSize+bits.TrailingZeros32(taken)])
		}
		if b == 0 {
			return x
		}
		t = h.blocks[b-1][t>>blockSize]
	}
}

// Reset forgets all pieces, and releases the memory of the blocks.
func (h *History) Reset(run engine.Budget) {
	for _, block := range h.blocks {
		run.Release(alloc.Bytes[Trace](cap(block)))
	}
	h.pieces, h.blocks = h.pieces[:0], nil
}
