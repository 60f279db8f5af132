package lll

import (
	"context"
	"math"

	"github.com/komlos-ilp/komlos/internal/exact"
)

const (
	// Stricter than δ and looser than 1/2 by far more than the trusted error,
	// so that rounding neither makes a step undo another nor leaves one out.
	floatDelta = 0.991
	floatEta   = 0.501

	// The last pass works on fresh floats, and leaves little more than the ties.
	finalEta = 0.5 + 0x1p-36

	// A row is trusted while its noise is below this fraction of the lengths
	// that the Lovász test compares.
	trusted = 0x1p-16

	// Longer entries are scaled down, so that sums of squares stay finite.
	floatBits = 480
)

// Approximate is Reduce without the proof, for callers that need a good basis
// and no guarantee. The row operations are exact and unimodular all the same.
// A row that is more than 2³⁰ times as long as an earlier one may be left with
// large coefficients μ against it.
//
// It returns the number of rows that it has not found to be zero, which exceeds
// the rank only if the floats gave out.
func Approximate(ctx context.Context, rows exact.Matrix, width int) (count int, err error) {
	r := newReducer(ctx, rows, width)
	r.run(0, len(rows))
	r.flush()
	return len(r.rows), r.calc.Err()
}

// image is a row of the basis in floating point, times 2^−exponent.
type image struct {
	pending
	l        []float64 // its coordinates along the orthonormal axes; zero after its own index
	exponent int
	// noise starts as a pseudo-random number the size of the rounding error and
	// goes through the row operations. It grows as that error does, where a
	// bound by the triangle inequality would explode.
	noise   float64
	floor   float64 // the first |noise|, in case it later cancels by chance
	changed bool    // since it was computed from the exact row
}

// reducer is LLL on a factorisation basis ≈ L·Q, with L lower triangular and Q
// orthonormal. It keeps the factors up to date by plane rotations, so a step
// costs O(n) operations on words and floats, and goes back to the exact rows
// only when cancellation has used up the precision.
type reducer struct {
	calc   *exact.Calculator
	rows   exact.Matrix // those not known to be zero
	width  int
	images []image     // of the first rows; its capacity is one more than any rank
	axes   [][]float64 // Q
	stale  int         // rows before this one are as they were computed
	moved  bool        // whether any pending row differs from its exact row
	eta    float64     // the largest |μ| that is left as it is
	random uint64
	old    snapshot

	swaps, refreshes int64 // how many more are allowed
	work             int64 // counted, in units of about a nanosecond
}

func newReducer(ctx context.Context, rows exact.Matrix, width int) *reducer {
	n := min(len(rows), width+1)
	r := &reducer{calc: exact.NewCalculator(ctx), rows: rows, width: width, axes: make([][]float64, n), stale: n, eta: floatEta}
	images, words, floats := make([]image, n), make([]int64, n*n), make([]float64, n*(n+width))
	for i := range images {
		images[i].factors, words = words[:n], words[n:]
		images[i].l, r.axes[i], floats = floats[:n], floats[n:n+width], floats[n+width:]
	}
	r.images = images[:0]
	longest := 0
	for _, row := range rows {
		longest = max(longest, row[:width].BitLen())
	}
	r.refreshes = int64(len(rows)) * int64(longest+64)
	r.swaps = 80 * int64(len(rows)) * r.refreshes
	return r
}

// run reduces the rows before end, of which those before k are reduced already.
// It stops early, and returns false, if the context ends or it has taken more
// steps than a reduction with enough precision would.
func (r *reducer) run(k, end int) bool {
	for k < min(end, len(r.rows), cap(r.images)) {
		if min(r.swaps, r.refreshes) <= 0 || r.calc.Err() != nil {
			return false
		}
		if k == len(r.images) && !r.load() {
			continue
		}
		r.shorten(k)
		row := &r.images[k]
		current, previous := float64(row.l[k]*row.l[k]), 0.0
		if k > 0 {
			current += float64(row.l[k-1] * row.l[k-1])
			previous = r.diagonal(k-1, row.exponent)
			previous *= previous
		}
		switch {
		case row.changed && max(row.noise*row.noise, row.floor*row.floor) > trusted*trusted*max(current, previous):
			k = r.refresh(k)
		case current < floatDelta*previous:
			r.swap(k)
			k--
			r.swaps--
		default:
			k++
		}
	}
	return true
}

// refresh drops the images from k on, and any earlier ones that are stale, so that
// run computes them from the exact rows again. It returns the number that remain.
func (r *reducer) refresh(k int) int {
	k = min(k, r.stale)
	r.flush()
	r.images, r.stale = r.images[:k], cap(r.images)
	r.refreshes--
	return k
}

// diagonal returns ‖b*ⱼ‖·2^−exponent.
func (r *reducer) diagonal(j, exponent int) float64 {
	row := &r.images[j]
	if row.exponent == exponent {
		return row.l[j]
	}
	return math.Ldexp(row.l[j], row.exponent-exponent)
}

