package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Small integers make the definition exact, and other numbers show any change of rounding.
func TestRowLoopsMatchTheDefinitionAndTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	for trial := range 400 {
		rows, width, whole := rng.IntN(7), RowBlock*(1+rng.IntN(5)), trial%2 == 0
		draw := func(n int) []float64 {
			v := make([]float64, n)
			for i := range v {
				if v[i] = float64(rng.IntN(7) - 3); !whole {
					v[i] *= rng.NormFloat64()
				}
			}
			return v
		}
		matrix, pivot, factors, metric, norms, products := draw(rows*width), draw(width), draw(rows), draw(width), draw(rows), draw(rows)
		for i := range factors {
			if factors[i] == 0 && trial%4 < 2 {
				factors[i] = math.Copysign(0, -1)
			}
		}
		want, wantNorms, wantProducts := slices.Clone(matrix), slices.Clone(norms), make([]float64, rows)
		if whole {
			for k := range want {
				i, j := k/width, k%width
				want[k] -= factors[i] * pivot[j]
				if wantProducts[i] += want[k] * metric[j]; factors[i] != 0 {
					wantNorms[i] = wantNorms[i]*float64(min(j, 1)) + want[k]*want[k]*metric[j]
				}
			}
		} else {
			eliminateGo(want, pivot, factors, metric, wantNorms)
			multiplyGo(want, metric, wantProducts)
		}
		Eliminate(matrix, pivot, factors, metric, norms)
		if Multiply(matrix, metric, products); !slices.Equal(matrix, want) || !slices.Equal(norms, wantNorms) || !slices.Equal(products, wantProducts) {
			t.Fatalf("trial %d: %d rows of %d differ", trial, rows, width)
		}
	}
}

func TestAddScaledMatchesTheDefinitionAndItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 9))
	for trial := range 200 {
		width, factor := RowBlock*(1+rng.IntN(5)), rng.NormFloat64()
		x, y, want, norm := make([]float64, width), make([]float64, width), make([]float64, width), 0.0
		for j := range x {
			x[j], y[j] = rng.NormFloat64(), rng.NormFloat64()
			want[j] = x[j] + float64(factor*y[j])
			norm += max(want[j], -want[j])
		}
		twin := addScaledGo(make([]float64, width), x, factor, y)
		if got := AddScaled(x, x, factor, y); got != twin || max(got-norm, norm-got) > 1e-12 || !slices.Equal(x, want) {
			t.Fatalf("trial %d: norm %v, its twin's %v, want %v", trial, got, twin, norm)
		}
	}
}
