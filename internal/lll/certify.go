package lll

import (
	"context"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// leastCertified is the least rank at which error bounds are cheaper than integers.
const leastCertified = 5

// polish repeats the reduction on fresh floats and with the least slack, and
// reports whether every row then has an image.
func (r *reducer) polish() bool {
	r.refresh(len(r.images))
	r.eta = finalEta
	return r.run(0, len(r.rows)) && len(r.images) == len(r.rows)
}

// certify reports whether it has proved the rows independent and reduced. They
// must be flushed, and each must have an image, which need not be accurate. The
// result is meaningless once the context has ended.
//
// It settles in integers the coefficients that the bounds leave open, ties among
// them. Subtracting an earlier row from a later one changes no b*, and no
// coefficient of another row or on a later b*, so all else stays proved.
func (r *reducer) certify(ctx context.Context) bool {
	open := r.openColumns()
	if open == nil {
		return false
	}
	head := slices.Max(open)
	if head == 0 {
		return true
	}
	if 4*head > 3*len(open) {
		return false // the integer pass on all rows costs little more
	}
	g, err := Orthogonalise(ctx, r.rows[:head], r.width)
	if err != nil {
		return false
	}
	// Last row first, so that g describes the rows that are subtracted.
	for i, count := range slices.Backward(open) {
		g.nearestPlane(r.rows[i], exact.One(), r.rows[:count], r.width)
	}
	return true
}

// openColumns returns for each row i a count such that |μᵢⱼ| ≤ 1/2 for every
// j ≥ count. It returns nil unless the rows are independent, and meet the Lovász
// condition once they are size-reduced.
func (r *reducer) openColumns() []int {
	e := r.enclose()
	if e == nil {
		return nil
	}
	open := make([]int, len(r.rows))
	for i := 1; i < len(open); i++ {
		// Size reduction turns |μ| into its distance from the nearest integer.
		lo, hi := e.ratio(i, i-1, i-1)
		mu := max(0, min(lo, 1-hi))
		step, _ := e.ratio(i, i, i-1)
		const delta = float64(deltaNumerator)/deltaDenominator + 0x1p-48 // covers the rounding of this test
		if !(float64(step*step)+float64(mu*mu) >= delta) || r.calc.Err() != nil {
			return nil
		}
		for j := i - 1; j >= 0 && open[i] == 0; j-- {
			if _, hi := e.ratio(i, j, j); !(hi <= 0.5) {
				open[i] = j + 1
			}
		}
	}
	return open
}

// An enclosure bounds the factor L of B = L·Q, where Q has the orthonormal rows
// qⱼ = b*ⱼ/‖b*ⱼ‖, so that Lᵢⱼ = ⟨bᵢ, qⱼ⟩ and μᵢⱼ = Lᵢⱼ/Lⱼⱼ. The idea of checking an
// approximate factor afterwards is Villard's (2007); the bounds are derived here.
// Row i of B is scaled by 2^−exponent[i] throughout, which leaves Q as it is.
//
// Let X be any lower triangular matrix with a positive diagonal. The rows of the
// exact product W = X·B then have the same Q. We take for X a rough inverse of L,
// and compute the axes A ≈ W in floats. For rows 0 to j, in the Frobenius norm, let
//
//	h ≥ ‖A − W‖,  ω ≥ ‖A·Aᵀ − I‖  and  s = h + ω ≤ 1/64.
//
// The singular values of A are within ω of 1, and those of W within s. So the rows
// are independent. Write wⱼ = t·qⱼ + p with t > 0 and p in the span of the earlier
// rows W′, whose axes are A′. From
//
//	W′·wⱼ = A′·aⱼ + A′·(wⱼ − aⱼ) + (W′ − A′)·wⱼ
//
// we get (1 − s)·‖p‖ ≤ ‖W′·wⱼ‖ ≤ ω + (1 + s)·√2·h, and so ‖p‖ ≤ 1.5·s. Since
// t² = ‖wⱼ‖² − ‖p‖², also |t − 1| ≤ 1.1·s. Hence ‖wⱼ − qⱼ‖ ≤ 1.9·s, and
//
//	‖aⱼ − qⱼ‖ ≤ 2.9·s.
//
// Rounding. Let u = 2⁻⁵³ and γ = 2·(width + 4)·u. A sum of at most width + 1
// products, with one factor of each rounded from an integer, errs by less than
// 0.51·γ times the sum of their magnitudes. That holds in any order, and fused
// multiply-adds would only omit roundings. So γ·Σ |Xⱼₖ|·‖bₖ‖ bounds ‖aⱼ − wⱼ‖, and γ
// bounds the error of an entry of A·Aᵀ, each with room for the rounding of h and ω
// themselves. As s ≥ γ, the computed ⟨bᵢ, aⱼ⟩ is within 3.5·s·‖bᵢ‖ of Lᵢⱼ. We allow
// 4·s·‖bᵢ‖, and the spare 5·u·‖bᵢ‖ or more covers the three roundings in ratio.
//
// Range. Every ‖bᵢ‖ is checked to be at least 1, so each allowance exceeds u, while an
// underflow loses at most 2⁻¹⁰⁷⁴ of a term or of an entry of B. An overflow makes s
// infinite or not a number, and every test is written so that those fail it.
type enclosure struct {
	images    []image     // for their exponents
	rows      [][]float64 // B
	axes      [][]float64 // A
	norms     []float64   // ‖bᵢ‖
	errors    []float64   // 4·s for each j
	low, high []float64   // 0 < low[j] ≤ Lⱼⱼ ≤ high[j]
}

// enclose returns nil if the rows are too ill-conditioned or the context has ended.
// It overwrites the reducer's axes.
func (r *reducer) enclose() *enclosure {
	n, gamma := len(r.rows), float64(r.width+4)*0x1p-52
	cells := make([]float64, n*(r.width+5))
	take := func(count int) (part []float64) {
		part, cells = cells[:count], cells[count:]
		return part
	}
	e := &enclosure{r.images, make([][]float64, n), r.axes, take(n), take(n), take(n), take(n)}
	residual := take(n)
	var drift, skew float64 // h² and ω²
	for j, source := range r.rows {
		row, axis := take(r.width), e.axes[j]
		setFloats(row, source, r.images[j].exponent)
		e.rows[j], e.norms[j] = row, math.Sqrt(dot(row, row))

		// Back substitution gives row j of X, one entry at a time.
		clear(axis)
		clear(residual)
		residual[j] = 1
		magnitude := 0.0
		for k := j; k >= 0; k-- {
			l := r.images[k].l
			x := residual[k] / l[k]
			addFloats(residual[:k], -x, l)
			addFloats(axis, x, e.rows[k])
			magnitude += float64(math.Abs(x) * e.norms[k])
		}
		drift += square(gamma * magnitude)
		skew += square(math.Abs(dot(axis, axis)-1) + gamma)
		for _, earlier := range e.axes[:j] {
			skew += float64(2 * square(math.Abs(dot(axis, earlier))+gamma))
		}
		s := math.Sqrt(drift) + math.Sqrt(skew)
		e.errors[j] = 4 * s
		e.low[j], e.high[j] = e.entry(j, j)
		if !(s <= 1.0/64 && e.norms[j] >= 1 && r.images[j].l[j] > 0 && e.low[j] > 0) || r.calc.Err() != nil {
			return nil
		}
	}
	return e
}

// entry returns bounds on |Lᵢⱼ| for the scaled rows.
func (e *enclosure) entry(i, j int) (lo, hi float64) {
	middle, radius := math.Abs(dot(e.rows[i], e.axes[j])), float64(e.errors[j]*e.norms[i])
	return max(middle-radius, 0), middle + radius
}

// ratio returns bounds on |Lᵢⱼ|/Lₖₖ for the rows as they were given. They hold against
// any threshold of ordinary size: one that overflows or underflows is far beyond it.
func (e *enclosure) ratio(i, j, k int) (lo, hi float64) {
	lo, hi = e.entry(i, j)
	shift := e.images[i].exponent - e.images[k].exponent
	return math.Ldexp(lo/e.high[k], shift), math.Ldexp(hi/e.low[k], shift)
}
