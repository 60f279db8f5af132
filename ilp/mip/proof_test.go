package mip_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// proves reports an error unless a solve of m writes a proof by which the checker confirms want.
func proves(ctx context.Context, m *mip.Model, want mip.Result) error {
	var text bytes.Buffer
	r, err := m.Solve(ctx, ilp.WithProof(&text))
	if want.Status == ilp.Unbounded && r.Status == want.Status && errors.Is(err, ilp.ErrNoProof) {
		return nil
	}
	stated, modelErr := m.ProofModel()
	claim, checkErr := proof.Check(ctx, &text, stated)
	if err = errors.Join(err, modelErr, checkErr); err == nil &&
		(claim.Infeasible != (want.Status == ilp.Infeasible) || !same(claim.Lower, want.Objective) || !same(claim.Upper, want.Objective)) {
		return fmt.Errorf("the proof shows %+v", claim)
	}
	return err
}

func TestAProofStatesTheModelAsWritten(t *testing.T) {
	var m mip.Model
	chairs, hours := m.Int("dining chairs", 0.5, 40), m.Real("%hours", 0, 8.25)
	m.Le("work load", mip.Sum(chairs.Times(1.5), hours.Times(-1)), 20)
	m.Maximize(mip.Sum(chairs.Times(24.9), hours.Times(-16), mip.Constant(rat("1/3"))))
	var text strings.Builder
	r := mustSolve(t, &m, ilp.WithProof(&text))
	const head = `VER 1.0
VAR 3
dining_chairs
_hours
(constant)
INT 2
 0 2
OBJ max
 3 0 249/10 1 -16 2 1/3
CON 7 6
c0 G 1/2 1 0 1
c1 L 40 1 0 1
c2 G 0 1 1 1
c3 L 33/4 1 1 1
c4 G 1 1 2 1
c5 L 1 1 2 1
c6:work_load L 20 2 0 3/2 1 -1
RTP range 5048/15 5048/15
SOL 1
best 3 0 18 1 7 2 1
`
	if !strings.HasPrefix(text.String(), head) {
		t.Errorf("the proof is\n%s", text.String())
	}
	if err := proves(instances.Context(t), &m, r); err != nil {
		t.Error(err)
	}
}
