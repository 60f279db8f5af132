package schedule

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// odd is: minimise y + z with 2x + y + z = 7. Its solutions have odd costs.
func odd() *model.Model {
	n := exact.Of
	return &model.Model{
		Rows:   []model.Row{model.RowOf(exact.Vector{n(2), n(1), n(1)}, model.Only(n(7)))},
		Bounds: slices.Repeat([]model.Interval{{HasLo: true}}, 3), Cost: exact.Vector{n(0), n(1), n(1)},
	}
}

// offer gives y or z the value, and x the rest.
func offer(run engine.SparseRun, column int, value int64) bool {
	x := model.Point{exact.Ratio(exact.Of(7-value), exact.Of(2)), {}, {}}
	x[column] = exact.Whole(exact.Of(value))
	return run.Offer(x)
}

// work spends the given amount in small steps, and adds them to the engine's States.
func work(run engine.SparseRun, amount int64) error {
	for ; amount > 0; amount -= 1000 {
		if err := run.Spend(1000); err != nil {
			return err
		}
		run.Stats().States += 1000
	}
	return nil
}

func entry(name string, share int64, solve func(engine.SparseRun) error) Entry {
	return Entry{Engine: engine.Sparse{Name: name, Solve: solve}, Share: share}
}

func finder(name string, share, after int64, column int) Entry {
	return entry(name, share, func(run engine.SparseRun) error {
		err := work(run, after)
		if err == nil {
			offer(run, column, 1)
		}
		return err
	})
}

func solve(workers int, entries ...Entry) (State, error) {
	return Solve(context.Background(), odd(), Config{Entries: entries, MemoryLimit: 1000, Workers: workers})
}

func TestTheFirstListedWinsATie(t *testing.T) {
	for workers := 1; workers <= 3; workers++ {
		for range 50 {
			s, err := solve(workers, finder("slow", FullShare, 1e9, 1), finder("a", FullShare, 5e6, 2), finder("b", FullShare, 5e6, 1))
			if err != nil || s.Winner != "a" || s.Best.Point()[2].IsZero() {
				t.Fatalf("%d workers: %+v, %v", workers, s, err)
			}
		}
	}
}

func TestASmallShareCostsAConstantFactor(t *testing.T) {
	const own = 1e7
	s, err := solve(2, finder("endless", FullShare, 1e18, 1), finder("small", 1, own, 2))
	if others := s.Stats.States - own; err != nil || s.Winner != "small" || others < (FullShare-1)*own || others > (FullShare+1)*own {
		t.Fatalf("%+v, %v", s, err)
	}
}

func TestOneEnginesBoundClosesAnothersSolution(t *testing.T) {
	s, err := solve(1,
		entry("bound", FullShare, func(run engine.SparseRun) error {
			run.Prove(exact.Ratio(exact.Of(5), exact.Of(2))) // rounds up to 3
			return engine.ErrStepAside
		}),
		entry("point", FullShare, func(run engine.SparseRun) error {
			if offer(run, 1, 2) || offer(run, 1, 9) || !offer(run, 1, 5) || run.Best().Objective.String() != "5" {
				t.Error("the offers were misjudged")
			}
			offer(run, 1, 3)
			return work(run, 1e18)
		}))
	if err != nil || s.Winner != "point" || s.HandedOver || s.Best.Objective.String() != "3" || s.Bound.String() != "3" {
		t.Fatalf("%+v, %v", s, err)
	}
}

func TestTheLargestHolderRunsOutFirst(t *testing.T) {
	hog := entry("hog", FullShare, func(run engine.SparseRun) error {
		for {
			if err := errors.Join(run.Reserve(300), work(run, 1e6)); err != nil {
				return err
			}
		}
	})
	modest := entry("modest", FullShare, func(run engine.SparseRun) error {
		err := errors.Join(work(run, 2.5e6), run.Reserve(800))
		if err == nil {
			offer(run, 1, 1)
		}
		return err
	})
	for workers := 1; workers <= 2; workers++ {
		if s, err := solve(workers, hog, modest); err != nil || s.Winner != "modest" {
			t.Errorf("%+v, %v", s, err)
		}
		if s, err := solve(workers, hog, hog); !errors.Is(err, engine.ErrTooLarge) || s.Winner != "" {
			t.Errorf("%+v, %v", s, err)
		}
	}
}

