package kernel

// The portable loops keep four minima in registers, which hides the latency of
// the conditional moves, and pass each loaded entry on to the next output.

func convolveGo[T Word](dst, a, b []T) {
	n := len(a)
	for ; len(dst) >= 4; dst, b = dst[4:], b[4:] {
		convolveFour((*[4]T)(dst), a, b[:n+3])
	}
	for i, best := range dst {
		run := b[i:][:n]
		for j, y := range run {
			best = min(best, a[n-1-j]+y)
		}
		dst[i] = best
	}
}

func convolveFour[T Word](dst *[4]T, a, b []T) {
	m0, m1, m2, m3 := dst[0], dst[1], dst[2], dst[3]
	j := len(a) - 1
	for ; j >= 1 && len(b) >= 5; j, b = j-2, b[2:] {
		x, y := a[j], a[j-1]
		m0 = min(m0, x+b[0])
		m1 = min(m1, x+b[1])
		m2 = min(m2, x+b[2])
		m3 = min(m3, x+b[3])
		m0 = min(m0, y+b[1])
		m1 = min(m1, y+b[2])
		m2 = min(m2, y+b[3])
		m3 = min(m3, y+b[4])
	}
	if j == 0 {
		x := a[0]
		m0, m1, m2, m3 = min(m0, x+b[0]), min(m1, x+b[1]), min(m2, x+b[2]), min(m3, x+b[3])
	}
	dst[0], dst[1], dst[2], dst[3] = m0, m1, m2, m3
}

func foldGo[T Word](even, odd, src []T, up, down int, spans []Span) {
	for _, span := range spans {
		up, down, count := up+span[0], down+span[1], span[2]
		rising, falling := src[up:], src[down-count+1:]
		i := 0
		for ; i+2 <= len(even); i += 2 {
			foldTwo((*[2]T)(even[i:]), (*[2]T)(odd[i:]), rising[i:i+count+1], falling[i:i+count+2])
		}
		if i < len(even) {
			e, o := even[i], odd[i]
			for w, x := range rising[i : i+count] {
				e, o = min(e, x+src[down+i-w]), min(o, x+src[down+i-w+1])
			}
			even[i], odd[i] = e, o
		}
	}
}

func foldTwo[T Word](even, odd *[2]T, rising, falling []T) {
	e0, e1, o0, o1 := even[0], even[1], odd[0], odd[1]
	j := len(falling) - 3
	x0, y1, y2 := rising[0], falling[j+1], falling[j+2]
	for _, x1 := range rising[1:] {
		y0 := falling[j]
		e0, o0, e1, o1 = min(e0, x0+y0), min(o0, x0+y1), min(e1, x1+y1), min(o1, x1+y2)
		x0, y1, y2 = x1, y0, y1
		j--
	}
	even[0], even[1], odd[0], odd[1] = e0, e1, o0, o1
}
