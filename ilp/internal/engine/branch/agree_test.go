package branch

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	sparse "github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// floatless branches on the variables with exact LPs alone.
type floatless struct{ *variables }

func (v floatless) round(count int, _ bool) error {
	r, err := v.region(count, v.longer(0))
	if r == nil {
		return err
	}
	if v.model, err = v.encode(r); v.model == nil {
		return err
	}
	return v.SearchExactly(v.model.Box)
}

// eachEngine also runs two that leave the tree search next to nothing, so that
// small models take the paths of huge ones.
func eachEngine(t *testing.T, test func(t *testing.T, e engine.Engine)) {
	t.Run("variables", func(t *testing.T) { test(t, New()) })
	t.Run("lattice", func(t *testing.T) { test(t, NewLattice()) })
	t.Run("layers", func(t *testing.T) { test(t, layered()) })
	t.Run("floatless", func(t *testing.T) {
		s := variablesStrategy()
		s.newMethod = func(h *host) method { return floatless{newVariables(h)} }
		test(t, newEngine("floatless", s))
	})
}

// layered is the lattice engine with every coordinate searched layer by layer.
func layered() engine.Engine { return newEngine("layers", latticeStrategy(0)) }

func boundedModel(rng *rand.Rand) oracle.Model {
	return oracle.Bounded(rng, 1+rng.IntN(3), 4+rng.IntN(4), 20, 3)
}

// rayModel has unbounded columns of cost 0, often with a ray among them.
func rayModel(rng *rand.Rand) oracle.Model {
	m := oracle.Bounded(rng, 1+rng.IntN(2), 5, 9, 3)
	for j := range 2 + rng.IntN(2) {
		m.Bounds[j].Hi, m.C[j] = oracle.Inf, 0
		for i := range m.A {
			m.A[i][j] = 2 * (rng.Int64N(9) - 4)
		}
	}
	if rng.IntN(2) == 0 {
		m.Bounds[0].Lo = -oracle.Inf
	}
	return m
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for name, generate := range map[string]func(*rand.Rand) oracle.Model{
		"standard": func(rng *rand.Rand) oracle.Model { return oracle.Standard(rng, 1+rng.IntN(3), 3+rng.IntN(3), 9) },
		"binary":   func(rng *rand.Rand) oracle.Model { return oracle.Bounded(rng, 1+rng.IntN(3), 9+rng.IntN(4), 30, 1) },
		"general":  func(rng *rand.Rand) oracle.Model { return oracle.General(rng, 1+rng.IntN(4), 2+rng.IntN(3), 9) },
		"bounded":  boundedModel,
		"rays":     rayModel,
	} {
		t.Run(name, func(t *testing.T) {
			eachEngine(t, func(t *testing.T, e engine.Engine) {
				tally := enginetest.Agree(t, 600, generate, e)
				t.Logf("%+v", tally)
				if enginetest.Few(tally.Optimal, 50) || tally.Aside > 0 {
					t.Errorf("%+v", tally)
				}
			})
		})
	}
}

// inflate returns a model with the same optima and numbers of the given length
// that no common factor removes. Two leading equations become one, with the
// first as its high digits, and the cost gets the tie-break as its low digits.
func inflate(m oracle.Model, tieBreak []int64, length int) *enginetest.Dense {
	out, factor := enginetest.Model(m), exact.One().Lsh(length).Add(exact.Of(12345))
	if s := m.Sides; len(s) > 1 && s[0].Lo == s[0].Hi && s[1].Lo == s[1].Hi {
		out.Rows[1].AddScaled(factor, out.Rows[0])
		side := out.Sides[1].Lo.AddMul(factor, out.Sides[0].Lo)
		out.Sides[1].Lo, out.Sides[1].Hi = side, side
		out.Rows, out.Sides = out.Rows[1:], out.Sides[1:]
	}
	cost := enginetest.Vector(tieBreak...)
	cost.AddScaled(factor, out.Cost)
	out.Cost = cost
	return out
}

func TestLongEntriesAndCosts(t *testing.T) {
	eachEngine(t, func(t *testing.T, e engine.Engine) {
		searched := 0
		for seed := range enginetest.Cases(400) {
			rng := rand.New(rand.NewPCG(uint64(seed), 1))
			m := boundedModel(rng)
			tieBreak := make([]int64, len(m.C))
			for j := range tieBreak {
				tieBreak[j] = rng.Int64N(19) - 9
			}
			o, err := enginetest.Solve(inflate(m, tieBreak, [...]int{25 + seed%45, 130, 1100}[seed%3]), e)
			for j := range m.C {
				m.C[j] = 10000*m.C[j] + tieBreak[j]
			}
			x, cost := m.Search(enginetest.Reach)
			if err != nil || (x == nil) != (o.X == nil) || x != nil && !o.X.Dot(enginetest.Vector(m.C...)).Equal(exact.Of(cost)) {
				t.Fatalf("seed %d: got %v (%v), want %v", seed, o.X, err, x)
			}
			if o.Winner == e.Name {
				searched++
			}
		}
		if enginetest.Few(searched, 130) {
			t.Errorf("only %d cases reached the engine", searched)
		}
	})
}

// cheapestSum returns the least cost of each sum of the weights up to total, or −1.
func cheapestSum(weights, costs []int64, total int64) []int64 {
	table := make([]int64, total+1)
	for sum := int64(1); sum <= total; sum++ {
		table[sum] = -1
		for j, w := range weights {
			if w <= sum && table[sum-w] >= 0 && (table[sum] < 0 || table[sum-w]+costs[j] < table[sum]) {
				table[sum] = table[sum-w] + costs[j]
			}
		}
	}
	return table
}

