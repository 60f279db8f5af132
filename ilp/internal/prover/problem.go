package prover

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/komlos-ilp/komlos/ilp/internal/model"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/exact"
)

// problem is a verdict in the terms of a certificate.
type problem struct {
	variables []proof.Variable
	// sums holds each variable alone, then the objective, and then the rows.
	sums     []sum
	maximise bool
	x        model.Point // nil for infeasibility
	bound    exact.Frac
	stated   line  // how many constraints the sums have
	size     int64 // of the model, in entries
}

// sum is a linear form of the user's variables, with the ends that the model puts on it.
type sum struct {
	name    string
	columns []int32
	values  []exact.Frac
	ends    [2]exact.Frac
	lines   [2]line // one for both ends if a row is an equation
}

func newProblem(ctx context.Context, v Verdict) (*problem, error) {
	m, one := v.Model, big.NewRat(1, 1)
	p := &problem{variables: m.Variables, maximise: m.Maximize}
	objective, x := m.Objective, v.X
	if m.Constant != nil && m.Constant.Sign() != 0 {
		objective = append(slices.Clip(objective), proof.Term{Variable: len(p.variables), Value: m.Constant})
		p.variables = append(slices.Clip(p.variables), proof.Variable{Name: "(constant)", Integer: true, Lo: one, Hi: one})
		x = append(slices.Clip(x), one)
	}
	if v.Feasible {
		p.x, p.bound = make(model.Point, len(x)), exact.FromRat(v.Bound)
		for j, value := range x {
			p.x[j] = exact.FromRat(value)
		}
	}
	rows := make([]proof.Row, len(p.variables), len(p.variables)+1+len(m.Rows))
	for j, v := range p.variables {
		rows[j] = proof.Row{Terms: []proof.Term{{Variable: j, Value: one}}, Lo: v.Lo, Hi: v.Hi}
	}
	for _, row := range append(append(rows, proof.Row{Terms: objective}), m.Rows...) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.add(row)
	}
	return p, nil
}

func (p *problem) add(row proof.Row) {
	s, isBound := sum{name: row.Name}, len(p.sums) < len(p.variables)
	for _, t := range slices.SortedFunc(slices.Values(row.Terms), func(a, b proof.Term) int { return cmp.Compare(a.Variable, b.Variable) }) {
		if t.Value.Sign() != 0 {
			s.columns, s.values = append(s.columns, int32(t.Variable)), append(s.values, exact.FromRat(t.Value))
		}
	}
	for end, value := range []*big.Rat{row.Lo, row.Hi} {
		if value == nil {
			continue
		}
		if s.ends[end] = exact.FromRat(value); isBound || s.lines[lower] == none || !s.ends[lower].Equal(s.ends[upper]) {
			p.stated++
		}
		s.lines[end] = p.stated
	}
	p.sums, p.size = append(p.sums, s), p.size+int64(1+len(s.columns))
}

func (p *problem) objective() *sum { return &p.sums[len(p.variables)] }

// word makes a name one word that does not start a comment.
func word(name string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r == '%' {
			return '_'
		}
		return r
	}, name)
}

// writeHead writes all that comes before the derivations of a certificate of so many lines.
func (p *problem) writeHead(s *search, lines int) {
	heading := func(text string, numbers ...int) {
		s.text = append(s.text, text...)
		for _, v := range numbers {
			s.number(v)
		}
		s.endLine()
	}
	heading("VER 1.0\nVAR", len(p.variables))
	var integers []int
	bounds := line(0)
	for j, v := range p.variables {
		if heading(cmp.Or(word(v.Name), "x"+strconv.Itoa(j))); v.Integer {
			integers = append(integers, j)
		}
		bounds = max(bounds, p.sums[j].lines[lower], p.sums[j].lines[upper])
	}
	heading("INT", len(integers))
	heading("", integers...)
	if p.maximise {
		heading("OBJ max")
	} else {
		heading("OBJ min")
	}
	s.terms(p.objective())
	heading("CON", int(p.stated), int(bounds))
	for i := range p.sums {
		s.constraints(&p.sums[i])
	}
	if p.x == nil {
		heading("RTP infeas\nSOL 0")
	} else {
		p.writeClaim(s)
	}
	heading("DER", lines-int(p.stated))
}

func (s *search) terms(of *sum) {
	s.number(len(of.columns))
	for k, j := range of.columns {
		s.number(int(j))
		s.value(of.values[k])
	}
	s.endLine()
	s.fail(s.ctx.Err())
}

func (s *search) constraints(of *sum) {
	isEquation := of.lines[lower] == of.lines[upper]
	for end, l := range of.lines {
		if l == none || isEquation && side(end) == upper {
			continue
		}
		sense := "GL"[end]
		if isEquation {
			sense = 'E'
		}
		if s.text = strconv.AppendInt(append(s.text, 'c'), int64(l-1), 10); of.name != "" {
			s.text = append(append(s.text, ':'), word(of.name)...)
		}
		s.text = append(s.text, ' ', sense)
		s.value(of.ends[end])
		s.terms(of)
	}
}

func (p *problem) writeClaim(s *search) {
	var value exact.Frac
	for k, j := range p.objective().columns {
		value = value.Add(p.objective().values[k].Mul(p.x[j]))
	}
	least, most := p.bound, value
	if p.maximise {
		least, most = most, least
	}
	s.text = append(s.text, "RTP range "+least.String()+" "+most.String()+"\nSOL 1\nbest"...)
	var point sum
	for j, v := range p.x {
		if !v.IsZero() {
			point.columns, point.values = append(point.columns, int32(j)), append(point.values, v)
		}
	}
	s.terms(&point)
}
