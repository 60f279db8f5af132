package group

import (
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
)

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for name, generate := range enginetest.Shapes() {
		t.Run(name, func(t *testing.T) {
			if tally := enginetest.Agree(t, 1500, generate, New()); enginetest.Few(tally.Optimal, 300) {
				t.Errorf("the engine decided too few cases: %+v", tally)
			}
		})
	}
}
