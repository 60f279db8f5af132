package tree

import (
	"slices"

	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/bounds"
	"github.com/komlos-ilp/komlos/internal/alloc"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
)

// pace says when and how a search is divided.
type pace struct {
	solo  int64 // the work before it is
	quota int64 // of each member in an epoch
}

const (
	crewSize = 16
	// maxSharedNode is the size in bytes of the largest root whose search is divided.
	// Every member has a stack of such nodes.
	maxSharedNode = 1 << 16
	// A step allocates at most stepNodes nodes, and an epoch begins with memory
	// reserved for epochNodes.
	stepNodes, epochNodes = 2, 8
)

// crew searches one tree with several Searchers, in epochs. In each, every busy
// member does a quota of work on its own, under the limits that held at the start.
// Between epochs the host hears what they have found, and idle members take over
// open nodes, in a fixed order. So nothing depends on the number of workers.
type crew struct {
	members []*member // the first is the Searcher whose search is divided
	host    Host
	node    int64        // the bytes of the largest node
	learnt  []PseudoCost // the model's, at the start of the epoch
}

// member is a Searcher with the Host that it has during an epoch, which puts
// everything off until the epoch ends.
type member struct {
	searcher    *Searcher
	model       Model // the crew's, with pseudo-costs of its own
	pseudoCosts []PseudoCost

	limit, ceiling exact.Int
	work           int64 // not yet declared
	end            int64 // the searcher's work at which its quota is done
	credit         int64 // bytes that are reserved and not yet allocated
	points         exact.Matrix
	parts          []bounds.Box
}

func (m *member) Limit() exact.Int           { return m.limit }
func (m *member) Ceiling() exact.Int         { return m.ceiling }
func (m *member) Spend(work int64) error     { m.work += work; return nil }
func (m *member) Reserve(bytes int64) error  { m.credit -= bytes; return nil }
func (m *member) Offer(z exact.Vector) error { m.points = append(m.points, z); return nil }

func (m *member) SearchExactly(part bounds.Box) error {
	m.parts = append(m.parts, part)
	return nil
}

// finishWithCrew searches the open nodes of s.
func (s *Searcher) finishWithCrew() error {
	c := &s.crew
	if c.members == nil {
		c.members = []*member{{searcher: s}}
	}
	c.host, c.node, s.host = s.host, nodeBytes(len(s.rows), s.n), c.members[0]
	defer func() { s.host = c.host }()
	for _, m := range c.members[1:] {
		m.searcher.open = m.searcher.open[:0] // an error may have left some
	}
	for start := s.work; ; {
		busy, err := c.rebalance()
		if len(busy) == 0 || err != nil {
			return err
		}
		// Epochs grow with the search, so that the waits between them stay a small part.
		quota := min(s.pace.quota+(s.work-start)/32, 4*s.pace.quota)
		if err := c.epoch(busy, s.Workers, quota); err != nil {
			return err
		}
	}
}

// rebalance gives each idle member the oldest open node of the next member that can
// spare one, and returns the members that are then busy.
func (c *crew) rebalance() (busy []*member, err error) {
	var idle []*member
	for _, m := range c.members {
		if len(m.searcher.open) > 0 {
			busy = append(busy, m)
		} else {
			idle = append(idle, m)
		}
	}
	for _, giver := range busy {
		if len(giver.searcher.open) < 2 || len(idle) == 0 && len(c.members) == crewSize {
			continue
		}
		if len(idle) == 0 {
			m := &member{}
			m.searcher = NewSearcher(m)
			c.members, idle = append(c.members, m), append(idle, m)
		}
		taker := idle[0]
		if taker != c.members[0] {
			if err := taker.join(giver.searcher, c.host); err != nil {
				return nil, err
			}
		}
		taker.searcher.take(giver.searcher)
		busy, idle = append(busy, taker), idle[1:]
	}
	return busy, nil
}

