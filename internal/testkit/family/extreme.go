package family

import "math/big"

// Extreme returns a model of up to 14 variables and 7 rows whose numbers are what
// floats and machine words handle worst. Its entries have up to 64 bits, and may lie
// next to powers of two. Its rows, columns and costs may be nearly dependent. The
// seed also chooses the signs, bounds, relations and objective, and any status can result.
func Extreme(seed uint64) Model {
	s := newSource(seed)
	n, k := 2+s.index(13), 1+s.index(7)
	m, shared, rowsDiffer := Model{Minimize: s.oneIn(2)}, s.entryStyle(), s.oneIn(3)
	nextRow := func(dependent bool) []*big.Int {
		if dependent && len(m.A) > 0 {
			return s.nearCombination(m.A)
		}
		style := shared
		if rowsDiffer {
			style = s.entryStyle()
		}
		return tabulate(n, func(int) *big.Int { return style() })
	}
	for dependent := s.oneIn(3); len(m.A) < k; {
		m.A = append(m.A, nextRow(dependent && s.oneIn(2)))
	}
	if s.oneIn(6) {
		from, to := s.index(n), s.index(n)
		for _, row := range m.A {
			row[to] = s.near(row[from], 2)
		}
	}
	if rowsDiffer = s.oneIn(2); !s.oneIn(8) {
		m.C = nextRow(s.oneIn(4))
	}
	s.addSides(&m, s.addBounds(&m))
	return m
}

func (s source) oneIn(n int) bool { return s.index(n) == 0 }

// ofBits returns a number below 2^length, for a length of at most 64.
func (s source) ofBits(length int) *big.Int {
	return new(big.Int).SetUint64(s.pcg.Uint64() >> (64 - length))
}

// near returns a number that differs from v by less than 2^length.
func (s source) near(v *big.Int, length int) *big.Int {
	sum := new(big.Int).Add(v, s.ofBits(length))
	return sum.Sub(sum, s.ofBits(length))
}

// entryStyle chooses a distribution of entries.
func (s source) entryStyle() func() *big.Int {
	length, noise := 2+s.index(63), 1+s.index(10)
	if s.oneIn(2) {
		length = []int{31, 32, 40, 53, 62, 63, 64}[s.index(7)]
	}
	nearPower := func(exponent int) *big.Int { return s.near(new(big.Int).Lsh(big.NewInt(1), uint(exponent)), noise) }
	magnitude := []func() *big.Int{
		func() *big.Int { return s.ofBits(length) },
		func() *big.Int { return s.ofBits(1 + s.index(length)) },
		func() *big.Int { return nearPower(length) },
		func() *big.Int { return nearPower(1 + s.index(length)) },
		func() *big.Int { return nearPower(length * s.index(2)) },
	}[s.index(5)]
	zeros, negatives := []int{0, 1, 4}[s.index(3)], []int{0, 0, 1, 4}[s.index(4)] // in eighths
	return func() *big.Int {
		v := magnitude()
		if s.index(8) < zeros {
			return new(big.Int)
		}
		if s.index(8) < negatives {
			v.Neg(v)
		}
		return v
	}
}

// nearCombination returns about half the sum or difference of two of the rows, which may be the same.
func (s source) nearCombination(rows [][]*big.Int) []*big.Int {
	a, b, noise := rows[s.index(len(rows))], rows[s.index(len(rows))], 1+s.index(8)
	sign := big.NewInt([]int64{1, 1, -1}[s.index(3)])
	return tabulate(len(a), func(j int) *big.Int {
		v := new(big.Int).Mul(sign, b[j])
		return s.near(v.Rsh(v.Add(v, a[j]), 1), noise)
	})
}

// addBounds bounds the variables, all in one way or each in its own, and returns a point within the bounds.
func (s source) addBounds(m *Model) (point []*big.Int) {
	const (
		nonNegative = iota
		boxed
		aroundZero
		binary
		free
		kinds
	)
	length := []int{1, 3, 6, 10, 20, 40}[s.index(6)]
	kind, mixed := []int{nonNegative, nonNegative, nonNegative, boxed, boxed, aroundZero}[s.index(6)], s.oneIn(3)
	for range m.Columns() {
		if mixed {
			kind = s.index(kinds)
		}
		x, bound := s.ofBits(length), Bound{Lo: new(big.Int)}
		switch kind {
		case boxed:
			bound.Hi = new(big.Int).Add(x, s.ofBits(length))
		case aroundZero:
			bound.Hi = new(big.Int).Lsh(big.NewInt(1), uint(length))
			bound.Lo.Neg(bound.Hi)
			x.Sub(x, s.ofBits(length))
		case binary:
			x, bound.Hi = s.ofBits(1), big.NewInt(1)
		case free:
			bound.Lo = nil
		}
		point, m.Bounds = append(point, x), append(m.Bounds, bound)
	}
	return point
}

// addSides relates each row to about its value at the point, which most often stays feasible.
func (s source) addSides(m *Model, point []*big.Int) {
	equations, missed := []int{0, 1, 2, 4}[s.index(4)], s.oneIn(5) // in quarters
	for _, row := range m.A {
		value, relation := new(big.Int), Eq
		for j, a := range row {
			value.Add(value, new(big.Int).Mul(a, point[j]))
		}
		if s.index(4) >= equations {
			slack := s.ofBits(s.index(min(value.BitLen(), 64) + 1))
			if relation = Le; s.oneIn(2) {
				relation = Ge
				slack.Neg(slack)
			}
			value.Add(value, slack)
		}
		if missed {
			value = s.near(value, s.index(min(value.BitLen(), 64)+1))
		}
		m.B, m.Rel = append(m.B, value), append(m.Rel, relation)
	}
}
