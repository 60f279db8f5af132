package modelfile

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// peerFolder is a temporary folder in which other solvers run.
type peerFolder struct {
	t    *testing.T
	path string
}

func newPeerFolder(t *testing.T, file, text string) peerFolder {
	t.Helper()
	f := peerFolder{t, t.TempDir()}
	if err := os.WriteFile(filepath.Join(f.path, file), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return f
}

func (f peerFolder) command(program string, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(instances.Context(f.t), program, arguments...)
	command.Dir = f.path
	return command
}

// run returns the program's output on one line, and skips the test if it is absent or under -short.
func (f peerFolder) run(program string, arguments ...string) string {
	f.t.Helper()
	if testing.Short() {
		f.t.Skip("-short runs no other solver")
	}
	if _, err := exec.LookPath(program); err != nil {
		f.t.Skip(err)
	}
	out, err := f.command(program, arguments...).CombinedOutput()
	if err != nil {
		f.t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return strings.Join(strings.Fields(string(out)), " ")
}

// optimum runs the program, and returns the number after the label in its output.
func (f peerFolder) optimum(label, program string, arguments ...string) *big.Rat {
	f.t.Helper()
	out := f.run(program, arguments...)
	match := regexp.MustCompile(label + ` (\S+)`).FindStringSubmatch(out)
	if match == nil {
		f.t.Fatalf("%s printed no optimum: %s", program, out)
	}
	v, ok := new(big.Rat).SetString(match[1])
	if !ok {
		f.t.Fatalf("%s printed the optimum %s", program, match[1])
	}
	return v
}

// check solves the files, each with prefix put before it.
func (f peerFolder) check(want *big.Rat, prefix string, files ...string) {
	f.t.Helper()
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(f.path, file))
		if err != nil {
			f.t.Fatal(err)
		}
		if prefix != "" {
			text = []byte(strings.Replace(string(text), "\nROWS", "\n"+prefix+"\nROWS", 1))
		}
		m := mustRead(f.t, string(text))
		r, err := ilp.Solve(instances.Context(f.t), m.Problem)
		if err != nil || r.Status != ilp.Optimal || m.Objective(r.Objective).Cmp(want) != 0 {
			f.t.Errorf("%s: got %v %v, %v; want %v", file, r.Status, m.Objective(r.Objective), err, want)
		}
	}
}

// peerModel has a variable with each kind of bounds: bin ≥ 0, b ≤ 5, c ≥ −4,
// d ≤ −2, −7 ≤ g ≤ −1 and a free h. Its rows keep it bounded, and hold at one point.
type peerModel struct {
	maximize  bool
	constant  *big.Rat
	objective string
	rows      []string
}

// forPeerModels runs test on models in a syntax that Python, MathProg and lp_solve share.
func forPeerModels(t *testing.T, test func(*testing.T, peerModel)) {
	t.Helper()
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 9))
		sum := func() (text string) {
			for _, name := range []string{"bin", "b", "c", "d", "g", "h"} {
				text += fmt.Sprintf(" %c %g*%s", "+-"[r.IntN(2)], float64(1+r.IntN(12))/4, name)
			}
			return text
		}
		m := peerModel{maximize: seed%2 == 1, constant: big.NewRat(2*r.Int64N(40)-39, 2), objective: sum()}
		m.rows = []string{"bin + c <= 9", "d + b >= -11", "h - c <= 4", "h - g >= -6", sum() + " <= 9.5", sum() + " >= -9.25"}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, m) })
	}
}

func (m peerModel) sense() string {
	if m.maximize {
		return "max"
	}
	return "min"
}

// fullObjective includes the constant.
func (m peerModel) fullObjective() string {
	f, _ := m.constant.Float64()
	return fmt.Sprintf("%s %+g", m.objective, f)
}

func (m peerModel) withoutConstant(optimum *big.Rat) *big.Rat {
	return new(big.Rat).Sub(optimum, m.constant)
}

// mps states the model for a solver that takes sign times the objective's
// right-hand side for its constant. The sense is left to the command line.
func (m peerModel) mps(sign int64) string {
	text := "NAME p FREE\nROWS\n N z\n"
	rhs := " R z " + new(big.Rat).Mul(m.constant, big.NewRat(sign, 1)).FloatString(1) + "\n"
	entries := map[string]string{}
	addEntries := func(row, sum string) {
		for _, term := range regexp.MustCompile(`(-?) ?(?:([\d.]+)\*)?([a-z]+)`).FindAllStringSubmatch(sum, -1) {
			if term[2] == "" {
				term[2] = "1"
			}
			entries[term[3]] += fmt.Sprintf(" %s %s %s%s\n", term[3], row, term[1], term[2])
		}
	}
	addEntries("z", m.objective)
	for i, row := range m.rows {
		sum, side, _ := strings.Cut(row, "= ")
		text += fmt.Sprintf(" %s r%d\n", map[byte]string{'<': "L", '>': "G"}[sum[len(sum)-1]], i)
		rhs += fmt.Sprintf(" R r%d %s\n", i, side)
		addEntries(fmt.Sprint("r", i), sum)
	}
	return text + lines("COLUMNS|"+intOn+entries["bin"]+entries["b"]+entries["c"]+entries["d"]+entries["g"]+entries["h"]+intOff+"RHS|"+rhs+
		"RANGES| S r0 12|BOUNDS| PL B bin| UP B b 5| LO B c -4| PL B c| MI B d| UP B d -2| LO B g -7| UP B g -1| FR B h|ENDATA")
}

