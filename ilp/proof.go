package ilp

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/prover"
	"github.com/komlos-ilp/komlos/ilp/proof"
)

// WithProof has Solve write a VIPR 1.0 certificate of its verdict to w: of infeasibility,
// of the optimum or, within a gap, of Objective and Bound. [proof.Check] and other
// programs can check it. A solve that is Stopped writes nothing.
//
// The proof is a second search, which may take far longer than the solve, and obeys the
// same context and memory limit. If it cannot be finished, or the status is Unbounded,
// Solve returns its whole result with [ErrNoProof], and w may hold the start of a certificate.
func WithProof(w io.Writer) Option {
	return func(s *portfolio.Settings) {
		if s.Proof = w; w == nil {
			s.Fault = errors.New("the writer for the proof is nil")
		}
	}
}

// ProofModel returns a copy of p for [proof.Check]. The error wraps ErrInvalid.
func (p Problem) ProofModel() (*proof.Model, error) {
	if err := p.validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return p.proofModel(), nil
}

func (p *Problem) proofModel() *proof.Model {
	m := &proof.Model{Variables: make([]proof.Variable, p.variables()), Objective: terms(p.C), Maximize: !p.Minimize}
	for j := range m.Variables {
		if m.Variables[j] = (proof.Variable{Integer: true, Lo: new(big.Rat)}); p.Bounds != nil {
			m.Variables[j].Lo, m.Variables[j].Hi = rat(p.Bounds[j].Lo), rat(p.Bounds[j].Hi)
		}
	}
	for i, entries := range p.A {
		row := proof.Row{Terms: terms(entries)}
		if p.relation(i) != Le {
			row.Lo = rat(p.B[i])
		}
		if p.relation(i) != Ge {
			row.Hi = rat(p.B[i])
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

func (p *Problem) verdict(r Result) prover.Verdict {
	v := prover.Verdict{Model: p.proofModel(), Feasible: r.Status != Infeasible, Bound: rat(r.Bound)}
	for _, value := range r.X {
		v.X = append(v.X, rat(value))
	}
	return v
}

func terms(entries []*big.Int) (list []proof.Term) {
	for j, a := range entries {
		if a.Sign() != 0 {
			list = append(list, proof.Term{Variable: j, Value: rat(a)})
		}
	}
	return list
}

// rat returns a copy of v, or nil for nil.
func rat(v *big.Int) *big.Rat {
	if v == nil {
		return nil
	}
	return new(big.Rat).SetInt(v)
}
