package enumeration

import "github.com/komlos-ilp/komlos/internal/fault"

// A pass runs in epochs. In each, every busy walker does a quota of work on its own,
// on whichever goroutine. Between epochs the points are offered and idle walkers
// take over parts of the others' trees, in a fixed order. So nothing depends on the
// number of workers.
const (
	maxWalkers = 32
	quota      = 200_000
)

// pass offers the points that are within the radii.
func (s *search) pass(radii []float64) error {
	first, err := s.walker(0)
	if err != nil {
		return err
	}
	first.start(s.frame, radii)
	for busy := 1; busy > 0; {
		if err := s.epoch(s.walkers[:busy]); err != nil {
			return err
		}
		if busy, err = s.rebalance(busy); err != nil {
			return err
		}
	}
	return nil
}

// walker returns walker i, which may be the first that does not exist yet.
func (s *search) walker(i int) (*walker, error) {
	if i == len(s.walkers) {
		if err := s.host.Reserve(walkerBytes(s.frame)); err != nil {
			return nil, err
		}
		s.walkers = append(s.walkers, newWalker(s.frame))
	}
	return s.walkers[i], nil
}

func (s *search) epoch(busy []*walker) error {
	if err := fault.Each(s.host.Workers(), len(busy), func(i int) { busy[i].walk(quota) }); err != nil {
		return err
	}
	var work int64
	for _, w := range busy {
		work += 1000 + w.work
		s.host.Visited(w.nodes)
		for _, z := range w.found {
			if err := s.offer(z); err != nil {
				return err
			}
		}
		w.found = w.found[:0]
	}
	s.walking += work
	return s.host.Spend(work)
}

// rebalance moves those of the leading count walkers that are still busy to the
// front, lets each share its tree with an idle one, and returns how many are busy then.
func (s *search) rebalance(count int) (busy int, err error) {
	for i, w := range s.walkers[:count] {
		if !w.idle() {
			s.walkers[busy], s.walkers[i] = w, s.walkers[busy]
			busy++
		}
	}
	for _, w := range s.walkers[:busy] {
		if busy == maxWalkers {
			break
		}
		other, err := s.walker(busy)
		if err != nil {
			return 0, err
		}
		if w.share(other) {
			busy++
		}
	}
	return busy, nil
}
