package ilp

import (
	"math/big"

	"github.com/komlos-ilp/komlos/ilp/internal/engine"
	"github.com/komlos-ilp/komlos/ilp/internal/portfolio"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// The errors of Solve, besides its context's. Test for them with errors.Is.
var (
	// ErrInvalid means that the problem or an option is malformed.
	ErrInvalid = portfolio.ErrInvalid
	// ErrTooLarge means that the method cannot finish within the memory limit.
	ErrTooLarge = engine.ErrTooLarge
	// ErrNoProof comes with a verdict for which [WithProof] could not write a whole
	// certificate. It wraps the cause: ErrTooLarge, or the error of the context or the writer.
	ErrNoProof = portfolio.ErrNoProof
	// ErrInternal means a bug in this library: a panic in an engine, a broken
	// invariant, or a result that failed its check. Please report it.
	ErrInternal = fault.ErrInternal
)

// Status is the verdict on a problem.
type Status int

// The statuses.
const (
	Stopped    Status = iota // no verdict
	Optimal                  // X is optimal or, if C is nil, feasible
	Infeasible               // no integer point is feasible
	Unbounded                // X is feasible, and Ray improves it for ever
	WithinGap                // X is feasible, and Bound is as near as WithGap asks
)

// String returns "stopped", "optimal", "infeasible", "unbounded" or "within-gap".
func (s Status) String() string {
	return enumName("Status", int(s), "stopped", "optimal", "infeasible", "unbounded", "within-gap")
}

// Result is what Solve found.
type Result struct {
	Status Status
	// X is the best feasible point found, or nil.
	X []*big.Int
	// Objective is C·X, which is 0 if C is nil. It is nil if X is.
	Objective *big.Int
	// Bound is an objective value that no feasible point beats, or nil if none
	// was proved. It equals Objective when the status is Optimal.
	Bound *big.Int
	// Ray is set when the status is Unbounded: X + t·Ray is feasible for every
	// integer t ≥ 0, and its objective improves with t.
	Ray []*big.Int
	// Certificate is set when the status is Infeasible because the problem has
	// no real solution, or because its equations have no integer solution of
	// any sign. Other infeasible problems have no short proof in general.
	Certificate *Certificate
	Stats       Stats
}

// Certificate proves infeasibility by one combination of the rows. With y for
// Multipliers, let r = yᵀA and s = y·B.
//
// If Modulus is nil, y is ≥ 0 on Le rows and ≤ 0 on Ge rows, so a feasible x has
// r·x ≤ s; but no x within the bounds does.
//
// Otherwise y is 0 on every inequality row, so a feasible x has r·x = s; but
// Modulus divides r at every variable that is not fixed by its bounds, and the
// fixed variables alone do not give s modulo Modulus.
type Certificate struct {
	Multipliers []*big.Int // one for each row
	Modulus     *big.Int
}

// Stats describes how a solve went. It is for people and logs: the values may
// change from one release to the next.
type Stats struct {
	// Engine names what reached the verdict: "presolve", "lp", a Prepared's "table",
	// or an engine that docs/architecture.md describes. It is empty if the solve was stopped.
	Engine string
	// K is the number of equations in the standard form.
	K int
	// DetB is |det B| of the dynamic program's preconditioner, rounded up, or
	// nil if none was built.
	DetB *big.Int
	// States counts the table entries, labels and nodes visited by all engines.
	States int64
	// Pairs counts the candidate sums that they examined.
	Pairs int64
	// Kernel names the vector kernel of the dynamic program, if it ran one.
	Kernel string
}

// Progress is a report on a running solve.
type Progress struct {
	// Objective is the value of the best feasible point so far, or nil.
	Objective *big.Int
	// Bound is a value that no feasible point beats, or nil.
	Bound *big.Int
	// Stats counts the work so far.
	Stats Stats
}
