package proof

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Model is a mixed-integer linear program. The ProofModel methods of ilp.Problem and
// mip.Model return one.
//
// VIPR has no constant in its objective. So if Constant is neither nil nor 0, a certificate
// has one more integer variable at the end, which is fixed at 1 and has that cost.
type Model struct {
	Variables []Variable
	Rows      []Row
	Objective []Term
	Constant  *big.Rat
	Maximize  bool
}

// Variable lies between Lo and Hi. A nil end is infinite. A certificate's variables are
// matched by name if it has exactly the model's names, and otherwise by position.
type Variable struct {
	Name    string
	Integer bool
	Lo, Hi  *big.Rat
}

// Row demands that the sum of its terms lie between Lo and Hi. A nil end is infinite.
type Row struct {
	Name   string
	Terms  []Term
	Lo, Hi *big.Rat
}

// Term is a multiple of the variable with the given index. No index occurs twice in a sum.
type Term struct {
	Variable int
	Value    *big.Rat
}

func (m *Model) validate() error {
	if m == nil {
		return nil
	}
	lastRow := make([]int, len(m.Variables))
	for i, row := range append(slices.Clip(m.Rows), Row{Terms: m.Objective}) {
		for _, t := range row.Terms {
			if t.Value == nil || t.Variable < 0 || t.Variable >= len(lastRow) || lastRow[t.Variable] == i+1 {
				where := "row " + strconv.Itoa(i)
				if i == len(m.Rows) {
					where = "the objective"
				}
				return fmt.Errorf("the term of variable %d in %s is nil, repeated or out of range", t.Variable, where)
			}
			lastRow[t.Variable] = i + 1
		}
	}
	return nil
}

// sides is the model's inequalities, which a certificate must state and not go beyond.
// Its methods do nothing if it is nil.
type sides struct {
	*checker
	place  []int // by variable of the certificate: its index in the model
	stated map[string]bool
	order  []side
}

type side struct{ key, name string }

// compare checks the variables and the objective of the certificate against m.
func (c *checker) compare(m *Model, names []string) *sides {
	if m == nil || c.err != nil {
		return nil
	}
	variables, objective, unit := m.Variables, m.Objective, big.NewRat(1, 1)
	if m.Constant != nil && m.Constant.Sign() != 0 {
		objective = append(slices.Clip(objective), Term{len(variables), m.Constant})
		variables = append(slices.Clip(variables), Variable{Integer: true, Lo: unit, Hi: unit})
	}
	if len(names) != len(variables) {
		c.reject("the certificate has %d variables, want %d for this model", len(names), len(variables))
		return nil
	}
	s := &sides{checker: c, place: places(m.Variables, names), stated: map[string]bool{}}
	for j, name := range names {
		if c.integer[j] != variables[s.place[j]].Integer {
			c.reject("variable %.40q is an integer in only one of the certificate and the model", name)
		}
	}
	if s.text(c.objective) != text(objective) || m.Maximize != (c.better == atMost) {
		c.reject("the objective is not the model's")
	}
	for j, v := range variables {
		s.want("a bound of variable "+cmp.Or(v.Name, strconv.Itoa(j)), Row{Terms: []Term{{j, unit}}, Lo: v.Lo, Hi: v.Hi})
	}
	for i, row := range m.Rows {
		s.want("a side of row "+cmp.Or(row.Name, strconv.Itoa(i)), row)
	}
	return s
}

// places returns a permutation that takes each name to its variable, or else the identity.
func places(variables []Variable, names []string) []int {
	unmatched := make(map[string]int, len(variables))
	for j, v := range variables {
		unmatched[v.Name] = j
	}
	identity, byName, matched := make([]int, len(names)), make([]int, len(names)), true
	for j, name := range names {
		if identity[j], byName[j] = j, j; j < len(variables) {
			at, found := unmatched[name]
			byName[j], matched = at, matched && found
			delete(unmatched, name)
		}
	}
	if matched {
		return byName
	}
	return identity
}

// text returns a string that is the same for equal sums, and for no others.
func text(terms []Term) string {
	var out strings.Builder
	for _, t := range slices.SortedFunc(slices.Values(terms), func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) }) {
		if t.Value.Sign() != 0 {
			out.WriteString(t.Value.RatString() + "x" + strconv.Itoa(t.Variable) + " ")
		}
	}
	return out.String()
}

func (s *sides) text(k *constraint) string {
	terms := make([]Term, len(k.variables))
	for i, j := range k.variables {
		if s.poll(); s.err != nil {
			return ""
		}
		terms[i] = Term{s.place[j], fraction{k.values[i], k.den}.rat()}
	}
	return text(terms)
}

// keys returns a string for each inequality that the ends put on a sum.
func keys(sum string, lo, hi *big.Rat) (list []string) {
	if lo != nil {
		list = append(list, sum+">"+lo.RatString())
	}
	if hi != nil {
		list = append(list, sum+"<"+hi.RatString())
	}
	return list
}

func (s *sides) want(name string, row Row) {
	if s.poll(); s.err == nil {
		for _, key := range keys(text(row.Terms), row.Lo, row.Hi) {
			s.stated[key], s.order = false, append(s.order, side{key, name})
		}
	}
}

// tick marks the inequalities of the latest constraint as stated.
func (s *sides) tick(k *constraint) {
	if s == nil || s.err != nil {
		return
	}
	var lo, hi *big.Rat
	if k.sense != atMost {
		lo = fraction{k.side, k.den}.rat()
	}
	if k.sense != atLeast {
		hi = fraction{k.side, k.den}.rat()
	}
	for _, key := range keys(s.text(k), lo, hi) {
		if _, known := s.stated[key]; !known {
			s.reject("constraint %d is not in the model", len(s.constraints)-1)
		}
		s.stated[key] = true
	}
}

func (s *sides) finish() {
	if s == nil {
		return
	}
	for _, side := range s.order {
		if !s.stated[side.key] {
			s.reject("the certificate lacks %s", side.name)
		}
	}
}
