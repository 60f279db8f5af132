package ilp_test

import (
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/pipeline"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/ilp/internal/schedule"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/testkit/oracle"
	"github.com/komlos-ilp/komlos/precond"
)

func TestFewRowEnginesSolveTheMixedModelsThatLieOnAGrid(t *testing.T) {
	plan := func(m *model.Model) ([]schedule.Entry, error) {
		if m.Mixed() {
			return nil, engine.ErrStepAside
		}
		return portfolio.Dense(precond.Lowner).Alone(enginetest.MemoryLimit)(m)
	}
	tally := enginetest.AgreeMixed(t, 300, oracle.AnyMixed, pipeline.Config{Plan: plan, MemoryLimit: enginetest.MemoryLimit, Workers: 1})
	if t.Logf("%+v", tally); enginetest.Few(tally.Optimal, 30) {
		t.Error("few models reached an engine")
	}
}
