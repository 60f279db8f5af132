package sweep

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/pareto"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// textbook is a knapsack with positive weights. A negative count means any number.
type textbook struct {
	weights, profits, counts []int64
	capacity                 int64
}

// clustered draws weights near a few sizes, with profits near the weights.
func clustered(seed int) textbook {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	k := textbook{capacity: 200 + rng.Int64N(1500)}
	sizes, noise, offset := 2+rng.IntN(6), 2+rng.Int64N(20), rng.Int64N(20)
	for range 5 + rng.IntN(60+seed%2*240) {
		size := k.capacity>>(1+rng.IntN(sizes)) + offset
		if rng.IntN(8) == 0 {
			size = 0
		}
		k.weights, k.profits = append(k.weights, size+1+rng.Int64N(noise)), append(k.profits, size+1+rng.Int64N(noise))
		k.counts = append(k.counts, [...]int64{1, 1, 1, 1, 2, 5, -1}[rng.IntN(1+seed%7)])
	}
	return k
}

func (k textbook) optimum() int64 {
	return oracle.Knapsack(k.weights, k.profits, k.counts, k.capacity)
}

// scaled returns the model with about 2^shift times the weights and the profits,
// and no common divisor. Its optimum, shifted back, is the same for a shift above 11.
func (k textbook) scaled(shift int) *enginetest.Dense {
	grow := func(v, low int64) exact.Int { return exact.Of(v).Lsh(shift).Add(exact.Of(low & (1<<shift - 1))) }
	m := &enginetest.Dense{Rows: exact.Matrix{nil}, Sides: []model.Interval{{Hi: grow(k.capacity, 1<<11-1), HasHi: true}}}
	for j, w := range k.weights {
		m.Rows[0], m.Cost = append(m.Rows[0], grow(w, int64(j%2))), append(m.Cost, grow(k.profits[j], int64(j%3/2)).Neg())
		m.Bounds = append(m.Bounds, model.Interval{HasLo: true, Hi: exact.Of(k.counts[j]), HasHi: k.counts[j] >= 0})
	}
	return m
}

// check reports whether the engine reached a verdict, which must be the optimum.
func (k textbook) check(t *testing.T, shift int, e engine.Engine) bool {
	t.Helper()
	o, err := enginetest.Solve(k.scaled(shift), e)
	if errors.Is(err, engine.ErrStepAside) {
		return false
	}
	if want := k.optimum(); err != nil || !o.Objective.Neg().Rsh(shift).Equal(exact.Of(want)) {
		t.Fatalf("%s on %+v, shifted by %d: got %v, %v; want %d", e.Name, k, shift, o.Objective, err, want)
	}
	return true
}

func TestHeaviestFirstAgreesWithBellman(t *testing.T) {
	for seed := range enginetest.Cases(400) {
		// A narrow first pass makes even short lists coarse and thin.
		if !clustered(seed).check(t, 0, heaviestFirst(1+seed%40)) {
			t.Fatalf("seed %d: the engine stepped aside", seed)
		}
	}
}

func TestHeaviestFirstAgreesWithExhaustiveSearch(t *testing.T) {
	for _, name := range []string{"one row", "knapsack", "general"} {
		if tally := enginetest.Agree(t, 1500, enginetest.Shapes()[name], heaviestFirst(1)); name == "knapsack" && enginetest.Few(tally.Optimal, 100) {
			t.Errorf("%s: the engine decided too few cases: %+v", name, tally)
		}
	}
}

// firstPass sets a pass up under the cost of the rounded vertex.
func firstPass(run engine.Run, width int) (*pass, error) {
	k, err := newKnapsack(run)
	if err != nil {
		return nil, err
	}
	if err := k.offerVertex(run); err != nil {
		return nil, err
	}
	p := &pass{knapsack: k, run: run, list: pareto.NewList(run, true), width: width}
	p.packing, err = k.newPacking(run, run.Ceiling())
	return p, err
}

// The models of the comparison with Bellman must give each rule something to do.
func TestEveryRuleOfAPassFires(t *testing.T) {
	var dominated, roomy, thinned int
	probe := engine.Engine{Name: "probe", Solve: func(run engine.Run) error {
		p, err := firstPass(run, 4)
		if err != nil {
			return err
		}
		k := p.knapsack
		for _, it := range k.items {
			if it.Weight > 0 && it.Weight <= p.capacity && k.limit(it, run.Ceiling()) > 0 &&
				!slices.ContainsFunc(p.pieces, func(piece pareto.Piece) bool { return piece.Term.Column == it.column }) {
				dominated++
			}
		}
		if slices.ContainsFunc(p.pieces, func(piece pareto.Piece) bool { return piece.Room > 0 }) {
			roomy++
		}
		if err := p.solve(); err != nil || !p.thinned {
			return err
		}
		thinned++
		return engine.ErrStepAside
	}}
	for seed := range 100 {
		clustered(seed).check(t, 0, probe)
	}
	if min(dominated, roomy, thinned) < 10 {
		t.Errorf("%d items dominated, %d packings with room, %d passes thinned", dominated, roomy, thinned)
	}
}

func TestSweepsAtTheWordBoundary(t *testing.T) {
	for _, e := range []engine.Engine{New(), heaviestFirst(2)} {
		verdicts := map[bool]int{}
		for seed := range enginetest.Cases(120) {
			verdicts[clustered(seed).check(t, 43+seed%11, e)]++
		}
		if min(verdicts[true], verdicts[false]) < 10 {
			t.Errorf("%s is not tested on both sides of the boundary: %v", e.Name, verdicts)
		}
	}
}
