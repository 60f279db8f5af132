package ranking

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/simplex"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/standard"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// relaxation is the model with the exact reduced costs of its LP. It treats the sum
// of each row as one more variable. At any solution, det·cost + gap is the sum over
// the variables of |reduced| times the distance from a bound: the lower one where
// reduced is positive, and otherwise the upper one.
type relaxation struct {
	rows     []model.Row
	cost     exact.Vector
	ranges   []model.Interval // of the variables, and then of the rows
	implied  []model.Interval // likewise, and narrower
	reduced  exact.Vector
	det, gap exact.Int

	// The LP measures a variable that has only an upper bound downwards.
	columns exact.Matrix
	vertex  *simplex.Solution

	// No solution costs more than dearest, if there is such a bound.
	dearest    exact.Int
	hasDearest bool
}

// relax steps aside if the dense LP is too large, or leaves a free variable out of its basis.
func (r *Ranking) relax(ctx context.Context) (*relaxation, error) {
	m := r.model
	if _, err := standard.Bytes(m, r.limits.Memory/2); err != nil || standard.Work(m)/2 > r.limits.WorkPerSolution {
		return nil, engine.ErrStepAside
	}
	implied, err := m.ImpliedBounds(ctx)
	if err != nil {
		return nil, err
	}
	// An implied bound that is rounded would move the vertex close to other bounds,
	// where few paths of the group are solutions. So only free variables get one.
	ranges := append(make([]model.Interval, 0, len(m.Bounds)+len(m.Rows)), m.Bounds...)
	for j := range ranges {
		if ranges[j].Free() {
			ranges[j] = implied[j]
		}
		ranges[j], implied[j] = ranges[j].Shifted(r.optimum[j].Neg()), implied[j].Shifted(r.optimum[j].Neg())
	}
	for i := range m.Rows {
		var sum exact.Int
		for k, j := range m.Rows[i].Columns {
			sum = sum.AddMul(m.Rows[i].Values[k], r.optimum[j])
		}
		ranges = append(ranges, m.Rows[i].Side.Shifted(sum.Neg()))
	}
	lp := &relaxation{rows: m.Rows, cost: m.Cost, ranges: ranges, implied: append(implied, ranges[len(m.Bounds):]...)}
	objective := model.RowOf(m.Cost, model.Interval{})
	costs, err := objective.Activity(ctx, implied)
	if err != nil {
		return nil, err
	}
	lp.dearest, lp.hasDearest = costs.Most, costs.InfiniteMost == 0
	return lp, lp.solve(ctx)
}

func (lp *relaxation) solve(ctx context.Context) error {
	n, count := len(lp.cost), len(lp.ranges)
	p := simplex.Problem{
		Columns: exact.NewMatrix(count, len(lp.rows)), Target: make(exact.Vector, len(lp.rows)),
		Upper: make(exact.Vector, count), Cost: append(slices.Clone(lp.cost), make(exact.Vector, len(lp.rows))...),
	}
	for i := range lp.rows {
		for k, j := range lp.rows[i].Columns {
			p.Columns[j][i] = lp.rows[i].Values[k]
		}
		p.Columns[n+i][i] = exact.Of(-1)
	}
	for j, r := range lp.ranges {
		if p.Upper[j] = engine.NoBound(); r.HasLo && r.HasHi {
			p.Upper[j] = r.Hi.Sub(r.Lo)
		}
		if r.Free() {
			// This bound has no effect on the reduced costs if the variable ends up basic.
			r = model.Interval{Lo: exact.Of(-1 << 30), HasLo: true}
		}
		if r.HasLo {
			p.Target.AddScaled(r.Lo.Neg(), p.Columns[j])
		} else {
			p.Columns[j].Negate()
			p.Target.AddScaled(r.Hi, p.Columns[j])
			p.Cost[j] = p.Cost[j].Neg()
		}
	}
	vertex, err := simplex.Solve(ctx, p)
	if err != nil {
		return err
	}
	if vertex.Farkas != nil || vertex.Ray != nil {
		return fault.Internal("a model with an optimum has an LP without one")
	}
	lp.columns, lp.vertex, lp.det, lp.reduced = p.Columns, vertex, vertex.Det, vertex.Reduced
	// The optimum is the point 0 and costs 0, which gives the gap.
	for j, r := range lp.ranges {
		if r.Free() && !slices.Contains(vertex.Basis, j) {
			return engine.ErrStepAside
		}
		lp.reduced[j] = lp.signed(j, lp.reduced[j])
		bound := r.Lo
		if lp.reduced[j].Sign() < 0 {
			bound = r.Hi
		}
		lp.gap = lp.gap.Sub(lp.reduced[j].Mul(bound))
	}
	return nil
}

