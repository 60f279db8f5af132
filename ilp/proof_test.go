package ilp_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// mustProve is mustSolve, but also writes a proof and has the checker confirm the result by it.
func mustProve(t testing.TB, p ilp.Problem, opts ...ilp.Option) ilp.Result {
	t.Helper()
	var text bytes.Buffer
	ctx := instances.Context(t)
	r, err := ilp.Solve(ctx, p, append(opts, ilp.WithProof(&text))...)
	if r.Status == ilp.Unbounded && errors.Is(err, ilp.ErrNoProof) && text.Len() == 0 {
		return r
	}
	m, modelErr := p.ProofModel()
	claim, checkErr := proof.Check(ctx, &text, m)
	if err = errors.Join(err, modelErr, checkErr); err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	least, most := r.Objective, r.Bound
	if p.Minimize {
		least, most = most, least
	}
	if claim.Infeasible != (r.Status == ilp.Infeasible) ||
		!claim.Infeasible && (claim.Lower.RatString() != least.String() || claim.Upper.RatString() != most.String()) {
		t.Fatalf("%+v: the result is %+v, and the proof shows %+v", p, r, claim)
	}
	return r
}

func TestAGapIsProved(t *testing.T) {
	gaps := 0
	for seed := range uint64(6) {
		if mustProve(t, family.As[ilp.Problem](family.MultiKnapsack(seed, 5, 60, 1000, 50)), ilp.WithGap(big.NewRat(1, 50))).Status == ilp.WithinGap {
			gaps++
		}
	}
	if gaps == 0 {
		t.Error("no solve ended within the gap")
	}
}

func TestAProofChangesNoResultAndIsTheSameForAnyWorkers(t *testing.T) {
	for seed := range 11 {
		p := mediumProblem(seed)
		var one, three bytes.Buffer
		got := mustSolve(t, p, ilp.WithProof(&one), ilp.WithWorkers(1))
		mustSolve(t, p, ilp.WithProof(&three), ilp.WithWorkers(3))
		if want := mustSolve(t, p); !cmp.Equal(got.X, want.X, byValue) || !bytes.Equal(one.Bytes(), three.Bytes()) {
			t.Errorf("seed %d: the points or the proofs differ", seed)
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAVerdictOutlivesItsProof(t *testing.T) {
	p, full := mediumProblem(5), errors.New("the disk is full")
	want := mustSolve(t, p)
	expect := func(r ilp.Result, err, cause error) {
		t.Helper()
		if !errors.Is(err, ilp.ErrNoProof) || !errors.Is(err, cause) || r.Status != want.Status || !cmp.Equal(r.X, want.X, byValue) {
			t.Errorf("got %v and %v, want %v with an error for %q", r.Status, err, want.Status, cause)
		}
	}
	r, err := ilp.Solve(instances.Context(t), p, ilp.WithProof(failingWriter{full}))
	expect(r, err, full)
	r, err = ilp.Solve(instances.Context(t), p, ilp.WithProof(failingWriter{}))
	expect(r, err, io.ErrShortWrite)

	stops := 0
	for polls := int64(1); ; polls += 1 + polls/4 {
		var text bytes.Buffer
		ctx := enginetest.NewFuse(polls)
		r, err := ilp.Solve(ctx, p, ilp.WithProof(&text), ilp.WithWorkers(1))
		if ctx.Cancel(); err == nil {
			break
		} else if r.Status != ilp.Stopped {
			expect(r, err, context.Canceled)
			stops++
		} else if errors.Is(err, ilp.ErrNoProof) || text.Len() > 0 {
			t.Errorf("a stopped solve gives %v, and writes %d bytes", err, text.Len())
		}
	}
	if stops == 0 {
		t.Error("no proof was stopped")
	}
}

func TestOnlySolveTakesAProof(t *testing.T) {
	p, ctx, option := mediumProblem(0), instances.Context(t), ilp.WithProof(io.Discard)
	_, nilWriter := ilp.Solve(ctx, p, ilp.WithProof(nil))
	_, prepared := ilp.Prepare(p, option)
	_, _, conflict := ilp.Conflict(ctx, p, option)
	_, ragged := ilp.Problem{A: p.A}.ProofModel()
	for i, err := range []error{nilWriter, prepared, conflict, ragged} {
		if !errors.Is(err, ilp.ErrInvalid) {
			t.Errorf("case %d gives %v", i, err)
		}
	}
}

// The listed seeds give regions that are thinner than floats can see.
func TestExtremeModelsAreProved(t *testing.T) {
	seeds := []uint64{1274, 1370, 3192}
	for seed := range enginetest.Cases(20) {
		seeds = append(seeds, uint64(seed))
	}
	for _, seed := range seeds {
		mustProve(t, family.As[ilp.Problem](family.Extreme(seed)))
	}
}
