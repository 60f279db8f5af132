package hnf_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/komlos-ilp/komlos/hnf"
	mt "github.com/komlos-ilp/komlos/internal/testkit/matrixtest"
)

func TestEveryFunctionOnALockedThread(t *testing.T) {
	mt.LockThread(t)
	a := mt.Ints([][]int64{{2, 4}, {6, 8}})
	half := mt.Over(a, big.NewInt(2))
	mt.WantPrinted(t, fmt.Sprint(hnf.Form(a, hnf.WithContext(context.Background()))), "[[2 0] [0 4]] <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.RatForm(half)), "[[1/1 0/1] [0/1 2/1]] <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.Determinant(a)), "-8 <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.Rank(a)), "2 <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.Kernel(a[:1])), "[[2 -1]] <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.Solve(a, []*big.Int{big.NewInt(6), big.NewInt(14)})), "[1 1] [] <nil>")
	mt.WantPrinted(t, fmt.Sprint(hnf.SolveRational(a, []*big.Int{big.NewInt(1), big.NewInt(2)}, hnf.WithWorkers(2))), "[0/1 1/4] [] <nil>")

	hermite, err := hnf.NewHermite(a)
	if err != nil {
		t.Fatal(err)
	}
	mt.WantPrinted(t, fmt.Sprint(hermite.H(), hermite.U(), hermite.Rank()), "[[2 0] [0 4]] [[-2 1] [3 -1]] 2")
	rational, err := hnf.NewRatHermite(half)
	if err != nil {
		t.Fatal(err)
	}
	mt.WantPrinted(t, fmt.Sprint(rational.H(), rational.U(), rational.Rank()), "[[1/1 0/1] [0/1 2/1]] [[-2 1] [3 -1]] 2")
	smith, err := hnf.NewSmith(a)
	if err != nil {
		t.Fatal(err)
	}
	mt.WantPrinted(t, fmt.Sprint(smith.Diagonal(), mt.Mul(mt.Mul(smith.U(), a), smith.V()), smith.Rank()), "[2 4] [[2 0] [0 4]] 2")
}
