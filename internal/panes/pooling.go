package panes

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/matscale/matscale/internal/scene"
)

// How far a thing must be from its surroundings to stand out, in powers of ten.
const (
	brightEntry = 0.5
	faintEntry  = 0.8
	darkLine    = 1.5
)

// level is a line's mean entry, in powers of ten.
type level struct{ sum, count float32 }

// pooler gathers the extremes of each bin, and the level of each line.
type pooler struct {
	rowBin, colBin []int32
	most           pooled
	least          []float64
	rows, cols     []level
}

// poolEntries shows each bin's largest entry, unless a dark line runs through
// the bin or its smallest entry stands out. A largest that stands out always wins.
func (f *figure) poolEntries(p pooled, rowBin, colBin []int32) {
	all := pooler{rowBin: rowBin, colBin: colBin, most: p, least: slices.Clone(p.logs)}
	all.rows = make([]level, len(rowBin))

	// Each core takes its own rows of bins.
	var cores sync.WaitGroup
	parts := make([]pooler, min(runtime.GOMAXPROCS(0), 8, 1+f.s.Setup.Matrix.Nonzeros()>>16))
	for k := range parts {
		parts[k] = all
		parts[k].cols = make([]level, len(colBin))
		cores.Go(func() { parts[k].gather(f, p.rows*k/len(parts), p.rows*(k+1)/len(parts)) })
	}
	cores.Wait()
	all.cols = parts[0].cols
	for _, part := range parts[1:] {
		for j, l := range part.cols {
			all.cols[j] = level{all.cols[j].sum + l.sum, all.cols[j].count + l.count}
		}
	}
	if f.layer == scene.ScaledLayer {
		takeLogs(p.logs)
		takeLogs(all.least)
	}
	copy(p.logs, all.choose())
}

func (p *pooler) gather(f *figure, from, to int) {
	floor := p.most.low - 2 // how far a scaled entry lies below the darkest colour hardly matters
	for i, bin := range p.rowBin {
		if int(bin) < from || int(bin) >= to {
			continue
		}
		first := int(bin) * p.most.cols
		if f.layer == scene.ScaledLayer {
			for j, v := range f.s.Setup.ScaledRow(f.s.Scaled, i) {
				v = math.Abs(v)
				p.add(first, i, j, v, max(roughLog(v), floor))
			}
		} else {
			for j, log := range f.logEntries(i) {
				p.add(first, i, j, log, max(log, -1e6))
			}
		}
	}
}

func (p *pooler) add(firstBin, i, j int, v, log float64) {
	if p.colBin[j] < 0 {
		return
	}
	bin := firstBin + int(p.colBin[j])
	if !(v <= p.most.logs[bin]) {
		p.most.logs[bin] = v
	}
	if !(v >= p.least[bin]) {
		p.least[bin] = v
	}
	p.rows[i].sum += float32(log)
	p.rows[i].count++
	p.cols[j].sum += float32(log)
	p.cols[j].count++
}

// roughLog reads log₁₀ v from a float's bits, to within 0.03.
func roughLog(v float64) float64 {
	return (float64(int64(math.Float64bits(v)))/(1<<52) - 1023) * (math.Ln2 / math.Ln10)
}

func (p *pooler) choose() []float64 {
	darkRows, darkCols := darkBins(p.rows, p.rowBin, p.most.rows), darkBins(p.cols, p.colBin, p.most.cols)
	chosen := slices.Clone(p.most.logs)
	for bin, least := range p.least {
		if !(p.most.logs[bin]-least > faintEntry) {
			continue
		}
		row, col := bin/p.most.cols, bin%p.most.cols
		dark := darkRows[row] || darkCols[col] || p.standsOut(p.least, row, col, -faintEntry)
		if dark && !p.standsOut(p.most.logs, row, col, brightEntry) {
			chosen[bin] = least
		}
	}
	return chosen
}

// standsOut reports whether a bin lies that far above most of the filled bins around it, or below them if by < 0.
func (p *pooler) standsOut(logs []float64, row, col int, by float64) bool {
	const reach = 2
	own, around, apart := logs[row*p.most.cols+col], -1, 0
	for y := max(row-reach, 0); y < min(row+reach+1, p.most.rows); y++ {
		for _, log := range logs[y*p.most.cols:][max(col-reach, 0):min(col+reach+1, p.most.cols)] {
			if !math.IsNaN(log) {
				around++
			}
			if (own-log)/by > 1 {
				apart++
			}
		}
	}
	return 2*apart > around
}

// darkBins flags the bins that hold a line far darker than the median line.
func darkBins(lines []level, binOf []int32, bins int) []bool {
	var some []float32
	for k := 0; k < len(lines); k += 1 + len(lines)/500 {
		if l := lines[k]; l.count > 0 {
			some = append(some, l.sum/l.count)
		}
	}
	dark := make([]bool, bins)
	if len(some) == 0 {
		return dark
	}
	slices.Sort(some)
	for k, l := range lines {
		if l.count > 0 && l.sum/l.count < some[len(some)/2]-darkLine {
			dark[binOf[k]] = true
		}
	}
	return dark
}
