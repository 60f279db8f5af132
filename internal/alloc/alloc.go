// Package alloc sizes and allocates large tables.
package alloc

import (
	"context"
	"unsafe"

	"github.com/komlos-ilp/komlos/internal/fault"
)

// Bytes returns the bytes in n values of type T.
func Bytes[T any](n int) int64 {
	var element T
	return int64(n) * int64(unsafe.Sizeof(element))
}

// Resized returns a slice of length n with unspecified contents, v's if it fits.
func Resized[T any](v []T, n int) []T {
	if n <= cap(v) {
		return v[:n]
	}
	return make([]T, n)
}

// Slice is make([]T, n) for a table that may be large. The runtime can take long
// to clear it and cannot be interrupted, so a cancelled caller does not wait.
func Slice[T any](ctx context.Context, n int) ([]T, error) {
	const quick = 16 << 20
	if Bytes[T](n) <= quick {
		return make([]T, n), nil
	}
	var table []T
	done := make(chan error, 1)
	go func() {
		done <- fault.Catch(func() error {
			table = make([]T, n)
			return nil
		})
	}()
	select {
	case err := <-done:
		return table, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
