package main

// The float64 loops take a block of four vectors at a time. They fuse no operations and
// add up in a fixed order, so that they round exactly as their twins in Go do.
const (
	blockFloats  = 8
	blockVectors = 4
	floatBytes   = 8

	// Each of these is the first register of a block, but for factor.
	sums, values, others, factor vector = 0, 4, 8, 12
)

// onBlocks emits to = x op y for blocks.
func (f *file) onBlocks(op opcode, to, x, y vector) {
	for i := range vector(blockVectors) {
		f.encode(op, to+i, x+i, y+i)
	}
}

// loadScaled sets others to factor times the next block.
func (f *file) loadScaled(from register) {
	f.loadBlock(from, others)
	for i := range vector(blockVectors) {
		f.encode(fmul, others+i, others+i, factor)
	}
}

// sumBlocks emits the sum of the blocks that term leaves in values, and puts it in F0.
// It counts down the entries that are left.
func (f *file) sumBlocks(left register, term func()) {
	for i := range vector(blockVectors) {
		f.emit("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", sums+i)
	}
	f.while("blocks", left, blockFloats, func() {
		term()
		f.onBlocks(fadd, sums, sums, values)
	})
	f.encode(fadd, sums, sums, sums+2)
	f.encode(fadd, sums+1, sums+1, sums+3)
	f.encode(fadd, sums, sums, sums+1)
	f.encode(faddp, sums, sums)
}

// eliminate emits kernel.Eliminate.
func (f *file) eliminate() {
	const matrix, width, factors, rows, norms, bits register = "R0", "R1", "R2", "R3", "R4", "R5"
	const row, pivot, metric, left register = "R6", "R7", "R8", "R9"
	f.begin("eliminateNEON", "(matrix, pivot, factors, metric, norms []float64)", 120)
	f.argument("matrix_base", 0, matrix)
	f.argument("pivot_len", 32, width)
	f.argument("factors_base", 48, factors)
	f.argument("factors_len", 56, rows)
	f.argument("norms_base", 96, norms)
	f.while("rows", rows, 1, func() {
		f.emit("MOVD.P %d(%s), %s", floatBytes, factors, bits)
		f.emit("VDUP %s, V%d.D2", bits, factor)
		f.emit("LSL $1, %s", bits) // drops the sign
		f.emit("CBZ %s, skip", bits)
		f.argument("pivot_base", 24, pivot)
		f.argument("metric_base", 72, metric)
		f.emit("MOVD %s, %s", matrix, row)
		f.emit("MOVD %s, %s", width, left)
		f.sumBlocks(left, func() {
			f.loadScaled(pivot)
			f.load(row, values, blockVectors)
			f.onBlocks(fsub, values, values, others)
			f.storeNext(values, blockVectors, row)
			f.loadBlock(metric, others)
			f.onBlocks(fmul, values, values, values)
			f.onBlocks(fmul, values, values, others)
		})
		f.emit("FMOVD F0, (%s)", norms)
		f.label("skip")
		f.emit("ADD %s<<3, %s, %[2]s", width, matrix)
		f.add(floatBytes, norms)
	})
	f.emit("RET")
}

// multiply emits kernel.Multiply.
func (f *file) multiply() {
	const matrix, products, rows, x, left register = "R0", "R1", "R2", "R3", "R4"
	f.begin("multiplyNEON", "(matrix, x, products []float64)", 72)
	f.argument("matrix_base", 0, matrix)
	f.argument("products_base", 48, products)
	f.argument("products_len", 56, rows)
	f.while("rows", rows, 1, func() {
		f.argument("x_base", 24, x)
		f.argument("x_len", 32, left)
		f.sumBlocks(left, func() {
			f.loadBlock(matrix, values)
			f.loadBlock(x, others)
			f.onBlocks(fmul, values, values, others)
		})
		f.emit("FMOVD.P F0, %d(%s)", floatBytes, products)
	})
	f.emit("RET")
}

// addScaled emits kernel.AddScaled.
func (f *file) addScaled() {
	const dst, left, x, y register = "R0", "R1", "R2", "R3"
	f.begin("addScaledNEON", "(dst, x []float64, factor float64, y []float64) float64", 88)
	f.argument("dst_base", 0, dst)
	f.argument("dst_len", 8, left)
	f.argument("x_base", 24, x)
	f.argument("y_base", 56, y)
	f.emit("FMOVD factor+48(FP), F%d", factor)
	f.emit("VDUP V%d.D[0], V%[1]d.D2", factor)
	f.sumBlocks(left, func() {
		f.loadScaled(y)
		f.loadBlock(x, values)
		f.onBlocks(fadd, values, values, others)
		f.storeNext(values, blockVectors, dst)
		for i := range vector(blockVectors) {
			f.encode(fabs, values+i, values+i)
		}
	})
	f.emit("FMOVD F0, ret+80(FP)")
	f.emit("RET")
}
