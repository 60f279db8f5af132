package dp

import (
	"math"

	"github.com/komlos-ilp/komlos/internal/enumerate"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/hashindex"
)

// ball is the set of integer v with ‖2^precision·B⁻¹v − centre‖₂ ≤ radius.
type ball struct {
	centre exact.Vector
	radius int64
}

// row is the part of a ball on one line along axis 0. It is never empty.
type row struct {
	key    int64
	first  int    // the number of points in earlier rows
	lo, hi int32  // the range of coordinate 0
	parity uint32 // as in an offset
	cell   int32  // likewise
}

func (r *row) length() int { return int(r.hi-r.lo) + 1 }

const rowBytes = 32

// window is the set of points that one table covers: origin plus a ball.
type window struct {
	origin  exact.Vector
	rows    []row
	points  int
	longest int   // the greatest length of a row
	bytes   int64 // reserved for the rows and their index

	// The rows are indexed by key in one of two ways. If the keys are dense,
	// direct[key − least] is a row's number plus one, or zero. Otherwise direct is
	// nil, and hashed holds the rows' numbers.
	direct []int32
	least  int64
	hashed hashindex.Index
}

// denseRatio is the number of slots for each row that a direct index may take.
const denseRatio = 32

// A windowBuilder makes the windows of one plan. The number of rows in a ball is
// known only once they have been listed, so it collects them in pages, which it
// keeps for the next ball.
type windowBuilder struct {
	*plan
	slicer *enumerate.Slicer
	pages  []*[pageRows]row
}

const (
	pageRows = 64
	rowWork  = 80 // to list and index one row
	// maxRows keeps the number of slots in an index within int32.
	maxRows = math.MaxInt32 / 2 / denseRatio
)

func newWindowBuilder(p *plan) (*windowBuilder, error) {
	slicer, err := enumerate.NewSlicer(p.Run().Context(), p.edges, p.edgeDen.Lsh(precision))
	return &windowBuilder{plan: p, slicer: slicer}, p.Unexpected(err)
}

// release gives back the memory of the pages.
func (wb *windowBuilder) release() {
	wb.Release(int64(len(wb.pages)) * pageRows * rowBytes)
	wb.pages = nil
}

func (wb *windowBuilder) row(i int) *row { return &wb.pages[i/pageRows][i%pageRows] }

// collect puts the rows of a ball in the pages, by ascending key, and counts them.
func (wb *windowBuilder) collect(b ball) (count int, err error) {
	radius := exact.Of(b.radius)
	err = wb.slicer.Lines(wb.edges.Apply(b.centre), radius.Mul(radius), func(line enumerate.Line) error {
		if count%pageRows == 0 {
			if err := wb.startPage(count / pageRows); err != nil {
				return err
			}
		}
		lo, _ := line.Lo.Int64()
		hi, _ := line.Hi.Int64()
		key, parity := wb.pack(line.Rest)
		*wb.row(count) = row{key: key, lo: int32(lo), hi: int32(hi), parity: parity, cell: wb.cell(line.Rest)}
		count++
		return nil
	})
	return count, err
}

// startPage declares the work of filling a page, and allocates it if it is new.
func (wb *windowBuilder) startPage(page int) error {
	if (page+1)*pageRows > maxRows {
		return wb.unaddressable()
	}
	if page == len(wb.pages) {
		if err := wb.Reserve(pageRows * rowBytes); err != nil {
			return err
		}
		wb.pages = append(wb.pages, new([pageRows]row))
	}
	return wb.Spend(pageRows * rowWork)
}

// newWindow lists and indexes the rows of a ball.
func (wb *windowBuilder) newWindow(origin exact.Vector, b ball) (*window, error) {
	count, err := wb.collect(b)
	if err != nil {
		return nil, err
	}
	w := &window{origin: origin}
	var slots int64
	if count > 0 {
		w.least = wb.row(0).key
		slots = wb.row(count-1).key - w.least + 1
	}
	dense := slots <= denseRatio*int64(count)
	if !dense {
		slots = int64(hashindex.Slots(count))
	}
	w.bytes = int64(count)*rowBytes + 4*slots
	if err := wb.Reserve(w.bytes); err != nil {
		return nil, err
	}
	if w.rows = make([]row, count); dense {
		w.direct = make([]int32, slots)
	} else {
		w.hashed = hashindex.New(make([]int32, slots))
	}
	maxPoints := math.MaxInt / 8 / wb.labels
	for i := range w.rows {
		if err := exact.Poll(wb.Run().Context(), i); err != nil {
			return nil, err
		}
		r := &w.rows[i]
		if *r = *wb.row(i); r.length() > maxPoints-w.points {
			return nil, wb.unaddressable()
		}
		r.first = w.points
		w.points, w.longest = w.points+r.length(), max(w.longest, r.length())
		if dense {
			w.direct[r.key-w.least] = int32(i + 1)
		} else {
			w.hashed.Add(uint64(r.key), i)
		}
	}
	return w, nil
}

// find returns the number of the row with the given key, or -1.
func (w *window) find(key int64) int {
	if i := uint64(key - w.least); i < uint64(len(w.direct)) {
		return int(w.direct[i]) - 1
	}
	if w.direct != nil {
		return -1
	}
	for slot := w.hashed.First(uint64(key)); ; slot = w.hashed.Next(slot) {
		if i := w.hashed.Entry(slot); i < 0 || w.rows[i].key == key {
			return i
		}
	}
}

// run is the part of a table that belongs to one row and one label.
type run struct{ row, label int }

// state is one entry of a table; at is its coordinate 0.
type state struct {
	run
	at int
}

// locate returns the state at the given position, if the window has it.
func (w *window) locate(key int64, at, label int) (state, bool) {
	i := w.find(key)
	return state{run{i, label}, at}, i >= 0 && int(w.rows[i].lo) <= at && at <= int(w.rows[i].hi)
}

// interval is a range of coordinates along a run. It is empty if lo > hi.
type interval struct{ lo, hi int32 }

const intervalBytes = 8

func (v interval) empty() bool { return v.lo > v.hi }