func TestFilesFromPuLP(t *testing.T) {
	const python = "/usr/bin/python3"
	if _, err := exec.LookPath("cbc"); err != nil || testing.Short() || newPeerFolder(t, "m.py", "import pulp").command(python, "m.py").Run() != nil {
		t.Skip("-short is set, or PuLP or its solver is absent")
	}
	forPeerModels(t, func(t *testing.T, m peerModel) {
		f := newPeerFolder(t, "m.py", lines("from pulp import *|"+
			"ends = dict(bin=(0, None), b=(0, 5), c=(-4, None), d=(None, -2), g=(-7, -1), h=(None, None))|"+
			"bin, b, c, d, g, h = (LpVariable(name, *ends[name], LpInteger) for name in ends)|"+
			"p = LpProblem('p', dict(min=LpMinimize, max=LpMaximize)['"+m.sense()+"'])|"+
			"p += "+m.fullObjective()+"|p += "+strings.Join(m.rows, "|p += ")+"|"+
			"p.writeLP('m.lp')|p.writeMPS('m.mps')|p.solve(COIN_CMD(msg=False))|print(LpStatus[p.status], value(p.objective))"))
		// PuLP writes the constant in neither format.
		f.check(m.withoutConstant(f.optimum("Optimal", python, "m.py")), "", "m.lp", "m.mps")
	})
}

func TestFilesFromGLPK(t *testing.T) {
	forPeerModels(t, func(t *testing.T, m peerModel) {
		f := newPeerFolder(t, "in.mps", m.mps(1))
		want := f.optimum(`INTEGER OPTIMAL Objective:(?: z =)?`, "glpsol", "--freemps", "in.mps", "--"+m.sense(),
			"--wlp", "m.lp", "--wmps", "fixed.mps", "--wfreemps", "free.mps", "-o", "/dev/stdout")
		f.check(want, "", "m.lp")
		// GLPK's MPS has no sense, so a maximum needs the line that the warning asks for.
		f.check(want, map[bool]string{true: "OBJSENSE MAX"}[m.maximize], "fixed.mps", "free.mps")
	})
}

func TestFilesFromCBC(t *testing.T) {
	forPeerModels(t, func(t *testing.T, m peerModel) {
		f := newPeerFolder(t, "in.mps", m.mps(-1))
		want := m.withoutConstant(f.optimum("Objective value:", "cbc", "in.mps", "-"+m.sense(), "-presolve", "off", "-export", "m.lp", "-export", "m.mps", "solve"))
		// CBC writes a maximum as the minimum of the negated terms, and the constant only in MPS.
		if m.maximize {
			want.Neg(want)
		}
		f.check(want, "", "m.lp")
		mps, _ := filepath.Glob(filepath.Join(f.path, "m.mps*"))
		if len(mps) != 1 {
			t.Fatalf("CBC wrote %q", mps)
		}
		f.check(want.Add(want, m.constant), "", filepath.Base(mps[0]))
	})
}

func TestFilesFromLPSolve(t *testing.T) {
	forPeerModels(t, func(t *testing.T, m peerModel) {
		text := m.sense() + ": " + m.fullObjective() + ";|" + strings.Join(m.rows, ";|") +
			";|b <= 5;|c >= -4;|d >= -1e30;|d <= -2;|g >= -7;|g <= -1;|h >= -1e30;|int bin,b,c,d,g,h;"
		f := newPeerFolder(t, "in.lp", lines(strings.NewReplacer("*", " ", "bin", "a").Replace(text)))
		want := f.optimum("Value of objective function:", "lp_solve", "in.lp", "-wlp", "m.lp", "-wmps", "fixed.mps", "-wfmps", "free.mps")
		f.check(want, "", "fixed.mps", "free.mps")
		if _, err := ReadFile(filepath.Join(f.path, "m.lp")); err == nil || !strings.Contains(err.Error(), "lp_solve's LP format") {
			t.Errorf("its own language: got %v", err)
		}
	})
}

// The files in testdata were written by the programs that they are named after.
// Each maximises or minimises 3x − 2y + z − w + 10.5, as far as its writer
// records that, over the integers with x + y + z ≤ 9.5, x − y ≤ 6,
// −4 ≤ z + w ≤ 7, z ≥ −9, 0 ≤ x ≤ 5, y ≥ −4, z ≤ −2 and w free.
func TestRecordedFiles(t *testing.T) {
	f := peerFolder{t, "testdata"}
	maximum, minimum := big.NewRat(55, 2), big.NewRat(-101, 2)
	f.check(maximum, "", "glpk-max.lp", "lpsolve-max-fixed.mps", "lpsolve-max-free.mps")
	f.check(minimum, "", "glpk-min.mps", "lpsolve-min.mps", "cbc-min.mps")
	f.check(big.NewRat(17, 1), "", "pulp-max.lp", "pulp-max.mps")
	f.check(big.NewRat(-61, 1), "", "cbc-min.lp")
}

func TestListedFaults(t *testing.T) {
	// These are about the solver's speed, not about reading.
	slow := regexp.MustCompile(`^(nine-bins|bin-packing|noisy-costs|continuous-2|cliff)`)
	for _, in := range instances.List(t, "targets/faults") {
		m, err := ReadMixedFile(in.Path)
		if (err != nil) != (in.Status == instances.Refused) {
			t.Errorf("%s is listed as %v, got error %v", in.Name, in.Answer, err)
		}
		if err != nil || slow.MatchString(in.Name) {
			continue
		}
		r, err := m.Model.Solve(instances.Context(t))
		if err != nil || r.Status.String() != string(in.Status) || r.Status == ilp.Optimal && !in.HasObjective(r.Objective) {
			t.Errorf("%s is listed as %v, got %v %v, %v", in.Name, in.Answer, r.Status, r.Objective, err)
		}
	}
}
