// Dot writes the amd64 assembly of kernel.Dot52. Run it with
//
//	go generate ./internal/kernel
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const lanes, vectorBytes = 8, 64

// halves holds, lane by lane, the sums of the low and of the high 52 bits of products.
type halves struct{ low, high reg.VecVirtual }

func newHalves() halves {
	h := halves{build.ZMM(), build.ZMM()}
	build.VPXORQ(h.low, h.low, h.low)
	build.VPXORQ(h.high, h.high, h.high)
	return h
}

func (h halves) addProducts(x, y reg.VecVirtual) {
	build.VPMADD52LUQ(x, y, h.low)
	build.VPMADD52HUQ(x, y, h.high)
}

func main() {
	build.ConstraintExpr("!purego")
	build.TEXT("dotIFMA", build.NOSPLIT, "func(a, b []uint64) (low, high uint64)")
	build.Pragma("noescape")
	a, b := build.Load(build.Param("a").Base(), build.GP64()), build.Load(build.Param("b").Base(), build.GP64())
	left := build.Load(build.Param("a").Len(), build.GP64())

	// Two sets of sums hide the latency of the products.
	sums := []halves{newHalves(), newHalves()}
	wholeVectors("pairs", sums, a, b, left)
	wholeVectors("single", sums[:1], a, b, left)

	// A masked load does not touch the memory past the end.
	ones, mask, x, y := build.GP64(), build.K(), build.ZMM(), build.ZMM()
	build.XORQ(ones, ones)
	build.BTSQ(left, ones)
	build.DECQ(ones)
	build.KMOVW(ones.As32(), mask)
	build.VMOVDQU64_Z(operand.Mem{Base: a}, mask, x)
	build.VMOVDQU64_Z(operand.Mem{Base: b}, mask, y)
	sums[1].addProducts(x, y)

	build.VPADDQ(sums[1].low, sums[0].low, sums[0].low)
	build.VPADDQ(sums[1].high, sums[0].high, sums[0].high)
	sums[0].storeTotals()
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

// wholeVectors emits a loop that adds one vector of products to each of the sums, for
// as long as enough entries are left.
func wholeVectors(label string, sums []halves, a, b, left reg.Register) {
	step := operand.I32(int32(lanes * len(sums)))
	build.CMPQ(left, step)
	build.JL(operand.LabelRef(label + "_done"))
	build.Label(label)
	for i, sum := range sums {
		x, y := build.ZMM(), build.ZMM()
		build.VMOVDQU64(operand.Mem{Base: a, Disp: i * vectorBytes}, x)
		build.VMOVDQU64(operand.Mem{Base: b, Disp: i * vectorBytes}, y)
		sum.addProducts(x, y)
	}
	build.ADDQ(operand.I32(int32(vectorBytes*len(sums))), a)
	build.ADDQ(operand.I32(int32(vectorBytes*len(sums))), b)
	build.SUBQ(step, left)
	build.CMPQ(left, step)
	build.JGE(operand.LabelRef(label))
	build.Label(label + "_done")
}

// storeTotals adds up the lanes of both halves at once, interleaved.
func (h halves) storeTotals() {
	total, other := build.ZMM(), build.ZMM()
	build.VPUNPCKLQDQ(h.high, h.low, total)
	build.VPUNPCKHQDQ(h.high, h.low, other)
	build.VPADDQ(other, total, total)
	build.VEXTRACTI64X4(operand.U8(1), total, other.AsY())
	build.VPADDQ(other.AsY(), total.AsY(), total.AsY())
	build.VEXTRACTI128(operand.U8(1), total.AsY(), other.AsX())
	build.VPADDQ(other.AsX(), total.AsX(), total.AsX())
	low, high := build.GP64(), build.GP64()
	build.VMOVQ(total.AsX(), low)
	build.VPEXTRQ(operand.U8(1), total.AsX(), high)
	build.Store(low, build.Return("low"))
	build.Store(high, build.Return("high"))
}
