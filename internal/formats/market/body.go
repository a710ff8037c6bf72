package market

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

const chunkBytes = 1 << 20

// chunk is a run of whole lines, parsed on a goroutine of its own.
type chunk struct {
	text        []byte
	line, lines int // the line before the first, and how many follow
	done        chan struct{}
	batch       *table.Batch
	ends        ends
	err         error
}

// body gathers chunks in file order, so that the entries and the first
// error are the same on any number of cores.
type body struct {
	job     *reading.Job
	header  *header
	pending []*chunk
	batches []*table.Batch
	entries int
	ends    ends
}

func readBody(job *reading.Job, s *source.Source, h *header) ([]*table.Batch, error) {
	b := &body{job: job, header: h}
	line := h.line
	var buffer []byte
	for {
		text, err := readChunk(s, buffer)
		if err != nil {
			return nil, err
		}
		if len(text) == 0 {
			break
		}
		line += b.start(text, line)
		if buffer, err = b.collect(min(2*runtime.GOMAXPROCS(0), 32)); err != nil {
			return nil, err
		}
	}
	if _, err := b.collect(0); err != nil {
		return nil, err
	}
	if b.entries < h.entries {
		return nil, message.AtLine(line, message.Errorf("the file ends after %d of the %d entries that line %d "+
			"declares",
			b.entries, h.entries, h.line))
	}
	if b.ends.zero > 0 {
		b.countFromZero()
	}
	return b.batches, nil
}

// readChunk returns whole lines, each with its line feed, or nothing at the end.
func readChunk(s *source.Source, buffer []byte) ([]byte, error) {
	head, err := s.First(4096)
	if err != nil || len(head) == 0 {
		return nil, err
	}
	size := chunkBytes
	if len(head) < 4096 {
		size = len(head)
	}
	buffer = slices.Grow(buffer[:0], size+256)[:size]
	n, err := io.ReadFull(s, buffer)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	if buffer[n-1] == '\n' {
		return buffer[:n], nil
	}
	rest, err := source.ReadLine(s.Reader)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return append(append(buffer[:n], rest...), '\n'), nil
}

func (b *body) start(text []byte, line int) (lines int) {
	c := &chunk{text: text, line: line, lines: bytes.Count(text, []byte("\n")), done: make(chan struct{})}
	b.pending = append(b.pending, c)
	go func() {
		defer close(c.done)
		c.batch, c.err = b.parse(c, b.header.entries)
	}()
	return c.lines
}

// collect waits until at most keep chunks are pending, and returns a free buffer if there is one.
func (b *body) collect(keep int) (free []byte, err error) {
	for len(b.pending) > keep {
		c := b.pending[0]
		b.pending = slices.Delete(b.pending, 0, 1)
		<-c.done
		if err := b.ends.join(c.ends); err != nil {
			return nil, err
		}
		room := b.header.entries - b.entries
		if c.err != nil || len(c.batch.Re) > room {
			// Only now is it known on which line the entries should have ended.
			_, err := b.parse(c, room)
			return nil, err
		}
		b.entries += len(c.batch.Re)
		b.batches = append(b.batches, c.batch)
		free = c.text
	}
	return free, nil
}

func (b *body) parse(c *chunk, room int) (*table.Batch, error) {
	out := b.emptyBatch(min(c.lines, room))
	in := &cursor{text: c.text}
	for line := c.line + 1; in.at < len(in.text); line++ {
		if first := in.skipSpace(); first == '\n' || first == '%' || first == '`' {
			in.at += bytes.IndexByte(in.text[in.at:], '\n') + 1
			continue
		}
		if len(out.Re) == room {
			return nil, message.AtLine(line, message.Errorf("more entries than the %d that line %d declares",
				b.header.entries, b.header.line))
		}
		if err := b.parseEntry(in, out); err != nil {
			return nil, message.AtLine(line, err)
		}
		if !b.header.array {
			c.ends.see(b.header, out, line)
		}
	}
	if len(out.Re) < cap(out.Re)/2 { // blank lines must not hold on to memory
		out = &table.Batch{
			Row: slices.Clone(out.Row), Col: slices.Clone(out.Col),
			Re: slices.Clone(out.Re), Im: slices.Clone(out.Im),
		}
	}
	return out, nil
}

func (b *body) emptyBatch(capacity int) *table.Batch {
	out := &table.Batch{Re: make([]float64, 0, capacity)}
	if !b.header.array {
		out.Row = make([]int32, 0, capacity)
		out.Col = make([]int32, 0, capacity)
	}
	if b.header.parts == 2 {
		out.Im = make([]float64, 0, capacity)
	}
	return out
}

func (b *body) parseEntry(in *cursor, out *table.Batch) (err error) {
	h := b.header
	var i, j int32
	if !h.array {
		if i, j, err = h.parsePlace(in); err != nil {
			return err
		}
		out.Row = append(out.Row, i)
		out.Col = append(out.Col, j)
	}
	value := [2]float64{1, 0}
	for part := range h.parts {
		if value[part], err = in.number(); err != nil {
			return err
		}
		if err = b.job.CheckValue(value[part]); err != nil {
			return err
		}
	}
	if h.symmetry == table.SkewSymmetric && !h.array && i == j && value != [2]float64{} {
		return errors.New("a skew-symmetric matrix cannot have a nonzero on its diagonal")
	}
	out.Re = append(out.Re, value[0])
	if h.parts == 2 {
		out.Im = append(out.Im, value[1])
	}
	return in.endLine()
}

func (h *header) parsePlace(in *cursor) (i, j int32, err error) {
	if i, err = in.index("row", h.rows); err == nil && !h.vector {
		j, err = in.index("column", h.cols)
	}
	return i, j, err
}
