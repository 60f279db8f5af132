package prover

import (
	"math"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/lp/dual"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/rational"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// multipliers returns the float weights of the rows that go with the LP's status.
func (r *relaxation) multipliers(status dual.Status) []dual.Multiplier {
	own := dual.Multiplier{Row: int32(r.cost.variable - len(r.forms)), Weight: -r.cost.weight.Float64()}
	switch status {
	case dual.Infeasible:
		r.y = r.lp.Farkas(r.y[:0])
	case dual.Optimal, dual.CutOff:
		r.y = r.lp.Duals(r.y[:0])
	default:
		return nil
	}
	// A weight whose sign wants an end that the row lacks is noise.
	r.y = slices.DeleteFunc(r.y, func(m dual.Multiplier) bool {
		ends := r.ranges[len(r.forms)+int(m.Row)]
		return m.Row == own.Row || !(math.Abs(m.Weight) < 1e200) || math.IsInf(ends[lower], 0) && m.Weight > 0 || math.IsInf(ends[upper], 0) && m.Weight < 0
	})
	if status != dual.Infeasible {
		r.y = append(r.y, own)
	}
	return r.y
}

// estimate returns about the floor of the identity with the given weights, without the
// terms that have none.
func (r *relaxation) estimate(y []dual.Multiplier) (sum float64) {
	add := func(v int, weight float64) {
		end := r.ranges[v][lower]
		if weight < 0 {
			end = r.ranges[v][upper]
		}
		if !math.IsInf(end, 0) {
			sum += weight * end
		}
	}
	for _, m := range y {
		add(len(r.forms)+int(m.Row), m.Weight)
		r.scatter(m.Row, -m.Weight)
	}
	r.gather(add)
	return sum
}

// scatter adds a multiple of row i to the sums.
func (r *relaxation) scatter(i int32, weight float64) {
	row := &r.floats[i]
	for k, j := range row.Columns {
		r.sums[j] += weight * row.Values[k]
	}
	r.work += int64(2 * len(row.Columns))
}

// gather visits the sums that are not 0, and clears them.
func (r *relaxation) gather(visit func(j int, sum float64)) {
	for j, sum := range r.sums {
		if sum != 0 {
			visit(j, sum)
		}
	}
	clear(r.sums)
	r.spend(int64(4 * len(r.sums)))
}

// precision returns about the least exponent for rounded at which the floor of the
// identity is off by less than the tolerance.
func (r *relaxation) precision(y []dual.Multiplier, tolerance float64) int {
	loss := 0.0
	for _, m := range y {
		loss += math.Ldexp(r.spans[m.Row], r.shifts[m.Row])
	}
	_, exponent := math.Frexp(min(loss/tolerance, 1e300))
	if r.open {
		// A column's reduced cost must keep the sign that the LP's slight perturbation gives it.
		return exponent + 16
	}
	return exponent - 3
}

// rounded returns the identity with weights near y·2^exponent. It is valid until the next one.
func (r *relaxation) rounded(y []dual.Multiplier, exponent int) []term {
	r.weights = r.weights[:0]
	for _, m := range y {
		if weight := nearest(m.Weight, exponent-r.shifts[m.Row]); !weight.IsZero() {
			r.weights = append(r.weights, term{len(r.forms) + int(m.Row), weight})
		}
	}
	return r.identity(r.weights...)
}

// refutation returns a line that closes the region by the multipliers of the float LP, or
// none. It takes the shortest weights that will do.
func (r *relaxation) refutation(status dual.Status) line {
	y := r.multipliers(status)
	if margin := r.estimate(y); margin > 0 {
		for _, more := range [...]int{0, 4, 14, 40} {
			if l := r.contradiction(r.rounded(y, r.precision(y, margin)+more)); l != none {
				return l
			}
		}
	}
	return none
}

// solveExactly solves the LP in rationals, from the float basis. It returns the identity
// that shows the LP infeasible, or else bounds its cost, and an optimal point if there is
// one. If the LP is unbounded there is no identity, and the point is merely feasible.
func (r *relaxation) solveExactly() (identity []term, x model.Point) {
	if r.err != nil {
		return nil, nil
	}
	n, blocked := len(r.forms), -1
	if r.status == dual.Infeasible {
		blocked = r.lp.Blocked()
	}
	m, objectiveFactor := r.exactModel()
	solution, _ := rational.Solve(m, rational.GuessOf(r.lp, len(r.variables), blocked), func(work, bytes int64) error {
		r.hold(bytes)
		r.hold(-bytes)
		r.spend(work)
		return r.err
	})
	weights := solution.Duals
	switch {
	case r.err != nil:
		return nil, nil
	case solution.Ray != nil:
		return nil, solution.X
	case solution.X == nil:
		weights = solution.Farkas
		weights.Negate()
	default:
		weights[r.cost.variable-n] = solution.Scale.Mul(r.cost.weight).Neg()
	}
	weights[0] = weights[0].Mul(objectiveFactor)
	weights.Divide(exact.Max(weights.GCD(), exact.One()))
	r.weights = r.weights[:0]
	for i, weight := range weights {
		if !weight.IsZero() {
			r.weights = append(r.weights, term{n + i, weight})
		}
	}
	return r.identity(r.weights...), solution.X
}

// exactModel returns the LP in integers, for which the objective's row may need a factor.
func (r *relaxation) exactModel() (m *model.Model, objectiveFactor exact.Int) {
	n := len(r.forms)
	m = &model.Model{Rows: slices.Clone(r.rows), Cost: make(exact.Vector, n)}
	for v := range r.variables {
		if v < n {
			m.Bounds = append(m.Bounds, r.variables[v].interval())
		} else if v != r.cost.variable {
			m.Rows[v-n].Side = r.variables[v].interval()
		}
	}
	row := &r.rows[r.cost.variable-n]
	for k, j := range row.Columns {
		m.Cost[j] = row.Values[k].Mul(r.cost.weight)
	}
	if r.cost.variable == r.objective() || !r.hasGoal() {
		return m, exact.One()
	}
	m.Rows[0].Values, m.Rows[0].Side = make(exact.Vector, len(r.rows[0].Values)), model.Interval{Hi: r.claimed.Num(), HasHi: true}
	m.Rows[0].Values.AddScaled(r.claimed.Den(), r.rows[0].Values)
	return m, r.claimed.Den()
}
