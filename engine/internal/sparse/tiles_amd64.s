//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ENTRY adds entry AX+k times its place in from to its place in to. R8 is its row and R9 its column.
// It rounds twice, as the loop that finishes a tile does.
#define ENTRY(k, from, to) \
	MOVL  (4*k)(BX)(AX*4), R8     \
	MOVL  R8, R9                  \
	SHRL  $const_tileBits, R8     \
	ANDL  $(const_tileSide-1), R9 \
	MOVSD (8*k)(SI)(AX*8), X0     \
	MULSD from, X0                \
	ADDSD to, X0                  \
	MOVSD X0, to

// ENTRIES is the body of a function of (rows, cols *float64, place *uint32, val *float64, n int), where n is a
// positive multiple of 4. It asks for the entries well ahead, as the window keeps the cache busy.
#define ENTRIES(from, to) \
	MOVQ       rows+0(FP), DI   \
	MOVQ       cols+8(FP), DX   \
	MOVQ       place+16(FP), BX \
	MOVQ       val+24(FP), SI   \
	MOVQ       n+32(FP), CX     \
	XORQ       AX, AX           \
loop:                               \
	PREFETCHT0 1024(BX)(AX*4)   \
	PREFETCHT0 1024(SI)(AX*8)   \
	ENTRY(0, from, to)          \
	ENTRY(1, from, to)          \
	ENTRY(2, from, to)          \
	ENTRY(3, from, to)          \
	ADDQ       $4, AX           \
	CMPQ       AX, CX           \
	JLT        loop             \
	RET

#define ROW (DI)(R8*8)
#define COLUMN (DX)(R9*8)

TEXT ·intoRowsSSE2(SB), NOSPLIT, $0-40
	ENTRIES(COLUMN, ROW)

TEXT ·intoColumnsSSE2(SB), NOSPLIT, $0-40
	ENTRIES(ROW, COLUMN)
