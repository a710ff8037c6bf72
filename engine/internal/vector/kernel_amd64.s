//go:build !purego

#include "textflag.h"

// CONSTANT fills a register with entry k of the table at DX.
#define CONSTANT(k, register) VBROADCASTSD (8*k)(DX), register

// HORNER sets Y3 = Y3·Y2 + entry k.
#define HORNER(k) \
	CONSTANT(k, Y4) \
	VFMADD213PD Y4, Y2, Y3

// func expAVX2(x *float64, n int, less float64, constants *[18]float64) (done int)
TEXT ·expAVX2(SB), NOSPLIT, $0-40
	MOVQ         x+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD less+16(FP), Y13
	MOVQ         constants+24(FP), DX
	CONSTANT(0, Y8)
	CONSTANT(1, Y9)
	CONSTANT(2, Y10)
	CONSTANT(3, Y11)
	CONSTANT(4, Y12)
	VPCMPEQQ     Y7, Y7, Y7
	VPSRLQ       $1, Y7, Y7 // all bits but the sign
	XORQ         AX, AX

loop:
	VMOVUPD   (SI)(AX*8), Y2
	VANDPD    Y7, Y2, Y0
	VCMPPD    $2, Y8, Y0, Y0 // |x| ≤ 708, and not NaN
	VMOVMSKPD Y0, BX
	CMPQ      BX, $15
	JNE       end

	VMOVAPD      Y10, Y0
	VFMADD231PD  Y9, Y2, Y0  // k + 1023 in the lowest bits
	VSUBPD       Y10, Y0, Y1 // k
	VPSLLQ       $52, Y0, Y0 // 2ᵏ
	VFNMADD231PD Y11, Y1, Y2
	VFNMADD231PD Y12, Y1, Y2 // r
	CONSTANT(5, Y3)
	HORNER(6)
	HORNER(7)
	HORNER(8)
	HORNER(9)
	HORNER(10)
	HORNER(11)
	HORNER(12)
	HORNER(13)
	HORNER(14)
	HORNER(15)
	HORNER(16)
	HORNER(17)
	VMULPD       Y2, Y3, Y3  // exp(r) − 1
	VSUBPD       Y13, Y0, Y1
	VFMADD231PD  Y0, Y3, Y1
	VMOVUPD      Y1, (SI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          loop

end:
	MOVQ AX, done+32(FP)
	VZEROUPPER
	RET

// func logAVX2(x *float64, n int, constants *[18]float64) (done int)
TEXT ·logAVX2(SB), NOSPLIT, $0-32
	MOVQ   x+0(FP), SI
	MOVQ   n+8(FP), CX
	MOVQ   constants+16(FP), DX
	CONSTANT(0, Y8)
	CONSTANT(1, Y9)
	CONSTANT(2, Y10)
	CONSTANT(3, Y11)
	CONSTANT(4, Y12)
	CONSTANT(7, Y13)
	VPSUBQ Y10, Y13, Y7 // added to the bits, it carries into the exponent from √2 on
	XORQ   AX, AX

loop:
	VMOVUPD   (SI)(AX*8), Y0
	VCMPPD    $2, Y0, Y8, Y1
	VCMPPD    $2, Y9, Y0, Y2
	VANDPD    Y1, Y2, Y1 // x is a positive, normal number
	VMOVMSKPD Y1, BX
	CMPQ      BX, $15
	JNE       end

	VPADDQ       Y7, Y0, Y0
	VPSRLQ       $52, Y0, Y1
	VPOR         Y11, Y1, Y1
	VSUBPD       Y12, Y1, Y1 // k
	VPSLLQ       $12, Y0, Y0
	VPSRLQ       $12, Y0, Y0
	VPADDQ       Y10, Y0, Y0 // m
	VADDPD       Y13, Y0, Y5
	VSUBPD       Y13, Y0, Y0 // f = m − 1
	VDIVPD       Y5, Y0, Y5  // s
	VMULPD       Y5, Y5, Y2
	CONSTANT(8, Y3)
	HORNER(9)
	HORNER(10)
	HORNER(11)
	HORNER(12)
	HORNER(13)
	HORNER(14)
	HORNER(15)
	HORNER(16)
	HORNER(17)
	VFMSUB213PD  Y0, Y2, Y3
	VFMADD213PD  Y0, Y5, Y3  // as 2s = f − s·f, this is log m
	CONSTANT(6, Y4)
	VFMADD231PD  Y4, Y1, Y3
	CONSTANT(5, Y4)
	VFMADD231PD  Y4, Y1, Y3
	VMOVUPD      Y3, (SI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          loop

end:
	MOVQ AX, done+24(FP)
	VZEROUPPER
	RET
