package ilp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// everySolution returns the cost of each solution within reach of 0, by its printed form.
func everySolution(m oracle.Model, reach int64) map[string]int64 {
	costs, x := map[string]int64{}, make([]int64, len(m.Bounds))
	dot := func(a []int64) (sum int64) {
		for j, v := range a {
			sum += v * x[j]
		}
		return sum
	}
	var assign func(j int)
	assign = func(j int) {
		if j < len(x) {
			for x[j] = max(m.Bounds[j].Lo, -reach); x[j] <= min(m.Bounds[j].Hi, reach); x[j]++ {
				assign(j + 1)
			}
			return
		}
		for i, row := range m.A {
			if sum := dot(row); sum < m.Sides[i].Lo || sum > m.Sides[i].Hi {
				return
			}
		}
		costs[fmt.Sprint(x)] = dot(m.C)
	}
	assign(0)
	return costs
}

// firstSolutions returns at most so many solutions, and checks that they are feasible,
// distinct and in order.
func firstSolutions(t testing.TB, p ilp.Problem, most int, opts ...ilp.Option) (points [][]*big.Int, err error) {
	t.Helper()
	seen := map[string]bool{}
	var last *big.Int
	for x, err := range ilp.Solutions(instances.Context(t), p, opts...) {
		if err != nil {
			return points, err
		}
		objective := objectiveOf(p, x)
		if err := ilp.Verify(p, ilp.Result{X: x, Objective: objective, Bound: last}); err != nil || seen[fmt.Sprint(x)] {
			t.Fatalf("%+v: solution %d, %v, is repeated or wrong: %v", p, len(points), x, err)
		}
		seen[fmt.Sprint(x)], last = true, objective
		if points = append(points, x); len(points) == most {
			break
		}
	}
	return points, nil
}

func objectiveOf(p ilp.Problem, x []*big.Int) *big.Int {
	sum := new(big.Int)
	for j, c := range p.C {
		sum.Add(sum, new(big.Int).Mul(c, x[j]))
	}
	return sum
}

func TestSolutionsAgreeWithSearch(t *testing.T) {
	complete, cut, unbounded := 0, 0, 0
	for seed := range enginetest.Cases(700) {
		rng := seeded(seed)
		m, reach := oracle.General(rng, rng.IntN(4), 1+rng.IntN(4), 6), int64(4)
		switch k := 1 + rng.IntN(2); seed % 4 {
		case 0:
			m = boxed(m)
		case 1:
			m = oracle.Bounded(rng, k, k+rng.IntN(7), 6, 2)
		case 2:
			m, reach = oracle.Standard(rng, k, k+rng.IntN(3), 5), 8
		}
		if rng.IntN(3) == 0 {
			clear(m.C)
		}
		p, want := problemOf(m), everySolution(m, reach)
		shift := uint(0)
		if seed%5 == 0 {
			// The costs then pass a word.
			for _, c := range p.C {
				c.Lsh(c, 70)
			}
			shift = 70
		}
		most := []int{400, 50}[seed%4/2]
		points, err := firstSolutions(t, p, most)
		if status := mustSolve(t, p).Status; status == ilp.Unbounded && errors.Is(err, ilp.ErrInvalid) && points == nil {
			unbounded++
			continue
		} else if err != nil || status == ilp.Unbounded || (status == ilp.Infeasible) != (points == nil) {
			t.Fatalf("seed %d: %d solutions and %v for the status %v", seed, len(points), err, status)
		}
		for _, x := range points {
			delete(want, fmt.Sprint(x))
		}
		ended := len(points) < most
		for x, cost := range want {
			if ended || cost < new(big.Int).Rsh(objectiveOf(p, points[len(points)-1]), shift).Int64() {
				t.Fatalf("seed %d: %s is missing among %d solutions", seed, x, len(points))
			}
		}
		if !ended {
			cut++
		} else if len(points) > 1 {
			complete++
		}
	}
	if enginetest.Few(min(complete, cut, unbounded), 20) {
		t.Errorf("%d complete lists, %d cut short, %d unbounded", complete, cut, unbounded)
	}
}

