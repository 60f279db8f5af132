package prover

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// line is one more than the index of a constraint of the certificate.
type line int32

const (
	none line = 0
	// goal stands for the supposition that the objective beats the claimed bound, where
	// VIPR cannot assume that. What contradicts it is written as a proof of the bound.
	goal line = -1
)

// side is an end of a range.
type side int

const lower, upper side = 0, 1

var sides = [...]side{lower, upper}

func (s side) other() side { return 1 - s }

// inwards returns the direction that leads from this end into the range.
func (s side) inwards() exact.Int { return exact.Of(int64(1 - 2*s)) }

// narrower reports whether a, as this end, leaves a smaller range than b.
func (s side) narrower(a, b exact.Int) bool { return a.Cmp(b) == s.inwards().Sign() }

// sheet numbers the derivations, and writes them unless this is a rehearsal.
type sheet struct {
	out     io.Writer // nil in a rehearsal
	text    []byte
	lines   line
	lastUse []line // by index: the last line that cites it, as a rehearsal finds out
	// closing is the constraint that ends every branch: an absurdity, or the claimed bound.
	closing string
}

// premise is a line with its multiplier, which has a denominator in common with others.
type premise struct {
	line   line
	weight exact.Int
}

// costPerNumber is the work that is charged for each entry of a derivation. It exceeds
// that of writing the entry, so that a strategy gains by a short proof.
const costPerNumber = 150

// begin starts a derivation of about so many entries, and reports whether to write it.
func (s *search) begin(entries int) bool {
	if s.lines == math.MaxInt32 {
		s.fail(fmt.Errorf("%w: the proof has 2³¹ lines", engine.ErrTooLarge))
	}
	if !s.spend(int64(costPerNumber * (entries + 4))) {
		return false
	}
	s.lines++
	if s.hold(8); s.out == nil {
		s.lastUse = append(s.lastUse, none)
		return false
	}
	s.text = strconv.AppendInt(append(s.text, 'd'), int64(s.lines-1), 10)
	return true
}

// end finishes the derivation that is being written.
func (s *search) end() {
	s.text = append(s.text, " }"...)
	s.number(int(s.lastUse[s.lines-1] - 1))
	s.endLine()
}

func (s *search) endLine() {
	if s.text = append(s.text, '\n'); len(s.text) > 1<<16 {
		s.flush()
	}
}

func (s *search) flush() {
	if s.err == nil {
		if written, err := s.out.Write(s.text); err != nil {
			s.err = err
		} else if written < len(s.text) {
			s.err = io.ErrShortWrite
		}
	}
	s.text = s.text[:0]
}

func (s *sheet) number(v int) { s.text = strconv.AppendInt(append(s.text, ' '), int64(v), 10) }

func (s *sheet) digits(v exact.Int) {
	if word, fits := v.Int64(); fits {
		s.text = strconv.AppendInt(s.text, word, 10)
	} else {
		s.text = append(s.text, v.String()...)
	}
}

func (s *sheet) value(v exact.Frac) {
	s.text = append(s.text, ' ')
	if s.digits(v.Num()); !v.IsWhole() {
		s.text = append(s.text, '/')
		s.digits(v.Den())
	}
}

// inequality writes that an end of the form's range is value.
func (s *sheet) inequality(form model.Row, end side, value exact.Int) {
	s.text = append(s.text, ' ', "GL"[end])
	s.value(exact.Whole(value))
	s.number(len(form.Columns))
	for k, j := range form.Columns {
		s.number(int(j))
		s.value(exact.Whole(form.Values[k]))
	}
}

// combination ends a derivation with its reason, which is the premises over den.
func (s *search) combination(written bool, rule string, premises []premise, den exact.Frac) line {
	if !written {
		for _, p := range premises {
			s.cite(p.line)
		}
		return s.lines
	}
	s.text = append(append(s.text, " { "...), rule...)
	s.number(len(premises))
	for _, p := range premises {
		s.number(int(p.line - 1))
		if den.Equal(unit()) {
			s.value(exact.Whole(p.weight))
		} else {
			s.value(exact.Whole(p.weight).Quo(den))
		}
	}
	s.end()
	return s.lines
}

func (s *search) cite(l line) {
	if s.err == nil {
		s.lastUse[l-1] = s.lines
	}
}

// conclude derives the constraint, given as text, from the premises over den.
func (s *search) conclude(constraint string, premises []premise, den exact.Frac) line {
	written := s.begin(len(premises))
	if written {
		s.text = append(s.text, constraint...)
	}
	return s.combination(written, "lin", premises, den)
}

// unsplit derives a constraint, which write adds to the text, from a result on each side of a split.
func (s *search) unsplit(entries int, write func(), results, assumptions [2]line) line {
	written := s.begin(entries)
	if written {
		write()
		s.text = append(s.text, " { uns"...)
	}
	for _, l := range []line{results[0], assumptions[0], results[1], assumptions[1]} {
		if written {
			s.number(int(l - 1))
		} else {
			s.cite(l)
		}
	}
	if written {
		s.end()
	}
	return s.lines
}

// join closes a split both of whose sides are closed.
func (s *search) join(results, assumptions [2]line) line {
	return s.unsplit(0, func() { s.text = append(s.text, s.closing...) }, results, assumptions)
}
