package fault

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestAPanicOnAnyWorkerBecomesAnError(t *testing.T) {
	for faulty := range 4 {
		var finished atomic.Int32
		err := Parallel(3, func(worker int) {
			if worker == faulty {
				panic("the cause")
			}
			finished.Add(1)
		})
		if faulty == 3 {
			if err != nil || finished.Load() != 3 {
				t.Errorf("without a panic: %v, %d finished", err, finished.Load())
			}
		} else if !errors.Is(err, ErrInternal) || !strings.Contains(err.Error(), "the cause") || finished.Load() != 2 {
			t.Errorf("worker %d: %v, %d finished", faulty, err, finished.Load())
		}
	}
}

func TestEachRunsEveryTaskOnce(t *testing.T) {
	for _, workers := range []int{1, 3, 200} {
		var calls [100]atomic.Int32
		if err := Each(workers, len(calls), func(i int) { calls[i].Add(1) }); err != nil {
			t.Fatal(err)
		}
		for i := range calls {
			if count := calls[i].Load(); count != 1 {
				t.Errorf("%d workers: task %d ran %d times", workers, i, count)
			}
		}
	}
}

func TestBalanceDoesAllWorkAndNoTaskTwiceAtOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 9} {
		sizes := []int64{1 << 26, 0, 5, 1 << 24, -3, 1 << 25}
		done, running := make([]int64, len(sizes)), make([]atomic.Bool, len(sizes))
		err := Balance(workers, slices.Clone(sizes), func(i int, work int64) int64 {
			if running[i].Swap(true) || done[i] >= sizes[i] {
				t.Errorf("%d workers: task %d is running or done", workers, i)
			}
			defer running[i].Store(false)
			runtime.Gosched()
			done[i] += min(work, sizes[i]-done[i])
			return sizes[i] - done[i]
		})
		if want := []int64{1 << 26, 0, 5, 1 << 24, 0, 1 << 25}; err != nil || !slices.Equal(done, want) {
			t.Errorf("%d workers: did %v, %v", workers, done, err)
		}
	}
}
