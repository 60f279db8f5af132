package hnf

import (
	"fmt"
	"math/big"
	"runtime"

	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/option"
)

// check validates a call and returns its settings.
func check[T exact.Number](a [][]*T, opts []Option) (settings, error) {
	s, err := option.Apply(settings{workers: runtime.GOMAXPROCS(0)}, opts, ErrInvalid)
	if err != nil {
		return s, err
	}
	if err := exact.CheckMatrix(a); err != nil {
		return s, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return s, nil
}

// accept is check for an integer matrix, which it also copies.
func accept(a [][]*big.Int, opts []Option) (settings, exact.Matrix, error) {
	s, err := check(a, opts)
	if err != nil {
		return s, nil, err
	}
	return s, exact.MatrixOf(a), nil
}

// acceptSystem is accept for the equations a·x = b.
func acceptSystem(a [][]*big.Int, b []*big.Int, opts []Option) (settings, exact.Matrix, exact.Vector, error) {
	s, rows, err := accept(a, opts)
	if err != nil {
		return s, nil, nil, err
	}
	if err := exact.CheckVector(b, len(a)); err != nil {
		return s, nil, nil, fmt.Errorf("%w: b %w", ErrInvalid, err)
	}
	return s, rows, exact.VectorOf(b), nil
}

// acceptRat is check for a rational matrix, which it returns as rows/den.
func acceptRat(a [][]*big.Rat, opts []Option) (s settings, rows exact.Matrix, den exact.Int, err error) {
	if s, err = check(a, opts); err != nil {
		return s, nil, den, err
	}
	rows, den, err = exact.ClearDenominatorsContext(s.Ctx, a)
	return s, rows, den, err
}
