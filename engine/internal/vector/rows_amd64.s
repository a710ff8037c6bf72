//go:build !purego

#include "textflag.h"

// ROWS points R8…R11 at four rows that lie stride values apart, from R8.
#define ROWS(stride) \
	LEAQ (R8)(stride*8), R9  \
	LEAQ (R9)(stride*8), R10 \
	LEAQ (R10)(stride*8), R11

// PAIRWISE is the body of a function of (dst, a, b *float64, n int), where n is a positive multiple of 4.
#define PAIRWISE(op) \
	MOVQ    dst+0(FP), DI      \
	MOVQ    a+8(FP), SI        \
	MOVQ    b+16(FP), DX       \
	MOVQ    n+24(FP), CX       \
	XORQ    AX, AX             \
loop:                              \
	VMOVUPD (SI)(AX*8), Y0     \
	op      (DX)(AX*8), Y0, Y0 \
	VMOVUPD Y0, (DI)(AX*8)     \
	ADDQ    $4, AX             \
	CMPQ    AX, CX             \
	JLT     loop               \
	VZEROUPPER                 \
	RET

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

TEXT ·mulAVX2(SB), NOSPLIT, $0-32
	PAIRWISE(VMULPD)

TEXT ·divAVX2(SB), NOSPLIT, $0-32
	PAIRWISE(VDIVPD)

// ACROSS folds a register's four values into its first.
#define ACROSS(fold, y, x) \
	VEXTRACTF128 $1, y, X3 \
	fold         X3, x, x  \
	VUNPCKHPD    x, x, X3  \
	fold         X3, x, x

// func boundsAVX2(x *float64, n int) (least, most float64, unordered int)
// n is a positive multiple of 4.
TEXT ·boundsAVX2(SB), NOSPLIT, $0-40
	MOVQ    x+0(FP), SI
	MOVQ    n+8(FP), CX
	VMOVUPD (SI), Y0
	VMOVAPD Y0, Y1
	VXORPD  Y2, Y2, Y2
	XORQ    AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y3
	VMINPD  Y3, Y0, Y0
	VMAXPD  Y3, Y1, Y1
	VCMPPD  $3, Y3, Y3, Y3
	VORPD   Y3, Y2, Y2
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

	ACROSS(VMINPD, Y0, X0)
	ACROSS(VMAXPD, Y1, X1)
	VMOVMSKPD Y2, AX
	VMOVSD    X0, least+16(FP)
	VMOVSD    X1, most+24(FP)
	MOVQ      AX, unordered+32(FP)
	VZEROUPPER
	RET

// func blendAVX2(dst, weight, v *float64, n int, keep float64) (product float64)
// n is a positive multiple of 4.
TEXT ·blendAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         weight+8(FP), SI
	MOVQ         v+16(FP), DX
	MOVQ         n+24(FP), CX
	VBROADCASTSD keep+32(FP), Y1
	VXORPD       Y0, Y0, Y0
	XORQ         AX, AX

loop:
	VMOVUPD     (DX)(AX*8), Y2
	VMULPD      (DI)(AX*8), Y1, Y3
	VFMADD231PD (SI)(AX*8), Y2, Y3
	VMOVUPD     Y3, (DI)(AX*8)
	VMULPD      Y2, Y3, Y3
	VADDPD      Y3, Y0, Y0
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop

	ACROSS(VADDPD, Y0, X0)
	VMOVSD X0, product+40(FP)
	VZEROUPPER
	RET

// func advanceAVX2(x, r, p, q, metric *float64, n int, length float64) (squares float64)
// n is a positive multiple of 4.
TEXT ·advanceAVX2(SB), NOSPLIT, $0-64
	MOVQ         x+0(FP), DI
	MOVQ         r+8(FP), SI
	MOVQ         p+16(FP), R8
	MOVQ         q+24(FP), R9
	MOVQ         metric+32(FP), DX
	MOVQ         n+40(FP), CX
	VBROADCASTSD length+48(FP), Y1
	VXORPD       Y0, Y0, Y0
	XORQ         AX, AX

loop:
	VMOVUPD      (DI)(AX*8), Y2
	VFMADD231PD  (R8)(AX*8), Y1, Y2
	VMOVUPD      (SI)(AX*8), Y3
	VFNMADD231PD (R9)(AX*8), Y1, Y3
	VMULPD       (DX)(AX*8), Y3, Y4
	VMOVUPD      Y2, (DI)(AX*8)
	VMOVUPD      Y3, (SI)(AX*8)
	VMULPD       Y3, Y4, Y4
	VADDPD       Y4, Y0, Y0
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          loop

	ACROSS(VADDPD, Y0, X0)
	VMOVSD X0, squares+56(FP)
	VZEROUPPER
	RET

// func squaresAVX2(v, metric *float64, n int) (squares float64)
// n is a positive multiple of 4.
TEXT ·squaresAVX2(SB), NOSPLIT, $0-32
	MOVQ   v+0(FP), SI
	MOVQ   metric+8(FP), DX
	MOVQ   n+16(FP), CX
	VXORPD Y0, Y0, Y0
	XORQ   AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y1
	VMULPD  (DX)(AX*8), Y1, Y2
	VMULPD  Y1, Y2, Y2
	VADDPD  Y2, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

	ACROSS(VADDPD, Y0, X0)
	VMOVSD X0, squares+24(FP)
	VZEROUPPER
	RET