// join prepares m for the model of other.
func (m *member) join(other *Searcher, host Host) error {
	s := m.searcher
	if need := int64(other.n+len(other.rows)) * 2 * scratchBytes; need > s.reserved {
		if err := host.Reserve(need - s.reserved); err != nil {
			return err
		}
		s.reserved = need
	}
	own := m.model.PseudoCosts[:0]
	m.model, m.pseudoCosts = *other.model, alloc.Resized(m.pseudoCosts, other.n)
	if other.model.PseudoCosts != nil {
		for j := range m.pseudoCosts {
			own = append(own, &m.pseudoCosts[j])
		}
		m.model.PseudoCosts = own
	}
	s.model, s.n, s.scales, s.overall = &m.model, other.n, other.scales, other.overall
	s.rows, s.words, s.magnitudes = append(s.rows[:0], other.rows...), other.words, other.magnitudes
	s.resizeScratch()
	return nil
}

// take moves the oldest open node of other to s, which has none.
func (s *Searcher) take(other *Searcher) {
	oldest := other.open[0]
	oldest.from.history = nil // it belongs to other
	s.open, other.open = append(s.open, oldest), slices.Delete(other.open, 0, 1)
	spare := s.path[0]
	s.path[0] = other.path[0]
	other.path = append(slices.Delete(other.path, 0, 1), spare)
	copy(s.point, other.point)
	s.work += int64(200 + 10*s.n)
}

func (c *crew) epoch(busy []*member, workers int, quota int64) error {
	for _, m := range busy {
		if lacking := epochNodes*c.node - m.credit; lacking > 0 {
			if err := c.host.Reserve(lacking); err != nil {
				return err
			}
			m.credit += lacking
		}
		m.limit, m.ceiling = c.host.Limit(), c.host.Ceiling()
	}
	c.sharePseudoCosts(busy)
	left := make([]int64, len(busy))
	for i, m := range busy {
		m.searcher.readLimits()
		left[i], m.end = quota, m.searcher.work+quota
	}
	if err := fault.Balance(workers, left, func(i int, work int64) int64 { return busy[i].run(work, stepNodes*c.node) }); err != nil {
		return err
	}
	c.poolPseudoCosts(busy)
	return c.report(busy)
}

// sharePseudoCosts copies the model's pseudo-costs, which the first member uses, to the others.
func (c *crew) sharePseudoCosts(busy []*member) {
	c.learnt = c.learnt[:0]
	for _, learnt := range c.members[0].searcher.model.PseudoCosts {
		c.learnt = append(c.learnt, *learnt)
	}
	for _, m := range busy {
		copy(m.pseudoCosts, c.learnt)
		m.work += int64(10 * len(c.learnt))
	}
}

// poolPseudoCosts adds to the model's pseudo-costs what the others have learnt in the epoch.
func (c *crew) poolPseudoCosts(busy []*member) {
	for _, m := range busy {
		if m == c.members[0] {
			continue
		}
		for j, pooled := range c.members[0].searcher.model.PseudoCosts {
			for side := range pooled.sides {
				sum, now, before := &pooled.sides[side], m.pseudoCosts[j].sides[side], c.learnt[j].sides[side]
				sum.gain += now.gain - before.gain
				sum.tries += now.tries - before.tries
				sum.blocked += now.blocked - before.blocked
			}
		}
	}
}

// run does about the given work, and returns what is left of the member's quota. Nothing
// is left once it is idle, has something to report, or has less credit than a step may need.
func (m *member) run(work, stepBytes int64) int64 {
	s := m.searcher
	for start := s.work; len(s.open) > 0 && s.work < m.end && len(m.points)+len(m.parts) == 0 && m.credit >= stepBytes; s.step() {
		if s.work-start > work {
			return m.end - s.work
		}
	}
	s.declare()
	return 0
}

// report passes on what the members have put off.
func (c *crew) report(busy []*member) error {
	var (
		work   int64
		points exact.Matrix
		parts  []bounds.Box
	)
	for _, m := range busy {
		work, points, parts = work+1000+m.work, append(points, m.points...), append(parts, m.parts...)
		m.work, m.points, m.parts = 0, nil, nil
		if m != c.members[0] {
			c.members[0].searcher.Nodes += m.searcher.Nodes
			m.searcher.Nodes = 0
		}
	}
	for _, z := range points {
		if err := c.host.Offer(z); err != nil {
			return err
		}
	}
	for _, part := range parts {
		if err := c.host.SearchExactly(part); err != nil {
			return err
		}
	}
	return c.host.Spend(work)
}
