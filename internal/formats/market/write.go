package market

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
)

func write(w *bufio.Writer, t *table.Table) {
	field := "real"
	if t.Imag != nil {
		field = "complex"
	}
	endEntry := func(b []byte, v complex128) {
		b = numeral.AppendFloat(b, real(v))
		if t.Imag != nil {
			b = numeral.AppendFloat(append(b, ' '), imag(v))
		}
		format.Put(w, append(b, '\n'))
	}
	if t.RowStart == nil {
		fmt.Fprintf(w, "%%%%MatrixMarket matrix array %s general\n%d %d\n", field, t.Rows, t.Cols)
		for j := range t.Cols {
			for i := range t.Rows {
				endEntry(w.AvailableBuffer(), t.Value(i*t.Cols+j))
			}
		}
		return
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, t.Rows, t.Cols, len(t.Real))
	for e := range t.Stored {
		b := append(strconv.AppendInt(w.AvailableBuffer(), int64(e.Row+1), 10), ' ')
		endEntry(append(strconv.AppendInt(b, int64(e.Col+1), 10), ' '), e.Value)
	}
}
