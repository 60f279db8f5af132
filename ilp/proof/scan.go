package proof

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
)

// longestWord limits a name or a number, which takes quadratic time to convert.
const longestWord = 1 << 18

// scanner reads the words of a certificate. It keeps the first error, after which it
// reads nothing and returns harmless values.
type scanner struct {
	ctx  context.Context
	in   *bufio.Reader
	line int
	text []byte
	err  error
}

func (s *scanner) reject(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("%w: line %d: %s", ErrRejected, s.line, fmt.Sprintf(format, args...))
	}
}

func (s *scanner) poll() {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
}

// buffered returns input that has not been consumed, and nothing only at the end.
func (s *scanner) buffered() []byte {
	if s.in.Buffered() == 0 {
		if s.poll(); s.err == nil {
			if _, err := s.in.Peek(1); !errors.Is(err, io.EOF) {
				s.err = err
			}
		}
	}
	if s.err != nil {
		return nil
	}
	data, _ := s.in.Peek(s.in.Buffered())
	return data
}

// next returns the next word, which is empty at the end, and valid until the next call.
func (s *scanner) next() []byte {
	s.text = s.text[:0]
	line := s.line
	for data := s.buffered(); len(data) > 0; data = s.buffered() {
		from := 0
		for ; len(s.text) == 0 && from < len(data) && data[from] <= ' '; from++ {
			if data[from] == '\n' {
				line++
			}
		}
		to := from
		for to < len(data) && data[to] > ' ' {
			to++
			s.line = line
		}
		s.text = append(s.text, data[from:to]...)
		if _, _ = s.in.Discard(to); len(s.text) > longestWord {
			s.reject("a word has more than %d characters", longestWord)
		} else if to < len(data) {
			break
		}
	}
	return s.text
}

func (s *scanner) skipLine() {
	for data := s.buffered(); len(data) > 0; data = s.buffered() {
		rest, _, found := bytes.Cut(data, []byte{'\n'})
		if _, _ = s.in.Discard(len(rest)); found {
			return
		}
	}
}

func (s *scanner) word() []byte {
	if len(s.next()) == 0 {
		s.reject("the certificate ends too early")
	}
	return s.text
}

func (s *scanner) expect(word string) { s.oneOf(word) }

// oneOf reads one of the words, and returns its position.
func (s *scanner) oneOf(words ...string) int {
	word := s.word()
	at := slices.IndexFunc(words, func(w string) bool { return w == string(word) })
	if at < 0 {
		s.reject("found %.20q, want one of %q", word, slices.Clone(words))
	}
	return max(at, 0)
}

func (s *scanner) count() int { return s.index(math.MaxInt32) }

// index reads a number in [0, limit).
func (s *scanner) index(limit int) int { return s.between(s.word(), 0, limit) }

func (s *scanner) between(word []byte, least, limit int) int {
	i, err := strconv.Atoi(string(word))
	if err != nil || i < least || i >= limit {
		s.reject("found %.20q, want an integer from %d to %d", word, least, limit-1)
		return 0
	}
	return i
}

// fraction is num/den with den > 0. Unlike a big.Rat, it costs no reduction to lowest terms.
type fraction struct{ num, den *big.Int }

func (f fraction) rat() *big.Rat { return new(big.Rat).SetFrac(f.num, f.den) }

func one() *big.Int { return big.NewInt(1) }

// parse converts an integer, a finite decimal or a quotient of integers.
func (s *scanner) parse(word []byte) fraction {
	integer := func(digits []byte) *big.Int {
		if v, err := strconv.ParseInt(string(digits), 10, 64); err == nil {
			return big.NewInt(v)
		}
		v, _ := new(big.Int).SetString(string(digits), 10)
		return v
	}
	var f fraction
	if num, den, found := bytes.Cut(word, []byte{'/'}); found {
		f = fraction{integer(num), integer(den)}
	} else if whole, places, found := bytes.Cut(word, []byte{'.'}); !found {
		f = fraction{integer(word), one()}
	} else if !bytes.ContainsAny(places, "+-") {
		f = fraction{integer(slices.Concat(whole, places)), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(places))), nil)}
	}
	if f.num == nil || f.den == nil || f.den.Sign() <= 0 {
		s.reject("found %.20q, want a number", word)
		return fraction{new(big.Int), one()}
	}
	return f
}
