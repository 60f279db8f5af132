package proof_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// sample shows that 3x + 2y + z is at least 4, for integers x and y, by every rule.
const sample = `% A comment.
%Another.
VER 1.0
VAR 3
x y z
INT 2
0 1
OBJ min
3 0 3 1 2 2 1
CON 4 3
x G 0 1 0 1
y G 0 1 1 1
z G 0 1 2 1
r G 1.5 2 0 1 1 1.0
RTP range 4 4
SOL 1
s 1 1 2
DER 7
whole G 2 2 0 1 1 1 { rnd 1 3 1 } -1
none L 0 1 0 1 { asm } 9
some G 1 1 0 1 { asm } 9
first G 4 OBJ { lin 3 4 2 0 1 2 1 } 9
second G 9/2 OBJ { lin 3 4 2 6 1 2 1 } 9
both G 4 OBJ { uns 7 5 8 6 } -1
last G 4 OBJ { lin 1 9 1 } -1
`

func sampleModel() *proof.Model {
	n := func(v int64) *big.Rat { return big.NewRat(v, 1) }
	return &proof.Model{
		Variables: []proof.Variable{{"x", true, n(0), nil}, {"y", true, n(0), nil}, {"z", false, n(0), nil}},
		Rows:      []proof.Row{{Name: "r", Terms: []proof.Term{{1, n(1)}, {0, n(1)}}, Lo: big.NewRat(3, 2)}},
		Objective: []proof.Term{{0, n(3)}, {1, n(2)}, {2, n(1)}},
	}
}

func check(text string, m *proof.Model, opts ...proof.Option) (proof.Claim, error) {
	return proof.Check(context.Background(), strings.NewReader(text), m, opts...)
}

func TestValidCertificatesAreAccepted(t *testing.T) {
	renamed, reordered := sampleModel(), sampleModel()
	renamed.Variables[0].Name = "other"
	reordered.Variables[0], reordered.Variables[1] = reordered.Variables[1], reordered.Variables[0]
	reordered.Objective[0].Variable, reordered.Objective[1].Variable = 1, 0
	cutOff := strings.Replace(sample, "DER 7", "DER 9", 1) + "best L 4 OBJ { sol } -1\nagain G 4 OBJ { lin 1 10 1 } -1"
	for _, m := range []*proof.Model{nil, sampleModel(), renamed, reordered} {
		for _, text := range []string{sample, strings.ReplaceAll(sample, "\n", " \r\n\t"), cutOff} {
			claim, err := proof.Check(context.Background(), iotest.OneByteReader(strings.NewReader(text)), m)
			if err != nil || fmt.Sprint(claim) != "{false 4/1 4/1}" {
				t.Errorf("got %v and %v", claim, err)
			}
		}
	}
}

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	long := strings.Repeat("7", 1<<18)
	for _, c := range [][3]string{
		{"VER 1.0", "VER 1.1", `line 3: found "1.1"`},
		{"VAR 3", "VAR 99999999999", "line 4: found"},
		{"VAR 3", "VAR 2000000000", "line 25: the certificate ends too early"},
		{"0 1\nOBJ", "0 3\nOBJ", "line 7: found \"3\", want an integer from 0 to 2"},
		{"INT 2\n", "INT 3\n2 ", `variable "z" is an integer in only one`},
		{"OBJ min", "OBJ max", "line 9: the objective is not the model's"},
		{"3 0 3 1 2", "3 0 3 0 2", "line 9: variable 0 occurs twice"},
		{"r G 1.5", "r G 1.6", "line 14: constraint 3 is not in the model"},
		{"r G 1.5", "r E 1.5", "line 14: constraint 3 is not in the model"},
		{"r G 1.5 2 0 1 1 1.0", "r G 0 1 0 1", "line 14: the certificate lacks a side of row r"},
		{"1.5", "15e-1", `line 14: found "15e-1", want a number`},
		{"1.5", "3/0", "want a number"},
		{"1.5", "1.-5", "want a number"},
		{"1.5", "0x1", "want a number"},
		{"1.5", long + "7", "line 14: a word has more than 262144 characters"},
		{"range 4 4", "range 4 3", "line 17: no solution reaches the objective 3"},
		{"range 4 4", "range 5 5", "line 17: a solution contradicts the claim"},
		{"range 4 4", "infeas", "line 17: a solution contradicts the claim"},
		{"s 1 1 2", "s 1 1 1", "line 17: the solution breaks constraint 3"},
		{"s 1 1 2", "s 1 1 3/2", "line 17: the solution is fractional"},
		{"rnd 1 3 1", "lin 1 3 1", "line 19: the combination does not imply constraint 4"},
		{"G 2 2 0 1 1 1 { rnd 1 3 1", "G 2 3 0 1 1 1 2 1 { rnd 2 3 1 2 1", "line 19: a sum with a continuous variable"},
		{"rnd 1 3 1", "rnd 1 4 1", "line 19: found \"4\", want an integer from 0 to 3"},
		{"rnd 1 3 1", "sol", "line 19: the best solution does not imply"},
		{"G 2 2 0 1 1 1 { rnd 1 3 1", "L 3 OBJ { sol", "line 19: the best solution does not imply"},
		{"4 2 0 1 2 1", "4 2 0 -1 2 1", "line 22: the multiplier of constraint 0 has the wrong sign"},
		{"rnd 1 3 1 } -1", "rnd 1 3 1 } 7", "line 23: constraint 4 is used after its last use"},
		{"none L 0 1 0 1", "none L -1 1 0 1", "line 24: constraints 5 and 6 do not split the integers"},
		{"both G 4", "both G 9/2", "line 24: a side of the split does not imply"},
		{"uns 7 5 8 6", "uns 8 5 7 6", "line 25: the last constraint still rests on the assumption 6"},
		{"last G 4", "last G 3", "line 25: the last constraint does not imply the claim"},
		{"DER 7", "DER 6", `line 25: found "last" after the last derivation`},
		{"DER 7", "DER 8", "line 25: the certificate ends too early"},
	} {
		if _, err := check(strings.Replace(sample, c[0], c[1], 1), sampleModel()); !errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.30q gives %v, want %q", c[1], err, c[2])
		}
	}
	for length := range len(sample) - 1 {
		if _, err := check(sample[:length], nil); !errors.Is(err, proof.ErrRejected) {
			t.Errorf("the first %d bytes give %v", length, err)
		}
	}
}

