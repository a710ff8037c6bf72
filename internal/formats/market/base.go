package market

import (
	"cmp"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
)

// ends holds the first line with the index 0, and the first with an index
// equal to the size. Each is 0 until there is one. The format counts from 1,
// but some programs write it counting from 0.
type ends struct{ zero, size int }

// see looks at the last entry of the batch.
func (e *ends) see(h *header, b *table.Batch, line int) {
	i := int(b.Row[len(b.Row)-1]) + 1
	j := int(b.Col[len(b.Col)-1]) + 1
	if e.zero == 0 && (i == 0 || j == 0) {
		e.zero = line
	}
	if e.size == 0 && (i == h.rows || j == h.cols && !h.vector) {
		e.size = line
	}
}

// join adds the ends of later lines, and refuses a file that has both.
func (e *ends) join(later ends) error {
	e.zero = cmp.Or(e.zero, later.zero)
	e.size = cmp.Or(e.size, later.size)
	if e.zero > 0 && e.size > 0 {
		return message.AtLine(e.zero, message.Errorf("an index is 0, but the file counts from 1, "+
			"as an index on line %d reaches the size", e.size))
	}
	return nil
}

func (b *body) countFromZero() {
	b.job.Notef("line %d has the index 0 and no index reaches the size, so they were all counted from 0; "+
		"Matrix Market counts from 1", b.ends.zero)
	b.header.zeroBased = true
	for _, batch := range b.batches {
		for k := range batch.Row {
			batch.Row[k]++
			if !b.header.vector {
				batch.Col[k]++
			}
		}
	}
}
