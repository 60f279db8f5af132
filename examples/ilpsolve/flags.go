package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
)

const usage = `Usage: ilpsolve [flags] [FILE]

Solves a linear program in integer or continuous variables exactly. FILE is in
CPLEX LP or MPS format, plain or gzipped. Without FILE, or with -, it is read
from standard input.

  -check FILE   check this VIPR certificate against the model, instead of solving
  -conflict     if the model is infeasible, name rows that conflict
  -fractions    read 0.333333333333 in a row or a bound as 1/3, and so on
  -gap G        stop once the bound is this near, as in 0.01 or 1% (default 0)
  -json         print the answer as JSON
  -literal      read every number as written, even 1e30 or 0.10000000000000001
  -memory SIZE  limit the solver's memory, as in 512M or 4G (default 2G)
  -method NAME  auto, dp or reference (default auto)
  -proof FILE   write a VIPR certificate of the verdict
  -solutions N  list the N best solutions, or all of them for 0
  -start FILE   start from the feasible point in this solution file
  -timeout D    stop after this time, as in 500ms, 10s or 5m (default none)
  -workers N    use at most N cores (default all)
  -write FILE   write the best point to this solution file

Exit code: 0 optimal, within-gap, infeasible or unbounded; 1 stopped, or no
proof written; 2 bad input, or a certificate rejected; 3 a bug in ilpsolve.
`

type settings struct {
	path      string
	json      bool
	fractions bool
	literal   bool
	memory    int64
	method    ilp.Method
	timeout   time.Duration // 0 for none
	workers   int           // 0 for the library's default

	conflict  bool
	gap       *big.Rat // nil for none
	listing   bool
	solutions int64 // 0 for all
	// Paths, or empty.
	start, write, proof, check string
}

// options returns those that every question takes.
func (s *settings) options() []ilp.Option {
	options := []ilp.Option{ilp.WithMethod(s.method), ilp.WithMemoryLimit(s.memory)}
	if s.workers > 0 {
		options = append(options, ilp.WithWorkers(s.workers))
	}
	return options
}

func (s *settings) shapesOneSolve() bool {
	return s.conflict || s.gap != nil || s.start != "" || s.write != "" || s.proof != ""
}

// parseFlags accepts flags on either side of the file name. It prints the usage
// when asked to, and then returns flag.ErrHelp.
func parseFlags(args []string, c console) (settings, error) {
	s := settings{memory: 2 << 30, method: ilp.Auto}
	flags := flag.NewFlagSet("ilpsolve", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&s.json, "json", false, "")
	flags.BoolVar(&s.fractions, "fractions", false, "")
	flags.BoolVar(&s.literal, "literal", false, "")
	flags.Func("memory", "", s.setMemory)
	flags.Func("method", "", s.setMethod)
	flags.Func("timeout", "", s.setTimeout)
	flags.Func("workers", "", s.setWorkers)
	flags.BoolVar(&s.conflict, "conflict", false, "")
	flags.Func("gap", "", s.setGap)
	flags.Func("solutions", "", s.setSolutions)
	flags.Func("start", "", setPath(&s.start))
	flags.Func("write", "", setPath(&s.write))
	flags.Func("proof", "", setPath(&s.proof))
	flags.Func("check", "", setPath(&s.check))
	var paths []string
	err := flags.Parse(args)
	for err == nil && flags.NArg() > 0 {
		paths = append(paths, flags.Arg(0))
		err = flags.Parse(flags.Args()[1:])
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		if _, failure := io.WriteString(c.out, usage); failure != nil {
			return s, failure
		}
		return s, err
	case err != nil:
		return s, fmt.Errorf("%w (see ilpsolve -help)", err)
	case s.fractions && s.literal:
		return s, errors.New("-fractions and -literal exclude each other")
	case s.listing && s.shapesOneSolve():
		return s, errors.New("-solutions excludes -conflict, -gap, -proof, -start and -write")
	case s.check != "" && (s.listing || s.shapesOneSolve()):
		return s, errors.New("-check excludes -conflict, -gap, -proof, -solutions, -start and -write")
	case len(paths) > 1:
		return s, fmt.Errorf("expected one model file, got %q", paths)
	case len(paths) == 0 && c.inIsTerminal:
		return s, errors.New("no model file given\n\n" + strings.TrimSpace(usage))
	}
	s.path = append(paths, "-")[0]
	return s, nil
}

func (s *settings) setGap(text string) error {
	text, isPercent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(text, 64)
	if err != nil || !(gap >= 0 && gap <= math.MaxFloat64) {
		return errors.New("want a number that is not negative, as in 0.01 or 1%")
	}
	if s.gap, _ = new(big.Rat).SetString(strconv.FormatFloat(gap, 'e', -1, 64)); isPercent {
		s.gap.Quo(s.gap, big.NewRat(100, 1))
	}
	return nil
}

func (s *settings) setSolutions(text string) (err error) {
	s.listing = true
	if s.solutions, err = strconv.ParseInt(text, 10, 64); err != nil || s.solutions < 0 {
		return errors.New("want a positive integer, or 0 for all")
	}
	return nil
}

// setPath catches a mistyped path before the solve, and creates nothing yet.
func setPath(setting *string) func(string) error {
	return func(path string) error {
		*setting = path
		if file, err := os.Stat(path); path == "" || err == nil && file.IsDir() {
			return errors.New("want the name of a file")
		}
		_, err := os.Stat(filepath.Dir(path))
		return err
	}
}

func (s *settings) setMethod(name string) error {
	method, ok := map[string]ilp.Method{"auto": ilp.Auto, "dp": ilp.DP, "reference": ilp.Reference}[strings.ToLower(name)]
	if s.method = method; !ok {
		return errors.New("want auto, dp or reference")
	}
	return nil
}

func (s *settings) setTimeout(text string) (err error) {
	if s.timeout, err = time.ParseDuration(text); err != nil || s.timeout < 0 {
		return errors.New("want a time with its unit, as in 500ms, 10s or 5m")
	}
	return nil
}

func (s *settings) setWorkers(text string) (err error) {
	if s.workers, err = strconv.Atoi(text); err != nil || s.workers < 1 {
		return errors.New("want a positive integer")
	}
	return nil
}

// setMemory reads a number of bytes. K, M, G and T are powers of 1024, with or
// without a following B or iB.
func (s *settings) setMemory(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B")
	shift := 0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if amount, ok := strings.CutSuffix(text, unit); ok {
			text, shift = amount, 10*(i+1)
			break
		}
	}
	amount, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if size := math.Ldexp(amount, shift); err == nil && size >= 1 && size < 1<<62 {
		s.memory = int64(size)
		return nil
	}
	return errors.New("want a positive size, as in 512M or 4G")
}
