package ilp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
)

// boxed confines every variable to [-4, 4], so that exhaustive search is complete.
func boxed(m oracle.Model) oracle.Model {
	for j, b := range m.Bounds {
		m.Bounds[j] = oracle.Range{Lo: max(b.Lo, -4), Hi: min(b.Hi, 4)}
	}
	return m
}

func solvableWith(m oracle.Model, rows []int) bool {
	part := oracle.Model{Bounds: m.Bounds, C: make([]int64, len(m.C))}
	for _, i := range rows {
		part.A, part.Sides = append(part.A, m.A[i]), append(part.Sides, m.Sides[i])
	}
	x, _ := part.Search(0)
	return x != nil
}

func TestConflictAgreesWithSearch(t *testing.T) {
	several := 0
	for seed := range enginetest.Cases(600) {
		rng := seeded(seed)
		m := boxed(oracle.General(rng, rng.IntN(9), 1+rng.IntN(4), 6))
		if seed%8 == 0 {
			// Enough rows for a guess, each of which leaves most points feasible.
			m = boxed(oracle.General(rng, 30, 3, 6))
			for i := range m.Sides {
				m.Sides[i] = oracle.Range{Lo: -oracle.Inf, Hi: rng.Int64N(16) - 4}
			}
		}
		for i := range m.Sides {
			if side := &m.Sides[i]; side.Lo == side.Hi && rng.IntN(2) == 0 {
				side.Lo, side.Hi = -oracle.Inf, side.Hi-rng.Int64N(4)
			}
		}
		rows, infeasible, err := ilp.Conflict(instances.Context(t), problemOf(m))
		x, _ := m.Search(0)
		if err != nil || infeasible != (x == nil) || !slices.IsSorted(rows) || infeasible == solvableWith(m, rows) || !infeasible && rows != nil {
			t.Fatalf("seed %d: got %v, %v, %v", seed, rows, infeasible, err)
		}
		for k := range rows {
			if !solvableWith(m, slices.Delete(slices.Clone(rows), k, k+1)) {
				t.Fatalf("seed %d: row %d of %v is needless", seed, rows[k], rows)
			}
		}
		if len(rows) > 1 {
			several++
		}
	}
	if several < 30 {
		t.Errorf("only %d conflicts had several rows", several)
	}
}

// plantedConflict hides x₀ < x₁ < x₂ < x₀ among sparse rows that leave room for any two of these.
func plantedConflict(seed, rows, n int) (p ilp.Problem, planted []int) {
	rng := seeded(seed)
	a, b := make([][]int, rows), make([]int, rows)
	for i := range a {
		a[i] = make([]int, n)
		for range 5 {
			a[i][rng.IntN(n)] = rng.IntN(19) - 9
		}
		for _, v := range a[i] {
			b[i] += 50*v + max(v, -v)
		}
	}
	planted = rng.Perm(rows)[:3]
	for k, i := range planted {
		clear(a[i])
		a[i][k], a[i][(k+1)%3], b[i] = 1, -1, -1
	}
	p = ilp.New(a, b, nil)
	p.Rel, p.Bounds = slices.Repeat([]ilp.Relation{ilp.Le}, rows), slices.Repeat([]ilp.Bound{{Lo: big.NewInt(0), Hi: big.NewInt(100)}}, n)
	slices.Sort(planted)
	return p, planted
}

func TestConflictFindsPlantedRowsAndStopsSoundly(t *testing.T) {
	p, planted := plantedConflict(1, 40, 20)
	partial := 0
	for polls := int64(0); ; polls += 1 + polls/2 {
		ctx := enginetest.NewFuse(polls)
		rows, infeasible, err := ilp.Conflict(ctx, p)
		if ctx.Cancel(); err == nil {
			if !slices.Equal(rows, planted) || partial == 0 {
				t.Errorf("got %v after %d partial answers, want %v", rows, partial, planted)
			}
			return
		}
		if !errors.Is(err, context.Canceled) || infeasible == slices.ContainsFunc(planted, func(i int) bool { return !slices.Contains(rows, i) }) {
			t.Fatalf("after %d polls: %v, %v, %v", polls, rows, infeasible, err)
		}
		if infeasible {
			partial++
		}
	}
}

// plantedParity turns the planted rows into x₀ + x₁, x₁ + x₂ and x₂ + x₀ being odd, or
// 1 modulo another even number, and some other rows into equations with a slack.
func plantedParity(seed, rows, n, equations int) (p ilp.Problem, planted []int) {
	p, planted = plantedConflict(seed, rows, n)
	addColumn := func(row int, entry int64) {
		for i := range p.A {
			p.A[i] = append(p.A[i], new(big.Int))
		}
		p.A[row][len(p.Bounds)], p.Rel[row] = big.NewInt(entry), ilp.Eq
		p.Bounds = append(p.Bounds, ilp.Bound{Lo: new(big.Int)})
	}
	for k, i := range planted {
		p.A[i][(k+1)%3], p.B[i] = big.NewInt(1), big.NewInt(1)
		addColumn(i, -2*int64(1+seed%3))
	}
	for i := range equations {
		if p.Rel[i] != ilp.Eq {
			addColumn(i, 1)
		}
	}
	return p, planted
}

func TestConflictFindsAParity(t *testing.T) {
	for seed, equations := range []int{0, 10, 20} {
		p, planted := plantedParity(seed, 100, 30, equations)
		if r := mustSolve(t, p); r.Status != ilp.Infeasible || r.Stats.States > 1000 {
			t.Errorf("seed %d: %v after %d nodes", seed, r.Status, r.Stats.States)
		}
		if rows, _, err := ilp.Conflict(instances.Context(t), p); err != nil || !slices.Equal(rows, planted) {
			t.Errorf("seed %d: got %v and %v, want %v", seed, rows, err, planted)
		}
	}
}

func TestConflictRefusesBadInput(t *testing.T) {
	p := ilp.New([][]int{{2}}, []int{1}, nil)
	for _, option := range []ilp.Option{nil, ilp.WithStart(ints(0)), ilp.WithGap(big.NewRat(1, 2)), ilp.WithProgress(func(ilp.Progress) {})} {
		if _, _, err := ilp.Conflict(instances.Context(t), p, option); !errors.Is(err, ilp.ErrInvalid) {
			t.Errorf("got %v", err)
		}
	}
	if _, _, err := ilp.Conflict(instances.Context(t), ilp.Problem{A: p.A}); !errors.Is(err, ilp.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkConflict compares finding three rows among 300 with one solve.
func BenchmarkConflict(b *testing.B) {
	b.Run("cycle", func(b *testing.B) {
		p, planted := plantedConflict(1, 300, 40)
		compareConflict(b, p, planted)
	})
	for _, equations := range []int{0, 40} {
		b.Run(fmt.Sprint("parity-", equations), func(b *testing.B) {
			p, planted := plantedParity(0, 300, 40, equations)
			compareConflict(b, p, planted)
		})
	}
}

func compareConflict(b *testing.B, p ilp.Problem, planted []int) {
	b.Run("solve", func(b *testing.B) {
		for range b.N {
			mustSolve(b, p)
		}
	})
	b.Run("conflict", func(b *testing.B) {
		for range b.N {
			if rows, _, err := ilp.Conflict(instances.Context(b), p); err != nil || !slices.Equal(rows, planted) {
				b.Fatal(rows, err)
			}
		}
	})
}