func equation(row exact.Vector, target exact.Int, cost exact.Vector) *enginetest.Dense {
	m := &enginetest.Dense{Rows: exact.Matrix{row}, Cost: cost, Bounds: make([]sparse.Interval, len(row))}
	m.Sides = []sparse.Interval{{Lo: target, Hi: target, HasLo: true, HasHi: true}}
	for j := range m.Bounds {
		m.Bounds[j].HasLo = true
	}
	return m
}

// Past the square of the largest weight, each further copy of the item with the
// best price adds its cost to the optimum.
func TestLongRightHandSide(t *testing.T) {
	const heaviest = 60
	eachEngine(t, func(t *testing.T, e engine.Engine) {
		for seed := range enginetest.Cases(150) {
			rng := rand.New(rand.NewPCG(uint64(seed), 2))
			weights, costs, best := make([]int64, 6), make([]int64, 6), 0
			for j := range weights {
				weights[j] = 10 + rng.Int64N(heaviest-10)
				if costs[j] = 5*weights[j] + rng.Int64N(10); costs[j]*weights[best] < costs[best]*weights[j] {
					best = j
				}
			}
			total, copies := heaviest*heaviest+rng.Int64N(heaviest), exact.One().Lsh([...]int{60, 200, 3400}[seed%3])
			target := exact.Of(total).AddMul(copies, exact.Of(weights[best]))
			o, err := enginetest.Solve(equation(enginetest.Vector(weights...), target, enginetest.Vector(costs...)), e)
			small := cheapestSum(weights, costs, total)[total]
			want := exact.Of(small).AddMul(copies, exact.Of(costs[best]))
			if err != nil || (small < 0) != (o.X == nil) || small >= 0 && !o.Objective.Equal(want) {
				t.Fatalf("seed %d: got %v (%v), want %v", seed, o.Objective, err, want)
			}
		}
	})
}

func long(rng *rand.Rand, length int) exact.Int {
	v := exact.One()
	for range length / 10 {
		v = v.Lsh(10).Add(exact.Of(rng.Int64N(1024)))
	}
	return v
}

// cheapestPair minimises c·x subject to a·x = b and x ≥ 0 in two variables,
// whose solutions lie on a line.
func cheapestPair(a, c exact.Vector, b exact.Int) (cost exact.Int, ok bool) {
	g, u, v := exact.Bezout(a[0], a[1])
	if b.Sign() < 0 || !b.Mod(g).IsZero() {
		return cost, false
	}
	for i, factor := range (exact.Vector{u, v}) {
		x := factor.Mul(b.FloorDiv(g)).Mod(a[1-i].FloorDiv(g))
		y := b.Sub(x.Mul(a[i])).FloorDiv(a[1-i])
		if end := x.Mul(c[i]).AddMul(y, c[1-i]); y.Sign() >= 0 && (!ok || end.Less(cost)) {
			cost, ok = end, true
		}
	}
	return cost, ok
}

// Two variables have ranges far beyond a word, and a third is short enough to enumerate.
func TestLongRanges(t *testing.T) {
	const shortBound = 40
	for _, e := range []engine.Engine{NewLattice(), layered()} {
		feasible, cases := 0, enginetest.Cases(100)
		for seed := range cases {
			rng := rand.New(rand.NewPCG(uint64(seed), 3))
			length := 40 + 30*(seed%8)
			a, c := make(exact.Vector, 3), make(exact.Vector, 3)
			for j := range a {
				a[j], c[j] = long(rng, length), long(rng, length)
			}
			b := long(rng, 2*length+10*(seed%3)).Rsh(rng.IntN(12))
			m := equation(a, b, c)
			m.Bounds[2].Hi, m.Bounds[2].HasHi = exact.Of(shortBound), true
			var want *exact.Int
			for z := range int64(shortBound + 1) {
				cost, ok := cheapestPair(a, c, b.AddMul(a[2], exact.Of(-z)))
				if cost = cost.AddMul(c[2], exact.Of(z)); ok && (want == nil || cost.Less(*want)) {
					want = &cost
				}
			}
			o, err := enginetest.Solve(m, e)
			if err != nil || (want == nil) != (o.X == nil) || want != nil && !o.Objective.Equal(*want) {
				t.Fatalf("seed %d: got %v (%v), want %v", seed, o.Objective, err, want)
			}
			if want != nil {
				feasible++
			}
		}
		if feasible < cases/2 || feasible == cases {
			t.Errorf("%d of %d cases are feasible", feasible, cases)
		}
	}
}

// Models too large to enumerate: the two ways to branch must reach one optimum.
func TestEnginesAgreeOnLargerModels(t *testing.T) {
	for seed := range enginetest.Cases(150) {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		m := oracle.Bounded(rng, 2+rng.IntN(6), 14+rng.IntN(10), 12, 1+rng.Int64N(4))
		for i := 1; i < len(m.Sides); i++ {
			m.Sides[i].Lo = -oracle.Inf
		}
		first, err1 := enginetest.Solve(enginetest.Model(m), New())
		second, err2 := enginetest.Solve(enginetest.Model(m), NewLattice())
		if err := errors.Join(err1, err2); err != nil || (first.X == nil) != (second.X == nil) || first.X != nil && !first.Objective.Equal(*second.Objective) {
			t.Fatalf("seed %d: %v and %v (%v)", seed, first.Objective, second.Objective, err)
		}
	}
}
