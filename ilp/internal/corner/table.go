package corner

import (
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// table holds the weight of a lightest path to every element of the group of integer
// vectors modulo the basic columns. An element is numbered by its residues, in mixed
// radix. The first factor is the largest, and has the stride 1.
type table struct {
	factors []factor
	steps   []step
	weights []int64 // by element
}

// factor is a cyclic factor: the residues of functional·v modulo its order.
type factor struct {
	functional    exact.Vector
	order, stride int
}

// step moves a non-basic variable one unit from its bound.
type step struct {
	column   int
	residues []int
	weight   int64
}

// A path's weight is its cost times 2^lengthBits plus its number of steps. Some
// cheapest path has fewer than maxOrder steps, so a lightest path is a cheapest one.
// Weights from unreached up are not stored, so the sum of two cannot overflow; a
// lighter path has only lighter parts, so it is still found.
const (
	lengthBits = 22
	maxOrder   = 1 << lengthBits
	unreached  = 1<<62 - 1
)

func (t *table) residues(v exact.Vector) []int {
	residues := make([]int, len(t.factors))
	for i, f := range t.factors {
		residue, _ := v.Dot(f.functional).Mod(exact.Of(int64(f.order))).Int64()
		residues[i] = int(residue)
	}
	return residues
}

func (t *table) number(residues []int) (element int) {
	for i, r := range residues {
		element += r * t.factors[i].stride
	}
	return element
}

// path returns how often a cheapest path to the class of v takes each column. Steps
// commute, so one that ends no lightest path to an element occurs in none.
func (t *table) path(v exact.Vector) (path engine.Point, ok bool) {
	at, before := t.residues(v), make([]int, len(t.factors))
	weight := t.weights[t.number(at)]
	if weight == unreached {
		return nil, false
	}
	for _, s := range t.steps {
		count := int64(0)
		for ; s.weight <= weight; count++ {
			for i, r := range s.residues {
				if before[i] = at[i] - r; before[i] < 0 {
					before[i] += t.factors[i].order
				}
			}
			if t.weights[t.number(before)] != weight-s.weight {
				break
			}
			at, before, weight = before, at, weight-s.weight
		}
		if count > 0 {
			path = append(path, engine.Term{Column: s.column, Value: exact.Of(count)})
		}
	}
	return path, weight == 0
}
