package standard

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/hnf"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// elimination removes the free variables z from F·z + N·y = b. With the Smith
// form U·F·V = S and z = V·w, row i of U·(b − N·y) must equal sᵢ·wᵢ. That fixes
// wᵢ and is a congruence on y where sᵢ > 1, and is an equation on y past the rank.
type elimination struct {
	v        exact.Matrix
	diagonal exact.Vector
	columns  exact.Matrix // the rows of U·N within the rank, by columns
	target   exact.Vector // the same rows of U·b

	// scale·(cost of y and z) = (new cost of y) + offset.
	scale, offset exact.Int
	// ray is a z with F·z = 0 and negative cost, if there is one.
	ray exact.Vector
}

// eliminateFree rewrites s without the free columns, whose costs are given.
func eliminateFree(ctx context.Context, s *system, free exact.Matrix, freeCost exact.Vector) (*elimination, error) {
	e := &elimination{scale: exact.One()}
	if len(free) == 0 {
		return e, nil
	}
	if len(s.target) == 0 {
		e.setRay(freeCost, func(i int) exact.Vector {
			unit := make(exact.Vector, len(free))
			unit[i] = exact.One()
			return unit
		})
		return e, nil
	}
	smith, err := hnf.NewSmith(free.Transpose().Big(), hnf.WithContext(ctx), hnf.WithWorkers(1))
	if err != nil {
		return nil, err
	}
	e.v, e.diagonal = exact.MatrixOf(smith.V()), exact.VectorOf(smith.Diagonal())
	directions := e.v.Transpose()
	costs := directions.Apply(freeCost)
	e.setRay(costs, func(i int) exact.Vector { return directions[i] })
	if err := s.transformEquations(ctx, exact.MatrixOf(smith.U()), exact.One()); err != nil {
		return nil, err
	}
	rank := len(e.diagonal)
	if rank == 0 {
		return e, nil
	}
	e.scale, costs = e.diagonal[rank-1], costs[:rank]
	for i, d := range e.diagonal {
		costs[i] = costs[i].Mul(e.scale.FloorDiv(d))
		if !d.IsOne() {
			s.moduli = append(s.moduli, d)
		}
	}
	e.columns = make(exact.Matrix, len(s.columns))
	for j, column := range s.columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.cost[j] = s.cost[j].Mul(e.scale).Sub(costs.Dot(column))
		e.columns[j], s.columns[j] = e.split(column, s.moduli)
	}
	e.offset = costs.Dot(s.target)
	e.target, s.target = e.split(s.target, s.moduli)
	return e, nil
}

// setRay looks past the rank, where w is unconstrained, for a non-zero cost.
func (e *elimination) setRay(costs exact.Vector, direction func(int) exact.Vector) {
	for i := len(e.diagonal); i < len(costs) && e.ray == nil; i++ {
		if sign := costs[i].Sign(); sign != 0 {
			if e.ray = direction(i); sign > 0 {
				e.ray.Negate()
			}
		}
	}
}

// split returns the coordinates of v that determine w, and those that constrain
// y: the equations, then the residues. Each invariant factor divides the next,
// so the moduli belong to the last rows within the rank.
func (e *elimination) split(v, moduli exact.Vector) (solved, kept exact.Vector) {
	rank := len(e.diagonal)
	kept = slices.Clone(v[rank:])
	for i, m := range moduli {
		kept = append(kept, v[rank-len(moduli)+i].Mod(m))
	}
	return v[:rank], kept
}

// solve returns the free variables that go with y, as a point or a direction.
// It returns nil for zeros.
func (e *elimination) solve(y exact.Vector, point bool) exact.Vector {
	if len(e.diagonal) == 0 {
		return nil
	}
	w := make(exact.Vector, len(e.diagonal))
	if point {
		copy(w, e.target)
	}
	for j, column := range e.columns {
		w.AddScaled(y[j].Neg(), column)
	}
	for i, d := range e.diagonal {
		w[i] = w[i].FloorDiv(d)
	}
	return e.v.Apply(w)
}
