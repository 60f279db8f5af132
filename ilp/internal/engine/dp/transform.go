package dp

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/internal/ntt"
)

// transformWork estimates the work of ntt.Boolean from its memory.
func transformWork(bytes int64) int64 { return bytes + bytes/2 }

// maxGrid bounds the bits of a grid, so that no index overflows.
const maxGrid = min(math.MaxInt/2, 1<<40)

// grid lays a table out in one bit vector in which indices add like states, so that
// a step is one Boolean convolution (Kronecker substitution). Every coordinate, and
// every residue of the label, has room for the sum of two.
type grid struct {
	corner, far []int64 // the least and the greatest corner of the window's bounding box
	stride      []int64 // for the coordinates, then for the residues
	words       int
	bytes, work int64 // of a transform; work is MaxInt64 if there can be none
}

// leastTransformWork is a lower bound on the work of a table's grid. Unlike newGrid,
// it does not have to scan the rows.
func leastTransformWork(p *plan, t *bitTable) int64 {
	words := t.points*p.labels/64 + 1
	return transformWork(ntt.BooleanBytes(words, words))
}

func newGrid(p *plan, w *window) *grid {
	k := len(p.Target)
	g := &grid{corner: slices.Repeat([]int64{maxExtent}, k), far: slices.Repeat([]int64{-maxExtent}, k), work: math.MaxInt64}
	v := make([]int64, k)
	for i := 0; i < len(w.rows) && !p.cancelled(); i++ {
		p.unpack(w.rows[i].key, v)
		for _, v[0] = range []int64{int64(w.rows[i].lo), int64(w.rows[i].hi)} {
			for axis, x := range v {
				g.corner[axis], g.far[axis] = min(g.corner[axis], x), max(g.far[axis], x)
			}
		}
	}
	var widths []int64
	for axis := range k {
		widths = append(widths, max(g.far[axis]-g.corner[axis], 0))
	}
	for _, m := range p.Group {
		widths = append(widths, int64(m-1))
	}
	size := int64(1)
	for _, width := range widths {
		if size > maxGrid/(2*width+1) {
			return g
		}
		g.stride, size = append(g.stride, size), size*(2*width+1)
	}
	g.words = int(size/2/64) + 1
	g.bytes = ntt.BooleanBytes(g.words, g.words) + 8*int64(g.words)
	g.work = transformWork(g.bytes)
	return g
}

// labelIndices returns the offsets of the unreduced forms of a label: each
// residue as it is, and plus its modulus where a sum of two can reach that. The
// reduced form comes first.
func (g *grid) labelIndices(p *plan, label int, indices []int64) []int64 {
	indices = append(indices[:0], 0)
	for i, m := range p.Group {
		stride, residue := g.stride[len(p.Target)+i], label%m
		for j := range indices {
			indices[j] += int64(residue) * stride
			if residue < m-1 {
				indices = append(indices, indices[j]+int64(m)*stride)
			}
		}
		label /= m
	}
	return indices
}

// index returns the bit index of v as a sum of terms points, one or two, and
// whether the grid has it.
func (g *grid) index(v []int64, terms int64) (index int64, ok bool) {
	for axis, x := range v {
		if x < terms*g.corner[axis] || x > terms*g.far[axis] {
			return 0, false
		}
		index += (x - terms*g.corner[axis]) * g.stride[axis]
	}
	return index, true
}

// transform sets the bits of dst that are sums of any two bits of src.
func (r *feasibility) transform(dst, src *bitTable, st *step, g *grid) error {
	if err := r.Spend(g.work); err != nil {
		return err
	}
	v := make([]int64, len(r.Target))
	var labels []int64
	packed := make([]uint64, g.words)
	for number := 0; number < r.runs(src.window) && !r.cancelled(); number++ {
		on := r.runAt(number)
		r.unpack(src.rows[on.row].key, v)
		v[0] = int64(src.rows[on.row].lo)
		index, _ := g.index(v, 1)
		labels = g.labelIndices(r.plan, on.label, labels)
		orBits(packed, index+labels[0], r.runWords(src, on), 0, src.rows[on.row].length())
	}
	sums, err := ntt.Boolean(r.Run().Context(), packed, packed)
	if err != nil {
		return err
	}
	for number := 0; number < r.runs(dst.window) && !r.cancelled(); number++ {
		on := r.runAt(number)
		line := &dst.rows[on.row]
		r.unpack(line.key+st.key, v)
		first := int64(int(line.lo) + st.along)
		v[0] = max(first, 2*g.corner[0])
		count := int(min(int64(int(line.hi)+st.along), 2*g.far[0]) - v[0] + 1)
		if index, ok := g.index(v, 2); ok {
			labels = g.labelIndices(r.plan, on.label, labels)
			for _, label := range labels {
				orBits(r.runWords(dst, on), v[0]-first, sums, index+label, count)
			}
		}
	}
	return r.Run().Context().Err()
}

// orBits ors count bits of src, from the index from on, into dst at the index to.
func orBits(dst []uint64, to int64, src []uint64, from int64, count int) {
	for left := int64(count); left > 0; {
		n := min(left, 64-to&63, 64-from&63)
		dst[to>>6] |= src[from>>6] >> (from & 63) & (^uint64(0) >> (64 - n)) << (to & 63)
		to, from, left = to+n, from+n, left-n
	}
}