// signed converts a coefficient or a value of variable j between the LP's measure and the model's.
func (lp *relaxation) signed(j int, v exact.Int) exact.Int {
	if r := &lp.ranges[j]; r.HasHi && !r.HasLo {
		return v.Neg()
	}
	return v
}

// entry returns the coefficient of variable j in row i.
func (lp *relaxation) entry(i, j int) exact.Int { return lp.signed(j, lp.columns[j][i]) }

// start returns the bound of variable j that its reduced cost favours, if it has one,
// and the sign of the moves that leave it.
func (lp *relaxation) start(j int) (bound exact.Int, sign int64, ok bool) {
	switch r, reduced := &lp.implied[j], lp.reduced[j].Sign(); {
	case reduced > 0:
		return lp.ranges[j].Lo, 1, true
	case reduced < 0:
		return lp.ranges[j].Hi, -1, true
	case r.HasLo:
		return r.Lo, 1, true
	default:
		return r.Hi, -1, r.HasHi
	}
}

func (lp *relaxation) keepsRows(x engine.Point) bool {
	for i := range lp.rows {
		var sum exact.Int
		for _, t := range x {
			sum = sum.AddMul(lp.entry(i, t.Column), t.Value)
		}
		if !lp.ranges[len(lp.cost)+i].Contains(exact.Whole(sum)) {
			return false
		}
	}
	return true
}

// roomyBasis reports whether every basic variable has a wide range.
func (lp *relaxation) roomyBasis() bool {
	const wide = 256
	return !slices.ContainsFunc(lp.vertex.Basis, func(j int) bool {
		if j >= len(lp.cost) {
			return false
		}
		r := &lp.implied[j]
		return r.HasLo && r.HasHi && r.Hi.Sub(r.Lo).Less(exact.Of(wide))
	})
}

// room returns the sum of reduced costs times distances at a solution of the given cost.
func (lp *relaxation) room(cost exact.Int) exact.Int { return lp.gap.AddMul(lp.det, cost) }

// within returns the range of variable j among the solutions that cost at most limit.
func (lp *relaxation) within(j int, limit exact.Int) model.Interval {
	r, reduced := lp.ranges[j], lp.reduced[j]
	if reduced.IsZero() {
		return r
	}
	distance := lp.room(limit).FloorDiv(reduced.Abs())
	if reduced.Sign() > 0 {
		return r.Intersect(model.Interval{Hi: r.Lo.Add(distance), HasHi: true})
	}
	return r.Intersect(model.Interval{Lo: r.Hi.Sub(distance), HasLo: true})
}

// core returns the model in the variables that a solution within the limit can move,
// and their columns. The others are 0, as the optimum is such a solution.
func (lp *relaxation) core(limit exact.Int) (core *model.Model, columns []int) {
	core = &model.Model{Rows: make([]model.Row, len(lp.rows))}
	position := make([]int32, len(lp.cost)) // plus 1
	for j, cost := range lp.cost {
		if r := lp.within(j, limit); !r.Fixed() {
			core.Bounds, core.Cost, columns = append(core.Bounds, r), append(core.Cost, cost), append(columns, j)
			position[j] = int32(len(columns))
		}
	}
	for i := range lp.rows {
		row := &core.Rows[i]
		row.Side = lp.within(len(lp.cost)+i, limit)
		for k, j := range lp.rows[i].Columns {
			if position[j] > 0 {
				row.Columns, row.Values = append(row.Columns, position[j]-1), append(row.Values, lp.rows[i].Values[k])
			}
		}
	}
	return core, columns
}
