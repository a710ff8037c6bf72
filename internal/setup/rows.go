package setup

import (
	"iter"

	"github.com/matscale/matscale/engine"
)

// entriesOf yields the column and the value of each entry in row i.
func entriesOf(e engine.Entries, i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		from, to := i*e.Cols, (i+1)*e.Cols
		if e.RowStart != nil {
			from, to = int(e.RowStart[i]), int(e.RowStart[i+1])
		}
		for k := from; k < to; k++ {
			j := k - from
			if e.RowStart != nil {
				j = int(e.Col[k])
			}
			if !yield(j, e.Values[k]) {
				return
			}
		}
	}
}

// rowWriter builds a sparse matrix, a row at a time.
type rowWriter struct{ engine.Entries }

func newRows(cols int) *rowWriter {
	return &rowWriter{engine.Entries{Cols: cols, RowStart: []int32{0}}}
}

func (w *rowWriter) add(j int, value float64) {
	w.Col = append(w.Col, int32(j))
	w.Values = append(w.Values, value)
}

func (w *rowWriter) endRow() {
	w.RowStart = append(w.RowStart, int32(len(w.Values)))
	w.Rows++
}
