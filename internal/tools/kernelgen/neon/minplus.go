package main

import "fmt"

// minPlus emits the (min,+) loops for words of the given bytes.
type minPlus struct {
	*file
	word int
}

func (m minPlus) lanes() int { return vectorBytes / m.word }

// arrangement names the lanes of a register.
func (m minPlus) arrangement() string {
	if m.word == 4 {
		return "S4"
	}
	return "D2"
}

// begin opens a function; %[1]s in the signature stands for the word type.
func (m minPlus) begin(name, signature string, frame int) {
	bits := 8 * m.word
	m.file.begin(fmt.Sprintf("%sNEONInt%d", name, bits), fmt.Sprintf(signature, fmt.Sprint("int", bits)), frame)
}

// index emits to = base + words·word.
func (m minPlus) index(base, words, to register) {
	m.emit("ADD %s<<%d, %s, %s", words, m.word/4+1, base, to)
}

// relax emits best = min(best, x + y) for count consecutive registers of best and y, and
// of x unless it is shared. It takes them in step, so that a processor that keeps to
// the order of instructions need not wait, and overwrites the registers from V24 on.
func (m minPlus) relax(best, x, y vector, count int, shared bool) {
	const sums, greater vector = 24, 28
	for i := range vector(count) {
		term := x + i
		if shared {
			term = x
		}
		m.emit("VADD V%d.%s, V%d.%[2]s, V%[4]d.%[2]s", term, m.arrangement(), y+i, sums+i)
	}
	for i := range vector(count) {
		if m.word == 4 {
			m.encode(smin, best+i, best+i, sums+i)
		} else { // NEON has no 64-bit minimum.
			m.encode(cmgt, greater+i, best+i, sums+i)
		}
	}
	for i := vector(0); m.word == 8 && i < vector(count); i++ {
		m.emit("VBIT V%d.B16, V%d.B16, V%d.B16", greater+i, sums+i, best+i)
	}
}

// convolve emits Kernel.Convolve for the whole vectors of dst.
func (m minPlus) convolve() {
	const dst, outputs, a, terms, b, x, y, left register = "R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7"
	const best, run, term vector = 0, 4, 8
	m.begin("convolve", "(dst, a, b []%[1]s)", 72)
	m.argument("dst_base", 0, dst)
	m.argument("dst_len", 8, outputs)
	m.argument("a_base", 24, a)
	m.argument("a_len", 32, terms)
	m.argument("b_base", 48, b)
	m.index(b, terms, b)
	for _, width := range []int{4, 1} {
		label := fmt.Sprint("block", width)
		m.while(label, outputs, width*m.lanes(), func() {
			m.load(dst, best, width)
			m.emit("MOVD %s, %s", a, x)
			m.emit("MOVD %s, %s", b, y)
			m.emit("MOVD %s, %s", terms, left)
			m.while(label+"_term", left, 1, func() {
				m.add(-m.word, y)
				m.emit("VLD1R.P %d(%s), [V%d.%s]", m.word, x, term, m.arrangement())
				m.load(y, run, width)
				m.relax(best, term, run, width, true)
			})
			m.storeNext(best, width, dst)
			m.add(width*vectorBytes, b)
		})
	}
	m.emit("RET")
}

// fold emits Kernel.Fold. A span is three words: rise, fall and count. The falling
// vectors that serve the even sums of one term serve the odd sums of the next.
func (m minPlus) fold() {
	const even, outputs, odd, src, up, down register = "R0", "R1", "R2", "R3", "R4", "R5"
	const span, spans, rise, fall, count register = "R6", "R7", "R8", "R9", "R10"
	const bestEven, bestOdd, rising, falling vector = 0, 4, 8, 12
	m.begin("fold", "(even, odd, src []%[1]s, up, down int, spans [][3]int)", 112)
	m.argument("even_base", 0, even)
	m.argument("even_len", 8, outputs)
	m.argument("odd_base", 24, odd)
	m.argument("src_base", 48, src)
	m.argument("up", 72, up)
	m.argument("down", 80, down)
	m.index(src, up, up)
	m.index(src, down, down)
	m.add(m.word, down)
	for width := 4; width > 0; width-- {
		label := fmt.Sprint("block", width)
		m.while(label, outputs, width*m.lanes(), func() {
			m.load(even, bestEven, width)
			m.load(odd, bestOdd, width)
			m.argument("spans_base", 88, span)
			m.argument("spans_len", 96, spans)
			m.while(label+"_span", spans, 1, func() {
				m.emit("LDP.P 16(%s), (%s, %s)", span, rise, fall)
				m.emit("MOVD.P 8(%s), %s", span, count)
				m.index(up, rise, rise)
				m.index(down, fall, fall)
				m.load(fall, falling, width)
				m.while(label+"_term", count, 1, func() {
					m.load(rise, rising, width)
					m.add(m.word, rise)
					m.add(-m.word, fall)
					m.relax(bestOdd, rising, falling, width, false)
					m.load(fall, falling, width)
					m.relax(bestEven, rising, falling, width, false)
				})
			})
			m.storeNext(bestEven, width, even)
			m.storeNext(bestOdd, width, odd)
			m.add(width*vectorBytes, up)
			m.add(width*vectorBytes, down)
		})
	}
	m.emit("RET")
}
