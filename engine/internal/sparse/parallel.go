package sparse

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
)

// minPartSize is the entries below which handing a part to another core costs more than it saves.
const minPartSize = 1 << 14

// part is a run of rows and the span of columns that they touch.
type part struct {
	from, to int
	lo, hi   int
	offset   int // of its private column sums in Work
}

// partition cuts the rows by the matrix's shape alone, never by the number of
// cores, so that sums are added in the same order on every machine.
func partition(m *Matrix) []part {
	size := len(m.Val)
	for count := cores.MaxParts; count > 1; count /= 2 {
		if size < count*minPartSize {
			continue
		}
		parts := make([]part, count)
		spans := 0
		for k := range parts {
			p := &parts[k]
			if k > 0 {
				p.from = parts[k-1].to
			}
			p.to, _ = slices.BinarySearch(m.Start, int32(size/count*(k+1)))
			if k == count-1 {
				p.to = m.Rows
			}
			p.lo, p.hi = m.span(p.from, p.to)
			p.offset = spans
			spans += p.hi - p.lo
		}
		// Merging the private sums must stay cheap beside the sweep itself.
		if spans <= size/4+m.Cols {
			return parts
		}
	}
	return []part{{to: m.Rows, hi: m.Cols}}
}

func (m *Matrix) span(from, to int) (lo, hi int) {
	lo = m.Cols
	for i := from; i < to; i++ {
		if js, _ := m.Row(i); len(js) > 0 {
			lo, hi = min(lo, int(js[0])), max(hi, int(js[len(js)-1])+1)
		}
	}
	return min(lo, hi), hi
}

// RowRanges covers the rows with disjoint calls of task, in parallel when the
// matrix is large.
func (m *Matrix) RowRanges(task func(from, to int)) {
	cores.Each(len(m.parts), func(k int) { task(m.parts[k].from, m.parts[k].to) })
}

// RowRangesApart is RowRanges for tasks that write by column. Runs that share a column never go at once.
func (m *Matrix) RowRangesApart(task func(from, to int)) {
	reach := 0
	for k := 2; k < len(m.parts); k++ {
		reach = max(reach, m.parts[k-2].hi)
		if m.parts[k].lo < reach {
			task(0, m.Rows)
			return
		}
	}
	for turn := range min(2, len(m.parts)) {
		cores.Each((len(m.parts)+1)/2, func(k int) { task(m.parts[2*k+turn].from, m.parts[2*k+turn].to) })
	}
}

// Work is scratch space for one goroutine's products. Its zero value is ready.
type Work struct{ values []float64 }

func (w *Work) room(size int) []float64 {
	if len(w.values) < size {
		w.values = make([]float64, size)
	}
	return w.values[:size]
}

// Accumulate sets out to the sum of what task adds for each run of rows. The
// task adds column j's share to sums[j-lo].
func (m *Matrix) Accumulate(w *Work, out []float64, task func(from, to, lo int, sums []float64)) {
	if len(m.parts) == 1 {
		clear(out)
		task(0, m.Rows, 0, out)
		return
	}
	last := m.parts[len(m.parts)-1]
	private := w.room(last.offset + last.hi - last.lo)
	cores.Each(len(m.parts), func(k int) {
		p := m.parts[k]
		sums := private[p.offset:][:p.hi-p.lo]
		clear(sums)
		task(p.from, p.to, p.lo, sums)
	})
	cores.Ranges(m.Cols, func(from, to int) {
		clear(out[from:to])
		for _, p := range m.parts {
			if lo, hi := max(from, p.lo), min(to, p.hi); lo < hi {
				axpy(out[lo:hi], 1, private[p.offset+lo-p.lo:][:hi-lo])
			}
		}
	})
}
