// Package chart draws bars, axes and curves on a canvas. It knows nothing of solvers.
package chart

import (
	"fmt"
	"math"
	"strings"

	"github.com/matscale/matscale/internal/words"
)

// Decade writes 10^k.
func Decade(k float64) string {
	if k >= -1 && k <= 3 {
		return words.Number(math.Pow(10, k), 4)
	}
	return fmt.Sprintf("1e%.0f", k)
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// Squeeze writes v with as many digits, up to four, as the width allows.
func Squeeze(v float64, width int) string {
	for digits := 4; digits > 0; digits-- {
		text := shortExponent.Replace(words.Number(v, digits))
		if len(text) > width && digits <= 2 && strings.HasPrefix(text, "0.") {
			text = text[1:]
		}
		if len(text) > width && math.Abs(v) >= 1000 {
			text = shortExponent.Replace(fmt.Sprintf("%.*e", digits-1, v))
		}
		if len(text) <= width {
			return text
		}
	}
	if math.Abs(v) < 1 {
		return "≈0"
	}
	return fmt.Sprintf("e%.0f", math.Log10(math.Abs(v)))
}

// Amount writes a count on an axis.
func Amount(v float64) string {
	switch {
	case v >= 1e6:
		return words.Number(v/1e6, 3) + "M"
	case v >= 1e4:
		return words.Number(v/1e3, 3) + "k"
	}
	return words.Number(v, 4)
}

// NiceAbove returns the least of 1, 2, 5, 10, … that is at least v > 0.
func NiceAbove(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{1, 2, 5} {
		if step*unit >= v {
			return step * unit
		}
	}
	return 10 * unit
}

// Clamp returns the value between lo and hi that is nearest v.
func Clamp[T int | float64](v, lo, hi T) T { return max(min(v, hi), lo) }

// Log is the decimal logarithm, with a floor that keeps 0 on the chart.
func Log(v, floor float64) float64 { return math.Log10(max(v, floor)) }

// Largest returns the greatest finite magnitude in the vectors.
func Largest(vectors ...[]float64) (top float64) {
	for _, vector := range vectors {
		for _, v := range vector {
			if math.Abs(v) > top && !math.IsInf(v, 0) {
				top = math.Abs(v)
			}
		}
	}
	return top
}
