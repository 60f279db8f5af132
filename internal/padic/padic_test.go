package padic

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/internal/exact"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

func free(int64, int64) error { return nil }

// solves reports whether num/den is in lowest terms and a·num/den = b.
func solves(a exact.Matrix, num exact.Vector, den exact.Int, b exact.Vector) bool {
	rest := a.Apply(num)
	rest.AddScaled(den.Neg(), b)
	return rest.IsZero() && den.Sign() > 0 && exact.GCD(num.GCD(), den).IsOne()
}

// A small prime makes cancellation, and a false loss of rank, common.
func TestSolvesAgreeWithFractionFreeElimination(t *testing.T) {
	solved := 0
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, bits, prime := 1+rng.IntN(8), []int{0, 0, 30, 61, 62, 63, 200}[rng.IntN(7)], []int64{FirstPrime, NextPrime(FirstPrime), 101}[rng.IntN(3)]
		number := func() exact.Int { return exact.Of(rng.Int64N(5) - 2).Lsh(bits).Add(exact.Of(rng.Int64N(3) - 1)) }
		dense, rows, b := exact.NewMatrix(n, n), make([][]Entry, n), make(exact.Vector, n)
		for i := range n {
			b[i] = number()
			for j := range n {
				if rng.IntN(2) == 0 {
					dense[i][j] = number()
					rows[i] = append(rows[i], Entry{int32(j), dense[i][j]})
				}
			}
		}
		f, _ := Factor(rows, n, prime, free)
		want, _, _ := dense.Clone().Triangulate(context.Background())
		if _, _, rank := f.Independent(); rank > want || rank < want && prime != 101 {
			t.Fatalf("seed %d: rank %d, want %d", seed, rank, want)
		} else if rank < n {
			continue
		}
		x, xDen, _ := f.Solve(b)
		y, yDen, _ := f.SolveTransposed(b)
		if !solves(dense, x, xDen, b) || !solves(dense.Transpose(), y, yDen, b) {
			t.Fatalf("seed %d: wrong solution", seed)
		}
		solved++
	}
	if solved < 150 {
		t.Errorf("only %d systems were invertible", solved)
	}
}

func denseSystem(a exact.Matrix, prime int64) (*Dense, *System) {
	d, _ := FactorDense(context.Background(), a, prime)
	s, _ := d.System(free)
	return d, s
}

func TestDenseSolvesAgreeWithFractionFreeElimination(t *testing.T) {
	rank := func(a exact.Matrix) int {
		rank, _, _ := a.Clone().Triangulate(context.Background())
		return rank
	}
	outcomes := map[bool]int{}
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m, n, prime := 1+rng.IntN(10), 1+rng.IntN(10), []int64{FirstPrime, FirstPrime, 101, 3}[rng.IntN(4)]
		a, b := exact.MatrixOf(mt.Awkward(rng, m, n)), exact.MatrixOf(mt.Awkward(rng, 1, m))[0]
		if seed%4 == 0 {
			// A few long entries go to the sparse part.
			a[rng.IntN(m)][rng.IntN(n)] = exact.FromBig(mt.Signed(rng, 700))
		}
		if seed%3 == 0 {
			b = a.Apply(exact.MatrixOf(mt.Awkward(rng, 1, n))[0])
		}
		d, s := denseSystem(a, prime)
		chosen := exact.NewMatrix(m, len(d.Columns))
		for i, row := range a {
			for k, j := range d.Columns {
				chosen[i][k] = row[j]
			}
		}
		if got := len(d.Columns); rank(chosen) != got || got+len(d.Dependent()) != n || prime == FirstPrime && got != rank(a) {
			t.Fatalf("seed %d: columns %v and %v", seed, d.Columns, d.Dependent())
		}
		if m == n {
			if want := exact.FromBig(mt.Det(mt.Rats(a.Big())).Num()); !want.Mod(exact.Of(prime)).Equal(exact.Of(d.Determinant())) {
				t.Fatalf("seed %d: determinant %d, want %v modulo %d", seed, d.Determinant(), want, prime)
			}
		}
		num, den, err := s.Solve(b, free)
		solvable := rank(chosen.Augment(exact.Matrix{b}.Transpose())) == len(d.Columns)
		if outcomes[solvable]++; err != nil || solvable == den.IsZero() || solvable && !solves(chosen, num, den, b) {
			t.Fatalf("seed %d: %v/%v, %v; solvable: %t", seed, num, den, err, solvable)
		}
	}
	if min(outcomes[true], outcomes[false]) < 50 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

