//go:build !purego

#include "textflag.h"

// LANE handles four values at byte offset off, adding their products to acc.
#define LANE(off, acc) \
	VMOVUPD     off(SI)(AX*8), Y4      \
	VFMADD231PD off(DX)(AX*8), Y4, acc \
	VMOVUPD     off(DI)(AX*8), Y5      \
	VFMADD231PD off(BX)(AX*8), Y6, Y5  \
	VMOVUPD     Y5, off(DI)(AX*8)

// func dotAxpyAVX2(row, v, sums, previous *float64, a float64, n int) float64
// n is a positive multiple of 16.
TEXT ·dotAxpyAVX2(SB), NOSPLIT, $0-56
	MOVQ         row+0(FP), SI
	MOVQ         v+8(FP), DX
	MOVQ         sums+16(FP), DI
	MOVQ         previous+24(FP), BX
	VBROADCASTSD a+32(FP), Y6
	MOVQ         n+40(FP), CX
	XORQ         AX, AX
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3

loop:
	LANE(0, Y0)
	LANE(32, Y1)
	LANE(64, Y2)
	LANE(96, Y3)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  loop

	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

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

// func sweepAVX2(start, col *int32, val, v, weight, dots, sums *float64, lo, rows int, multiply bool)
// start, weight and dots begin at the first row, and sums at column lo. rows > 0.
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

dotFour:
	FOUR
	GATHER(DX)
	VFMADD231PD (SI)(AX*8), X2, X0
	VFMADD231PD 16(SI)(AX*8), X3, X1
	ADDQ        $4, AX
	CMPQ        AX, R9
	JLT         dotFour
	VADDPD      X1, X0, X0
	VUNPCKHPD   X0, X0, X1
	VADDSD      X1, X0, X0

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
	CMPQ     AX, R9
	JGE      scatterTail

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
	RET
