package words

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// ParsePositive refuses 0, which options would take for "the default".
func ParsePositive(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, errors.New("it must be a positive number")
	}
	return v, nil
}

// ParseNonNegative reads a finite number, 0 or more.
func ParseNonNegative(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 0) {
		return 0, errors.New("it must be a number, 0 or more")
	}
	return v, nil
}

// ParseWhole reads a count from least up, also written as 1e6.
func ParseWhole(least int) func(string) (int, error) {
	return func(text string) (int, error) {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || v != math.Floor(v) || v < float64(least) || v > 1e15 {
			return 0, fmt.Errorf("it must be a whole number, %d or more", least)
		}
		return int(v), nil
	}
}
