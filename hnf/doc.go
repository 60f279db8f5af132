// Package hnf computes Hermite and Smith normal forms, and with them integer
// kernels and integer solutions of linear systems. It also finds ranks,
// determinants and rational solutions.
//
// # Conventions
//
// A matrix is a slice of rows of one length, with at least one row and one
// column and no nil entry. Any shape and any rank is allowed. Arguments are
// never changed or kept, and every result is newly allocated, also on repeated
// calls of a method. Everything is safe for concurrent use.
//
// The Hermite form is the one of row operations: H = U·A for an integer matrix
// U of determinant ±1. H is in row echelon form with its zero rows last, each
// pivot is positive, and the entries above a pivot p lie in [0, p). For the
// form of column operations, transpose the input and the result.
//
// All results are exact: the modular methods for large matrices prove what they
// find. Time, intermediate entries and transforms are polynomial in the size of
// the input.
//
// # Errors
//
// A function fails with [ErrInvalid] on malformed input, and with the context's
// error if it was given [WithContext] and the context ends.
package hnf
