package split

import (
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/meet"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
)

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for _, name := range []string{"one row", "knapsack"} {
		tally := enginetest.Agree(t, 2000, enginetest.Shapes()[name], enginetest.Within(1e7, New(meet.New())))
		if enginetest.Few(tally.Optimal, 400) {
			t.Errorf("%s: %+v", name, tally)
		}
	}
}

// With weights 100 to 199 and profits 50 higher, at most 9 items fit in 1,020, so
// the profit is at most 1,020 + 9·50.
func TestCountingBoundsACorrelatedKnapsack(t *testing.T) {
	m := &enginetest.Dense{Rows: exact.Matrix{nil}, Sides: []model.Interval{{Hi: exact.Of(1020), HasHi: true}}}
	for weight := int64(100); weight < 200; weight++ {
		m.Rows[0], m.Cost = append(m.Rows[0], exact.Of(weight)), append(m.Cost, exact.Of(-weight-50))
		m.Bounds = append(m.Bounds, model.Interval{Hi: exact.One(), HasLo: true, HasHi: true})
	}
	idle := engine.Engine{Name: "idle", Solve: func(engine.Run) error { return engine.ErrStepAside }}
	if o, _ := enginetest.Solve(m, New(idle)); !o.Bound.Equal(exact.Of(-1470)) {
		t.Errorf("the bound is %v, want -1470", o.Bound)
	}
}
