// Package standard turns an integer model into the dense standard form that the
// few-row engines see, and carries their answers back.
//
// A large knapsack is cut down to its core. Bounds move to 0 and inequalities get
// slacks. Free variables leave by the Smith form of their columns, which yields
// equations and congruences. The equations are rewritten in a basis of their columns'
// lattice, equal columns merge, and nearly dependent rows are reduced. Last, an exact
// LP gives the basis and the costs. The form keeps an optimum, but not every solution.
package standard

import (
	"context"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/lp/simplex"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// Form is a model in standard form.
type Form struct {
	// Program is nil if the model is infeasible.
	Program *engine.Program
	// Rows counts the equations, if the reduction got that far.
	Rows int
	// Ray is an improving direction of the model, if its LP has one. The
	// Program then has zero costs, and any solution proves the model unbounded.
	Ray exact.Vector

	layout      *layout
	elimination *elimination
	merger      *merger
	atUpper     []bool
	upper       exact.Vector
	kept        []int // by column of the Program: the column of the system

	// Where the Program's objective is v, the model's is
	// base + unit·(v + offset)/elimination.scale, and that division is exact.
	base, unit, offset exact.Int
}

// New returns the form of m, which has no continuous variable and no empty range
// of bounds. The caller answers for Bytes. The only error is the context's.
func New(ctx context.Context, m *model.Model) (*Form, error) {
	f := &Form{}
	s, err := f.equations(ctx, m)
	if s == nil {
		return f, err
	}
	f.Rows = s.equations()
	lp := simplex.Problem{Columns: s.columns, Target: s.target[:f.Rows], Upper: s.upper, Cost: s.cost}
	if len(s.moduli) > 0 {
		lp.Columns = make(exact.Matrix, len(s.columns))
		for j, column := range s.columns {
			lp.Columns[j] = column[:f.Rows]
		}
	}
	vertex, err := simplex.Solve(ctx, lp)
	if err != nil {
		return nil, err
	}
	if vertex.Farkas != nil {
		return f, nil
	}
	if ray := vertex.Ray; ray != nil {
		for j := range ray {
			ray[j] = ray[j].Mul(f.elimination.scale) // a multiple of every modulus
		}
		f.Ray = f.variables(ray, false)
		clear(s.cost)
	}
	return f, f.moveToVertex(ctx, s, vertex)
}

// equations returns the system of independent equations and congruences for m,
// or nil if it has no integer solution of any sign.
func (f *Form) equations(ctx context.Context, m *model.Model) (s *system, err error) {
	if s, f.layout, err = expand(ctx, m); err != nil {
		return nil, err
	}
	freeCost := make(exact.Vector, len(f.layout.free))
	for c, j := range f.layout.free {
		freeCost[c] = m.Cost[j]
	}
	f.base = f.layout.origin.Dot(m.Cost)
	f.unit = exact.Max(exact.GCD(s.cost.GCD(), freeCost.GCD()), exact.One())
	s.cost.Divide(f.unit)
	freeCost.Divide(f.unit)
	if f.elimination, err = eliminateFree(ctx, s, f.layout.freeColumns, freeCost); err != nil {
		return nil, err
	}
	if ray := f.elimination.ray; ray != nil {
		f.Ray = f.layout.variables(make(exact.Vector, len(s.cost)), ray, false)
		clear(s.cost)
	}
	if solvable, err := s.divideByLattice(ctx); !solvable || err != nil {
		return nil, err
	}
	if f.merger, err = s.mergeColumns(ctx); err != nil {
		return nil, err
	}
	if err := s.removeSkew(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// moveToVertex builds the Program. It measures the variables that the LP put at
// their upper bounds downwards from there, and leaves out the zero columns.
func (f *Form) moveToVertex(ctx context.Context, s *system, vertex *simplex.Solution) error {
	k, n := s.equations(), len(s.columns)
	p := &engine.Program{
		Columns: s.columns[:0], Upper: make(exact.Vector, 0, n), Cost: vertex.Reduced[:0], Objective: s.cost[:0],
		Det: vertex.Det, Inverse: vertex.Inverse, Vertex: vertex.Vertex,
		Congruences: make([]engine.Congruence, len(s.moduli)),
	}
	f.atUpper, f.upper, f.kept = vertex.AtUpper, s.upper, make([]int, 0, n)
	f.offset = f.elimination.offset
	for j, column := range s.columns {
		if err := exact.Poll(ctx, j); err != nil {
			return err
		}
		cost, reduced := s.cost[j], vertex.Reduced[j]
		if f.atUpper[j] {
			f.offset = f.offset.AddMul(cost, s.upper[j])
			column.Negate()
			s.target.AddScaled(s.upper[j], column)
			cost, reduced = cost.Neg(), reduced.Neg()
		}
		if column.IsZero() {
			continue
		}
		f.kept = append(f.kept, j)
		p.Columns, p.Upper = append(p.Columns, column[:k:k]), append(p.Upper, s.upper[j])
		p.Cost, p.Objective = append(p.Cost, reduced), append(p.Objective, cost)
		for i, m := range s.moduli {
			p.Congruences[i].Row = append(p.Congruences[i].Row, column[k+i].Mod(m))
		}
	}
	p.Target = s.target[:k]
	for i, m := range s.moduli {
		p.Congruences[i].Target, p.Congruences[i].Modulus = s.target[k+i].Mod(m), m
	}
	for i, j := range vertex.Basis {
		c, _ := slices.BinarySearch(f.kept, j)
		p.Basis = append(p.Basis, c)
		p.Offset = p.Offset.AddMul(p.Objective[c], p.Vertex[i])
	}
	f.Program = p
	f.findCostSteps()
	return nil
}

// findCostSteps divides the costs by their common factor, and solves a linear
// congruence for the costs at which the model's objective is an integer.
func (f *Form) findCostSteps() {
	p := f.Program
	if p.Slope, p.Step = p.Cost.GCD(), exact.One(); p.Slope.IsZero() {
		p.Slope = exact.One()
		return
	}
	p.Cost.Divide(p.Slope)
	modulus, offset := f.elimination.scale.Mul(p.Det), p.Offset.AddMul(f.offset, p.Det)
	common := exact.GCD(p.Slope, modulus)
	if p.Step = modulus.FloorDiv(common); !p.Step.IsOne() {
		inverse := new(big.Int).ModInverse(p.Slope.FloorDiv(common).Big(), p.Step.Big())
		p.Residue = offset.FloorDiv(common).Neg().Mul(exact.FromBig(inverse)).Mod(p.Step)
	}
}

// Objective returns the model's Cost·x at a solution of the given cost. It
// means nothing if there is a Ray.
func (f *Form) Objective(cost exact.Int) exact.Int {
	return f.base.AddMul(f.unit, f.Program.ObjectiveAt(cost).Add(f.offset).FloorDiv(f.elimination.scale))
}

// Cost returns the highest cost of a solution whose Cost·x in the model is at
// most the given one. It is negative if there can be none.
func (f *Form) Cost(objective exact.Int) exact.Int {
	return f.Program.CostAt(objective.Sub(f.base).FloorDiv(f.unit).Mul(f.elimination.scale).Sub(f.offset))
}

// Lift returns the model's variables for a solution of the Program.
func (f *Form) Lift(x engine.Point) exact.Vector {
	values := make(exact.Vector, len(f.upper))
	for _, t := range x {
		j := f.kept[t.Column]
		values[j] = values[j].Add(t.Value)
	}
	for j, flipped := range f.atUpper {
		if flipped {
			values[j] = f.upper[j].Sub(values[j])
		}
	}
	return f.variables(values, true)
}

func (f *Form) variables(values exact.Vector, point bool) exact.Vector {
	y := f.merger.split(values)
	return f.layout.variables(y, f.elimination.solve(y, point), point)
}
