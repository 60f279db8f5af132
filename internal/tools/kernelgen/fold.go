package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fold emits Kernel.Fold. A span is three words: rise, fall and count.
func (s set) fold() {
	s.begin("fold", "func(even, odd, src []%[1]s, up, down int, spans [][3]int)")
	even, outputs, odd, src := base("even"), length("even"), base("odd"), base("src")
	up, down := build.Load(build.Param("up"), build.GP64()), build.Load(build.Param("down"), build.GP64())
	build.LEAQ(operand.Mem{Base: src, Index: up, Scale: uint8(s.word)}, up)
	build.LEAQ(operand.Mem{Base: src, Index: down, Scale: uint8(s.word)}, down)
	widest, terms := 4, s.loadedTerms
	if s.vector == 64 {
		widest, terms = 2, s.shiftedTerms
	}
	for width := widest; width > 0; width-- {
		label := fmt.Sprint("block", width)
		while(label, outputs, width*s.lanes(), func() {
			bestEven, bestOdd := s.loadAll(s.at(even, 0), width), s.loadAll(s.at(odd, 0), width)
			span, spans := base("spans"), length("spans")
			while(label+"_span", spans, 1, func() {
				field := func(i int) reg.Register { return copyOf(operand.Mem{Base: span, Disp: 8 * i}) }
				rise, fall := field(0), field(1)
				build.LEAQ(operand.Mem{Base: up, Index: rise, Scale: uint8(s.word)}, rise)
				build.LEAQ(operand.Mem{Base: down, Index: fall, Scale: uint8(s.word)}, fall)
				terms(label+"_term", bestEven, bestOdd, rise, fall, field(2))
				add(3*8, span)
			})
			s.storeAll(bestEven, even)
			s.storeAll(bestOdd, odd)
			add(width*s.vector, up)
			add(width*s.vector, down)
		})
	}
	end()
}

// loadedTerms applies one span. The falling vectors that serve the even sums of
// one term serve the odd sums of the next, so each pair of sums takes two loads.
func (s set) loadedTerms(label string, even, odd []reg.VecVirtual, up, down, count reg.Register) {
	falling := s.loadAll(s.at(down, 0).Offset(s.word), len(even))
	while(label, count, 1, func() {
		for i := range even {
			rising := s.load(s.at(up, i))
			s.relax(odd[i], rising, falling[i])
			s.move(s.at(down, i), falling[i])
			s.relax(even[i], rising, falling[i])
		}
		add(s.word, up)
		add(-s.word, down)
	})
}

// shiftedTerms is loadedTerms for AVX-512, where nearly every load spans two cache lines
// and so takes twice as long. It loads the falling vectors once for a vector's worth of
// terms, with one more below them, and shifts them in registers.
func (s set) shiftedTerms(label string, even, odd []reg.VecVirtual, up, down, count reg.Register) {
	build.Label(label)
	previous, falling := s.loadAll(s.at(down, 0).Offset(s.word), len(even)), s.loadAll(s.at(down, 0), len(even))
	var below []reg.VecVirtual
	for w := range s.lanes() {
		if w == 1 {
			below = append([]reg.VecVirtual{s.load(s.at(down, -1))}, falling...)
		}
		for i := range even {
			rising, current := s.load(s.at(up, i).Offset(w*s.word)), falling[i]
			if w > 0 {
				current = s.shifted(below[i], falling[i], s.lanes()-w)
			}
			s.relax(odd[i], rising, previous[i])
			s.relax(even[i], rising, current)
			previous[i] = current
		}
		build.DECQ(count)
		build.JZ(operand.LabelRef(label + "_done"))
	}
	add(s.vector, up)
	add(-s.vector, down)
	build.JMP(operand.LabelRef(label))
	build.Label(label + "_done")
}

// shifted returns the vector that starts the given number of lanes into low, and goes on into high.
func (s set) shifted(low, high reg.VecVirtual, lanes int) reg.VecVirtual {
	v := s.register()
	if s.word == 4 {
		build.VALIGND(operand.U8(lanes), low, high, v)
	} else {
		build.VALIGNQ(operand.U8(lanes), low, high, v)
	}
	return v
}
