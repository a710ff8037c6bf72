package npy

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

var errLongDouble = errors.New("a long double is not a number within the range of 64-bit floating point")

// narrow rounds long doubles of 16 bytes to float64. NumPy has one name for
// x86's 80 bits with arbitrary padding and for other machines' quadruple
// precision, so the kind is the one under which all of them make sense.
func narrow(raw []byte, order binary.ByteOrder) ([]byte, error) {
	if out, ok := narrowAs(quadruple, raw, order); ok {
		return out, nil
	}
	if out, ok := narrowAs(extended, raw, order); ok {
		return out, nil
	}
	return nil, errLongDouble
}

func narrowAs(decode func(high, low uint64) (float64, bool), raw []byte, order binary.ByteOrder) ([]byte, bool) {
	out := make([]byte, 0, len(raw)/2)
	for element := range slices.Chunk(raw, 16) {
		low, high := order.Uint64(element), order.Uint64(element[8:])
		if order == binary.BigEndian {
			low, high = high, low
		}
		v, ok := decode(high, low)
		if !ok {
			return nil, false
		}
		out = out[:len(out)+8]
		order.PutUint64(out[len(out)-8:], math.Float64bits(v))
	}
	return out, true
}

func extended(high, low uint64) (float64, bool) {
	if high&0x7fff == 0 && low == 0 {
		return 0, true
	}
	v, ok := compose(uint16(high), low)
	return v, ok && low>>63 == 1
}

func quadruple(high, low uint64) (float64, bool) {
	if high<<1 == 0 && low == 0 {
		return 0, true
	}
	return compose(uint16(high>>48), 1<<63|high<<16>>1|low>>49)
}

// compose takes the sign and exponent, which both kinds share, and a significand with its leading 1.
func compose(top uint16, significand uint64) (float64, bool) {
	sign := 1 - 2*float64(top>>15)
	exponent := int(top & 0x7fff)
	if exponent == 0x7fff {
		return sign * math.Inf(1), significand == 1<<63
	}
	v := sign * math.Ldexp(float64(significand), exponent-16383-63)
	return v, v != 0 && !math.IsInf(v, 0)
}