// A split between 1/2 and 3/2 would skip the only solution, x = 1.
func TestASplitMustLieBetweenIntegers(t *testing.T) {
	const text = `VER 1.0 VAR 1 x INT 1 0 OBJ min 0 CON 1 0 c E 1 1 0 1 RTP infeas SOL 0 DER 5
		a L 1/2 1 0 1 { asm } -1 b G 3/2 1 0 1 { asm } -1
		c G 1 0 { lin 2 0 1 1 -1 } -1 d G 1 0 { lin 2 0 -1 2 1 } -1 e G 1 0 { uns 3 1 4 2 } -1`
	if _, err := check(text, nil); err == nil || !strings.Contains(err.Error(), "do not split") {
		t.Errorf("got %v", err)
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimitsEndAnEndlessCertificate(t *testing.T) {
	head, _, _ := strings.Cut(sample, "DER")
	for _, c := range [][2]string{{head + "DER 2000000000\n", "a L 0 OBJ { asm } -1\n"}, {"VER 1.0 VAR 2000000000 ", "x "}} {
		_, err := proof.Check(context.Background(), io.MultiReader(strings.NewReader(c[0]), &endless{text: c[1]}), nil, proof.WithMemoryLimit(1<<20))
		if !errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), "more memory") {
			t.Errorf("%q gives %v", c[1], err)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	go cancel()
	if _, err := proof.Check(ctx, &endless{text: "% comment\n"}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("endless comments give %v", err)
	}
	broken := errors.New("broken")
	if _, err := proof.Check(context.Background(), io.MultiReader(strings.NewReader(sample), iotest.ErrReader(broken)), nil); !errors.Is(err, broken) {
		t.Errorf("a broken reader gives %v", err)
	}
}

func TestBadArguments(t *testing.T) {
	nilValue, repeated, outside := sampleModel(), sampleModel(), sampleModel()
	nilValue.Objective[0].Value, repeated.Rows[0].Terms[0].Variable, outside.Objective[2].Variable = nil, 0, 3
	_, nilReader := proof.Check(context.Background(), nil, nil)
	_, nilOption := check(sample, nil, nil)
	_, noMemory := check(sample, nil, proof.WithMemoryLimit(0))
	errs := []error{nilReader, nilOption, noMemory}
	for _, m := range []*proof.Model{nilValue, repeated, outside} {
		_, err := check(sample, m)
		errs = append(errs, err)
	}
	for i, err := range errs {
		if !errors.Is(err, proof.ErrInvalid) {
			t.Errorf("case %d gives %v", i, err)
		}
	}
}

// proved returns a seeded model with its certificate, which is empty if it is unbounded.
func proved(t testing.TB, rng *rand.Rand) (*proof.Model, string) {
	drawn := oracle.AnyMixed(rng)
	var m mip.Model
	var vars []mip.Var
	for j, b := range drawn.Bounds {
		add := m.RealRat
		if drawn.Integer[j] {
			add = m.IntRat
		}
		vars = append(vars, add(fmt.Sprint("x", j), b.Lo, b.Hi))
	}
	for i, side := range drawn.Sides {
		m.RangeRat("", mip.Dot(drawn.A[i], vars), side.Lo, side.Hi)
	}
	m.Minimize(mip.Dot(drawn.C, vars))
	var text bytes.Buffer
	r, err := m.Solve(instances.Context(t), ilp.WithProof(&text))
	stated, modelErr := m.ProofModel()
	if err != nil && r.Status != ilp.Unbounded || modelErr != nil {
		t.Fatal(err, modelErr)
	}
	return stated, text.String()
}

// targets lists, by kind, the positions of the words of the derivations that hold a value.
func targets(words []string) map[string][]int {
	at := map[string][]int{}
	count := func(i int) int {
		v, _ := strconv.Atoi(words[i])
		return v
	}
	for i := slices.Index(words, "DER") + 2; i < len(words); {
		reason := i + slices.Index(words[i:], "{") + 1
		side, entry := "side", "coefficient"
		if words[reason] == "asm" {
			side, entry = "split", "split"
		}
		at[side] = append(at[side], i+2)
		for k := range count(i + 3) {
			at[entry] = append(at[entry], i+5+2*k)
		}
		for k := 0; words[reason] != "uns" && k < count(reason+1); k++ {
			at["multiplier"] = append(at["multiplier"], reason+3+2*k)
		}
		i += slices.Index(words[i:], "}") + 2
	}
	return at
}

func changed(rng *rand.Rand, v *big.Rat) *big.Rat {
	change := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(1, 2), big.NewRat(-1, 1e12), v, new(big.Rat).Neg(v), new(big.Rat).Mul(v, big.NewRat(-2, 1))}[rng.IntN(7)]
	return new(big.Rat).Add(v, change)
}

func TestAChangedProofIsRejectedExactlyIfItIsInvalid(t *testing.T) {
	rejected, accepted := map[string]int{}, 0
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 3))
		m, text := proved(t, rng)
		if text == "" || len(text) > 20_000 {
			continue
		}
		words := strings.Fields(text)
		at := targets(words)
		for _, kind := range slices.Repeat([]string{"multiplier", "side", "split", "coefficient"}, 3) {
			if len(at[kind]) == 0 {
				continue
			}
			i, other := at[kind][rng.IntN(len(at[kind]))], slices.Clone(words)
			v, _ := new(big.Rat).SetString(words[i])
			other[i] = changed(rng, v).RatString()
			if _, err := check(strings.Join(other, " "), m); (err == nil) != valid(other) {
				t.Fatalf("seed %d: with %s for word %d, the checker says %v:\n%s", seed, other[i], i, err, text)
			} else if err != nil {
				rejected[kind]++
			} else {
				accepted++
			}
		}
		numbers := []*big.Rat{}
		for _, row := range append(m.Rows, proof.Row{Terms: m.Objective}) {
			for _, term := range row.Terms {
				numbers = append(numbers, term.Value)
			}
			numbers = append(numbers, row.Lo, row.Hi)
		}
		for _, v := range m.Variables {
			numbers = append(numbers, v.Lo, v.Hi)
		}
		if v := numbers[rng.IntN(len(numbers))]; v != nil {
			v.Add(v, big.NewRat(1, 1e12))
			if _, err := check(text, m); !errors.Is(err, proof.ErrRejected) {
				t.Fatalf("seed %d: another model gives %v", seed, err)
			}
			rejected["model"]++
		}
	}
	if t.Logf("rejected %v, accepted %d", rejected, accepted); len(rejected) < 5 || accepted < 50 {
		t.Error("some kind of change was hardly tried")
	}
}

// FuzzCheck requires that nothing false is ever accepted about the sample's model, whose optimum is 4.
func FuzzCheck(f *testing.F) {
	f.Add(sample)
	f.Add(strings.Replace(sample, "range 4 4\nSOL 1\ns 1 1 2", "range 4 inf\nSOL 0", 1))
	for seed := range uint64(4) {
		_, text := proved(f, rand.New(rand.NewPCG(seed, 4)))
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := check(text, nil, proof.WithMemoryLimit(16<<20)); err != nil && !errors.Is(err, proof.ErrRejected) {
			t.Fatal(err)
		}
		claim, err := check(text, sampleModel())
		if optimum := big.NewRat(4, 1); err == nil &&
			(claim.Infeasible || claim.Lower != nil && claim.Lower.Cmp(optimum) > 0 || claim.Upper != nil && claim.Upper.Cmp(optimum) < 0) {
			t.Fatalf("accepted %v", claim)
		}
	})
}
