// Package lattice reduces lattice bases with LLL and BKZ, finds shortest and
// closest vectors, and lists the integer points of ellipsoids and parallelepipeds.
//
// # Conventions
//
// A matrix is a slice of rows of one length, with at least one row and one
// column and no nil entry. A basis has the lattice vectors as rows, which may be
// dependent. The enumerations take a matrix B as a linear map, so that its
// columns are the edges or conjugate semi-axes of the body.
//
// Arguments are never changed or kept, and every result is newly allocated.
// Results are exact and the same on every run. Everything is safe for
// concurrent use.
//
// # Iterators
//
// An enumeration does its polynomial-time preparation before it returns, and
// finds the points as the iterator is ranged over, in memory that does not
// grow with their number. Each point comes once, in a fixed but unspecified
// order, and belongs to the caller. Points are allocated up to 16 at a time, so
// copy one to keep it alone. An iterator may be used any number of times.
//
// Given [WithContext], an iterator stops early once the context ends. Check the
// context after the loop: if its Err is still nil, no point was left out.
//
// # Errors
//
// A function fails with [ErrInvalid] on malformed input, with [ErrSingular] if
// it needs an invertible matrix or a non-zero vector, and with the context's error.
package lattice
