package views

import (
	"iter"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
)

// pooled is a layer at a pane's resolution, as powers of ten. NaN is a true zero.
type pooled struct {
	rows, cols int
	logs       []float64
	low, high  float64 // the colour scale
}

func (p pooled) at(row, col int) float64 { return p.logs[row*p.cols+col] }

func (p pooled) heat(log float64) float64 { return (log - p.low) / (p.high - p.low) }

// pool takes each bin's largest entry, so that none disappears.
func (f *figure) pool(rows, cols chart.Axis) pooled {
	p := pooled{rows: rows.Bins(), cols: cols.Bins(), low: f.s.Low, high: f.s.High}
	p.logs = slices.Repeat([]float64{math.NaN()}, p.rows*p.cols)
	rowBin := binsOf(rows, f.rowPlace, f.s.Setup.Table.Rows)
	colBin := binsOf(cols, f.colPlace, f.s.Setup.Table.Cols)
	if f.layer == scene.HessianLayer {
		poolHessian(f.s, p, binsOf(rows, nil, len(colBin)), colBin)
	} else {
		// Each core takes its own rows of bins.
		var cores sync.WaitGroup
		count := min(runtime.GOMAXPROCS(0), 1+f.s.Setup.Matrix.Nonzeros()>>16)
		for k := range count {
			cores.Go(func() { f.poolRows(p, rowBin, colBin, p.rows*k/count, p.rows*(k+1)/count) })
		}
		cores.Wait()
	}

	lo, hi := math.Inf(1), math.Inf(-1)
	for k, v := range p.logs {
		if f.layer == scene.ScaledLayer || f.layer == scene.HessianLayer {
			v = math.Log10(v)
		}
		p.logs[k] = v
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	if f.layer != scene.ScaledLayer && lo <= hi {
		p.high = math.Ceil(hi)
		p.low = min(math.Floor(lo), p.high-1)
		if f.layer == scene.HessianLayer {
			p.low = max(p.low, p.high-10)
		}
	}
	return p
}

func (f *figure) poolRows(p pooled, rowBin, colBin []int32, from, to int) {
	for i, bin := range rowBin {
		if int(bin) < from || int(bin) >= to {
			continue
		}
		row := p.logs[int(bin)*p.cols:][:p.cols]
		for j, v := range f.entries(i) {
			if at := colBin[j]; at >= 0 && !(v <= row[at]) {
				row[at] = v
			}
		}
	}
}

// binsOf returns each line's bin, given its place in the figure's order.
func binsOf(a chart.Axis, place []int, n int) []int32 {
	bins := make([]int32, n)
	for k := range bins {
		if place != nil {
			bins[k] = int32(a.Bin(place[k]))
		} else {
			bins[k] = int32(a.Bin(k))
		}
	}
	return bins
}

// entries yields a row's values for the scaled layer, and powers of ten for the
// others, whose values may lie outside a float64.
func (f *figure) entries(i int) iter.Seq2[int, float64] {
	s := f.s
	if f.layer == scene.ScaledLayer {
		return s.Scaled.Row(i)
	}
	return func(yield func(int, float64) bool) {
		for j, k := range s.Setup.Row(i) {
			log := (s.Scaled.LogRowFactors[i] + s.Scaled.LogColFactors[j]) / s.Setup.Power()
			if f.layer == scene.OriginalLayer {
				log = s.Setup.LogMagnitude(k)
			}
			if !yield(j, log/math.Ln10) {
				return
			}
		}
	}
}
