//go:build !purego

#include "textflag.h"

// FOUR loads the columns of entries AX…AX+3 into R10…R13.
#define FOUR \
	MOVL (BX)(AX*4), R10  \
	MOVL 4(BX)(AX*4), R11 \
	MOVL 8(BX)(AX*4), R12 \
	MOVL 12(BX)(AX*4), R13

// GATHER loads those columns of the vector at base into X2 and X3. Pairs of
// scalar loads beat the gather instruction on most processors.
#define GATHER(base) \
	VMOVSD  (base)(R10*8), X2     \
	VMOVHPD (base)(R11*8), X2, X2 \
	VMOVSD  (base)(R12*8), X3     \
	VMOVHPD (base)(R13*8), X3, X3

// IF_RUN jumps if the entries AX…CX-1 are at least 16, in adjacent columns. R10 is then the first column.
#define IF_RUN(label) \
	LEAQ -1(CX), R11        \
	SUBQ AX, R11            \
	CMPQ R11, $15           \
	JLT  6(PC)              \
	MOVL (BX)(AX*4), R10    \
	ADDQ R10, R11           \
	MOVL -4(BX)(CX*4), R12  \
	CMPQ R11, R12           \
	JEQ  label

// func sweepAVX2(start, col *int32, val, v, weight, dots, sums *float64, lo, rows int, multiply bool)
// start, weight and dots begin at the first row, and sums at column lo. rows > 0.
// With no weight it only sets dots.
TEXT ·sweepAVX2(SB), NOSPLIT, $0-73
	MOVQ col+8(FP), BX
	MOVQ val+16(FP), SI
	MOVQ v+24(FP), DX
	MOVQ sums+48(FP), DI
	MOVQ lo+56(FP), AX
	SHLQ $3, AX
	SUBQ AX, DI
	XORQ R8, R8

row:
	MOVQ   start+0(FP), R10
	MOVL   (R10)(R8*4), AX
	MOVL   4(R10)(R8*4), CX
	LEAQ   -3(CX), R9
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	CMPQ   AX, R9
	JGE    dotTail
	IF_RUN(dotRun)

dotFour:
	FOUR
	GATHER(DX)
	VFMADD231PD (SI)(AX*8), X2, X0
	VFMADD231PD 16(SI)(AX*8), X3, X1
	ADDQ        $4, AX
	CMPQ        AX, R9
	JLT         dotFour
	VADDPD      X1, X0, X0

dotPair:
	VUNPCKHPD X0, X0, X1
	VADDSD    X1, X0, X0

dotTail:
	CMPQ AX, CX
	JGE  combine

dotOne:
	MOVL        (BX)(AX*4), R10
	VMOVSD      (DX)(R10*8), X2
	VFMADD231SD (SI)(AX*8), X2, X0
	INCQ        AX
	CMPQ        AX, CX
	JLT         dotOne

combine:
	MOVQ   dots+40(FP), R10
	VMOVSD X0, (R10)(R8*8)
	MOVQ   weight+32(FP), R10
	TESTQ  R10, R10
	JEQ    next
	VMOVSD (R10)(R8*8), X1
	CMPB   multiply+72(FP), $0
	JEQ    divide
	VMULSD X0, X1, X0
	JMP    scatter

divide:
	VDIVSD X0, X1, X0

scatter:
	VMOVDDUP X0, X0
	MOVQ     start+0(FP), R10
	MOVL     (R10)(R8*4), AX

	// A large matrix comes from memory, and the processor does not look far enough ahead by itself.
	PREFETCHT0 2048(SI)(AX*8)
	PREFETCHT0 1024(BX)(AX*4)

	CMPQ     AX, R9
	JGE      scatterTail
	IF_RUN(scatterRun)

scatterFour:
	FOUR
	GATHER(DI)
	VFMADD231PD (SI)(AX*8), X0, X2
	VFMADD231PD 16(SI)(AX*8), X0, X3
	VMOVSD      X2, (DI)(R10*8)
	VMOVHPD     X2, (DI)(R11*8)
	VMOVSD      X3, (DI)(R12*8)
	VMOVHPD     X3, (DI)(R13*8)
	ADDQ        $4, AX
	CMPQ        AX, R9
	JLT         scatterFour

scatterTail:
	CMPQ AX, CX
	JGE  next

scatterOne:
	MOVL        (BX)(AX*4), R10
	VMOVSD      (DI)(R10*8), X2
	VFMADD231SD (SI)(AX*8), X0, X2
	VMOVSD      X2, (DI)(R10*8)
	INCQ        AX
	CMPQ        AX, CX
	JLT         scatterOne

next:
	INCQ R8
	CMPQ R8, rows+64(FP)
	JLT  row
	VZEROUPPER
	RET

dotRun:
	SUBQ AX, R10
	LEAQ (DX)(R10*8), R10
	LEAQ -7(CX), R11

dotEight:
	VMOVUPD      (R10)(AX*8), Y2
	VMOVUPD      32(R10)(AX*8), Y3
	VFMADD231PD  (SI)(AX*8), Y2, Y0
	VFMADD231PD  32(SI)(AX*8), Y3, Y1
	ADDQ         $8, AX
	CMPQ         AX, R11
	JLT          dotEight
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	JMP          dotPair

scatterRun:
	SUBQ         AX, R10
	LEAQ         (DI)(R10*8), R10
	VBROADCASTSD X0, Y0

scatterRunFour:
	VMOVUPD     (R10)(AX*8), Y2
	VFMADD231PD (SI)(AX*8), Y0, Y2
	VMOVUPD     Y2, (R10)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, R9
	JLT         scatterRunFour
	JMP         scatterTail
