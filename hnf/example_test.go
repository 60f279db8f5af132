package hnf_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/komlos-ilp/komlos/hnf"
)

func ExampleForm() {
	n := big.NewInt
	h, err := hnf.Form([][]*big.Int{{n(2), n(3)}, {n(4), n(1)}, {n(6), n(4)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h)
	// Output: [[2 3] [0 5] [0 0]]
}

func ExampleNewHermite() {
	n := big.NewInt
	// The form of one column is its gcd, and U holds Bézout coefficients.
	f, err := hnf.NewHermite([][]*big.Int{{n(12)}, {n(42)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.H(), f.U(), f.Rank())
	// Output: [[6] [0]] [[4 -1] [7 -2]] 1
}

func ExampleRatForm() {
	h, err := hnf.RatForm([][]*big.Rat{{big.NewRat(1, 2)}, {big.NewRat(1, 3)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h)
	// Output: [[1/6] [0/1]]
}

func ExampleNewSmith() {
	n := big.NewInt
	// ℤ/4 × ℤ/6 is ℤ/2 × ℤ/12.
	f, err := hnf.NewSmith([][]*big.Int{{n(4), n(0)}, {n(0), n(6)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Diagonal())
	// Output: [2 12]
}

func ExampleKernel() {
	n := big.NewInt
	basis, err := hnf.Kernel([][]*big.Int{{n(6), n(10), n(15)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis)
	// Output: [[5 0 -2] [0 3 -2]]
}

func ExampleSolve() {
	n := big.NewInt
	// x + y and x − y always have the same parity.
	a := [][]*big.Int{{n(1), n(1)}, {n(1), n(-1)}}
	for _, b := range [][]*big.Int{{n(7), n(3)}, {n(7), n(4)}} {
		x, certificate, err := hnf.Solve(a, b)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, certificate)
	}
	// Output:
	// [5 2] []
	// [] [-1/2 1/2]
}

func ExampleDeterminant() {
	n := big.NewInt
	fmt.Println(hnf.Determinant([][]*big.Int{{n(2), n(3)}, {n(4), n(1)}}))
	// Output: -10 <nil>
}

func ExampleSolveRational() {
	n := big.NewInt
	a := [][]*big.Int{{n(2), n(1)}, {n(1), n(3)}, {n(3), n(4)}}
	for _, b := range [][]*big.Int{{n(1), n(1), n(2)}, {n(1), n(1), n(3)}} {
		x, certificate, err := hnf.SolveRational(a, b)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, certificate)
	}
	// Output:
	// [2/5 1/5] []
	// [] [-1/1 -1/1 1/1]
}
