package schedule

import (
	"slices"

	"github.com/komlos-ilp/komlos/internal/exact"
)

// progress is the bounds that one engine has proved by itself, with the work that each took.
type progress struct {
	work       int64 // declared until the end of its last turn
	proved     *exact.Frac
	milestones []milestone // ascending
}

type milestone struct {
	bound exact.Frac
	work  int64
}

// record ends a turn. Milestones that are close in work replace each other, so they stay few.
func (p *progress) record(work int64) {
	p.work = work
	last := len(p.milestones) - 1
	switch {
	case p.proved == nil || last >= 0 && !p.milestones[last].bound.Less(*p.proved):
	case last > 0 && p.work-p.milestones[last-1].work < p.work/8:
		p.milestones[last] = milestone{*p.proved, p.work}
	default:
		p.milestones = append(p.milestones, milestone{*p.proved, p.work})
	}
}

// gradual reports whether the engine's bound has risen often enough to measure it by. Some
// engines prove nothing until they end.
func (p *progress) gradual() bool { return len(p.milestones) >= 3 }

// workToPass returns the work that the engine took to prove more than bound, or all so far.
func (p *progress) workToPass(bound exact.Frac) int64 {
	if k := slices.IndexFunc(p.milestones, func(m milestone) bool { return bound.Less(m.bound) }); k >= 0 {
		return p.milestones[k].work
	}
	return p.work
}

// reweigh sets the shares by measured progress. The engine with the highest bound gets a full
// share. Any other is compared with it on the same task: passing that other engine's bound.
// No share falls below half of its entry's, so a wrong measure costs a constant factor.
func (s *scheduler) reweigh() {
	var leader *lane
	for _, l := range s.live {
		if l.gradual() && (leader == nil || leader.proved.Less(*l.proved)) {
			leader = l
		}
	}
	for _, l := range s.live {
		if l.share = l.Share; l.gradual() {
			speed := min(float64(leader.workToPass(*l.proved))/float64(l.work+1), 1)
			l.share = max(int64(speed*FullShare), l.Share/2, 1)
		}
		if l.Steady {
			l.share = min(l.share, l.Share)
		}
	}
}
