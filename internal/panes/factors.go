package panes

import (
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/words"
)

var risingBars, wideningBars = strings.Split("▁▂▃▄▅▆▇", ""), strings.Split("▏▎▍▌▋▊▉█", "")

func factorStyle(t *canvas.Theme) canvas.Style { return t.Pink }

// drawFactors adds X left of the heatmap and Y above it, as bars on a logarithmic scale.
func (f *figure) drawFactors(c canvas.Canvas, g geometry) {
	factors, style := f.s.Factors(), factorStyle(c.Theme)
	bar := func(x, y int, glyphs []string, share float64) {
		switch {
		case math.IsNaN(share):
		case c.ASCII:
			c.Set(x, y, c.Shade(share), style)
		default:
			c.Set(x, y, glyphs[int(math.Round(share*float64(len(glyphs)-1)))], style)
		}
	}
	rows := g.textRows()
	down, across := factorShares(rows, factors.Rows), factorShares(g.cols, factors.Cols)
	for y := range rows.Pixels {
		bar(g.left-2, g.top+y, wideningBars, down[rows.BinAt(y)])
	}
	for x := range g.cols.Pixels {
		bar(g.left+x, g.factorRow, risingBars, across[g.cols.BinAt(x)])
	}
	c.Set(g.left-2, g.top-1, "X", style.Bolder())
	c.Set(g.left+g.cols.Pixels, g.factorRow, "Y", style.Bolder())
}

// factorShares places each bin between the least factor, 0, and the greatest, 1. A bin
// takes the factor that is furthest from the mean, and is NaN if its lines are off.
func factorShares(a chart.Axis, logs []float64) []float64 {
	lo, hi := finiteRange(logs)
	span := max(hi-lo, math.Ln2) // near-equal factors look equal
	mean, count := 0.0, 0.0
	for _, log := range logs {
		if finite(log) {
			count++
			mean += ((log-lo)/span - mean) / count
		}
	}
	shares := slices.Repeat([]float64{math.NaN()}, a.Bins())
	for k := a.First; k < a.First+a.Count; k++ {
		share, bin := (logs[k]-lo)/span, a.Bin(k)
		if finite(share) && !(math.Abs(share-mean) <= math.Abs(shares[bin]-mean)) {
			shares[bin] = share
		}
	}
	return shares
}

// factorKey gives the ends of the bars' scales, at greater and lesser length.
func (f *figure) factorKey() []string {
	ends := func(logs []float64) string {
		lo, hi := finiteRange(logs)
		if lo > hi {
			return "none"
		}
		least, most := factorText(lo, 5), factorText(hi, 5)
		if least == most {
			return "all " + least
		}
		return least + " to " + most
	}
	factors := f.s.Factors()
	x, y := ends(factors.Rows), ends(factors.Cols)
	return []string{"row factors X: " + x + " · column factors Y: " + y, "X " + x + " · Y " + y}
}

// factorText writes e^log within a width, however large.
func factorText(log float64, width int) string {
	switch {
	case math.IsInf(log, 1):
		return "∞"
	case !finite(log):
		return "0"
	case math.Abs(log) < 600:
		if text := chart.Squeeze(math.Exp(log), width); text != "≈0" {
			return text
		}
	}
	return "e" + words.Number(math.Round(log/math.Ln10), 4)
}