// Scaling a row and moving the variables keeps the solutions, and takes the numbers
// across the limits of each search in words.
func TestSolutionsAcrossTheWordBoundary(t *testing.T) {
	for seed := range enginetest.Cases(120) {
		rng := seeded(seed)
		// Two rows share a word, first with a digit each and then overlapping.
		rows, bits := 1, 50+int64(seed/2%16)
		if seed%3 == 0 {
			rows, bits = 2, bits-30*int64(rng.IntN(2))
		}
		m := oracle.Bounded(rng, rows, 3*rows+rng.IntN(3), 4, 3)
		if seed%2 == 0 {
			clear(m.C)
		}
		p, factor, shift := problemOf(m), power(2, bits), power(2, rng.Int64N(70))
		for i, b := range p.B {
			b.Mul(b, factor)
			for _, a := range p.A[i] {
				b.Add(b, new(big.Int).Mul(a.Mul(a, factor), shift))
			}
		}
		for j := range p.C {
			p.C[j].Mul(p.C[j], factor)
			p.Bounds[j].Lo.Add(p.Bounds[j].Lo, shift)
			p.Bounds[j].Hi.Add(p.Bounds[j].Hi, shift)
		}
		// A binary variable with unit entries keeps presolve from dividing the factor out.
		// It is 0 in an equation, and free to choose otherwise.
		want := len(everySolution(m, 3))
		if !slices.Contains(p.Rel, ilp.Eq) {
			want *= 2
		}
		for i, relation := range p.Rel {
			p.A[i] = append(p.A[i], big.NewInt(map[ilp.Relation]int64{ilp.Le: -1, ilp.Eq: 1, ilp.Ge: 1}[relation]))
		}
		p.C, p.Bounds = append(p.C, new(big.Int)), append(p.Bounds, binary(1)...)
		if points, err := firstSolutions(t, p, -1); err != nil || len(points) != want {
			t.Fatalf("seed %d: %d solutions, want %d: %v", seed, len(points), want, err)
		}
	}
}

// The reduced costs straddle the largest that a word holds without rounding.
func TestSolutionsWithCostsAtTheWordsLimit(t *testing.T) {
	for seed := range enginetest.Cases(100) {
		rng := seeded(seed)
		m := oracle.Bounded(rng, 1, 3+rng.IntN(3), 6, 3)
		for j := range m.C {
			m.C[j] = m.C[j]<<(48+seed%10) + rng.Int64N(3)
		}
		if points, err := firstSolutions(t, problemOf(m), -1); err != nil || len(points) != len(everySolution(m, 3)) {
			t.Fatalf("seed %d: %d solutions, want %d: %v", seed, len(points), len(everySolution(m, 3)), err)
		}
	}
}

// The groups are too large, so the tree search takes each number of ones.
func TestSolutionsOfBinaryModelsAgreeWithSearch(t *testing.T) {
	for seed := range enginetest.Cases(30) {
		rng := seeded(seed)
		m := oracle.Bounded(rng, 2+rng.IntN(2), 9, 1e10, 1)
		for i := range m.Sides {
			m.Sides[i].Lo = -oracle.Inf
		}
		if points, err := firstSolutions(t, problemOf(m), -1); err != nil || len(points) != len(everySolution(m, 1)) {
			t.Fatalf("seed %d: %d solutions, want %d: %v", seed, len(points), len(everySolution(m, 1)), err)
		}
	}
}

// Equations with few solutions make the walk stall, or meet in the middle, and the
// tree search step aside. A table of the sums counts the solutions.
func TestSparseSolutionsAgreeWithCounting(t *testing.T) {
	for seed := range enginetest.Cases(8) {
		rng := seeded(seed)
		n := []int{22, 40}[seed/2%2]
		a, c, b := make([]int, n), make([]int, n), 0
		for j := range a {
			a[j], c[j] = 20_000+rng.IntN([]int{20_000, 300}[seed/2%2]), seed%2*rng.IntN(50)
			if j < []int{10, 4}[seed/2%2] {
				b += a[j]
			}
		}
		p := ilp.New([][]int{a}, []int{b}, c)
		p.Bounds = binary(n)
		if points, err := firstSolutions(t, p, -1); err != nil || len(points) != subsetsWithSum(a, b) {
			t.Fatalf("seed %d: %d solutions, want %d: %v", seed, len(points), subsetsWithSum(a, b), err)
		}
	}
}

// The last variables alone make a solution, which the walk finds at once. Then it
// stalls, since it cannot meet in the middle of a pair of inequalities.
func TestAStalledWalkLosesNoSolutions(t *testing.T) {
	for seed := range enginetest.Cases(6) {
		rng := seeded(seed)
		a, b := make([]int, 20), 0
		for j := range a {
			if a[j] = 50_000 + rng.IntN(50_000); j >= 12 {
				b += a[j]
			}
		}
		p := ilp.New([][]int{a, a}, []int{b + 1, b}, nil)
		p.Rel, p.Bounds = []ilp.Relation{ilp.Le, ilp.Ge}, binary(len(a))
		want := subsetsWithSum(a, b) + subsetsWithSum(a, b+1)
		if points, err := firstSolutions(t, p, -1); err != nil || len(points) != want {
			t.Fatalf("seed %d: %d solutions, want %d: %v", seed, len(points), want, err)
		}
	}
}

