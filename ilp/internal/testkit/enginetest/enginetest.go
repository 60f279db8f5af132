// Package enginetest runs engines alone on the models of package oracle, through
// the real standard form and scheduler.
package enginetest

import (
	"context"
	"errors"
	"flag"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

var repeat = flag.Int("repeat", 1, "multiply the number of seeded cases by this")

// Cases returns n times the value of the test flag -repeat. Under -short, n is first cut
// to a fifth, but not below fewCases.
func Cases(n int) int {
	const fewCases = 20
	if testing.Short() {
		n = max(n/5, min(n, fewCases))
	}
	return n * *repeat
}

// Few reports whether a count over seeded cases is below the least that shows that they
// exercise the code. That least is for the full number of cases, so under -short it never is.
func Few(count, least int) bool { return count < least && !testing.Short() }

// Reach is how far the exhaustive search follows an unbounded variable.
const Reach = 12

// deadline ends a solve that hangs. It holds under emulation too.
const deadline = 5 * time.Minute

// Tally counts how the cases of Agree ended.
type Tally struct {
	Optimal, Infeasible, Unbounded int // verdicts of the engines
	Reduced                        int // verdicts of the standard form or the LP
	Aside                          int // the engines stepped aside or ran out of memory
}

// Agree solves Cases(cases) generated models with the engines, and fails the test
// at the first verdict or bound that exhaustive search refutes.
func Agree(t testing.TB, cases int, generate func(*rand.Rand) oracle.Model, engines ...engine.Engine) Tally {
	t.Helper()
	return AgreeWith(t, cases, generate, Config(engines...))
}

// AgreeWith is Agree for any configuration.
func AgreeWith(t testing.TB, cases int, generate func(*rand.Rand) oracle.Model, config pipeline.Config) Tally {
	t.Helper()
	var tally Tally
	for seed := range Cases(cases) {
		m := generate(rand.New(rand.NewPCG(uint64(seed), 0)))
		o, err := SolveWith(context.Background(), Model(m), config)
		if errors.Is(err, engine.ErrStepAside) || errors.Is(err, engine.ErrTooLarge) {
			if x, cost := m.Search(Reach); x != nil && o.Bound != nil && exact.Of(cost).Less(*o.Bound) {
				t.Fatalf("seed %d: %+v: %v of cost %d beats the bound %v", seed, m, x, cost, o.Bound)
			}
			tally.Aside++
			continue
		}
		if err == nil {
			err = m.Judge(orNil(o.X), orNil(o.Ray), Reach)
		}
		if err == nil && o.Bound != nil && !o.Bound.Equal(*o.Objective) {
			err = errors.New("the bound differs from the optimum")
		}
		if err != nil {
			t.Fatalf("seed %d: %+v: %s: %v", seed, m, o.Winner, err)
		}
		tally.count(o.Winner, o.X != nil, o.Ray != nil)
	}
	return tally
}

// count adds a verdict.
func (tally *Tally) count(winner string, hasPoint, hasRay bool) {
	switch {
	case winner == pipeline.ByPresolve || winner == pipeline.ByLP:
		tally.Reduced++
	case !hasPoint:
		tally.Infeasible++
	case hasRay:
		tally.Unbounded++
	default:
		tally.Optimal++
	}
}

func orNil(v exact.Vector) []*big.Int {
	if v == nil {
		return nil
	}
	return v.Big()
}
