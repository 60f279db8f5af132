package lll

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

// loaded returns a reducer with an image of every row as it stands.
func loaded(rows exact.Matrix) *reducer {
	r := newReducer(context.Background(), rows.Clone(), rows.Width())
	for len(r.images) < len(r.rows) {
		r.load()
	}
	return r
}

// isReduced is the definition, on the integer orthogonalisation.
func isReduced(rows exact.Matrix, width int) bool {
	g, err := Orthogonalise(context.Background(), rows, width)
	for i := 1; err == nil && i < len(rows); i++ {
		for j, lambda := range g.Row(i)[:i] {
			if g.Volume(j + 1).Less(lambda.Abs().Lsh(1)) {
				return false
			}
		}
		if !g.inOrder(i) {
			return false
		}
	}
	return err == nil
}

// triangle returns a reduced lower triangular basis with 20·unit on the diagonal.
func triangle(rng *rand.Rand, n int, unit exact.Int) exact.Matrix {
	rows := exact.NewMatrix(n, n)
	for i, row := range rows {
		for j := range i {
			row[j] = unit.Mul(exact.Of(rng.Int64N(19) - 9))
		}
		row[i] = unit.Mul(exact.Of(20))
	}
	return rows
}

// turned returns the rows under a random similarity, so that no float is exact.
func turned(rng *rand.Rand, rows exact.Matrix) exact.Matrix {
	v := exact.MatrixOf(mt.Uniform(rng, 1, rows.Width(), 12))[0]
	v[0] = exact.Of(4097)
	mirror := exact.NewMatrix(len(v), len(v))
	for i, row := range mirror {
		row[i] = v.Dot(v)
		row.AddScaled(v[i].Lsh(1).Neg(), v)
	}
	return rows.Mul(mirror)
}

// Each basis misses one condition by a part in 2^bits, meets it with equality, or
// meets it by that much. The floats must never pass the first, and must pass the
// last while they can tell.
func TestBoundsRejectBasesThatAreBarelyNotReduced(t *testing.T) {
	const n = 8
	for seed := range uint64(12) {
		for _, bits := range []int{8, 24, 40, 48, 52, 56, 64, 470, 1200} {
			rng, unit := rand.New(rand.NewPCG(seed, 4)), exact.One().Lsh(bits)
			i := 1 + rng.IntN(n-1)
			j := rng.IntN(i)
			for excess := int64(-1); excess <= 1; excess++ {
				long := triangle(rng, n, unit)
				long[i][j] = unit.Mul(exact.Of(10)).Add(exact.Of(excess)).Mul(exact.Of(1 - 2*rng.Int64N(2)))
				r := loaded(turned(rng, long))
				open := r.openColumns()
				if open == nil || excess > 0 && open[i] != j+1 || excess < 0 && bits <= 24 && slices.Max(open) > 0 {
					t.Fatalf("seed %d: |μ[%d][%d]| = 1/2 + %d/(20·2^%d) leaves open %v", seed, i, j, excess, bits, open)
				}
				if proved := r.certify(context.Background()); proved && !isReduced(r.rows, n) || !proved && j < n/2 {
					t.Fatalf("seed %d, %d bits, excess %d: proved is %v", seed, bits, excess, proved)
				}

				// The last two rows have μ = 3/20, and 3² + 19² + 5² + 1² = 0.99·20².
				short := triangle(rng, n+2, unit)[:n]
				for k, a := range []int64{3, 19, 5, 1} {
					short[n-1][n-2+k] = unit.Mul(exact.Of(a))
				}
				short[n-1][n+1] = unit.Sub(exact.Of(excess))
				if isReduced(short, n+2) != (excess <= 0) {
					t.Fatal("the basis is not on the edge of the Lovász condition")
				}
				if passed := loaded(turned(rng, short)).openColumns() != nil; passed && excess > 0 || !passed && excess < 0 && bits <= 24 {
					t.Fatalf("seed %d: a Lovász excess of %d in %d bits has passed = %v", seed, excess, bits, passed)
				}
			}
		}
	}
}

// The bounds must hold for any basis and any images, however bad.
func TestEnclosureHoldsTheExactCoefficients(t *testing.T) {
	enclosed := 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := 2 + rng.IntN(7)
		basis := mt.Awkward(rng, n, n+rng.IntN(3))
		if seed%2 == 0 {
			basis = mt.Mul(mt.Unimodular(rng, n, rng.IntN(6)), mt.Uniform(rng, n, n, 1+rng.IntN(600)))
		}
		r := loaded(exact.MatrixOf(basis))
		for _, row := range r.images {
			for j := range row.l {
				row.l[j] *= 1 + math.Ldexp(rng.NormFloat64(), -8-int(seed%60))
			}
		}
		e := r.enclose()
		if e == nil {
			continue
		}
		g, err := Orthogonalise(context.Background(), r.rows, r.width)
		if err != nil {
			t.Fatalf("seed %d: dependent rows have an enclosure", seed)
		}
		enclosed++
		for i := range r.rows {
			for j, lambda := range g.Row(i) {
				mu, _ := lambda.Abs().Over(g.Volume(j + 1)).Float64()
				if lo, hi := e.ratio(i, j, j); !(lo <= mu && mu <= hi) {
					t.Fatalf("seed %d: |μ[%d][%d]| = %g is not in [%g, %g]", seed, i, j, mu, lo, hi)
				}
			}
		}
	}
	if enclosed < 250 {
		t.Errorf("only %d bases have an enclosure", enclosed)
	}
}

// If the bounds left ordinary bases to the integer pass, results would stay right
// and become many times slower.
func TestBoundsProveOrdinaryBases(t *testing.T) {
	for seed := range uint64(3) {
		rng := rand.New(rand.NewPCG(seed, 6))
		for name, basis := range map[string][][]*big.Int{
			"uniform":     mt.Uniform(rng, 24, 24, 70),
			"beyond 2^1k": mt.Uniform(rng, 6, 9, 1500),
			"with ties":   mt.Bounded(rng, 40, 40, 1),
			"knapsack":    mt.KernelLattice(rng, 30, 1, 200, 0),
			"dependent":   mt.Bounded(rng, 25, 20, 9),
		} {
			width := len(basis[0])
			r := newReducer(context.Background(), exact.MatrixOf(basis), width)
			ok := r.run(0, len(basis)) && r.polish()
			if r.flush(); !ok || !r.certify(context.Background()) || !isReduced(r.rows, width) {
				t.Errorf("seed %d, %s: not proved, or not reduced", seed, name)
			}
		}
	}
}

func TestReduceRowsReducesHardBases(t *testing.T) {
	for name, basis := range hardBases(rand.New(rand.NewPCG(7, 1))) {
		width, rows := len(basis[0]), exact.MatrixOf(basis).AugmentIdentity()
		rank, err := ReduceRows(context.Background(), rows, width)
		reduced := rows.Columns(0, width)
		if err != nil || !isReduced(rows[:rank], width) || rank < len(rows) && !reduced[rank].IsZero() ||
			!mt.Equal(mt.Mul(rows.Columns(width, rows.Width()).Big(), basis), reduced.Big()) {
			t.Errorf("%s: not reduced, or no transform: %v", name, err)
		}
	}
}
