package lattice_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
	"github.com/komlos-ilp/komlos/lattice"
)

func disc() shape {
	return shape{[][]*big.Rat{rats("3", "1"), rats("0", "2")}, rats("0", "1/2"), big.NewRat(2, 1)}
}

func TestBadInputIsNamed(t *testing.T) {
	one := big.NewInt(1)
	matrices := map[string][][]*big.Int{
		"empty":                             {},
		"row 1 has 1 entries":               {{one, one}, {one}},
		"row 1 has a nil entry at column 0": {{one, one}, {nil, one}},
	}
	for cause, m := range matrices {
		_, err := lattice.LLL(m)
		mt.WantError(t, "LLL", err, lattice.ErrInvalid, cause)
		mt.WantError(t, "BKZ", mt.Second(lattice.BKZ(m, 2, 1)), lattice.ErrInvalid, cause)
		mt.WantError(t, "ShortestVector", mt.Third(lattice.ShortestVector(m)), lattice.ErrInvalid, cause)
		mt.WantError(t, "ClosestVector", mt.Third(lattice.ClosestVector(m, rats("0", "0"))), lattice.ErrInvalid, cause)
	}
	line := [][]*big.Int{{one, one}}
	mt.WantError(t, "BKZ", mt.Second(lattice.BKZ(line, 1, 1)), lattice.ErrInvalid, "block size is 1")
	mt.WantError(t, "BKZ", mt.Second(lattice.BKZ(line, 2, 0)), lattice.ErrInvalid, "tours is 0")
	mt.WantError(t, "ShortestVector", mt.Third(lattice.ShortestVector(mt.Ints([][]int64{{0}, {0}}))), lattice.ErrSingular, "every row is zero")
	mt.WantError(t, "ClosestVector", mt.Third(lattice.ClosestVector(line, rats("1"))), lattice.ErrInvalid, "has 1 entries, want 2")
	mt.WantError(t, "ClosestVector", mt.Third(lattice.ClosestVector(line, make([]*big.Rat, 2))), lattice.ErrInvalid, "nil entry")
	matrices["1×2, not square"] = line

	calls := map[string]func(s shape, opts ...lattice.Option) error{
		"Regularity": func(s shape, opts ...lattice.Option) error { _, err := lattice.Regularity(s.b, opts...); return err },
	}
	for _, e := range enumerations {
		calls[e.name] = func(s shape, opts ...lattice.Option) error { _, err := e.list(s, opts...); return err }
		mt.WantError(t, e.name, calls[e.name](shape{disc().b, rats("1"), disc().radius}), lattice.ErrInvalid, "has 1 entries, want 2")
		mt.WantError(t, e.name, calls[e.name](shape{disc().b, make([]*big.Rat, 2), disc().radius}), lattice.ErrInvalid, "nil entry")
	}
	for name, f := range calls {
		flat := shape{[][]*big.Rat{rats("1", "2"), rats("1/2", "1")}, disc().centre, disc().radius}
		mt.WantError(t, name, f(flat), lattice.ErrSingular, "rank is 1")
	}
	calls["LLLGram"] = func(s shape, opts ...lattice.Option) error { _, err := lattice.LLLGram(s.b, opts...); return err }
	for name, f := range calls {
		for cause, m := range matrices {
			mt.WantError(t, name, f(shape{mt.Rats(m), disc().centre, disc().radius}), lattice.ErrInvalid, cause)
		}
		mt.WantError(t, name, f(disc(), nil), lattice.ErrInvalid, "option 0 is nil")
	}
	for _, name := range []string{"Ellipsoid", "EllipsoidByCover"} {
		for _, radius := range []*big.Rat{nil, big.NewRat(-1, 2)} {
			mt.WantError(t, name, calls[name](shape{disc().b, disc().centre, radius}), lattice.ErrInvalid, "radius")
		}
	}
	mt.WantError(t, "LLLGram", calls["LLLGram"](disc()), lattice.ErrInvalid, "not symmetric at row 1, column 0")
	for _, gram := range [][][]int64{{{-1}}, {{0, 1}, {1, 0}}, {{1, 2}, {2, 1}}, {{0, 0}, {0, -1}}, {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}} {
		mt.WantError(t, "LLLGram", calls["LLLGram"](shape{b: mt.Rats(mt.Ints(gram))}), lattice.ErrInvalid, "semidefinite")
	}
}

