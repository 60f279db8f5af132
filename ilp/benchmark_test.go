package ilp_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"testing"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// BenchmarkSmall solves 2×10 programs with two-digit entries, as a pipeline would.
func BenchmarkSmall(b *testing.B) {
	for _, shape := range []struct {
		name  string
		model func(seed uint64, k, n int, top int64) family.Model
	}{
		{"corner", family.Corner},
		{"signed", family.Table},
		{"packing", family.Packing},
		{"tight", func(seed uint64, k, n int, top int64) family.Model { return family.Tight(seed, k, n, top, 12) }},
	} {
		problems := make([]ilp.Problem, 256)
		for seed := range problems {
			problems[seed] = family.As[ilp.Problem](shape.model(uint64(seed), 2, 10, 99))
		}
		b.Run(shape.name, func(b *testing.B) {
			ctx := instances.Context(b)
			b.ReportAllocs()
			for i := range b.N {
				if _, err := ilp.Solve(ctx, problems[i%len(problems)]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkColumns shows the growth in the number of columns at k = 3.
func BenchmarkColumns(b *testing.B) {
	for _, n := range []int{1e4, 1e5} {
		problems := make([]ilp.Problem, 4)
		for seed := range problems {
			problems[seed] = family.As[ilp.Problem](family.Corner(uint64(seed), 3, n, 100))
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for i := range b.N {
				mustSolve(b, problems[i%len(problems)])
			}
		})
	}
}

// watcher is a context that records the longest time between two looks at it,
// and the most memory that the runtime has held from the system meanwhile.
type watcher struct {
	context.Context
	mutex          sync.Mutex
	last, measured time.Time
	gap            time.Duration
	peak           uint64
}

func heldMemory() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

// Done ends the current gap: whoever waits on the channel notices at once.
func (w *watcher) Done() <-chan struct{} {
	_ = w.Err()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.last = time.Now().Add(time.Hour)
	return w.Context.Done()
}

func (w *watcher) Err() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	now := time.Now()
	if w.gap, w.last = max(w.gap, now.Sub(w.last)), now; now.Sub(w.measured) > time.Millisecond {
		w.peak, w.measured = max(w.peak, heldMemory()), now
	}
	return w.Context.Err()
}

// BenchmarkHopeless runs each method for some seconds on programs that it cannot
// finish. It reports the longest that a cancellation could have waited, and the
// growth of memory as a multiple of the limit.
func BenchmarkHopeless(b *testing.B) {
	for _, c := range []struct {
		name   string
		model  family.Model
		method ilp.Method
	}{
		{"market split", family.MarketSplit(1, 11, false), ilp.Auto},
		{"knapsack", family.Halving(1, 1000, 14, 1e12), ilp.Auto},
		{"large group", family.Table(1, 6, 300, 500), ilp.Auto},
		{"many rows", family.MultiKnapsack(1, 100, 500, 1000, 50), ilp.Auto},
		{"dp", family.Table(1, 2, 100, 280), ilp.DP},
		{"dp feasibility", family.Member(1, 3, 8, 150, 60), ilp.DP},
		{"reference", family.Table(1, 2, 30, 20), ilp.Reference},
	} {
		p := family.As[ilp.Problem](c.model)
		for _, limit := range []int64{16 << 20, 128 << 20, 2 << 30} {
			b.Run(fmt.Sprintf("%s/%dMiB", c.name, limit>>20), func(b *testing.B) {
				for range b.N {
					time.Sleep(time.Second) // lets an abandoned allocation of the last run end
					debug.FreeOSMemory()
					ctx, cancel := context.WithTimeout(context.Background(), *hopelessTime)
					before, w := heldMemory(), &watcher{Context: ctx, last: time.Now()}
					// One worker, so that no engine's polls hide another's silence.
					_, err := ilp.Solve(w, p, ilp.WithMethod(c.method), ilp.WithMemoryLimit(limit), ilp.WithWorkers(1))
					if _ = w.Err(); err != nil && !errors.Is(err, ilp.ErrTooLarge) && ctx.Err() == nil {
						b.Fatal(err)
					}
					cancel()
					b.ReportMetric(w.gap.Seconds()*1e3, "ms-gap")
					b.ReportMetric((float64(w.peak)-float64(before))/float64(limit), "x-limit")
				}
			})
		}
	}
}

var hopelessTime = flag.Duration("hopeless", 10*time.Second, "how long BenchmarkHopeless lets each solve run")
