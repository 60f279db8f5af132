package dual

// Objective returns the objective of the current basis under the perturbed costs.
// It rises with every pivot.
func (lp *LP) Objective() float64 { return lp.objective * lp.costScale }

// Values sets x to the columns' values, and returns their objective under the true costs.
func (lp *LP) Values(x []float64) (objective float64) {
	copy(x, lp.x[:lp.n])
	for at, v := range lp.basis {
		if int(v) < lp.n {
			x[v] = lp.basic[at].x
		}
	}
	for j, c := range lp.trueCost {
		objective += c * x[j]
		x[j] *= lp.scale[j]
	}
	lp.work += int64(lp.n + lp.m)
	return objective * lp.costScale
}

// Basic reports whether variable v is basic. Variable n+i is the value of row i.
func (lp *LP) Basic(v int) bool { return lp.position[v] >= 0 }

// AtUpper reports whether the non-basic variable v is at its upper bound.
func (lp *LP) AtUpper(v int) bool {
	if v >= lp.n {
		return lp.move[v] == up
	}
	return lp.move[v] == down
}

// Multiplier is the weight of a row in a combination.
type Multiplier struct {
	Row    int32
	Weight float64
}

// Duals appends the multipliers y that leave the basic columns no reduced cost in Cost − yᵀA.
func (lp *LP) Duals(y []Multiplier) []Multiplier {
	lp.algebra.computeDuals()
	return lp.unscaled(y, lp.costScale)
}

// Blocked returns the variable that the last infeasible solve could not bring within its bounds.
func (lp *LP) Blocked() int { return int(lp.basis[lp.blocked]) }

// Farkas appends, after an infeasible solve, multipliers y for which the least
// value of yᵀA·x that the rows allow exceeds the most that the bounds allow.
func (lp *LP) Farkas(y []Multiplier) []Multiplier {
	lp.algebra.computeInverseRow(lp.blocked)
	if b := &lp.basic[lp.blocked]; b.x < b.lo {
		return lp.unscaled(y, -1)
	}
	return lp.unscaled(y, 1)
}

// TableauRow appends the multipliers whose combination of the rows has the entry 1
// at the basic column j, and 0 at the other basic columns.
func (lp *LP) TableauRow(y []Multiplier, j int) []Multiplier {
	lp.algebra.computeInverseRow(int(lp.position[j]))
	return lp.unscaled(y, lp.scale[j])
}

// unscaled appends the entries of rho, times a factor, as multipliers of the rows as given.
func (lp *LP) unscaled(y []Multiplier, factor float64) []Multiplier {
	for i, weight := range lp.rho {
		if weight > 1e-13 || weight < -1e-13 {
			y = append(y, Multiplier{int32(i), weight * factor / lp.scale[lp.n+i]})
		}
	}
	lp.work += int64(2 * lp.m)
	return y
}

// Basis is a stored basis, for as long as none of its rows is removed.
type Basis []struct {
	variable int32
	weight   float32
}

// Basis returns the current basis.
func (lp *LP) Basis() Basis {
	b := make(Basis, lp.m)
	for at, v := range lp.basis {
		b[at].variable, b[at].weight = v, float32(min(lp.basic[at].weight, 1e30))
	}
	lp.work += int64(40 + lp.m)
	return b
}

// SetBasis has the next solve start from b. The logicals of any rows that have been
// added since are basic.
func (lp *LP) SetBasis(b Basis) {
	for at := len(b); at < lp.m; at++ {
		lp.basis[at], lp.basic[at].weight = int32(lp.n+at), 1
	}
	for at := range b {
		lp.basis[at], lp.basic[at].weight = b[at].variable, float64(b[at].weight)
	}
	lp.locateBasis()
	lp.staleBasis = true
}

// Trial solves the LP with other bounds on one basic variable, lets inspect read the
// result, and then returns to the current vertex. It does nothing if pay refuses.
func (lp *LP) Trial(j int, lo, hi float64, pivots int, cutoff float64, inspect func(Status)) {
	if !lp.refresh() {
		return
	}
	oldLo, oldHi, mayBeArtificial := lp.lo[j], lp.hi[j], lp.mayBeArtificial
	lp.algebra.save()
	lp.saved.copyFrom(&lp.vertex)
	lp.inTrial = true
	lp.SetBounds(j, lo, hi)
	inspect(lp.Solve(pivots, cutoff))
	lp.vertex, lp.saved = lp.saved, lp.vertex
	lp.algebra.restore()
	lp.lo[j], lp.hi[j], lp.inTrial, lp.mayBeArtificial = oldLo, oldHi, false, mayBeArtificial
	lp.work += int64(100 + lp.n/2 + 2*lp.m)
}

func (v *vertex) copyFrom(from *vertex) {
	v.basis, v.basic, v.position = append(v.basis[:0], from.basis...), append(v.basic[:0], from.basic...), append(v.position[:0], from.position...)
	v.x, v.reduced, v.move = append(v.x[:0], from.x...), append(v.reduced[:0], from.reduced...), append(v.move[:0], from.move...)
	v.objective = from.objective
}
