package market

import (
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func read(job *reading.Job, file *format.File) (*table.Table, error) {
	s := file.Source
	h, err := readHeader(s.Reader)
	if err != nil {
		return nil, message.AtLine(max(h.line, 1), err)
	}
	if s.Size > 0 && int64(h.entries) > s.Size {
		return nil, message.AtLine(h.line, message.Errorf("%d entries are declared, but the file has only %d bytes",
			h.entries, s.Size))
	}
	batches, err := readBody(job, s, h)
	if err != nil {
		return nil, err
	}
	job.Describef("%s", h.summary())
	if h.array {
		return h.fill(batches), nil
	}
	t := &table.Table{Rows: h.rows, Cols: h.cols, ZeroBased: h.zeroBased}
	return t, job.Assemble(t, batches, h.symmetry)
}

func (h *header) summary() string {
	text := "Matrix Market coordinates"
	if h.array {
		text = "a Matrix Market array"
	}
	if h.zeroBased {
		text += " counted from 0"
	}
	if h.symmetry != table.General {
		text += ", with one triangle mirrored"
	}
	return text
}

// fill places the values of an array, which come column by column.
func (h *header) fill(batches []*table.Batch) *table.Table {
	t := table.NewDense(h.rows, h.cols, h.parts == 2)
	i := h.firstRow(0)
	j := 0
	for _, b := range batches {
		for k := range b.Re {
			t.Set(i*h.cols+j, b.Value(k))
			if h.symmetry != table.General && i != j {
				t.Set(j*h.cols+i, h.symmetry.Image(b.Value(k)))
			}
			i++
			if i == h.rows {
				j++
				i = h.firstRow(j)
			}
		}
	}
	return t
}

func (h *header) firstRow(col int) int {
	switch h.symmetry {
	case table.General:
		return 0
	case table.SkewSymmetric:
		return col + 1
	default:
		return col
	}
}
