package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strconv"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/proof"
)

// proofFile takes a certificate under a temporary name, which it makes at the first
// write, so that the path never holds part of one. A pipe or a device is written directly.
type proofFile struct {
	path string
	file *os.File
	err  error
}

func (p *proofFile) Write(text []byte) (written int, _ error) {
	if p.file == nil {
		if info, err := os.Stat(p.path); err == nil && !info.Mode().IsRegular() {
			p.file, p.err = os.OpenFile(p.path, os.O_WRONLY, 0)
		} else {
			p.file, p.err = os.OpenFile(p.path+"."+strconv.Itoa(os.Getpid())+".part", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		}
	}
	if p.err == nil {
		written, p.err = p.file.Write(text)
	}
	return written, p.err
}

// finish keeps a certificate that is complete, and returns what went wrong with the file.
func (p *proofFile) finish(complete bool) error {
	if p.file == nil {
		return p.err
	}
	err := errors.Join(p.err, p.file.Close())
	if temporary := p.file.Name(); temporary != p.path {
		if complete && err == nil {
			err = os.Rename(temporary, p.path)
		}
		if !complete || err != nil {
			err = errors.Join(err, os.Remove(temporary))
		}
	}
	return err
}

// check sets the summary of the answer to what a certificate proves about the model.
func (a *answer) check(ctx context.Context, s settings) error {
	m, err := a.file.Model.ProofModel()
	if err != nil {
		return err
	}
	claim, err := await(ctx, func() (proof.Claim, error) {
		file, err := os.Open(s.check)
		if err != nil {
			return proof.Claim{}, err
		}
		defer file.Close()
		return proof.Check(ctx, file, m, proof.WithMemoryLimit(s.memory))
	})
	if errors.Is(err, proof.ErrRejected) {
		return fmt.Errorf("%s: %w", s.check, err)
	} else if err != nil {
		return err
	}
	objective, bound := claim.Upper, claim.Lower
	if m.Maximize {
		objective, bound = bound, objective
	}
	switch {
	case claim.Infeasible:
		a.result.Status = ilp.Infeasible
	case objective == nil || bound == nil:
		return fmt.Errorf("%s: the certificate is valid, but proves no verdict: the optimum is from %s to %s", s.check, end(claim.Lower, "-inf"), end(claim.Upper, "inf"))
	case objective.Cmp(bound) == 0:
		a.result.Status = ilp.Optimal
	default:
		a.result.Status = ilp.WithinGap
	}
	a.result.Objective, a.result.Bound, a.proof = objective, bound, "accepted"
	return nil
}

func end(v *big.Rat, infinite string) string {
	if v == nil {
		return infinite
	}
	return readable(v)
}
