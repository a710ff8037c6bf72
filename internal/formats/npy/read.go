package npy

import (
	"io"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func read(job *reading.Job, file *format.File) (*table.Table, error) {
	return ReadTable(job, file, file.Size)
}

// ReadTable reads a matrix, or a vector as one column.
func ReadTable(job *reading.Job, in io.Reader, fileSize int64) (*table.Table, error) {
	a, err := Open(in, fileSize)
	if err != nil {
		return nil, err
	}
	if len(a.shape) != 1 && len(a.shape) != 2 {
		return nil, message.Errorf("the array has %d dimensions, and a matrix has 2", len(a.shape))
	}
	t := &table.Table{Rows: a.shape[0], Cols: append(a.shape, 1)[1]}
	if err := table.CheckDenseSize(t.Rows, t.Cols); err != nil {
		return nil, err
	}
	if t.Real, t.Imag, err = a.Values(); err != nil {
		return nil, err
	}
	if a.byColumn {
		t.Real = byRows(t.Real, t.Rows, t.Cols)
		t.Imag = byRows(t.Imag, t.Rows, t.Cols)
	}
	return t, job.CheckValues(t)
}

// byRows reorders values that are stored column by column, in strips that stay in cache.
func byRows(values []float64, rows, cols int) []float64 {
	if values == nil {
		return nil
	}
	const strip = 32
	out := make([]float64, len(values))
	for first := 0; first < cols; first += strip {
		for i := range rows {
			for j := first; j < min(first+strip, cols); j++ {
				out[i*cols+j] = values[j*rows+i]
			}
		}
	}
	return out
}
