// Ilpsolve solves a mixed-integer linear program from a CPLEX LP or MPS file, exactly.
//
// Usage:
//
//	ilpsolve [flags] [FILE]
//
// It reads standard input if FILE is - or absent. It exits with 0 on a verdict
// (optimal, within-gap, infeasible or unbounded), with 1 if it was stopped by the
// time limit, the memory limit or an interrupt, or could not write a proof that was
// asked for, with 2 on bad input, and with 3 if it meets a bug of its own. The flags
// and the output are described in docs/ilpsolve.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/ilp/proof"
)

// The exit codes.
const (
	exitVerdict  = 0
	exitStopped  = 1
	exitBadInput = 2
	exitBug      = 3
)

func main() {
	c := console{in: os.Stdin, out: os.Stdout, errs: os.Stderr, inIsTerminal: isTerminal(os.Stdin), showProgress: isTerminal(os.Stderr)}
	os.Exit(run(prepareProcess(), os.Args[1:], c))
}

// console is where the command reads and writes.
type console struct {
	in                         io.Reader
	out, errs                  io.Writer
	inIsTerminal, showProgress bool
}

// report writes a line to standard error. If that fails, there is nowhere left to say so.
func (c console) report(text string) { _, _ = fmt.Fprintln(c.errs, "ilpsolve:", text) }

func (c console) fail(err error) int {
	c.report(err.Error())
	if errors.Is(err, ilp.ErrInternal) {
		return exitBug
	}
	return exitBadInput
}

func run(ctx context.Context, args []string, c console) int {
	started := time.Now()
	s, err := parseFlags(args, c)
	if errors.Is(err, flag.ErrHelp) {
		return exitVerdict
	} else if err != nil {
		return c.fail(err)
	}
	if s.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeout)
		defer cancel()
	}
	var a answer
	m, err := readModel(ctx, s, c.in)
	if err == nil {
		a.file = *m
		for _, warning := range m.Warnings {
			c.report("warning: " + warning)
		}
		defer time.AfterFunc(shortRun, func() { limitHeap(s.memory) }).Stop()
		var count int64
		if s.check != "" {
			err = a.check(ctx, s)
		} else if !s.listing {
			err = a.solve(ctx, s, c)
		} else if count, err = a.list(ctx, s, c); err == nil && count > 0 {
			return exitVerdict
		} else if err == nil {
			a.result.Status = ilp.Infeasible
		}
	}
	if a.reason = stopReason(err); err != nil && a.reason == "" {
		return c.fail(err)
	}
	a.elapsed = time.Since(started)
	format := answer.text
	if s.json {
		format = answer.json
	}
	// Each output is tried even if the other fails, so that a long run is not lost.
	if s.write != "" && a.result.Objective != nil {
		a.unsaved = errors.Join(a.unsaved, writeSolution(s.write, a.file.Model, a.result))
	}
	if _, err := c.out.Write(format(a)); err != nil || a.unsaved != nil {
		return c.fail(errors.Join(err, a.unsaved))
	}
	if a.reason != "" {
		return exitStopped
	}
	return exitVerdict
}

// stopReason returns the limit or the interrupt that err reports, and "" if err
// is nil or a failure. A bug is a failure even if a limit was reached as well.
func stopReason(err error) string {
	switch {
	case errors.Is(err, ilp.ErrInternal):
	case errors.Is(err, context.DeadlineExceeded):
		return "time limit reached"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, ilp.ErrTooLarge), errors.Is(err, ilp.ErrNoProof):
		return err.Error()
	}
	return ""
}

// readModel returns when ctx ends even if the input is a pipe that has stalled.
func readModel(ctx context.Context, s settings, in io.Reader) (*modelfile.Mixed, error) {
	options := []modelfile.Option{modelfile.WithContext(ctx)}
	if s.fractions {
		options = append(options, modelfile.WithGuessedFractions())
	}
	if s.literal {
		options = append(options, modelfile.WithLiteralNumbers())
	}
	if info, err := os.Stat(s.path); s.path != "-" && err == nil && info.Mode().IsRegular() {
		return modelfile.ReadMixedFile(s.path, options...) // which cannot stall, and so needs no goroutine
	}
	return await(ctx, func() (*modelfile.Mixed, error) {
		if s.path == "-" {
			return modelfile.ReadMixed(in, options...)
		}
		return modelfile.ReadMixedFile(s.path, options...)
	})
}

// await returns what read does, unless ctx ends first.
func await[T *modelfile.Mixed | proof.Claim](ctx context.Context, read func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// solve sets the result and, if it is wanted, the conflict.
func (a *answer) solve(ctx context.Context, s settings, c console) (err error) {
	options := s.options()
	if s.gap != nil {
		options = append(options, ilp.WithGap(s.gap))
	}
	if s.start != "" {
		x, err := readSolution(s.start, a.file.Model)
		if err != nil {
			return err
		}
		options = append(options, mip.WithStart(x))
	}
	if c.showProgress {
		meter := startMeter(c.errs)
		defer meter.stop()
		options = append(options, mip.WithProgress(meter.update))
	}
	certificate := proofFile{path: s.proof}
	if s.proof != "" {
		options = append(options, ilp.WithProof(&certificate))
	}
	a.result, err = a.file.Model.Solve(ctx, options...)
	if s.proof != "" {
		a.proof, a.unsaved = "none", certificate.finish(err == nil)
		if err == nil && a.unsaved == nil {
			a.proof = "written"
		}
	}
	if s.conflict && a.result.Status == ilp.Infeasible {
		return errors.Join(err, a.explain(ctx, s.options()))
	}
	return err
}
