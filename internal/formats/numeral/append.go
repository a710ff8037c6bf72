package numeral

import (
	"math"
	"strconv"
)

// AppendFloat writes the shortest text that reads back as v.
func AppendFloat(b []byte, v float64) []byte {
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		return strconv.AppendFloat(b, v, 'f', -1, 64)
	}
	if math.IsInf(v, 1) {
		return append(b, "inf"...)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

// AppendValue writes a complex number as NumPy does.
func AppendValue(b []byte, v complex128) []byte {
	if imag(v) == 0 {
		return AppendFloat(b, real(v))
	}
	b = AppendFloat(append(b, '('), real(v))
	if imag(v) > 0 {
		b = append(b, '+')
	}
	return append(AppendFloat(b, imag(v)), "j)"...)
}
