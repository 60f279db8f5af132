package prover

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// relaxation is the float LP of a frame, with the same variables. It minimises a multiple,
// 1 or −1, of one row.
type relaxation struct {
	*frame
	lp     *dual.LP
	cost   term
	floats []dual.Row // by row: the row over 2^shift
	shifts []int      // by row
	spans  []float64  // by row: how far the ends of the columns let it range
	ranges [][2]float64
	open   bool // some column lacks an end
	bytes  int64

	status  dual.Status
	x       []float64 // by variable
	y       []dual.Multiplier
	sums    []float64 // by column; all 0 between uses
	weights []term
}

// far is the magnitude from which a float LP's value is not trusted to show its fraction.
const far = 1 << 24

// approximate returns v/2^shift, kept well within the range of float64.
func approximate(v exact.Int, shift int) float64 {
	const most = 1e60
	dropped := max(v.BitLen()-62, 0)
	return max(-most, min(most, math.Ldexp(float64(v.Leading(dropped)), dropped-shift)))
}

// nearest returns an integer near v·2^shift.
func nearest(v float64, shift int) exact.Int {
	mantissa, exponent := math.Frexp(v)
	if exponent += shift; exponent <= 53 {
		return exact.Of(int64(math.Round(math.Ldexp(mantissa, exponent))))
	}
	return exact.Of(int64(mantissa * (1 << 53))).Lsh(exponent - 53)
}

// relax returns the LP for the given cost, which must be released. If the cost is the
// objective, that row is left free and its upper end serves as a cutoff.
func (f *frame) relax(cost term) *relaxation {
	n := len(f.forms)
	r := &relaxation{frame: f, cost: cost, sums: make([]float64, n)}
	p := dual.Problem{Cost: make([]float64, n), Lo: make([]float64, n), Hi: make([]float64, n), Rigid: make([]bool, n)}
	for j := range n {
		r.ranges = append(r.ranges, r.floatRange(j))
		p.Lo[j], p.Hi[j] = r.lpRange(j, r.ranges[j])
		p.Rigid[j] = f.variables[j].whole
		r.open = r.open || !f.variables[j].boxed()
	}
	p.Rows = r.convertRows()
	row := &r.floats[cost.variable-n]
	for k, j := range row.Columns {
		p.Cost[j] = row.Values[k] * cost.weight.Float64()
	}
	r.lp = dual.New(p, f.spend)
	r.bytes = 3*r.lp.Bytes() + 200*int64(len(f.variables))
	f.hold(r.bytes)
	return r
}

func (r *relaxation) release() { r.hold(-r.bytes) }

// convertRows returns the rows that the frame has gained, in floats.
func (r *relaxation) convertRows() []dual.Row {
	const longest = 60
	known := len(r.floats)
	for i, row := range r.rows[known:] {
		v := r.objective() + known + i
		shift, span := max(row.Values.BitLen()-longest, 0), 0.0
		r.shifts = append(r.shifts, shift)
		r.ranges = append(r.ranges, r.floatRange(v))
		float := dual.Row{Columns: row.Columns, Values: make([]float64, len(row.Columns)), Lo: r.ranges[v][lower], Hi: r.ranges[v][upper]}
		for k, j := range row.Columns {
			float.Values[k] = approximate(row.Values[k], shift)
			width := r.ranges[j][upper] - r.ranges[j][lower]
			if math.IsInf(width, 0) {
				width = 1
			}
			span += math.Abs(float.Values[k]) * width
		}
		if v == r.cost.variable {
			float.Lo, float.Hi = math.Inf(-1), math.Inf(1)
		}
		r.floats, r.spans = append(r.floats, float), append(r.spans, span)
		r.spend(int64(30 * len(row.Columns)))
	}
	r.x = make([]float64, len(r.variables))
	return r.floats[known:]
}

func (r *relaxation) shift(v int) int {
	if v < len(r.forms) {
		return 0
	}
	return r.shifts[v-len(r.forms)]
}

func (r *relaxation) floatRange(v int) [2]float64 {
	ends := [2]float64{math.Inf(-1), math.Inf(1)}
	for end, known := range r.variables[v].ends {
		if known.line == goal {
			const bits = 40
			ends[end] = approximate(r.claimed.Num().Lsh(bits).FloorDiv(r.claimed.Den()), r.shift(v)+bits)
		} else if known.line != none {
			ends[end] = approximate(known.value, r.shift(v))
		}
	}
	return ends
}

// lpRange returns the bounds that variable v has in the LP if it has the given range.
func (r *relaxation) lpRange(v int, ends [2]float64) (lo, hi float64) {
	const many = 1000
	switch lo, hi = ends[lower], ends[upper]; {
	case v >= len(r.forms):
		return -hi, -lo
	case len(r.forms) > many && math.IsInf(hi, 1) && !math.IsInf(lo, -1):
		// One pivot flips any number of boxed columns, where each open one would need its own.
		// A point that rests on such a bound is not trusted.
		return lo, max(lo, 0) + far
	}
	return lo, hi
}

// follow tells the LP that an end of variable v has changed.
func (r *relaxation) follow(v int) {
	if ends := r.floatRange(v); ends != r.ranges[v] {
		if r.ranges[v] = ends; v != r.cost.variable {
			lo, hi := r.lpRange(v, ends)
			r.lp.SetBounds(v, lo, hi)
		}
	}
}

// limit returns the cost that no point of the region exceeds.
func (r *relaxation) limit() float64 {
	return r.ranges[r.cost.variable][r.cost.least().other()] * r.cost.weight.Float64()
}

// solve runs the LP until it ends, or its cost passes the cutoff.
func (r *relaxation) solve(cutoff float64) {
	if r.status = dual.Unfinished; r.err == nil {
		r.status = r.lp.Solve(1000+10*len(r.variables), cutoff)
	}
}

// readPoint sets x to the LP's point, at the columns and at the rows that are wanted.
func (r *relaxation) readPoint(wanted func(v *variable) bool) {
	n := len(r.forms)
	r.lp.Values(r.x[:n])
	for i := range r.floats {
		if row := &r.floats[i]; wanted(&r.variables[n+i]) {
			sum := 0.0
			for k, j := range row.Columns {
				sum += row.Values[k] * r.x[j]
			}
			r.x[n+i] = sum
			r.work += int64(len(row.Columns))
		}
	}
}

// trusted reads the LP's optimum, and reports whether it has one whose fractions floats can tell.
func (r *relaxation) trusted() bool {
	if r.status != dual.Optimal {
		return false
	}
	r.readPoint(func(v *variable) bool { return v.splits })
	return !slices.ContainsFunc(r.x[:len(r.forms)], func(x float64) bool { return !(math.Abs(x) < far) })
}
