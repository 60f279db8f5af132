package dpsystem

import "github.com/komlos-ilp/komlos/internal/exact"

// Group is a product of cyclic groups, given by their orders. An element, or
// label, is an int whose mixed-radix digits are its residues, the first lowest.
type Group []int

// Order returns the number of labels.
func (g Group) Order() int {
	order := 1
	for _, m := range g {
		order *= m
	}
	return order
}

// Add returns a + b.
func (g Group) Add(a, b int) int { return g.Sub(a, g.Sub(0, b)) }

// Sub returns a − b.
func (g Group) Sub(a, b int) int {
	difference, place := 0, 1
	for _, m := range g {
		digit := a%m - b%m
		if digit < 0 {
			digit += m
		}
		difference += place * digit
		a, b, place = a/m, b/m, place*m
	}
	return difference
}

// times returns count·a.
func (g Group) times(count exact.Int, a int) int {
	product, place := 0, 1
	for _, m := range g {
		digit, _ := count.Mul(exact.Of(int64(a % m))).Mod(exact.Of(int64(m))).Int64()
		product += place * int(digit)
		a, place = a/m, place*m
	}
	return product
}
