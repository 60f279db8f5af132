package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/lattice"
)

// distance returns ‖v − target‖², where nil stands for 0.
func distance(v []*big.Int, target []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for j, a := range v {
		gap := new(big.Rat).SetInt(a)
		if target != nil {
			gap.Sub(gap, target[j])
		}
		sum.Add(sum, gap.Mul(gap, gap))
	}
	return sum
}

// leastDistance calls ShortestVector if target is nil and ClosestVector if not. It
// checks the coefficients, and returns the squared distance.
func leastDistance(t *testing.T, basis [][]*big.Int, target []*big.Rat) *big.Rat {
	t.Helper()
	before := fmt.Sprint(basis, target)
	var vector, coefficients []*big.Int
	var err error
	if target == nil {
		vector, coefficients, err = lattice.ShortestVector(basis)
	} else {
		vector, coefficients, err = lattice.ClosestVector(basis, target)
	}
	if err != nil || fmt.Sprint(basis, target) != before || !mt.Equal(mt.Mul([][]*big.Int{coefficients}, basis), [][]*big.Int{vector}) {
		t.Fatalf("%s: error %v, a changed argument or wrong coefficients", before, err)
	}
	return distance(vector, target)
}

// Every lattice holds q·ℤⁿ, so the words of a code modulo q list it exhaustively.
func TestNearestVectorsMatchExhaustiveSearch(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 11))
		n, q := 1+rng.IntN(14), 2+rng.Int64N(60)
		words := mt.Bounded(rng, 2, n, q)
		basis := append(mt.Build(n, n, func(i, j int) *big.Int {
			return big.NewInt(q * int64(max(0, 1-(i-j)*(i-j))))
		}), words...)
		sixths := mt.Bounded(rng, 1, n, 1000)
		shortest, closest := q*q, int64(1<<62)
		for pair := range q * q {
			var length, gaps int64
			for j := range n {
				a := pair/q*words[0][j].Int64() + pair%q*words[1][j].Int64()
				r, s := (a%q+q)%q, ((6*a-sixths[0][j].Int64())%(6*q)+6*q)%(6*q)
				length, gaps = length+min(r, q-r)*min(r, q-r), gaps+min(s, 6*q-s)*min(s, 6*q-s)
			}
			if closest = min(closest, gaps); length > 0 {
				shortest = min(shortest, length)
			}
		}
		if got := leastDistance(t, basis, nil); got.Cmp(big.NewRat(shortest, 1)) != 0 {
			t.Fatalf("seed %d: the shortest has %v, want %d", seed, got, shortest)
		}
		if got := leastDistance(t, basis, mt.Over(sixths, big.NewInt(6))[0]); got.Cmp(big.NewRat(closest, 36)) != 0 {
			t.Fatalf("seed %d: the closest has %v, want %d/36", seed, got, closest)
		}
	}
}

// The checkerboard lattice Dₙ has n·(n − 1) pairs of shortest vectors, and 2·n closest
// to a unit vector. Magnified and disturbed, they differ by far less than a float sees.
func TestNearTiesAreDecidedExactly(t *testing.T) {
	const n = 5
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 12))
		bits := []uint{30, 50, 56, 70, 1100}[seed%5]
		axes := mt.Bounded(rng, n, n, 9)
		for i, row := range axes {
			row[i].Add(row[i], new(big.Int).Lsh(big.NewInt(3), bits))
		}
		combine := func(i, j int, a, b int64) []*big.Int {
			x := make([]int64, n)
			x[i] += a
			x[j] += b
			return mt.Mul(mt.Ints([][]int64{x}), axes)[0]
		}
		target := mt.Rats([][]*big.Int{combine(0, 0, 1, 0)})[0]
		var generators [][]*big.Int
		lengths, gaps := []*big.Rat{}, []*big.Rat{}
		for i := range n {
			generators = append(generators, combine(0, i, 1, 1))
			for _, sign := range []int64{-1, 1} {
				gaps = append(gaps, distance(combine(0, i, 1, sign), target))
				for j := range i {
					lengths = append(lengths, distance(combine(i, j, 1, sign), nil))
				}
			}
		}
		basis := mt.Mul(mt.Unimodular(rng, n, 3), generators)
		if leastDistance(t, basis, nil).Cmp(slices.MinFunc(lengths, (*big.Rat).Cmp)) != 0 ||
			leastDistance(t, basis, target).Cmp(slices.MinFunc(gaps, (*big.Rat).Cmp)) != 0 {
			t.Fatalf("seed %d: a slightly longer vector has won", seed)
		}
	}
}

// The parts lie in orthogonal spaces, on scales far apart, and the target is far from
// their span. Each long part leaves a tie, which must not widen the search of the others.
func TestScalesBeyondFloatsDoNotBlur(t *testing.T) {
	const parts, size = 4, 3
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 13))
		step := []uint{12, 40, 600}[seed%3]
		basis := mt.Build(parts*size, parts*size+1, func(int, int) *big.Int { return new(big.Int) })
		var target []*big.Rat
		want := new(big.Rat)
		for p := range parts {
			part := mt.Bounded(rng, size, size, 50)
			for i, row := range part {
				for j, a := range row {
					basis[p*size+i][p*size+j] = a.Lsh(a, step*uint(p))
				}
			}
			middle := mt.Over(part, big.NewInt(2))[0]
			target = append(target, middle...)
			want.Add(want, leastDistance(t, part, middle))
		}
		far := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 5*step))
		want.Add(want, new(big.Rat).Mul(far, far))
		if got := leastDistance(t, mt.Mul(mt.Unimodular(rng, parts*size, 1), basis), append(target, far)); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the distance is not the sum of the parts'", seed)
		}
	}
}

func TestClosestVectorInTheZeroLattice(t *testing.T) {
	if got := leastDistance(t, mt.Ints([][]int64{{0, 0}}), rats("1/2", "3")); got.Cmp(big.NewRat(37, 4)) != 0 {
		t.Errorf("got %v", got)
	}
}

func TestAnEndlessSearchObeysItsContext(t *testing.T) {
	const n = 64
	ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer cancel()
	cube := mt.Build(n, n, func(i, j int) *big.Int { return big.NewInt(int64(max(0, 1-(i-j)*(i-j)))) })
	hole := slices.Repeat(rats("1/2"), n)
	if _, _, err := lattice.ClosestVector(cube, hole, lattice.WithContext(ctx)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