// Each of these solutions agrees with a shorter one in its first digits, or has only the
// digits 0 and p − 1, as the leading digits of an integer are.
func TestMisleadingDigits(t *testing.T) {
	for _, prime := range []int64{FirstPrime, 101} {
		var numbers exact.Vector
		for _, k := range []int{0, 1, 2, 5} {
			for _, offset := range []int64{-2, -1, 0, 1, 3} {
				v := exact.Of(prime).Pow(k).Add(exact.Of(offset))
				numbers = append(numbers, v, v.Neg().Rsh(1))
			}
		}
		for _, v := range numbers {
			a := exact.Matrix{{v}}
			d, s := denseSystem(a, prime)
			for _, b := range numbers[:len(numbers)*len(d.Columns)] {
				if num, den, _ := s.Solve(exact.Vector{b}, free); !solves(a, num, den, exact.Vector{b}) {
					t.Fatalf("%v/%v is not %v/%v", b, v, num, den)
				}
			}
		}
	}
}

// With 2¹⁴ digits of p − 1 in a row, and as many in the solution, a carry outgrows a word.
func TestCarriesBeyondAWord(t *testing.T) {
	const n = 1 << 14
	for _, sign := range []int64{1, -1} {
		rows, b := make([][]Entry, n), slices.Repeat(exact.Vector{exact.Of(-1)}, n)
		for j := range int32(n) {
			rows[j] = append(rows[j], Entry{j, exact.One()})
			if j < n-1 {
				rows[n-1] = append(rows[n-1], Entry{j, exact.Of(sign * (FirstPrime - 1))})
			}
		}
		s := newSystem(newField(FirstPrime), n, nil, 0)
		s.solve = func(x, b []uint64) {
			copy(x, b)
			for _, v := range b[:n-1] {
				x[n-1] = s.field.sub(x[n-1], s.field.mul(v, s.field.ofWord(-sign)))
			}
		}
		for _, row := range rows {
			if err := s.addRow(row, free); err != nil {
				t.Fatal(err)
			}
		}
		want := append(slices.Clone(b[:n-1]), exact.Of(-1).AddMul(exact.Of(sign*(FirstPrime-1)), exact.Of(n-1)))
		if x, err := s.SolveIntegral(b, free); err != nil || !x.Equal(want) {
			t.Errorf("sign %d: the solution ends with %v, %v; want %v", sign, x[n-1], err, want[n-1])
		}
	}
}

func TestNextPrimeSkipsOnlyComposites(t *testing.T) {
	// The last two start just above strong pseudoprimes to the bases up to 7 and up to 19.
	for _, start := range []int64{1<<51 + 1, 1001, 3215031751 + 2, 341550071728321 + 2} {
		for p, count := start, 0; count < 30; count++ {
			next := NextPrime(p)
			for p -= 2; p > next && !big.NewInt(p).ProbablyPrime(0); {
				p -= 2
			}
			if p != next || !big.NewInt(p).ProbablyPrime(0) || p > FirstPrime {
				t.Fatalf("from %d: got %d, want %d", start, next, p)
			}
		}
	}
}

func TestReductionMatchesDivision(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for _, p := range []uint64{3, 101, 1<<32 + 15, 1<<50 + 55, FirstPrime} {
		f := newField(int64(p))
		if minusOnes := slices.Repeat([]uint64{p - 1}, 9000); f.dot(minusOnes, minusOnes) != 9000%p {
			t.Errorf("a long dot product is wrong modulo %d", p)
		}
		for range 5000 {
			hi := []uint64{0, p - 1, rng.Uint64N(p)}[rng.IntN(3)]
			lo := []uint64{0, p, ^uint64(0), rng.Uint64()}[rng.IntN(4)]
			if got, want := f.reduce(hi, lo), bits.Rem64(hi, lo, p); got != want {
				t.Fatalf("%d·2⁶⁴ + %d modulo %d: got %d, want %d", hi, lo, p, got, want)
			}
		}
	}
}
