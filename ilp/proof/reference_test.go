package proof_test

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// inequality is a constraint in dense rationals, with its right side as the last entry.
type inequality struct {
	sense   int
	entries []*big.Rat
	assumed map[int]bool
}

func (a inequality) left() []*big.Rat { return a.entries[:len(a.entries)-1] }
func (a inequality) right() *big.Rat  { return a.entries[len(a.entries)-1] }

func equal(a, b *big.Rat) bool { return a.Cmp(b) == 0 }

func (a inequality) implies(b inequality) bool {
	if !slices.ContainsFunc(a.left(), func(v *big.Rat) bool { return v.Sign() != 0 }) && a.right().Sign() != 0 && a.right().Sign()*a.sense >= 0 {
		return true
	}
	order := a.right().Cmp(b.right())
	return slices.EqualFunc(a.left(), b.left(), equal) && (a.sense == 0 || a.sense == b.sense) && (order == 0 || order == b.sense)
}

// reference applies the rules of the specification to the derivations of a certificate that
// is well formed, as plainly as can be.
type reference struct {
	words     []string
	integer   []bool
	objective []*big.Rat
	known     []inequality
}

func (r *reference) word() string {
	word := r.words[0]
	r.words = r.words[1:]
	return word
}

func (r *reference) after(word string) { r.words = r.words[slices.Index(r.words, word)+1:] }

func (r *reference) int() int {
	v, _ := strconv.Atoi(r.word())
	return v
}

func (r *reference) rat() *big.Rat {
	v, _ := new(big.Rat).SetString(r.word())
	return v
}

func (r *reference) sum() []*big.Rat {
	if r.words[0] == "OBJ" {
		r.word()
		return slices.Clone(r.objective)
	}
	sum := slices.Repeat([]*big.Rat{new(big.Rat)}, len(r.integer))
	for range r.int() {
		j := r.int()
		sum[j] = r.rat()
	}
	return sum
}

func (r *reference) constraint() inequality {
	r.word()
	sense, right := strings.Index("LEG", r.word())-1, r.rat()
	return inequality{sense, append(r.sum(), right), map[int]bool{}}
}

func (r *reference) integral(a inequality) bool {
	for j, v := range a.left() {
		if v.Sign() != 0 && !(v.IsInt() && r.integer[j]) {
			return false
		}
	}
	return true
}

// follows reads the reason of a constraint, and reports whether it is valid.
func (r *reference) follows(k inequality) bool {
	r.word()
	switch rule := r.word(); rule {
	case "asm":
		k.assumed[len(r.known)] = true
		return true
	case "uns":
		var sides []inequality
		for range 2 {
			result, side := r.known[r.int()], r.int()
			for i := range result.assumed {
				if i != side {
					k.assumed[i] = true
				}
			}
			if sides = append(sides, r.known[side]); !result.implies(k) {
				return false
			}
		}
		step := new(big.Rat).Sub(sides[0].right(), sides[1].right())
		return sides[0].sense*sides[1].sense == -1 && slices.EqualFunc(sides[0].left(), sides[1].left(), equal) &&
			r.integral(sides[0]) && sides[0].right().IsInt() && equal(step, big.NewRat(int64(sides[0].sense), 1))
	default:
		sum, signs := inequality{entries: slices.Repeat([]*big.Rat{new(big.Rat)}, len(k.entries))}, map[int]bool{}
		for range r.int() {
			premise, multiplier := r.known[r.int()], r.rat()
			for j, v := range premise.entries {
				sum.entries[j] = new(big.Rat).Add(sum.entries[j], new(big.Rat).Mul(v, multiplier))
			}
			if signs[premise.sense*multiplier.Sign()] = true; multiplier.Sign() != 0 {
				maps.Copy(k.assumed, premise.assumed)
			}
		}
		if signs[1] {
			sum.sense = 1
		} else if signs[-1] {
			sum.sense = -1
		}
		if right := sum.right(); rule == "rnd" && !right.IsInt() && sum.sense != 0 {
			right.SetInt(new(big.Int).Div(right.Num(), right.Denom())).Add(right, big.NewRat(int64(max(sum.sense, 0)), 1))
		}
		return !(signs[1] && signs[-1]) && (rule == "lin" || r.integral(sum)) && sum.implies(k)
	}
}

// valid reports whether the derivations prove the claim of a certificate that minimises.
func valid(words []string) bool {
	r := &reference{words: words}
	r.after("VAR")
	r.integer = make([]bool, r.int())
	r.after("INT")
	for range r.int() {
		r.integer[r.int()] = true
	}
	r.after("min")
	r.objective = r.sum()
	r.after("CON")
	count := r.int()
	for r.word(); len(r.known) < count; {
		r.known = append(r.known, r.constraint())
	}
	r.after("RTP")
	goal := inequality{sense: 1, entries: append(slices.Repeat([]*big.Rat{new(big.Rat)}, len(r.integer)), big.NewRat(1, 1))}
	if r.word() == "range" {
		goal.entries = append(slices.Clone(r.objective), r.rat())
	}
	r.after("DER")
	for range r.int() {
		k := r.constraint()
		if !r.follows(k) {
			return false
		}
		r.known, r.words = append(r.known, k), r.words[2:]
	}
	last := r.known[len(r.known)-1]
	return len(last.assumed) == 0 && last.implies(goal)
}
