// Package padic solves integer linear systems exactly. It factorises the matrix
// modulo one word-sized prime, as a sparse matrix ([Factor]) or as a dense one
// ([FactorDense]). Either way a [System] lifts the solution digit by digit (Dixon,
// 1982), and returns fractions only when their length proves them right.
package padic

import "github.com/komlos-ilp/komlos/internal/exact"

// Entry is a non-zero of a row or a column.
type Entry struct {
	Index int32
	Value exact.Int
}

// Meter is told of work, in units of about a nanosecond, and of the bytes in use.
// Its error ends the computation.
type Meter func(work, bytes int64) error
