package lll

import (
	"context"
	"errors"
	"math/big"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// ErrIndefinite reports a Gram matrix with a negative eigenvalue.
var ErrIndefinite = errors.New("the matrix is not positive semidefinite")

// GramSchmidt is the orthogonalisation b*₀, b*₁, … of independent vectors b₀,
// b₁, … with integer dot products, written in integers.
type GramSchmidt struct {
	calc    *exact.Calculator
	volume  []big.Int   // volume[i] = ‖b*₀‖²⋯‖b*ᵢ₋₁‖²
	lambda  [][]big.Int // lambda[i][j] = volume[j]·⟨bᵢ, b*ⱼ⟩ for j < i
	s, t, r big.Int     // scratch
}

// Rank returns the number of vectors.
func (g *GramSchmidt) Rank() int { return len(g.lambda) }

// Volume returns the Gram determinant of the first i vectors, 0 ≤ i ≤ Rank.
func (g *GramSchmidt) Volume(i int) exact.Int { return exact.FromBig(&g.volume[i]) }

// Row returns Volume(j)·⟨bᵢ, b*ⱼ⟩ for j = 0, …, i. The last is Volume(i+1).
func (g *GramSchmidt) Row(i int) exact.Vector {
	row := make(exact.Vector, i+1)
	for j := range i {
		row[j] = exact.FromBig(&g.lambda[i][j])
	}
	row[i] = g.Volume(i + 1)
	return row
}

// Orthogonalise returns the orthogonalisation of the first width entries of the
// rows. It fails with ErrIndefinite if they are dependent.
func Orthogonalise(ctx context.Context, rows exact.Matrix, width int) (*GramSchmidt, error) {
	calc := exact.NewCalculator(ctx)
	return orthogonalise(calc, len(rows), func(i, j int) exact.Int { return calc.Dot(rows[i][:width], rows[j]) })
}

// orthogonalise reads the lower triangle of a Gram matrix through entry. It
// fails with ErrIndefinite unless the matrix is positive definite.
func orthogonalise(calc *exact.Calculator, n int, entry func(i, j int) exact.Int) (*GramSchmidt, error) {
	cells := newCells(n + 1 + n*(n-1)/2)
	g := &GramSchmidt{calc: calc, volume: cells[:n+1], lambda: make([][]big.Int, n)}
	g.volume[0].SetInt64(1)
	cells = cells[n+1:]
	var sum big.Int
	for i := range n {
		g.lambda[i], cells = cells[:i], cells[i:]
		for j := range i + 1 {
			entry(i, j).Store(&sum)
			for k := range j {
				g.eliminate(&sum, &g.volume[k+1], &sum, &g.lambda[i][k], &g.lambda[j][k], &g.volume[k])
			}
			if err := calc.Err(); err != nil {
				return nil, err
			}
			if j < i {
				g.lambda[i][j].Set(&sum)
			}
		}
		if g.volume[i+1].Set(&sum).Sign() <= 0 {
			return nil, ErrIndefinite
		}
	}
	return g, nil
}

// nearestPlane subtracts from v the multiples of scale·rows[j], for a scale > 0,
// that leave it with coefficients |μⱼ| ≤ scale/2. The rows are the first vectors of g.
// It returns the numbers Volume(j+1)·μⱼ, which like v are meaningless once the
// context has ended.
func (g *GramSchmidt) nearestPlane(v exact.Vector, scale exact.Int, rows exact.Matrix, width int) exact.Vector {
	cells, heights := make([]big.Int, len(rows)), make(exact.Vector, len(rows))
	for j, row := range rows {
		cell := g.calc.Dot(row[:width], v).Store(&cells[j])
		for k := range j {
			g.eliminate(cell, &g.volume[k+1], cell, &cells[k], &g.lambda[j][k], &g.volume[k])
		}
		heights[j] = exact.FromBig(cell)
	}
	for j := len(rows) - 1; j >= 0 && g.calc.Err() == nil; j-- {
		stride, twice := scale.Mul(g.Volume(j+1)), heights[j].Lsh(1)
		if stride.Less(twice.Abs()) {
			factor := twice.Add(stride).FloorDiv(stride.Lsh(1)).Mul(scale).Neg()
			heights[:j+1].AddScaled(factor, g.Row(j))
			v.AddScaled(factor, rows[j])
		}
	}
	return heights
}

// newCells returns n zeros with room for short values in one allocation.
func newCells(n int) []big.Int {
	const room = 4
	cells, words := make([]big.Int, n), make([]big.Word, room*n)
	for i := range cells {
		cells[i].SetBits(words[room*i : room*i : room*(i+1)])
	}
	return cells
}

// eliminate sets z to (a·b − c·d)/e, which must be an integer. It does nothing
// once the context has ended.
func (g *GramSchmidt) eliminate(z, a, b, c, d, e *big.Int) {
	if g.calc.Err() != nil {
		return
	}
	g.s.Sub(g.s.Mul(a, b), g.t.Mul(c, d))
	z.QuoRem(&g.s, e, &g.r)
}
