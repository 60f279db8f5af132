package main

import (
	"context"
	"math/big"
	"strconv"

	"github.com/komlos-ilp/komlos/ilp"
)

// list prints each solution as it comes. It returns how many there were, and the
// error that ended the list or the output.
func (a answer) list(ctx context.Context, s settings, c console) (count int64, err error) {
	for r, err := range a.file.Model.Solutions(ctx, s.options()...) {
		if err != nil {
			return count, err
		}
		count++
		a.result = r
		format := a.solutionText
		if s.json {
			format = a.solutionJSON
		}
		if _, err := c.out.Write(format(count)); err != nil || count == s.solutions {
			return count, err
		}
	}
	return count, nil
}

func (a answer) heading(number int64, format func(*big.Rat) string) []entry {
	return []entry{{"solution", strconv.FormatInt(number, 10)}, {"objective", format(a.result.Objective)}}
}

func (a answer) solutionText(number int64) []byte {
	out := appendTable(nil, a.heading(number, readable))
	return append(a.appendVector(append(out, '\n'), a.result.Values()), '\n')
}

func (a answer) solutionJSON(number int64) []byte {
	out := appendMembers([]byte{'{'}, a.heading(number, fraction))
	return append(appendObject(out, "x", a.nonzero(a.result.Values(), a.key, fraction)), "}\n"...)
}

// explain finds the conflicting rows of an infeasible model. If that is stopped, the
// verdict stands, with the rows that are left so far.
func (a *answer) explain(ctx context.Context, options []ilp.Option) error {
	rows, infeasible, err := a.file.Model.Conflict(ctx, options...)
	if a.explained = infeasible; !infeasible {
		return err
	}
	for _, row := range rows {
		if row.Name == "" {
			row.Name = "(row " + strconv.Itoa(row.Index+1) + ")"
		}
		a.conflict = append(a.conflict, row.Name)
	}
	return err
}

func (a answer) appendConflict(out []byte) []byte {
	switch {
	case len(a.conflict) == 0:
		return append(out, "\nThe bounds of some variable leave it no value.\n"...)
	case a.reason != "":
		out = append(out, "\nThese rows conflict, though some of them may be needless:\n"...)
	default:
		out = append(out, "\nThese rows conflict, and do not without any one of them:\n"...)
	}
	for _, name := range a.conflict {
		out = append(append(out, displayed(name)...), '\n')
	}
	return out
}
