package padic

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/kernel"
)

// System is a matrix A whose columns are independent modulo a prime p, written in
// base p as A₀ + A₁·p + A₂·p² + …. The digits of an entry have its sign. Lifting then
// needs no long numbers, however long the entries are. It is safe for concurrent use.
type System struct {
	field         *field
	height, width int
	solve         func(x, b []uint64) // modulo p; it may overwrite b
	solveWork     int64
	low, high     band  // A₀, and [… A₂ A₁]
	planes        int   // of the Aₖ, so many are dense
	normBits      int   // no row's magnitudes add up to 2^normBits
	digits        int64 // in both bands
}

// band is a matrix that multiplies the end of the list x₀, x₁, … of the solution's
// digit vectors. It is the sum of a dense part and a sparse one.
type band struct {
	dense [][]uint64 // with p added to each entry, since the kernel is unsigned
	zero  []uint64   // a zero row in that form
	terms []term
}

type term struct {
	row         int
	back, digit int64 // back counts from the end of the list
}

// maxRowDigits keeps a carry within 128 bits: it takes in one product below 2¹⁰² for
// each digit of its row, and is then divided by p.
const maxRowDigits = 1 << 24

var errLongRow = errors.New("a row of a linear system has more than 2²⁴ words")

func newSystem(f *field, width int, solve func(x, b []uint64), solveWork int64) *System {
	return &System{field: f, width: width, solve: solve, solveWork: solveWork}
}

// makeDense sets up the dense parts, before any row is added.
func (s *System) makeDense(height, planes int) {
	s.planes = planes
	s.low.makeDense(height, min(planes, 1)*s.width, s.field.p)
	s.high.makeDense(height, (planes-1)*s.width, s.field.p)
}

func (b *band) makeDense(height, width int, p uint64) {
	if width <= 0 {
		return
	}
	rows := residues(height+1, width)
	b.zero, b.dense = rows[0], rows[1:]
	for j := range b.zero {
		b.zero[j] = p
	}
	for _, row := range b.dense {
		copy(row, b.zero)
	}
}

func (s *System) addRow(row []Entry, meter Meter) (err error) {
	var room [8]int64
	digits, count, longest := room[:0], 0, 0
	for _, a := range row {
		if digits, err = s.field.expand(digits[:0], a.Value, meter); err != nil {
			return err
		}
		for k, digit := range digits {
			b, back := &s.high, int64(k)*int64(s.width)-int64(a.Index)
			if k == 0 {
				b, back = &s.low, int64(s.width)-int64(a.Index)
			}
			if k < s.planes {
				b.dense[s.height][len(b.zero)-int(back)] += uint64(digit)
			} else if digit != 0 {
				b.terms = append(b.terms, term{s.height, back, digit})
			}
		}
		count, longest = count+len(digits), max(longest, a.Value.BitLen())
	}
	if count > maxRowDigits {
		return errLongRow
	}
	s.height, s.digits = s.height+1, s.digits+int64(count)
	s.normBits = max(s.normBits, longest+bits.Len(uint(len(row))))
	return nil
}

// digitBits returns ⌊log₂ p⌋.
func (f *field) digitBits() int { return bits.Len64(f.p) - 1 }

// expand appends the digits of v, lowest first.
func (f *field) expand(digits []int64, v exact.Int, meter Meter) ([]int64, error) {
	p := int64(f.p)
	word, fits := v.Int64()
	if !fits {
		rest, base, digit := v.Big(), big.NewInt(p), new(big.Int)
		for !rest.IsInt64() {
			if err := meter(int64(40+rest.BitLen()/32), 0); err != nil {
				return nil, err
			}
			rest.QuoRem(rest, base, digit)
			digits = append(digits, digit.Int64())
		}
		word = rest.Int64()
	}
	for ; word <= -p || word >= p; word /= p {
		digits = append(digits, word%p)
	}
	return append(digits, word), nil
}

// subtract takes the band's product with the end of x from the carries. Digits before
// the start of x are 0.
func (b *band) subtract(carries []carry, x []uint64) {
	if n := min(len(b.zero), len(x)); n > 0 {
		window, from := x[len(x)-n:], len(b.zero)-n
		excess := carry{}.minus(kernel.Dot52(window, b.zero))
		for i, row := range b.dense {
			carries[i] = carries[i].minus(kernel.Dot52(window, row[from:])).minus(excess.hi, excess.lo)
		}
	}
	for _, t := range b.terms {
		if at := int64(len(x)) - t.back; at >= 0 {
			carries[t.row] = carries[t.row].minusProduct(t.digit, x[at])
		}
	}
}
