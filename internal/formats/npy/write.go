package npy

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
)

// maxDensifyCells is stated in docs/input.md.
const maxDensifyCells = 100_000_000

func checkWrite(t *table.Table) error {
	if t.RowStart != nil && t.Rows*t.Cols > maxDensifyCells {
		return message.Errorf(".npy is dense, and %d by %d is beyond the limit of %d cells for a sparse matrix; "+
			"write .mtx or .npz",
			t.Rows, t.Cols, maxDensifyCells)
	}
	return nil
}

// WriteHeader begins an array. Its padding starts the values at byte 128, as NumPy aligns them.
func WriteHeader(w *bufio.Writer, dtype, shape string) {
	fields := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", dtype, shape)
	header := fmt.Sprintf("%-117s\n", fields)
	format.Put(w, binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(header))))
	format.Put(w, []byte(header))
}

func write(w *bufio.Writer, t *table.Table) {
	dtype := "<f8"
	parts := 1
	if t.Imag != nil {
		dtype = "<c16"
		parts = 2
	}
	WriteHeader(w, dtype, fmt.Sprintf("(%d, %d)", t.Rows, t.Cols))
	row := make([]byte, 8*parts*t.Cols)
	for i := range t.Rows {
		clear(row)
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			element := row[8*parts*t.Column(k):]
			binary.LittleEndian.PutUint64(element, math.Float64bits(t.Real[k]))
			if t.Imag != nil {
				binary.LittleEndian.PutUint64(element[8:], math.Float64bits(t.Imag[k]))
			}
		}
		format.Put(w, row)
	}
}
