package panes

import (
	"iter"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

// colourScale is a heatmap's ends, as powers of ten.
type colourScale struct{ low, high float64 }

func (s colourScale) heat(log float64) float64 { return (log - s.low) / (s.high - s.low) }

// pooled is a layer at a pane's resolution, as powers of ten. NaN is a true zero.
type pooled struct {
	colourScale
	rows, cols int
	logs       []float64
	negative   []bool // nil unless the layer has signs
}

func (p pooled) at(row, col int) float64 { return p.logs[row*p.cols+col] }

// pool gives each bin one value, and chooses the layer's colour scale.
func (f *figure) pool(rows, cols chart.Axis) pooled {
	p := pooled{colourScale: colourScale{f.s.Low, f.s.High}, rows: rows.Bins(), cols: cols.Bins()}
	p.logs = slices.Repeat([]float64{math.NaN()}, p.rows*p.cols)
	colBin := binsOf(cols, f.colPlace, f.s.Setup.Table.Cols)
	if f.layer == scene.HessianLayer {
		poolHessian(f.s, p, binsOf(rows, nil, len(colBin)), colBin)
		takeLogs(p.logs)
	} else {
		rowBin := binsOf(rows, f.rowPlace, f.s.Setup.Table.Rows)
		f.poolEntries(p, rowBin, colBin)
		if f.showsSigns() {
			p.negative = f.negativeBins(p, rowBin, colBin)
		}
	}
	if lo, hi := finiteRange(p.logs); f.layer != scene.ScaledLayer && lo <= hi {
		p.high = math.Ceil(hi)
		p.low = min(math.Floor(lo), p.high-1)
		if f.layer == scene.HessianLayer {
			p.low = max(p.low, p.high-10)
		}
	}
	return p
}

func takeLogs(values []float64) {
	for k, v := range values {
		if !math.IsNaN(v) {
			values[k] = math.Log10(v)
		}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// finiteRange returns lo > hi if no value is finite.
func finiteRange(values []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if finite(v) {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	return lo, hi
}

// binsOf returns each line's bin, given its place in the figure's order.
func binsOf(a chart.Axis, place []int, n int) []int32 {
	bins := make([]int32, n)
	for k := range bins {
		bins[k] = int32(a.Bin(placeOf(place, k)))
	}
	return bins
}

// logEntries yields a row's values as powers of ten, for the layers whose values may lie outside a float64.
func (f *figure) logEntries(i int) iter.Seq2[int, float64] {
	s := f.s
	return func(yield func(int, float64) bool) {
		for j, k := range s.Setup.Row(i) {
			logRow := s.Scaled.LogRowFactors[s.Setup.Leader(setup.Rows, i)]
			log := (logRow + s.Scaled.LogColFactors[s.Setup.Leader(setup.Cols, j)]) / s.Setup.Power()
			switch {
			case f.layer == scene.OriginalLayer:
				log = s.Setup.LogMagnitude(k)
			case !finite(log): // a line that is off
				log = math.Inf(-1)
			case s.Setup.Spec.Signed && s.Setup.Table.Real[k] < 0:
				log = -log
			}
			if !yield(j, log/math.Ln10) {
				return
			}
		}
	}
}
