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
	PREFETCHT0 2048(SI)(AX*8)
	PREFETCHT0 2112(SI)(AX*8)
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
