//go:build !purego

#include "textflag.h"

// ROWS points R8…R11 at four rows that lie stride values apart, from R8.
#define ROWS(stride) \
	LEAQ (R8)(stride*8), R9  \
	LEAQ (R9)(stride*8), R10 \
	LEAQ (R10)(stride*8), R11

// func dot4AVX2(rows *float64, stride int, v *float64, n int, dots *[4]float64)
// n is a positive multiple of 4.
TEXT ·dot4AVX2(SB), NOSPLIT, $0-40
	MOVQ   rows+0(FP), R8
	MOVQ   stride+8(FP), BX
	MOVQ   v+16(FP), DX
	MOVQ   n+24(FP), CX
	MOVQ   dots+32(FP), DI
	ROWS(BX)
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

loop:
	VMOVUPD     (DX)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y4, Y0
	VFMADD231PD (R9)(AX*8), Y4, Y1
	VFMADD231PD (R10)(AX*8), Y4, Y2
	VFMADD231PD (R11)(AX*8), Y4, Y3
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop

	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x20, Y2, Y0, Y1
	VPERM2F128 $0x31, Y2, Y0, Y3
	VADDPD     Y3, Y1, Y0
	VMOVUPD    Y0, (DI)
	VZEROUPPER
	RET

// func axpy4AVX2(rows *float64, stride int, sums *float64, n int, multiples *[4]float64)
// n is a positive multiple of 4.
TEXT ·axpy4AVX2(SB), NOSPLIT, $0-40
	MOVQ         rows+0(FP), R8
	MOVQ         stride+8(FP), BX
	MOVQ         sums+16(FP), DI
	MOVQ         n+24(FP), CX
	MOVQ         multiples+32(FP), SI
	ROWS(BX)
	XORQ         AX, AX
	VBROADCASTSD (SI), Y0
	VBROADCASTSD 8(SI), Y1
	VBROADCASTSD 16(SI), Y2
	VBROADCASTSD 24(SI), Y3

loop:
	VMOVUPD     (DI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y0, Y4
	VFMADD231PD (R9)(AX*8), Y1, Y4
	VFMADD231PD (R10)(AX*8), Y2, Y4
	VFMADD231PD (R11)(AX*8), Y3, Y4
	VMOVUPD     Y4, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func addSquaresAVX2(sums, row, v *float64, n int, scale float64)
// n is a positive multiple of 4.
TEXT ·addSquaresAVX2(SB), NOSPLIT, $0-40
	MOVQ         sums+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         v+16(FP), DX
	MOVQ         n+24(FP), CX
	VBROADCASTSD scale+32(FP), Y0
	XORQ         AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y1
	VMULPD      (DX)(AX*8), Y1, Y1
	VMULPD      Y0, Y1, Y1
	VFMADD213PD (DI)(AX*8), Y1, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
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