// load computes the image of the next row by modified Gram-Schmidt. If the row
// is zero, it moves it to the end instead and returns false.
func (r *reducer) load() bool {
	k := len(r.images)
	source := r.rows[k]
	length := source[:r.width].BitLen()
	if length == 0 {
		last := len(r.rows) - 1
		copy(r.rows[k:], r.rows[k+1:])
		r.rows[last], r.rows = source, r.rows[:last]
		return false
	}
	r.images = r.images[:k+1]
	row, axis := &r.images[k], r.axes[k]
	row.reset(k)
	row.exponent, row.changed = max(length-floatBits, 0), false
	setFloats(axis, source, row.exponent)
	r.random = r.random*6364136223846793005 + 1442695040888963407
	spread := float64(float64(int64(r.random)) * 0x1p-63)
	norm := math.Sqrt(dot(axis, axis))
	row.noise = (math.Copysign(1, spread) + spread) * 0x1p-53 * norm
	row.floor = math.Abs(row.noise)

	r.work += int64((30 + 3*k) * r.width)
	clear(row.l)
	// What survives heavy cancellation is not yet orthogonal; twice is enough.
	if row.l[k] = r.project(axis, row.l[:k]); row.l[k] < norm/2 {
		row.l[k] = r.project(axis, row.l[:k])
	}
	if row.l[k] > 0 {
		inverse := 1 / row.l[k]
		for j := range axis {
			axis[j] *= inverse
		}
	}
	return true
}

// project moves the components of v along the first axes to the coordinates, and
// returns the length of the rest.
func (r *reducer) project(v, coordinates []float64) float64 {
	for j, axis := range r.axes[:len(coordinates)] {
		component := dot(v, axis)
		coordinates[j] += component
		addFloats(v, -component, axis)
	}
	return math.Sqrt(dot(v, v))
}

// shorten size-reduces row k as far as its noise allows.
func (r *reducer) shorten(k int) {
	row := &r.images[k]
	slack := math.Abs(row.noise)
	var long exact.Vector // the factors that did not fit the pending row
	r.work += int64(20 + 2*k)
	for j := k - 1; j >= 0; j-- {
		if !(math.Abs(row.l[j]) > float64(r.eta*r.diagonal(j, row.exponent))+slack) {
			continue
		}
		other := &r.images[j]
		factor, x, shift := nearest(row.l[j]/other.l[j], row.exponent-other.exponent)
		if shift > 0 || !row.subtract(x, &other.pending, len(r.images)) {
			if long == nil {
				long = make(exact.Vector, k+1)
			}
			long[j] = exact.Of(-int64(x)).Lsh(shift)
		} else {
			r.moved = true
		}
		addFloats(row.l[:j+1], -factor, other.l)
		row.noise -= float64(factor * other.noise)
		row.changed, r.stale = true, min(r.stale, k)
		r.work += int64(20 + (j+len(r.images))/2)
	}
	if long != nil {
		r.flush()
		long[k] = exact.One()
		r.rows[k] = r.calc.Combine(long, r.rows[:k+1])
	}
}

// nearest returns the integer x·2^shift nearest to ratio·2^exponent, with
// |x| ≤ 2⁵³, and that integer times 2^−exponent.
func nearest(ratio float64, exponent int) (scaled, x float64, shift int) {
	if exponent == 0 && math.Abs(ratio) < 1<<53 {
		x = math.RoundToEven(ratio)
		return x, x, 0
	}
	_, length := math.Frexp(ratio)
	shift = max(length+exponent-53, 0)
	x = math.RoundToEven(math.Ldexp(ratio, exponent-shift))
	return math.Ldexp(x, shift-exponent), x, shift
}

// swap exchanges rows k−1 and k, and turns axes k−1 and k so that L is
// triangular again.
func (r *reducer) swap(k int) {
	r.images[k-1], r.images[k] = r.images[k], r.images[k-1]
	r.stale, r.moved = min(r.stale, k-1), true
	r.work += int64(50 + len(r.images) + r.width)
	l := r.images[k-1].l
	length := math.Sqrt(float64(l[k-1]*l[k-1]) + float64(l[k]*l[k]))
	cos, sin := 1.0, 0.0
	if length > 0 {
		cos, sin = l[k-1]/length, l[k]/length
	}
	l[k-1], l[k] = length, 0
	for i := k; i < len(r.images); i++ {
		pair := r.images[i].l[k-1 : k+1]
		pair[0], pair[1] = reflect(pair[0], pair[1], cos, sin)
	}
	u := r.axes[k-1]
	v := r.axes[k][:len(u)]
	for j := range u {
		u[j], v[j] = reflect(u[j], v[j], cos, sin)
	}
}

// flush brings the exact rows up to date.
func (r *reducer) flush() {
	if !r.moved {
		return
	}
	r.old.take(r.rows[:len(r.images)])
	for i := range r.images {
		r.rows[i] = r.old.combine(r.calc, &r.images[i].pending)
		r.images[i].reset(i)
	}
	r.moved = false
}
