//go:build unix

package ilp_test

import (
	"cmp"
	"context"
	"flag"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/testkit/family"
)

var firstSeed = flag.Uint64("first", 0, "the seed of the first model of BenchmarkExtreme")

// processorTime returns the time that the process has computed for, which other processes hardly affect.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkExtreme solves b.N different small models with extreme numbers on one worker,
// and lists those that took the most processor time.
func BenchmarkExtreme(b *testing.B) {
	const listed, patience = 8, time.Minute
	type solve struct {
		seed   uint64
		time   time.Duration
		status ilp.Status
		engine string
	}
	solves := make([]solve, b.N)
	for i := range solves {
		seed := *firstSeed + uint64(i)
		p, start := family.As[ilp.Problem](family.Extreme(seed)), processorTime(b)
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		r, err := ilp.Solve(ctx, p, ilp.WithWorkers(1))
		if cancel(); err != nil {
			b.Errorf("seed %d: %v", seed, err)
		}
		solves[i] = solve{seed, processorTime(b) - start, r.Status, r.Stats.Engine}
	}
	slices.SortFunc(solves, func(s, t solve) int { return cmp.Compare(t.time, s.time) })
	b.ReportMetric(solves[0].time.Seconds(), "s-slowest")
	if b.N > listed {
		for _, s := range solves[:listed] {
			b.Logf("seed %d: %v, %v by %s", s.seed, s.time.Round(time.Millisecond), s.status, s.engine)
		}
	}
}
