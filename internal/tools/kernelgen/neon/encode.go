package main

import "fmt"

// An opcode is an A64 instruction that Go 1.23's assembler lacks. It has the bits of the
// instruction with all its registers 0, and Arm's syntax for it, in which the destination comes first.
type opcode struct {
	bits   uint32
	syntax string
}

// The instructions on whole vectors with three registers are in the class "Advanced SIMD
// three same", whose bits are
//
//	0 1 U 01110 size 1 Rm opcode 1 Rn Rd.
//
// The others have no Rm.
var (
	smin  = opcode{threeSame(0, 0b10, 0b01101), "smin v%d.4s, v%d.4s, v%d.4s"}
	cmgt  = opcode{threeSame(0, 0b11, 0b00110), "cmgt v%d.2d, v%d.2d, v%d.2d"}
	fadd  = opcode{threeSame(0, 0b01, 0b11010), "fadd v%d.2d, v%d.2d, v%d.2d"}
	fsub  = opcode{threeSame(0, 0b11, 0b11010), "fsub v%d.2d, v%d.2d, v%d.2d"}
	fmul  = opcode{threeSame(1, 0b01, 0b11011), "fmul v%d.2d, v%d.2d, v%d.2d"}
	fabs  = opcode{0x4ee0f800, "fabs v%d.2d, v%d.2d"}
	faddp = opcode{0x7e70d800, "faddp d%d, v%d.2d"}
)

func threeSame(u, size, operation uint32) uint32 {
	return 1<<30 | u<<29 | 0b01110<<24 | size<<22 | 1<<21 | operation<<11 | 1<<10
}

// encode emits an instruction as a number, given Rd, Rn and, if it has one, Rm. The
// comment is what a disassembler must make of it.
func (f *file) encode(op opcode, registers ...vector) {
	bits, operands := op.bits, make([]any, len(registers))
	for i, r := range registers {
		bits |= uint32(r) << []int{0, 5, 16}[i]
		operands[i] = r
	}
	f.emit("WORD $0x%08x // %s", bits, fmt.Sprintf(op.syntax, operands...))
}
