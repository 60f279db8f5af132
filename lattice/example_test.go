package lattice_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/lattice"
)

func ExampleLLL() {
	n := big.NewInt
	// The last column is 10⁶·(1, φ, φ²). A short vector shows that φ² = φ + 1.
	r, err := lattice.LLL([][]*big.Int{
		{n(1), n(0), n(0), n(1000000)},
		{n(0), n(1), n(0), n(1618034)},
		{n(0), n(0), n(1), n(2618034)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Basis()[0])
	// Output: [-1 -1 1 0]
}

func ExampleLLLGram() {
	r := big.NewRat
	// The form 5x² + 16xy + 13y² is x² + y² in other coordinates.
	transform, err := lattice.LLLGram([][]*big.Rat{{r(5, 1), r(8, 1)}, {r(8, 1), r(13, 1)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transform)
	// Output: [[-2 1] [-3 2]]
}

func ExampleShortestVector() {
	n := big.NewInt
	// The pairs with y ≡ 22·x (mod 97), where 22² ≡ −1. The shortest shows that 97 = 4² + 9².
	vector, _, err := lattice.ShortestVector([][]*big.Int{{n(1), n(22)}, {n(0), n(97)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(vector)
	// Output: [-4 9]
}

func ExampleClosestVector() {
	n := big.NewInt
	basis := [][]*big.Int{{n(1), n(22)}, {n(0), n(97)}}
	fmt.Println(lattice.ClosestVector(basis, []*big.Rat{big.NewRat(29, 2), big.NewRat(-3, 1)}))
	// Output: [13 -5] [13 -3] <nil>
}

func ExampleEllipsoid() {
	r := big.NewRat
	// x²/4 + y² ≤ 1
	b := [][]*big.Rat{{r(2, 1), r(0, 1)}, {r(0, 1), r(1, 1)}}
	points, err := lattice.Ellipsoid(b, []*big.Rat{r(0, 1), r(0, 1)}, r(1, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.SortedFunc(points, func(x, y []*big.Int) int { return slices.CompareFunc(x, y, (*big.Int).Cmp) }))
	// Output: [[-2 0] [-1 0] [0 -1] [0 0] [0 1] [1 0] [2 0]]
}

func ExampleParallelepiped() {
	r := big.NewRat
	b := [][]*big.Rat{{r(2, 1), r(1, 1)}, {r(-1, 1), r(2, 1)}}
	points, err := lattice.Parallelepiped(b, []*big.Rat{r(0, 1), r(0, 1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.SortedFunc(points, func(x, y []*big.Int) int { return slices.CompareFunc(x, y, (*big.Int).Cmp) }))
	// Output: [[0 0] [1 0] [1 1] [2 0] [2 1]]
}

func ExampleRegularity() {
	r := big.NewRat
	fmt.Println(lattice.Regularity([][]*big.Rat{{r(3, 2), r(7, 1)}, {r(3, 1), r(19, 1)}}))
	// Output: 3/2 <nil>
}

func ExampleWithContext() {
	r := big.NewRat
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	points, err := lattice.Ellipsoid([][]*big.Rat{{r(1, 1)}}, []*big.Rat{r(0, 1)}, r(1e18, 1), lattice.WithContext(ctx))
	if err != nil {
		fmt.Println(err)
		return
	}
	count := 0
	for range points {
		if count++; count == 1000 {
			cancel()
		}
	}
	if err := ctx.Err(); err != nil {
		fmt.Println("stopped after", count, "points:", err)
	}
	// Output: stopped after 1000 points: context canceled
}