func TestSuccessorsCarryOnAndInheritTheMemory(t *testing.T) {
	for _, eager := range []bool{false, true} {
		first := entry("first", FullShare, func(run engine.SparseRun) error {
			return errors.Join(work(run, 1e7), run.Reserve(600), engine.ErrStepAside)
		})
		greedy := entry("greedy", FullShare, func(run engine.SparseRun) error { return run.Reserve(600) })
		first.Eager, first.Successors = eager, func() []Entry { return []Entry{greedy, finder("heir", FullShare, 1e7, 1)} }
		if s, err := solve(2, first); err != nil || s.Winner != "heir" || !s.HandedOver {
			t.Errorf("eager %v: %+v, %v", eager, s, err)
		}
	}
}

func TestBugsEndTheSolveAsInternalErrors(t *testing.T) {
	for cause, bug := range map[string]func() error{
		"a panic":   func() error { panic("a panic") },
		"invariant": func() error { return fault.Internal("invariant") },
		"stray":     func() error { return errors.New("stray") },
	} {
		for _, after := range []int64{0, 5e6} {
			faulty := entry("faulty", FullShare, func(run engine.SparseRun) error { return cmp.Or(work(run, after), bug()) })
			for workers := 1; workers <= 2; workers++ {
				s, err := solve(workers, finder("sound", FullShare, 1e8, 1), faulty)
				if !errors.Is(err, fault.ErrInternal) || !strings.Contains(err.Error(), cause) || s.Winner != "" {
					t.Errorf("%s after %d: %+v, %v", cause, after, s, err)
				}
			}
		}
	}
}

// Three engines raise their bounds steadily, one of them eight times as fast as the others.
func TestSharesFollowMeasuredProgress(t *testing.T) {
	climber := func(name string, share, workPerStep int64) Entry {
		return entry(name, share, func(run engine.SparseRun) error {
			for bound := range int64(1000) {
				if err := work(run, workPerStep); err != nil {
					return err
				}
				run.Prove(exact.Whole(exact.Of(bound)))
			}
			return nil
		})
	}
	const own = 1000 * 200_000
	s, err := solve(2, climber("slow", FullShare, 1_600_000), climber("quick", FullShare/8, 200_000), climber("slow too", FullShare/8, 1_600_000))
	// At their first shares the others would do nine times its work.
	if others := s.Stats.States - own; err != nil || s.Winner != "quick" || others > own {
		t.Errorf("%+v, %v", s, err)
	}
}

// Filling fresh memory can take far longer than the work that an engine counts for it.
func TestFreshMemoryCountsAsWork(t *testing.T) {
	const megabyte = 1 << 20
	var held int64
	filler := entry("filler", FullShare, func(run engine.SparseRun) error {
		for ; ; held += megabyte {
			if err := cmp.Or(run.Reserve(megabyte), run.Spend(1000)); err != nil {
				return err
			}
		}
	})
	config := Config{Entries: []Entry{filler, finder("modest", FullShare, 1e7, 1)}, MemoryLimit: 1 << 30, Workers: 1}
	if s, err := Solve(context.Background(), odd(), config); err != nil || s.Winner != "modest" || held > 40*megabyte {
		t.Errorf("%d bytes held: %+v, %v", held, s, err)
	}
}

// Several workers interrupt the turns to end a round together.
func TestInterruptedTurnsSeeTheSameSolutions(t *testing.T) {
	seenAfter := func(workers int) (done int64) {
		watcher := entry("watcher", FullShare/2, func(run engine.SparseRun) error {
			for ; run.Best() == nil; done += 1000 {
				if err := run.Spend(1000); err != nil {
					return err
				}
			}
			return nil
		})
		source := entry("source", FullShare, func(run engine.SparseRun) error {
			err := work(run, 3e8)
			offer(run, 1, 3)
			return cmp.Or(err, work(run, 1e18))
		})
		if s, err := solve(workers, source, finder("endless", FullShare/4, 1e18, 1), watcher); err != nil || s.Winner != "watcher" {
			t.Fatalf("%d workers: %+v, %v", workers, s, err)
		}
		return done
	}
	if one, two, three := seenAfter(1), seenAfter(2), seenAfter(3); one != two || one != three {
		t.Errorf("the solution was seen after %d, %d and %d", one, two, three)
	}
}
