package fault

import (
	"math"
	"sync"
)

// Balance finishes tasks that can pause, on at most so many goroutines, which then all end at
// about the same time. left estimates the work of each task, and is overwritten. step does about
// the given work of task i, and returns its new estimate, which is positive until it is done.
//
// One goroutine runs the tasks in order, each without a pause. Several take the task with
// the most work left. Balance waits and returns as Parallel does.
func Balance(workers int, left []int64, step func(i int, work int64) int64) error {
	if workers = min(workers, len(left)); workers == 1 {
		return Catch(func() error {
			for i := range left {
				for left[i] > 0 {
					left[i] = step(i, math.MaxInt64)
				}
			}
			return nil
		})
	}
	var mutex sync.Mutex
	// exchange puts back what is left of task i, if there is one, and takes the next.
	// Steps shorten towards the end.
	exchange := func(i int, rest int64) (next int, work int64) {
		const stepsEach, leastStep = 3, 1 << 17 // a shorter one is not worth the loss of the cache
		mutex.Lock()
		defer mutex.Unlock()
		if i >= 0 {
			left[i] = rest
		}
		var total int64
		for j, waiting := range left {
			if total += max(waiting, 0); waiting > left[next] {
				next = j
			}
		}
		if total == 0 {
			return -1, 0
		}
		left[next] = 0
		return next, max(total/int64(workers*stepsEach), leastStep)
	}
	return Parallel(workers, func(int) {
		for i, work := exchange(-1, 0); i >= 0; {
			i, work = exchange(i, step(i, work))
		}
	})
}
