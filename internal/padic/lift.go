package padic

import (
	"math"
	"math/bits"
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// Solve returns x = num/den with A·x = b and the least den > 0. If there is no
// solution, which takes more rows than columns, den is 0.
//
// After k steps A·x ≡ b modulo pᵏ. Now and then it guesses fractions that are congruent
// to x. Then pᵏ divides A·num − den·b, so a guess is right if it is too short for that
// difference to reach pᵏ. Past twice the length of the true fractions they are the
// guess, so the loop ends.
func (s *System) Solve(b exact.Vector, meter Meter) (num exact.Vector, den exact.Int, err error) {
	return s.lift(b, 1, meter)
}

// SolveIntegral is Solve for a solution that is known to be integral.
func (s *System) SolveIntegral(b exact.Vector, meter Meter) (exact.Vector, error) {
	x, _, err := s.lift(b, math.MaxInt, meter)
	return x, err
}

// lift first guesses fractions after nextGuess steps.
func (s *System) lift(b exact.Vector, nextGuess int, meter Meter) (num exact.Vector, den exact.Int, err error) {
	l, err := s.start(b, meter)
	if err != nil {
		return nil, exact.Int{}, err
	}
	for {
		if err := l.pay(100 + s.solveWork + 3*s.digits + 30*int64(s.height)); err != nil || !l.step() {
			return nil, exact.Int{}, err
		}
		if l.steps*s.field.digitBits() <= max(l.sideBits, s.normBits)+2 {
			continue
		}
		// An integer solution shows by its leading digits, in half as many steps.
		if l.spareBits > s.normBits+2 {
			if num, den, err = l.guessIntegers(); err != nil || !den.IsZero() {
				return num, den, err
			}
		}
		if l.steps >= nextGuess {
			if num, den, err = l.guessFractions(); err != nil || !den.IsZero() {
				return num, den, err
			}
			nextGuess = l.steps + 1 + l.steps/4
		}
	}
}

// lifting is the state of one solve.
type lifting struct {
	*System
	meter     Meter
	sideBits  int // the length of the right-hand side
	steps     int
	x         []uint64    // the digit vectors so far, lowest first, with digits in [0, p)
	spareBits int         // about so many leading bits of x only repeat its signs
	carries   []carry     // by row: what the digits so far leave for the next
	long      []sideDigit // the digits of long right-hand sides that are still to come, in order
	residues  []uint64
}

type sideDigit struct {
	step, row int
	digit     int64
}

func (s *System) start(b exact.Vector, meter Meter) (*lifting, error) {
	l := &lifting{System: s, meter: meter, sideBits: b.BitLen(), carries: make([]carry, len(b)), residues: make([]uint64, len(b))}
	for i, v := range b {
		if word, fits := v.Int64(); fits {
			l.carries[i] = carryOf(word)
			continue
		}
		digits, err := s.field.expand(nil, v, meter)
		if err != nil {
			return nil, err
		}
		for k, digit := range digits {
			l.long = append(l.long, sideDigit{k, i, digit})
		}
	}
	slices.SortFunc(l.long, func(a, b sideDigit) int { return a.step - b.step })
	return l, nil
}

func (l *lifting) pay(work int64) error { return l.meter(work, 24*(l.digits+int64(len(l.x)))) }

// step finds the next digit vector, and reports whether every row agrees with it.
func (l *lifting) step() bool {
	f := l.field
	for ; len(l.long) > 0 && l.long[0].step == l.steps; l.long = l.long[1:] {
		t := l.long[0]
		l.carries[t.row] = l.carries[t.row].minusProduct(-t.digit, 1)
	}
	l.high.subtract(l.carries, l.x)
	for i, c := range l.carries {
		l.residues[i] = f.ofCarry(c)
	}
	if cap(l.x)-len(l.x) < l.width {
		l.x = slices.Grow(l.x, len(l.x)+2*l.width)
	}
	l.x, l.steps = l.x[:len(l.x)+l.width], l.steps+1
	digits := l.x[len(l.x)-l.width:]
	l.solve(digits, l.residues)
	l.low.subtract(l.carries, l.x)
	for i, c := range l.carries {
		if l.height > l.width && f.ofCarry(c) != 0 {
			return false
		}
		l.carries[i] = f.divide(c)
	}
	var leading uint64
	for _, digit := range digits {
		leading |= min(digit, f.p-1-digit)
	}
	if leading != 0 {
		l.spareBits = -bits.Len64(leading)
	}
	l.spareBits += f.digitBits()
	return true
}
