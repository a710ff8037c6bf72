//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ENTRY adds entry AX+k times its place in from to its place in to. R8 is its row and R9 its column.
#define ENTRY(k, from, to) \
	MOVL        (4*k)(BX)(AX*4), R8   \
	MOVL        R8, R9                \
	SHRL        $const_windowBits, R8 \
	ANDL        $(const_window-1), R9 \
	VMOVSD      (8*k)(SI)(AX*8), X0   \
	VMOVSD      to, X1                \
	VFMADD231SD from, X0, X1          \
	VMOVSD      X1, to

// ENTRIES is the body of a function of (d *desk, place *uint32, val *float64, n int), where n is a
// positive multiple of 4. It asks for the entries well ahead, as the desk keeps the cache busy.
#define ENTRIES(from, to) \
	MOVQ       d+0(FP), DI     \
	MOVQ       place+8(FP), BX \
	MOVQ       val+16(FP), SI  \
	MOVQ       n+24(FP), CX    \
	XORQ       AX, AX          \
loop:                              \
	PREFETCHT0 1024(BX)(AX*4)  \
	PREFETCHT0 1024(SI)(AX*8)  \
	ENTRY(0, from, to)         \
	ENTRY(1, from, to)         \
	ENTRY(2, from, to)         \
	ENTRY(3, from, to)         \
	ADDQ       $4, AX          \
	CMPQ       AX, CX          \
	JLT        loop            \
	RET

#define ROW desk_rows(DI)(R8*8)
#define COLUMN desk_cols(DI)(R9*8)

TEXT ·intoRowsAVX2(SB), NOSPLIT, $0-32
	ENTRIES(COLUMN, ROW)

TEXT ·intoColumnsAVX2(SB), NOSPLIT, $0-32
	ENTRIES(ROW, COLUMN)
