package main

import (
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/mip"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
)

// answer is everything that the command prints.
type answer struct {
	file    modelfile.Mixed // empty if reading was stopped
	result  mip.Result
	reason  string // why the work was stopped
	elapsed time.Duration
	proof   string // what has become of a certificate
	unsaved error  // why a file could not be written

	explained bool     // the conflict is known
	conflict  []string // the names of its rows
}

func (a answer) key(name string) string { return key(a.file.Model, name) }

// entry is a name and its printed value.
type entry struct{ name, value string }

// ray returns the step of each of the file's variables along the ray.
func (a answer) ray() []*big.Rat {
	steps := make([]*big.Rat, len(a.file.Variables))
	for j, v := range a.file.Variables {
		steps[j] = a.result.Ray(v)
	}
	return steps
}

// nonzero returns the entries of a point or a ray that are not 0. The file's variables come first in it.
func (a answer) nonzero(x []*big.Rat, spell func(string) string, format func(*big.Rat) string) []entry {
	var entries []entry
	for j, v := range a.file.Variables {
		if x[j].Sign() != 0 {
			entries = append(entries, entry{spell(v.Name()), format(x[j])})
		}
	}
	return entries
}

// summary returns the status, and such of the reason, objective and bound as exist.
func (a answer) summary(format func(*big.Rat) string) []entry {
	r := a.result
	entries := []entry{{"status", r.Status.String()}}
	if a.reason != "" {
		entries = append(entries, entry{"reason", a.reason})
	}
	// The objective of an unbounded model's point would pass for an optimum.
	if r.Objective != nil && r.Status != ilp.Unbounded {
		entries = append(entries, entry{"objective", format(r.Objective)})
	}
	if r.Bound != nil && (r.Status == ilp.Stopped || r.Status == ilp.WithinGap) {
		entries = append(entries, entry{"bound", format(r.Bound)})
	}
	if a.proof != "" {
		entries = append(entries, entry{"proof", a.proof})
	}
	return entries
}

func (a answer) text() []byte {
	r := a.result
	solver := a.elapsed.Round(10 * time.Microsecond).String()
	if r.Stats.Engine != "" {
		solver += " (engine " + r.Stats.Engine + ", k = " + strconv.Itoa(r.Stats.K) + ")"
	}
	out := appendTable(nil, append(a.summary(readable), entry{"time", solver}))
	if x := r.Values(); x != nil {
		out = a.appendVector(append(out, '\n'), x)
	}
	if r.Status == ilp.Unbounded {
		out = a.appendVector(append(out, "\nEach further step along this ray stays feasible and improves the objective:\n"...), a.ray())
	}
	if a.explained {
		out = a.appendConflict(out)
	}
	return out
}

func (a answer) appendVector(out []byte, x []*big.Rat) []byte {
	entries := a.nonzero(x, displayed, readable)
	switch out = appendTable(out, entries); len(entries) {
	case len(a.file.Variables):
		return out
	case 0:
		return append(out, "All variables are 0.\n"...)
	}
	return append(out, "All other variables are 0.\n"...)
}

func appendTable(out []byte, entries []entry) []byte {
	width := 0
	for _, e := range entries {
		width = max(width, utf8.RuneCountInString(e.name))
	}
	for _, e := range entries {
		out = append(out, e.name...)
		for range width + 2 - utf8.RuneCountInString(e.name) {
			out = append(out, ' ')
		}
		out = append(append(out, e.value...), '\n')
	}
	return out
}

// json writes the object by hand: encoding/json would not keep the variables in
// order, and setting up its reflection takes as long as a small solve.
func (a answer) json() []byte {
	r, format := a.result, (*big.Rat).RatString
	out := appendMembers([]byte{'{'}, a.summary(format))
	if x := r.Values(); x != nil {
		out = appendObject(out, "x", a.nonzero(x, a.key, format))
	}
	if r.Status == ilp.Unbounded {
		out = appendObject(out, "ray", a.nonzero(a.ray(), a.key, format))
	}
	if a.explained {
		out = appendArray(out, "conflict", a.conflict)
	}
	if len(a.file.Warnings) > 0 {
		out = appendArray(out, "warnings", a.file.Warnings)
	}
	stats := []entry{
		{"engine", r.Stats.Engine},
		{"k", strconv.Itoa(r.Stats.K)},
		{"states", strconv.FormatInt(r.Stats.States, 10)},
		{"pairs", strconv.FormatInt(r.Stats.Pairs, 10)},
		{"microseconds", strconv.FormatInt(a.elapsed.Microseconds(), 10)},
	}
	if r.Stats.DetB != nil {
		stats = append(stats, entry{"detB", r.Stats.DetB.String()})
	}
	if r.Stats.Kernel != "" {
		stats = append(stats, entry{"kernel", r.Stats.Kernel})
	}
	return append(appendObject(out, "stats", stats), "}\n"...)
}

func appendObject(out []byte, name string, entries []entry) []byte {
	out = append(appendString(append(out, ','), name), ":{"...)
	return append(appendMembers(out, entries), '}')
}

func appendArray(out []byte, name string, texts []string) []byte {
	out = append(appendString(append(out, ','), name), ":["...)
	for i, text := range texts {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendString(out, text)
	}
	return append(out, ']')
}

func appendMembers(out []byte, entries []entry) []byte {
	for i, e := range entries {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendString(append(appendString(out, e.name), ':'), e.value)
	}
	return out
}
