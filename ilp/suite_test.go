package ilp_test

import (
	"regexp"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// TestSuite solves the reference suite, which is kept outside the repository.
func TestSuite(t *testing.T) {
	for _, in := range instances.List(t, "suite/*") {
		t.Run(in.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(in.Path)
			if refused := err != nil; refused != (in.Status == instances.Refused) {
				t.Fatalf("reading gave the error %v, want %v", err, in.Answer)
			} else if refused {
				return
			}
			r, err := ilp.Solve(instances.Context(t), m.Problem)
			switch {
			case err != nil:
				t.Error(err)
			case r.Status.String() != string(in.Status):
				t.Errorf("got %v, want %v", r.Status, in.Answer)
			case r.Status == ilp.Optimal && !in.HasObjective(m.Objective(r.Objective)):
				t.Errorf("got optimal %s, want %v", m.Objective(r.Objective).RatString(), in.Answer)
			}
		})
	}
}

// BenchmarkKnapsacks times the solve alone on the published knapsacks.
func BenchmarkKnapsacks(b *testing.B) {
	knapsack := regexp.MustCompile("^(ukp|pisinger|jooken)-")
	for _, in := range instances.List(b, "targets/hard") {
		if !knapsack.MatchString(in.Name) {
			continue
		}
		b.Run(in.Name, func(b *testing.B) {
			m, err := modelfile.ReadFile(in.Path)
			if err != nil {
				b.Fatal(err)
			}
			b.ResetTimer()
			for range b.N {
				if r := mustSolve(b, m.Problem); !in.HasObjective(m.Objective(r.Objective)) {
					b.Fatalf("got %v, want %v", r.Objective, in.Answer)
				}
			}
		})
	}
}
