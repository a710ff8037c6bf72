// Package vector has the loops that gain most by vector instructions: those over dense rows, those of
// conjugate gradients, and the exponentials and logarithms of whole slices. A solver takes one or two of the last
// for each line at each step, which on a sparse matrix costs more than a product with it.
package vector

import (
	"math"

	"github.com/matscale/matscale/internal/safelog"
)

// Exp replaces each value by its exponential.
func Exp(x []float64) { exp.apply(x) }

// Expm1 is Exp less 1, exact also near 0.
func Expm1(x []float64) { expm1.apply(x) }

// Log replaces each value by its logarithm.
func Log(x []float64) { log.apply(x) }

// Log1p is Log of 1 more, exact also near 0.
func Log1p(x []float64) {
	var lost [256]float64 // by rounding 1 + x
	for ; len(x) > 0; x = x[min(len(x), len(lost)):] {
		chunk := x[:min(len(x), len(lost))]
		for k, v := range chunk {
			chunk[k] = 1 + v
			lost[k] = 0
			if math.Abs(v) < 0.5 {
				lost[k] = (v - (chunk[k] - 1)) / chunk[k]
			}
		}
		Log(chunk)
		for k := range chunk {
			chunk[k] += lost[k]
		}
	}
}

type function uint8

const (
	exp function = iota
	expm1
	log
)

var scalars = [...]func(float64) float64{exp: math.Exp, expm1: math.Expm1, log: safelog.Of}

// apply gives equal values equal results, wherever they stand.
func (f function) apply(x []float64) {
	for len(x) > 0 {
		x = x[f.byFours(x):]
		rest := x[:min(4, len(x))]
		for k, v := range rest {
			if same := [4]float64{v, v, v, v}; f.byFours(same[:]) > 0 {
				rest[k] = same[0]
			} else {
				rest[k] = scalars[f](v)
			}
		}
		x = x[len(rest):]
	}
}
