package meet

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/internal/testkit/enginetest"
	"github.com/komlos-ilp/komlos/internal/exact"
)

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for name, generate := range enginetest.Shapes() {
		tally := enginetest.Agree(t, 1500, generate, enginetest.Within(1e6, New()))
		if tally.Optimal < tally.Aside || tally.Infeasible == 0 {
			t.Errorf("%s: %+v", name, tally)
		}
	}
}

// Lists of many pages, with few equal sums and with many, against all subsets.
func TestLongListsAgreeWithEnumeration(t *testing.T) {
	const n = 20
	var longest int64
	for seed := range enginetest.Cases(12) {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		top := []int64{60, 300, 1 << 30}[seed%3]
		var columns [n][3]int64 // two rows and a cost
		var target [2]int64
		m := &enginetest.Dense{Rows: make(exact.Matrix, 2)}
		for j := range columns {
			c, taken := [3]int64{rng.Int64N(top), rng.Int64N(top), rng.Int64N(50)}, rng.Int64N(2)
			for i := range target {
				m.Rows[i], target[i] = append(m.Rows[i], exact.Of(c[i])), target[i]+taken*c[i]
			}
			columns[j], m.Cost = c, append(m.Cost, exact.Of(c[2]))
			m.Bounds = append(m.Bounds, model.Interval{HasLo: true, Hi: exact.One(), HasHi: true})
		}
		m.Sides = []model.Interval{model.Only(exact.Of(target[0])), model.Only(exact.Of(target[1]))}
		want, sum := int64(math.MaxInt64), [3]int64{}
		for step := uint(1); step < 1<<n; step++ { // a Gray code
			j := bits.TrailingZeros(step)
			for i := range sum {
				sum[i] += columns[j][i] * (1 - 2*int64(step>>(j+1)&1))
			}
			if sum[0] == target[0] && sum[1] == target[1] {
				want = min(want, sum[2])
			}
		}
		o, err := enginetest.Solve(m, New())
		if err != nil || o.Objective == nil || !o.Objective.Equal(exact.Of(want)) {
			t.Fatalf("seed %d: got %v, %v; want %d", seed, o.Objective, err, want)
		}
		longest = max(longest, o.Stats.States)
	}
	if longest < 2048 {
		t.Errorf("no solve visited more than %d states", longest)
	}
}
