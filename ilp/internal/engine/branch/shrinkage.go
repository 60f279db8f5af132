package branch

import "github.com/komlos-ilp/komlos/internal/exact"

// shrinkage decides when a layer's basis, which was reduced for the region under an
// earlier limit, is worth giving up. A small improvement only narrows the search.
type shrinkage struct {
	host      *host
	outer     *shrinkage // of the layer of which this one is a slice, or nil
	threshold exact.Int  // a limit below it leaves at most three quarters of the room
	start     int64      // the host's work when the search began
	patience  int64      // the work after which to give up, or 0 until the limit is that low
}

func (l *lattice) watchLimit(y *layer) *shrinkage {
	limit, floor := l.Limit(), exact.Max(y.floor, l.cost.Dot(y.Lo))
	return &shrinkage{host: l.host, outer: l.slicing, threshold: limit.Sub(limit.Sub(floor).Rsh(2)), start: l.spent}
}

// check returns errImproved once the region has shrunk by much, and the search has
// gone on since for as long as it had run before. So starting again at most doubles the work.
// It does so for the outer layers too: if each noticed only when its slice had ended,
// the work would double at every depth.
func (s *shrinkage) check() error {
	if s == nil {
		return nil
	}
	if err := s.outer.check(); err != nil {
		return err
	}
	h := s.host
	if s.patience == 0 && h.Limit().Less(s.threshold) {
		s.patience = 2*h.spent - s.start
	}
	if s.patience > 0 && h.spent > s.patience {
		return errImproved
	}
	return nil
}
