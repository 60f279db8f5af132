package standard

import (
	"context"
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// system is a model on its way to standard form: minimise cost·y subject to
// Σ yⱼ·columns[j] = target and 0 ≤ y ≤ upper. The last len(moduli) coordinates
// of the columns hold congruences instead of equations.
type system struct {
	columns exact.Matrix
	target  exact.Vector
	moduli  exact.Vector
	upper   exact.Vector
	cost    exact.Vector
}

func (s *system) equations() int { return len(s.target) - len(s.moduli) }

// layout says how the columns of a system stand for a model's variables:
// x = origin ± y for the signed ones, and x = y for the free ones. The slacks
// follow the signed variables' columns.
type layout struct {
	origin      exact.Vector
	signed      []int
	downward    []bool // by column: x = origin − y
	free        []int
	freeColumns exact.Matrix
}

// expand moves each variable's bound to 0, leaves out the variables that are fixed or
// that settle can fix, and gives each inequality a slack.
func expand(ctx context.Context, m *model.Model) (*system, *layout, error) {
	n, height := len(m.Cost), len(m.Rows)
	l, open := &layout{origin: make(exact.Vector, n)}, n
	settled, err := settle(ctx, m, l.origin)
	if err != nil {
		return nil, nil, err
	}
	for _, fixed := range settled {
		if fixed {
			open--
		}
	}
	l.signed, l.downward = make([]int, 0, open), make([]bool, 0, open)
	s := &system{
		target: make(exact.Vector, height),
		upper:  make(exact.Vector, 0, open+height), cost: make(exact.Vector, 0, open+height),
	}
	for j := range m.Bounds {
		b, cost := &m.Bounds[j], m.Cost[j]
		switch {
		case settled != nil && settled[j]:
			continue
		case b.HasLo:
			l.origin[j] = b.Lo
		case b.HasHi:
			l.origin[j], cost = b.Hi, cost.Neg()
		default:
			l.free = append(l.free, j)
			continue
		}
		if !b.Fixed() {
			l.signed, l.downward = append(l.signed, j), append(l.downward, !b.HasLo)
			s.upper, s.cost = append(s.upper, width(b)), append(s.cost, cost)
		}
	}
	for i := range m.Rows {
		if side := &m.Rows[i].Side; !side.Fixed() {
			s.upper, s.cost = append(s.upper, width(side)), append(s.cost, exact.Int{})
		}
	}
	s.columns, l.freeColumns = exact.NewMatrix(len(s.cost), height), exact.NewMatrix(len(l.free), height)
	slack := len(l.signed)
	columnOf := make([]int32, n) // by variable: its signed column plus 1, or the complement of its free one
	for c, j := range l.signed {
		columnOf[j] = int32(c + 1)
	}
	for c, j := range l.free {
		columnOf[j] = ^int32(c)
	}
	for i := range m.Rows {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		var atOrigin exact.Int
		for k, j := range m.Rows[i].Columns {
			a := m.Rows[i].Values[k]
			switch c := columnOf[j]; {
			case c < 0:
				l.freeColumns[^c][i] = a
			case c > 0 && l.downward[c-1]:
				s.columns[c-1][i] = a.Neg()
			case c > 0:
				s.columns[c-1][i] = a
			}
			if !l.origin[j].IsZero() {
				atOrigin = atOrigin.AddMul(a, l.origin[j])
			}
		}
		end, sign := m.Rows[i].Side.Hi, exact.One()
		if !m.Rows[i].Side.HasHi {
			end, sign = m.Rows[i].Side.Lo, sign.Neg()
		}
		s.target[i] = end.Sub(atOrigin)
		if !m.Rows[i].Side.Fixed() {
			s.columns[slack][i] = sign
			slack++
		}
	}
	return s, l, nil
}

func width(r *model.Interval) exact.Int {
	if r.HasLo && r.HasHi {
		return r.Hi.Sub(r.Lo)
	}
	return engine.NoBound()
}

// variables returns the model's vector for the columns' values y and the free
// variables' values z: a point or, without the origin, a direction.
func (l *layout) variables(y, z exact.Vector, point bool) exact.Vector {
	x := make(exact.Vector, len(l.origin))
	if point {
		copy(x, l.origin)
	}
	for c, j := range l.signed {
		if l.downward[c] {
			x[j] = x[j].Sub(y[c])
		} else {
			x[j] = x[j].Add(y[c])
		}
	}
	for c, v := range z {
		x[l.free[c]] = v
	}
	return x
}

// transformEquations replaces the equations by transform·equations/divisor,
// which must be integral. The transform has no more rows than columns.
func (s *system) transformEquations(ctx context.Context, transform exact.Matrix, divisor exact.Int) error {
	k, images := s.equations(), transform.Transpose()
	image := make(exact.Vector, len(transform))
	apply := func(v exact.Vector) exact.Vector {
		clear(image)
		for i, unitImage := range images {
			image.AddScaled(v[i], unitImage)
		}
		image.Divide(divisor)
		return slices.Replace(v, 0, k, image...)
	}
	for j, column := range s.columns {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.columns[j] = apply(column)
	}
	s.target = apply(s.target)
	return nil
}
