// Package fault turns the library's own bugs into errors. A panic on a goroutine
// that the library started would otherwise end the caller's process.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// ErrInternal is wrapped by every error that reports a bug in the library.
var ErrInternal = errors.New("internal error, please report it")

// Internal returns an error that wraps ErrInternal and names the broken invariant.
func Internal(what string) error { return fmt.Errorf("%w: %s", ErrInternal, what) }

// Catch calls task, and returns a panic as an internal error with its stack.
func Catch(task func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: panic: %v\n%s", ErrInternal, cause, debug.Stack())
		}
	}()
	return task()
}

// Parallel calls task(0), …, task(n−1) at once, the first on the calling
// goroutine, and waits for all of them. It returns their panics as Catch does.
func Parallel(n int, task func(worker int)) error {
	if n <= 0 {
		return nil
	}
	faults := make([]error, n)
	run := func(worker int) {
		faults[worker] = Catch(func() error {
			task(worker)
			return nil
		})
	}
	var others sync.WaitGroup
	for worker := 1; worker < n; worker++ {
		others.Add(1)
		go func() {
			defer others.Done()
			run(worker)
		}()
	}
	run(0)
	others.Wait()
	return errors.Join(faults...)
}

// Each calls task(0), …, task(n−1) on at most so many goroutines, which take them
// in that order. It waits and returns as Parallel does.
func Each(workers, n int, task func(i int)) error {
	var taken atomic.Int64
	return Parallel(min(workers, n), func(int) {
		for i := taken.Add(1); i <= int64(n); i = taken.Add(1) {
			task(int(i - 1))
		}
	})
}
