//go:build !purego

package vector

import (
	"math"

	"golang.org/x/sys/cpu"
)

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func expAVX2(x *float64, n int, less float64, constants *[18]float64) (done int)

//go:noescape
func logAVX2(x *float64, n int, constants *[18]float64) (done int)

// ln 2 in two parts, of which the first has so few bits that its multiples are exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// exp(x) = 2ᵏ·exp(r) with |r| ≤ ½ ln 2, where 13 terms of Taylor's series are enough.
var expConstants = [18]float64{
	708, math.Log2E, 0x1.8p52 + 1023, ln2High, ln2Low,
	1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320,
	1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1,
}

// log(x) = k·ln 2 + log m with m near 1, and log m = 2s + 2s³/3 + 2s⁵/5 + … for s = (m−1)/(m+1).
var logConstants = [18]float64{
	0x1p-1022, 0x1p1023, math.Sqrt2 / 2, 0x1p52, 0x1p52 + 1023, ln2High, ln2Low, 1,
	2.0 / 21, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3,
}

// byFours takes four values at a time, until fewer are left or one is out of its range.
func (f function) byFours(x []float64) (done int) {
	switch {
	case !hasAVX2 || len(x) < 4:
		return 0
	case f == log:
		return logAVX2(&x[0], len(x)&^3, &logConstants)
	case f == expm1:
		return expAVX2(&x[0], len(x)&^3, 1, &expConstants)
	}
	return expAVX2(&x[0], len(x)&^3, 0, &expConstants)
}