func TestCancellationAtAnyMomentIsReported(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 10))
	basis := mt.Uniform(rng, 4, 3, 90)
	s := smallShape(rng, 3, 70).skewed(mt.Unimodular(rng, 3, 40))
	s.radius = big.NewRat(1, 1)
	large, target := mt.Bounded(rng, 12, 12, 1), mt.Over(mt.Uniform(rng, 1, 12, 70), big.NewInt(7))[0]
	works := map[string]func(opt lattice.Option) error{
		"LLL, by bounds": func(opt lattice.Option) error { return mt.Second(lattice.LLL(large, opt)) },
		"BKZ":            func(opt lattice.Option) error { return mt.Second(lattice.BKZ(large, 5, 2, opt)) },
		"ShortestVector": func(opt lattice.Option) error { return mt.Third(lattice.ShortestVector(large[:6], opt)) },
		"ClosestVector":  func(opt lattice.Option) error { return mt.Third(lattice.ClosestVector(large[:6], target, opt)) },
		"LLL":            func(opt lattice.Option) error { _, err := lattice.LLL(basis, opt); return err },
		"LLLGram":        func(opt lattice.Option) error { _, err := lattice.LLLGram(mt.Gram(basis), opt); return err },
		"Regularity":     func(opt lattice.Option) error { _, err := lattice.Regularity(s.b, opt); return err },
	}
	for name, work := range works {
		if err := mt.CancelEverywhere(func(ctx context.Context) error { return work(lattice.WithContext(ctx)) }); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, e := range enumerations {
		for _, s := range []shape{s, disc()} {
			seq, err := e.list(s)
			if err != nil {
				t.Fatal(err)
			}
			all := slices.Collect(seq)
			err = mt.CancelEverywhere(func(ctx context.Context) error {
				seq, err := e.list(s, lattice.WithContext(ctx))
				if err != nil {
					return err
				}
				if got := slices.Collect(seq); len(got) > len(all) || !mt.Equal(got, all[:len(got)]) {
					return errors.New("the points are not the first of the full list")
				}
				return ctx.Err()
			})
			if err != nil {
				t.Errorf("%s: %v", e.name, err)
			}
		}
	}
}

func TestIteratorsStopWithTheContext(t *testing.T) {
	vast := shape{[][]*big.Rat{rats("1e20", "0"), rats("0", "1e20")}, rats("0", "0"), big.NewRat(2, 1)}
	for _, e := range enumerations {
		ctx, cancel := context.WithCancel(context.Background())
		seq, err := e.list(vast, lattice.WithContext(ctx))
		if err != nil {
			t.Fatal(err)
		}
		count := 0
		for range seq {
			if count++; count == 3 {
				cancel()
			}
		}
		if cancel(); count != 3 {
			t.Errorf("%s gave %d points, cancelled after 3", e.name, count)
		}
	}
}

func TestIteratorsOwnTheirDataAndRestart(t *testing.T) {
	for _, e := range enumerations {
		seq, err := e.list(disc())
		want := collect(t, seq, err)
		s := disc()
		if seq, err = e.list(s); err != nil {
			t.Fatal(err)
		}
		for _, a := range append(slices.Concat(s.b...), s.centre[0], s.radius) {
			a.SetInt64(77)
		}
		for x := range seq {
			x[0].SetInt64(77)
			if got := collect(t, seq, nil); !mt.Equal(got, want) {
				t.Errorf("%s, restarted within itself, gives %v, want %v", e.name, got, want)
			}
			break
		}
	}
}

// A Rat that was never set has no denominator, and one number may stand in many
// places.
func TestZeroValueAndSharedEntries(t *testing.T) {
	zero, five := new(big.Rat), new(big.Rat)
	five.Num().SetInt64(5)
	b := [][]*big.Rat{{five, zero}, {zero, five}}
	for radius, want := range map[*big.Rat]int{zero: 1, big.NewRat(1, 1): 81} {
		seq, err := lattice.Ellipsoid(b, b[0], radius)
		if got := len(collect(t, seq, err)); got != want {
			t.Errorf("radius %v: %d points, want %d", radius, got, want)
		}
	}
}
