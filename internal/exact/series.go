package exact

import "math/big"

// Series converts a vector again and again as a few of its entries change. Successive
// results share the numbers that have stayed the same, since a new one for every entry
// would cost many times as much.
type Series struct {
	values  Vector
	numbers []*big.Int // as last handed out
	batch   Batch
	// Scratch: the entries that need a new number.
	stale []int
	fresh Vector
}

// NewSeries returns a Series that starts with n zeros.
func NewSeries(n int) *Series {
	values := make(Vector, n)
	return &Series{values: values, numbers: values.Big()}
}

// Set changes one entry.
func (s *Series) Set(i int, v Int) { s.values[i] = v }

// Big returns the vector as a new slice. It compares every old number with its entry, so
// it is right whatever has been done to earlier results.
func (s *Series) Big() []*big.Int {
	s.stale, s.fresh = s.stale[:0], s.fresh[:0]
	values := s.values[:len(s.numbers)]
	for i, number := range s.numbers {
		// Most entries are 0 or one positive word.
		a, words := &values[i], number.Bits()
		if a.word == 0 && a.wide == nil && len(words) == 0 ||
			a.word > 0 && len(words) == 1 && uint64(words[0]) == uint64(a.word) && number.Sign() > 0 {
			continue
		}
		if a.wide != nil && a.wide.Cmp(number) != 0 || a.wide == nil && (!number.IsInt64() || number.Int64() != a.word) {
			s.stale, s.fresh = append(s.stale, i), append(s.fresh, *a)
		}
	}
	for k, number := range s.batch.Big(s.fresh) {
		s.numbers[s.stale[k]] = number
	}
	out := make([]*big.Int, len(s.numbers))
	copy(out, s.numbers)
	return out
}
