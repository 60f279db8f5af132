package fault

import (
	"errors"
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
