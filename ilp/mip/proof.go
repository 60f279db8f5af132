package mip

import (
	"math/big"

	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/stated"
)

// ProofModel returns a copy of m for [proof.Check], which confirms a certificate of
// ilp.WithProof. The error is that of [Model.Err].
func (m *Model) ProofModel() (*proof.Model, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	return proofModel(m.read()), nil
}

func proofModel(s *stated.Model) *proof.Model {
	terms := func(entries []stated.Entry) []proof.Term {
		list := make([]proof.Term, len(entries))
		for k, e := range entries {
			list[k] = proof.Term{Variable: int(e.Column), Value: e.Value.Rat()}
		}
		return list
	}
	ends := func(span stated.Span) (lo, hi *big.Rat) {
		if span.HasLo {
			lo = span.Lo.Rat()
		}
		if span.HasHi {
			hi = span.Hi.Rat()
		}
		return lo, hi
	}
	m := &proof.Model{Objective: terms(s.Objective), Constant: s.Constant.Rat(), Maximize: s.Maximize}
	for _, v := range s.Variables {
		lo, hi := ends(v.Bounds)
		m.Variables = append(m.Variables, proof.Variable{Name: v.Name, Integer: v.Integer, Lo: lo, Hi: hi})
	}
	for _, row := range s.Rows {
		lo, hi := ends(row.Side)
		m.Rows = append(m.Rows, proof.Row{Name: row.Name, Terms: terms(row.Entries), Lo: lo, Hi: hi})
	}
	return m
}
