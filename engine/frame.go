package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
)

// frame gives the safety of the log domain (Section 9) at the speed of plain
// arithmetic. It holds Kᵢⱼ = Aᵢⱼ·exp(center[j] − rowShift[i]) as plain values,
// and serves every x near center. It is immutable.
type frame struct {
	k                *sparse.Matrix
	center, rowShift offsets // nil unless copied
	copied           bool    // k is not A itself
}

// These keep every intermediate product of a sweep inside a float64, and
// everything that is flushed to zero irrelevant.
const (
	maxDrift = 115   // of x from a frame's centre: about 1e50
	maxDot   = 1e100 // and its reciprocal, for ⟨Kᵢ, v⟩
	flushLog = -460  // about 1e-200; spares the processor subnormal numbers
	tinySum  = 1e-80 // a column sum below this may have lost flushed entries
)

// plainFrame is A itself, or nil if A is held as logarithms.
func plainFrame(a *Matrix) *frame {
	if a.logs {
		return nil
	}
	return &frame{k: a.stored}
}

// unshift adds the shifts of the rows from first on, with a sign.
func (f *frame) unshift(logs []float64, first int, sign float64) {
	if f.copied {
		floats.AddScaled(logs, sign, f.rowShift[first:][:len(logs)])
	}
}

// newFrame centres on x, where every row's largest entry is then 1. It writes in values, unless that is nil.
func newFrame(a *Matrix, x, values []float64) *frame {
	if values == nil {
		values = make([]float64, a.Nonzeros())
	}
	f := &frame{
		k:        a.stored.With(values),
		center:   slices.Clone(x),
		rowShift: make([]float64, a.stored.Rows),
		copied:   true,
	}
	f.k.RowRanges(func(from, to int) {
		all := a.putLogs(f.k.Val, from, to)
		for i := from; i < to; i++ {
			js, row := f.k.Row(i)
			top := math.Inf(-1)
			for k, j := range js {
				row[k] += x[j]
				if row[k] > top {
					top = row[k]
				}
			}
			f.rowShift[i] = top
			for k, v := range row {
				row[k] = flushLog - 1
				if v-top > flushLog {
					row[k] = v - top
				}
			}
		}
		vector.Exp(all)
		flushed := math.Exp(flushLog - 0.5)
		for k, v := range all {
			if v < flushed {
				all[k] = 0
			}
		}
	})
	return f
}

func (f *frame) serves(x []float64) bool {
	if f == nil {
		return false
	}
	if !f.copied { // nothing has been flushed from A itself
		return maxAbs(x) <= 2*maxDrift
	}
	return cores.All(len(x), func(from, to int) bool {
		for j := from; j < to; j++ {
			if math.Abs(x[j]-f.center[j]) > maxDrift {
				return false
			}
		}
		return true
	})
}

func inRange(dots []float64) bool {
	return cores.All(len(dots), func(from, to int) bool {
		least, most := vector.Bounds(dots[from:to])
		return least >= 1/maxDot && most <= maxDot
	})
}
