package prover

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

const ample = 1 << 30

func terms(values []*big.Rat) (list []proof.Term) {
	for j, v := range values {
		list = append(list, proof.Term{Variable: j, Value: v})
	}
	return list
}

func modelOf(m oracle.Mixed) *proof.Model {
	stated := &proof.Model{Objective: terms(m.C)}
	for j, b := range m.Bounds {
		stated.Variables = append(stated.Variables, proof.Variable{Integer: m.Integer[j], Lo: b.Lo, Hi: b.Hi})
	}
	for i, side := range m.Sides {
		stated.Rows = append(stated.Rows, proof.Row{Terms: terms(m.A[i]), Lo: side.Lo, Hi: side.Hi})
	}
	return stated
}

// longModel draws a bounded model whose entries are near a power of two, so that its rows
// are nearly dependent and floats cannot tell its vertices apart.
func longModel(rng *rand.Rand) (m oracle.Mixed) {
	n, bits := 3+rng.IntN(4), []uint{20, 31, 53, 63, 64, 200}[rng.IntN(6)]
	if rng.IntN(20) == 0 {
		n, bits = 3, 1100 // past the range of float64
	}
	vector := func() (v []*big.Rat) {
		for range n {
			a := new(big.Int).Lsh(big.NewInt(rng.Int64N(4)-1), bits)
			v = append(v, new(big.Rat).SetInt(a.Add(a, big.NewInt(rng.Int64N(41)-20))))
		}
		return v
	}
	var planted []*big.Rat
	for j := range n {
		m.Bounds, m.Integer = append(m.Bounds, oracle.Span{Lo: big.NewRat(-1, 1), Hi: big.NewRat(2, 1)}), append(m.Integer, j > 0 || rng.IntN(3) > 0)
		planted = append(planted, big.NewRat(rng.Int64N(3), 1))
	}
	for range 1 + rng.IntN(3) {
		row := vector()
		side := oracle.Span{Hi: new(big.Rat).Add(oracle.Dot(row, planted), big.NewRat(rng.Int64N(5), 1))}
		if rng.IntN(2) == 0 {
			side.Lo = new(big.Rat).Sub(side.Hi, big.NewRat(rng.Int64N(4), 1))
		}
		m.A, m.Sides = append(m.A, row), append(m.Sides, side)
	}
	m.C = vector()
	return m
}

// known returns a model of a seeded kind, with the verdict of exhaustive search if that has one.
func known(seed int) (oracle.Mixed, Verdict, bool) {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	m := []func(*rand.Rand) oracle.Mixed{oracle.AnyMixed, oracle.AnyMixed, longModel}[seed%3](rng)
	truth := m.Solve()
	return m, Verdict{Model: modelOf(m), Feasible: truth.X != nil, X: truth.X, Bound: truth.Cost}, truth.Complete && (!truth.Unbounded || truth.X == nil)
}

func confirm(t *testing.T, v Verdict, strategies ...strategy) error {
	var text bytes.Buffer
	ctx := instances.Context(t)
	if err := write(ctx, &text, v, ample, 1, strategies); err != nil {
		return err
	}
	claim, err := proof.Check(ctx, &text, v.Model)
	if err == nil && (claim.Infeasible == v.Feasible || v.Feasible && (claim.Lower.Cmp(v.Bound) != 0 || claim.Upper.Cmp(v.Bound) != 0)) {
		return fmt.Errorf("the proof shows %+v", claim)
	}
	return err
}

func TestEachStrategyProvesTheVerdictsOfExhaustiveSearch(t *testing.T) {
	for seed := range enginetest.Cases(90) {
		m, v, decided := known(seed)
		for _, s := range []strategy{{}, {cuts: true}, {lattice: true}} {
			if !decided {
				continue
			}
			if err := confirm(t, v, s); err != nil {
				t.Fatalf("seed %d: %v%+v: %v", seed, m, s, err)
			}
		}
	}
}

func TestAWrongVerdictIsAnInternalError(t *testing.T) {
	refused := 0
	for seed := range enginetest.Cases(60) {
		m, v, decided := known(seed)
		if !decided || !v.Feasible {
			continue
		}
		beyond := v
		beyond.Bound = new(big.Rat).Add(v.Bound, big.NewRat(1, 1e15))
		for _, wrong := range []Verdict{beyond, {Model: v.Model}} {
			var text bytes.Buffer
			if err := Write(instances.Context(t), &text, wrong, ample, 2); !errors.Is(err, fault.ErrInternal) || text.Len() > 0 {
				t.Fatalf("seed %d: %v%+v gives %v and %d bytes", seed, m, wrong, err, text.Len())
			}
			refused++
		}
	}
	if enginetest.Few(refused, 40) {
		t.Errorf("only %d verdicts were tried", refused)
	}
}

func rats(values ...int64) (v []*big.Rat) {
	for _, a := range values {
		v = append(v, big.NewRat(a, 1))
	}
	return v
}

// prism is a triangle without an integer point, drawn out along a line in a skew direction.
// No splits on the variables cover it.
func prism() Verdict {
	u, v, sum := rats(1, 0, -7), rats(0, 1, -11), rats(1, 1, -18)
	return Verdict{Model: modelOf(oracle.Mixed{
		A:      [][]*big.Rat{rats(3, -1, -10), rats(-1, 3, -26), sum, u, v},
		Sides:  []oracle.Span{{Lo: big.NewRat(1, 2)}, {Lo: big.NewRat(1, 2)}, {Hi: big.NewRat(3, 2)}, {}, {}},
		Bounds: make([]oracle.Span, 3), Integer: slices.Repeat([]bool{true}, 3),
	})}
}

func TestAnUnboundedRegionIsCovered(t *testing.T) {
	if err := confirm(t, prism(), strategy{lattice: true}); err != nil {
		t.Error(err)
	}
}

// parity is Σ 2·x = n for n odd, hidden from rounding by one more variable that is at most 1/2.
func parity(n int) Verdict {
	m := oracle.Mixed{
		A: [][]*big.Rat{slices.Repeat(rats(2), n+1)}, Sides: []oracle.Span{{Lo: big.NewRat(int64(n), 1), Hi: big.NewRat(int64(n), 1)}},
		Bounds: slices.Repeat([]oracle.Span{{Lo: new(big.Rat), Hi: big.NewRat(1, 1)}}, n+1), Integer: slices.Repeat([]bool{true}, n+1),
	}
	m.Integer[n], m.Bounds[n].Hi = false, big.NewRat(1, 4)
	return Verdict{Model: modelOf(m)}
}

func TestTheMemoryLimitEndsASearch(t *testing.T) {
	if err := write(instances.Context(t), io.Discard, parity(41), 1, 1, []strategy{{}}); !errors.Is(err, engine.ErrTooLarge) {
		t.Errorf("splits on the variables give %v", err)
	}
	if err := confirm(t, parity(41), strategy{}, strategy{lattice: true}); err != nil {
		t.Error(err)
	}
}
