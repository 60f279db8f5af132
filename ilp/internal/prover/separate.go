package prover

import (
	"cmp"
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
)

// cut is a guess at the mixed-integer rounding of an identity. In the distances t of the
// variables from their nearer ends, the identity reads Σ (whole + rest)·t = β, and β has the
// given fraction. On either side of the split of Σ whole·t at β, Σ weight·t is at least 1.
type cut struct {
	parts    []part
	below    float64 // ⌊β⌋
	fraction float64
	// The left side of the cut, in the columns.
	columns []int32
	values  []float64
	depth   float64 // its distance from the LP's point
}

// part is a variable of a cut.
type part struct {
	variable            int
	end                 side
	whole, rest, weight float64
}

func (p *part) sign() float64 { return float64(1 - 2*p.end) }

// separate returns at most so many deep cuts that are not nearly parallel. It rounds the
// tableau rows of fractional columns, and the rows on which those columns weigh.
func (r *relaxation) separate(most int) (chosen []*cut) {
	const leastOffset = 1e-3
	r.readPoint(func(*variable) bool { return true })
	offset := func(j int) float64 { return math.Abs(r.x[j] - math.Round(r.x[j])) }
	var cuts []*cut
	var fractional []int
	for j := range r.forms {
		if r.variables[j].whole && r.lp.Basic(j) && offset(j) > leastOffset {
			fractional = append(fractional, j)
		}
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(offset(b), offset(a)) })
	for _, j := range fractional[:min(len(fractional), 2*most)] {
		cuts = append(cuts, r.round(r.lp.TableauRow(r.y[:0], j)))
	}
	for i := 1; i < len(r.rows) && r.err == nil; i++ {
		var best *cut
		for k, tried := 0, 0; k < len(r.floats[i].Columns) && tried < 4 && !r.lp.Basic(len(r.forms)+i); k++ {
			if j := r.floats[i].Columns[k]; r.variables[j].whole && offset(int(j)) > leastOffset {
				c := r.round([]dual.Multiplier{{Row: int32(i), Weight: 1 / r.floats[i].Values[k]}})
				if tried++; best == nil || c != nil && c.depth > best.depth {
					best = c
				}
			}
		}
		cuts = append(cuts, best)
	}
	cuts = slices.DeleteFunc(cuts, func(c *cut) bool { return c == nil })
	slices.SortStableFunc(cuts, func(a, b *cut) int { return cmp.Compare(b.depth, a.depth) })
	for _, c := range cuts {
		if len(chosen) < most && r.err == nil && !r.parallel(c, chosen) {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// parallel reports whether c is nearly parallel to another cut. A cut's depth is about one over its length.
func (r *relaxation) parallel(c *cut, others []*cut) bool {
	const nearly = 0.95
	for k, j := range c.columns {
		r.sums[j] = c.values[k]
	}
	defer clear(r.sums)
	return slices.ContainsFunc(others, func(other *cut) bool {
		product := 0.0
		for k, j := range other.columns {
			product += r.sums[j] * other.values[k]
		}
		r.spend(int64(2 * len(other.columns)))
		return product*c.depth*other.depth > nearly
	})
}

// round returns the cut of the identity with the given weights, or nil if it is of no use.
func (r *relaxation) round(y []dual.Multiplier) *cut {
	const noise, largest, leastFraction = 1e-11, 1e9, 1e-3
	n, c, beta, usable := len(r.forms), &cut{}, 0.0, r.err == nil
	add := func(v int, g float64) {
		p, ends := part{variable: v}, r.ranges[v]
		if ends[upper]-r.x[v] < r.x[v]-ends[lower] {
			p.end = upper
		}
		if math.Abs(g) > noise || v >= n {
			usable = usable && math.Abs(g) < largest && math.Abs(ends[p.end]) < 1<<50 && r.shift(v) == 0 && v != r.objective()
			p.rest, beta = g*p.sign(), beta-g*ends[p.end]
			c.parts = append(c.parts, p)
		}
	}
	for _, m := range y {
		add(n+int(m.Row), m.Weight)
		r.scatter(m.Row, -m.Weight)
	}
	r.gather(add)
	c.below = math.Floor(beta)
	if c.fraction = beta - c.below; !usable || !(min(c.fraction, 1-c.fraction) > leastFraction && math.Abs(beta) < largest) {
		return nil
	}
	shortfall := 1.0
	for k := range c.parts {
		p := &c.parts[k]
		if r.variables[p.variable].fixed() {
			continue
		}
		if r.variables[p.variable].whole {
			p.whole = math.Ceil(p.rest - c.fraction)
			p.rest -= p.whole
		}
		p.weight = max(p.rest/c.fraction, -p.rest/(1-c.fraction))
		shortfall -= p.weight * math.Abs(r.x[p.variable]-r.ranges[p.variable][p.end])
		if p.variable < n {
			r.sums[p.variable] += p.sign() * p.weight
		} else {
			r.scatter(int32(p.variable-n), p.sign()*p.weight)
		}
	}
	length := 0.0
	r.gather(func(j int, value float64) {
		if math.Abs(value) > noise || !r.variables[j].boxed() {
			c.columns, c.values, length = append(c.columns, int32(j)), append(c.values, value), length+value*value
		}
	})
	if !(shortfall > 0.1 && length > 0 && length < 1e30) {
		return nil
	}
	c.depth = shortfall / math.Sqrt(length)
	return c
}
