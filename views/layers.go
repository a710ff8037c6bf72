package views

import (
	"iter"
	"math"
	"runtime"
	"slices"
	"sync"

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
func (f *figure) pool(rows, cols axis) pooled {
	p := pooled{rows: rows.bins(), cols: cols.bins(), low: f.s.Low, high: f.s.High}
	p.logs = slices.Repeat([]float64{math.NaN()}, p.rows*p.cols)
	rowBin, colBin := binsOf(rows, f.rowPlace, f.s.Setup.Table.Rows), binsOf(cols, f.colPlace, f.s.Setup.Table.Cols)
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
		if p.logs[k] = v; !math.IsNaN(v) && !math.IsInf(v, 0) {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	if f.layer != scene.ScaledLayer && lo <= hi {
		p.high = math.Ceil(hi)
		if p.low = min(math.Floor(lo), p.high-1); f.layer == scene.HessianLayer {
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
func binsOf(a axis, place []int, n int) []int32 {
	bins := make([]int32, n)
	for k := range bins {
		if place != nil {
			bins[k] = int32(a.bin(place[k]))
		} else {
			bins[k] = int32(a.bin(k))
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

// poolHessian gives the magnitudes in the Hessian of merged columns. Each row
// of the scaled matrix adds a clique, so the n×n matrix is never formed.
func poolHessian(s *scene.Scene, p pooled, rowBin, colBin []int32) {
	down, across := sparseSum{sums: make([]float64, p.rows)}, sparseSum{sums: make([]float64, p.cols)}
	twin := slices.Repeat([]int32{-1}, p.rows) // the bin across that shares its first column
	for j, bin := range slices.Backward(rowBin) {
		if bin >= 0 {
			twin[bin] = colBin[j]
		}
	}
	for i, total := range s.Scaled.RowSums {
		for j, v := range s.Scaled.Row(i) {
			down.add(rowBin[j], v)
			across.add(colBin[j], v)
		}
		for _, a := range down.used {
			for _, b := range across.used {
				w := down.sums[a] * (across.sums[b] / total)
				if twin[a] == b {
					w = max(down.sums[a]-w, 0)
				}
				if cell := &p.logs[int(a)*p.cols+int(b)]; math.IsNaN(*cell) {
					*cell = w
				} else {
					*cell += w
				}
			}
		}
		down.reset()
		across.reset()
	}
}

type sparseSum struct {
	sums []float64
	used []int32
}

func (s *sparseSum) add(bin int32, v float64) {
	if bin < 0 || v == 0 {
		return
	}
	if s.sums[bin] == 0 {
		s.used = append(s.used, bin)
	}
	s.sums[bin] += v
}

func (s *sparseSum) reset() {
	for _, bin := range s.used {
		s.sums[bin] = 0
	}
	s.used = s.used[:0]
}

// hessianAt returns one entry of ∇²f, in the user's units.
func hessianAt(s *scene.Scene, j, k int) (h float64) {
	for i, total := range s.Scaled.RowSums {
		var a, b float64
		for col, v := range s.Scaled.Row(i) {
			if col == j {
				a = v
			}
			if col == k {
				b = v
			}
			if col >= max(j, k) {
				break
			}
		}
		if a > 0 && j == k {
			h += a * (1 - a/total)
		} else if a > 0 {
			h -= a * (b / total)
		}
	}
	return h
}
