package dp

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/komlos-ilp/komlos/discrepancy"
	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
	"github.com/komlos-ilp/komlos/lattice"
	"github.com/komlos-ilp/komlos/precond"
)

// forEachPlan calls check on the plans of generated models.
func forEachPlan(t *testing.T, cases int, generate generator, check func(*plan, *rand.Rand)) {
	t.Helper()
	plans := 0
	for seed := range enginetest.Cases(cases) {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		inspect := engine.Engine{Name: "inspect", Solve: func(run engine.Run) error {
			return dpsystem.Solve(run, precond.Lowner, func(s *dpsystem.System) (exact.Vector, error) {
				p, err := newPlan(s, fullWidth)
				if err == nil {
					plans++
					check(p, rng)
				}
				return nil, err
			})
		}}
		if _, err := enginetest.Solve(enginetest.Model(generate(rng)), inspect); err != nil || t.Failed() {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if plans == 0 {
		t.Error("no model needed a plan")
	}
}

// deep gives feasible models with a right-hand side that takes many levels.
func deep(rng *rand.Rand) oracle.Model {
	k := 1 + rng.IntN(4)
	return deepWith(rng, k, []int64{0, 200, 9, 3, 1}[k])
}

// deepWith is deep for k rows and the given largest entry.
func deepWith(rng *rand.Rand, k int, entry int64) oracle.Model {
	m := oracle.Standard(rng, k, k+2+rng.IntN(6), entry)
	clear(m.Sides)
	for j := range m.C {
		x := rng.Int64N(3000)
		for i, row := range m.A {
			m.Sides[i].Lo += x * row[j]
			m.Sides[i].Hi += x * row[j]
		}
	}
	return m
}

// withLevels lists the levels of the unshifted target.
func withLevels(t *testing.T, p *plan) {
	t.Helper()
	if err := p.setLevels(nil); err != nil {
		t.Error(err)
	}
}

func TestSplitStaysInsideTheWindows(t *testing.T) {
	pieces := 0
	forEachPlan(t, 60, deep, func(p *plan, _ *rand.Rand) {
		optimum, err := p.optimum()
		if optimum == nil {
			t.Errorf("no optimum: %v", err)
			return
		}
		withLevels(t, p)
		images := p.inverse.Mul(p.columns.Transpose())
		level := []exact.Vector{optimum}
		for j := range len(p.windows) + 3 { // and on into the base
			w := p.windows[min(j, len(p.windows)-1)]
			var next []exact.Vector
			for _, x := range level {
				half, err := discrepancy.Split(images.Over(exact.One()), x.Big())
				if _, inside := p.stateAt(w, p.columns.Transpose().Apply(x), 0); !inside || err != nil {
					t.Errorf("level %d lacks %v: %v", j, x, err)
					return
				}
				z, rest, difference := exact.VectorOf(half), slices.Clone(x), slices.Clone(x)
				rest.AddScaled(exact.Of(-1), z)
				difference.AddScaled(exact.Of(-2), z)
				if d := images.Apply(difference); exact.Of(p.splitRadius).Less(p.length(d.Dot(d))) {
					t.Errorf("level %d: the halves of %v are off the stencil", j, x)
				}
				for _, piece := range []exact.Vector{z, rest} {
					if !slices.ContainsFunc(next, piece.Equal) {
						next = append(next, piece)
					}
				}
				pieces++
			}
			level = next
		}
	})
	t.Log(pieces, "pieces")
}

// points lists the coordinates of a window's states, with label 0.
func points(p *plan, w *window) map[state][]int64 {
	all := map[state][]int64{}
	for i, r := range w.rows {
		for at := r.lo; at <= r.hi; at++ {
			v := make([]int64, len(p.Target))
			p.unpack(r.key, v)
			v[0] = int64(at)
			all[state{run{i, 0}, int(at)}] = v
		}
	}
	return all
}

func TestWindowsAreEllipsoids(t *testing.T) {
	forEachPlan(t, 25, deep, func(p *plan, rng *rand.Rand) {
		withLevels(t, p)
		_, balls := p.levels(p.toCoordinates.Apply(p.Target))
		balls = append(balls, ball{p.base.origin, p.baseRadius})
		j := rng.IntN(len(balls))
		// The cover lists cells by their Hermite form, and tests each point by the definition.
		scale := p.edgeDen.Lsh(precision)
		centre, radius := p.edges.Apply(balls[j].centre).Over(scale), big.NewRat(balls[j].radius, 1<<precision)
		want, err := lattice.EllipsoidByCover(p.edges.Over(p.edgeDen), centre, radius)
		if err != nil {
			t.Error(err)
			return
		}
		got, count := points(p, p.windows[j]), 0
		for point := range want {
			o := p.offsetOf(exact.VectorOf(point))
			s, ok := p.windows[j].locate(o.key, o.along, 0)
			if count++; !ok || !enginetest.Vector(got[s]...).Equal(exact.VectorOf(point)) {
				t.Errorf("window %d lacks %v", j, point)
			}
		}
		if count != len(got) || count != p.windows[j].points {
			t.Errorf("window %d has %d points, want %d", j, len(got), count)
		}
	})
}

// Under B = 16·I, two columns of length 1 give the radii √k and √(k+1). If the
// second longest has the length 3/4, both are narrower.
func TestRadiiFollowTheLongestColumns(t *testing.T) {
	for _, c := range []struct {
		columns     [][]int64
		split, base float64
	}{
		{[][]int64{{16, 0}, {1, 1}, {0, 16}}, math.Sqrt2, math.Sqrt(3)},
		{[][]int64{{1, 1}, {16, 0}, {0, 12}, {3, 4}}, 1.25, math.Sqrt(41) / 4},
	} {
		g, err := reduceBasis(context.Background(), diagonal(16, 16).Over(exact.One()))
		if err != nil {
			t.Fatal(err)
		}
		for _, column := range c.columns {
			g.columns = append(g.columns, g.toCoordinates.Apply(enginetest.Vector(column...)))
		}
		above := func(length float64) int64 { return int64(length*(1<<precision)) + 1 }
		if err := g.setRadii(context.Background()); err != nil || g.splitRadius != above(c.split) || g.baseRadius != above(c.base) {
			t.Errorf("%v: the radii are %d and %d, want %d and %d: %v", c.columns, g.splitRadius, g.baseRadius, above(c.split), above(c.base), err)
		}
	}
}

func diagonal(entries ...int64) exact.Matrix {
	m := exact.NewMatrix(len(entries), len(entries))
	for i, a := range entries {
		m[i][i] = exact.Of(a)
	}
	return m
}

// With the radius 1 and a diagonal B, an extent is its entry plus 1.
func TestKeysAtTheirLimits(t *testing.T) {
	for _, c := range []struct {
		entries []int64
		fits    bool
	}{
		{[]int64{maxExtent - 1}, true},
		{[]int64{maxExtent}, false},
		{[]int64{1, maxExtent - 1, maxExtent - 1}, true},
		{[]int64{1, 1 << 26, 1 << 26, 6}, true}, // the radices multiply to about 29·2⁵⁶
		{[]int64{1, 1 << 26, 1 << 26, 7}, false},
	} {
		g := &geometry{edges: diagonal(c.entries...), edgeDen: exact.One(), baseRadius: 1 << precision}
		if g.setKeys() != c.fits {
			t.Errorf("%v: want fits = %v", c.entries, c.fits)
		}
		for sign := int64(-1); c.fits && sign <= 1; sign += 2 {
			corner, got := make([]int64, len(g.extent)), make([]int64, len(g.extent))
			for i := 1; i < len(corner); i++ {
				corner[i] = sign * 2 * g.extent[i]
			}
			if g.unpack(g.offsetOf(enginetest.Vector(corner...)).key, got); !slices.Equal(got, corner) {
				t.Errorf("%v: %v comes back as %v", c.entries, corner, got)
			}
		}
	}
}

// In six dimensions a ball fills so little of its bounding box that some windows
// index their rows by hash.
func TestBothIndexesFindEveryRowAndNoOther(t *testing.T) {
	sixRows := func(rng *rand.Rand) oracle.Model { return deepWith(rng, 6, 1) }
	windows := map[bool]int{}
	forEachPlan(t, 4, sixRows, func(p *plan, _ *rand.Rand) {
		withLevels(t, p)
		for _, w := range p.windows[:3] {
			windows[w.direct == nil]++
			numbers := map[int64]int{}
			for i, r := range w.rows {
				numbers[r.key] = i + 1
			}
			for _, r := range w.rows {
				for key := r.key - 1; key <= r.key+1; key++ {
					if got := w.find(key); got != numbers[key]-1 {
						t.Errorf("key %d: got row %d, want %d", key, got, numbers[key]-1)
						return
					}
				}
			}
		}
	})
	if windows[true] == 0 || windows[false] == 0 {
		t.Errorf("%d windows were hashed, and %d not", windows[true], windows[false])
	}
}

func TestFiniteRangeOfLongRuns(t *testing.T) {
	forEachPlan(t, 3, deep, func(p *plan, rng *rand.Rand) {
		c := &costs[int32]{plan: p, arithmetic: &wordArithmetic[int32]{limit: 0}}
		cells := slices.Repeat([]int32{c.infinity()}, 300_000)
		if lo, hi := c.finiteRange(cells); lo <= hi {
			t.Errorf("an infinite run has the range [%d, %d]", lo, hi)
		}
		least, most := len(cells), -1
		for range 4 {
			i := rng.IntN(len(cells))
			cells[i], least, most = 0, min(least, i), max(most, i)
			if lo, hi := c.finiteRange(cells); lo != least || hi != most {
				t.Errorf("got [%d, %d], want [%d, %d]", lo, hi, least, most)
			}
		}
	})
}

func TestBrokenPreconditionerIsAnInternalError(t *testing.T) {
	for _, b := range []int64{0, 10} { // singular, and shorter than the column 11
		broken := engine.Engine{Name: "broken", Solve: func(run engine.Run) error {
			return dpsystem.Solve(run, precond.Lowner, func(s *dpsystem.System) (exact.Vector, error) {
				s.B[0][0].SetInt64(b)
				_, err := newPlan(s, fullWidth)
				return nil, err
			})
		}}
		_, err := enginetest.Solve(enginetest.Model(equation(19, 11, 5, 3)), broken)
		if !errors.Is(err, fault.ErrInternal) || errors.Is(err, engine.ErrTooLarge) {
			t.Errorf("B = %d: %v", b, err)
		}
	}
}