func TestPointsShareNoNumber(t *testing.T) {
	for _, p := range []ilp.Problem{tenCoins(12), family.As[ilp.Problem](family.Knapsack(1, 8, 30, 0, 50))} {
		want, err := firstSolutions(t, p, -1)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := firstSolutions(t, p, -1)
		for i, x := range got {
			if !cmp.Equal(x, want[i], byValue) {
				t.Fatalf("point %d is %v, want %v", i, x, want[i])
			}
			for _, v := range x {
				v.Sub(v, power(2, 70))
			}
		}
	}
}

func binary(n int) []ilp.Bound {
	return slices.Repeat([]ilp.Bound{{Lo: big.NewInt(0), Hi: big.NewInt(1)}}, n)
}

func subsetsWithSum(a []int, b int) int {
	ways := make([]int, b+1)
	ways[0] = 1
	for _, v := range a {
		for sum := b; sum >= v; sum-- {
			ways[sum] += ways[sum-v]
		}
	}
	return ways[b]
}

func TestAnInfiniteListReachesEveryPoint(t *testing.T) {
	m := oracle.Model{
		A: [][]int64{{2, 3, -5}}, Sides: []oracle.Range{{Lo: 1, Hi: 1}}, C: make([]int64, 3),
		Bounds: slices.Repeat([]oracle.Range{{Lo: -oracle.Inf, Hi: oracle.Inf}}, 3),
	}
	missing, count := everySolution(m, 9), 0
	for x, err := range ilp.Solutions(instances.Context(t), problemOf(m), ilp.WithMemoryLimit(1<<20)) {
		if count++; err != nil || count > 100_000 {
			t.Fatalf("after %d solutions, %v are missing: %v", count, missing, err)
		}
		if delete(missing, fmt.Sprint(x)); len(missing) == 0 {
			return
		}
	}
	t.Error("the list has ended")
}

func tenCoins(amount int) ilp.Problem {
	return ilp.New([][]int{{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000}}, []int{amount}, nil)
}

func TestCoinsAreListedInConstantMemory(t *testing.T) {
	count := 0
	for _, err := range ilp.Solutions(instances.Context(t), tenCoins(200), ilp.WithMemoryLimit(4<<10)) {
		if count++; err != nil {
			t.Fatal(err)
		}
	}
	ways := make([]int, 201)
	ways[0] = 1
	for _, coin := range tenCoins(200).A[0] {
		for sum := int(coin.Int64()); sum <= 200; sum++ {
			ways[sum] += ways[sum-int(coin.Int64())]
		}
	}
	if count != ways[200] {
		t.Errorf("%d ways, want %d", count, ways[200])
	}
}

func TestSolutionsOnALockedThreadLeaveNothingRunning(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	goroutines := runtime.NumGoroutine()
	p := family.As[ilp.Problem](family.MultiKnapsack(1, 5, 30, 1000, 50))
	one, errOne := firstSolutions(t, p, 50, ilp.WithWorkers(1))
	three, errThree := firstSolutions(t, p, 50, ilp.WithWorkers(3))
	if err := errors.Join(errOne, errThree); err != nil || len(one) != 50 || !cmp.Equal(one, three, byValue) {
		t.Errorf("the lists differ: %v", err)
	}
	requireGoroutines(t, goroutines)
}

func TestALimitEndsTheListWithItsError(t *testing.T) {
	ties := ilp.New([][]int{{1, 1, 1, 1, 1}}, []int{60}, []int{1, 0, 0, 0, 0})
	ties.Minimize = true
	free := ilp.Problem{C: ints(1, 0, 0), Bounds: []ilp.Bound{{Hi: big.NewInt(0)}, {}, {}}}
	for _, p := range []ilp.Problem{ties, free} {
		if points, err := firstSolutions(t, p, -1, ilp.WithMemoryLimit(64<<10)); !errors.Is(err, ilp.ErrTooLarge) || len(points) == 0 {
			t.Errorf("%d solutions and %v", len(points), err)
		}
	}
	for _, p := range []ilp.Problem{ties, tenCoins(10_000)} {
		for polls := int64(0); polls < 2000; polls += 1 + polls/2 {
			ctx := enginetest.NewFuse(polls)
			var last error
			for x, err := range ilp.Solutions(ctx, p) {
				if last != nil || (x == nil) == (err == nil) {
					t.Fatalf("%v and %v after %v", x, err, last)
				}
				last = err
			}
			if ctx.Cancel(); !errors.Is(last, context.Canceled) {
				t.Fatalf("after %d polls: %v", polls, last)
			}
		}
	}
	if _, err := firstSolutions(t, ties, 1, ilp.WithGap(big.NewRat(1, 2))); !errors.Is(err, ilp.ErrInvalid) {
		t.Errorf("a gap gives %v", err)
	}
}
