package portfolio

import (
	"errors"
	"fmt"

	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/prover"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// ErrNoProof means that a verdict stands, but its certificate is missing or incomplete.
var ErrNoProof = errors.New("ilp: the verdict has no proof")

// Prove writes the certificate of an outcome, if there is a verdict and a writer for it.
// Only then does it call verdict, for the outcome in the user's terms. The error wraps
// either ErrNoProof and its cause, or fault.ErrInternal.
func (s *Settings) Prove(o pipeline.Outcome, verdict func() prover.Verdict) error {
	if s.Proof == nil || o.Winner == "" {
		return nil
	}
	if o.Ray != nil {
		return fmt.Errorf("%w: VIPR cannot state that a model is unbounded, which its point and ray show", ErrNoProof)
	}
	err := prover.Write(s.Ctx, s.Proof, verdict(), s.MemoryLimit, s.Workers)
	if err != nil && !errors.Is(err, fault.ErrInternal) {
		return fmt.Errorf("%w: %w", ErrNoProof, err)
	}
	return err
}
