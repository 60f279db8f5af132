package proof_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/proof"
)

// No order of boxes of 6, 9 and 20 holds exactly 43.
func ExampleCheck() {
	ctx := context.Background()
	p := ilp.New([][]int{{6, 9, 20}}, []int{43}, nil)
	var certificate bytes.Buffer
	if _, err := ilp.Solve(ctx, p, ilp.WithProof(&certificate)); err != nil {
		log.Fatal(err)
	}
	m, err := p.ProofModel()
	if err != nil {
		log.Fatal(err)
	}
	claim, err := proof.Check(ctx, &certificate, m)
	fmt.Println(claim.Infeasible, err)
	// Output: true <nil>
}
