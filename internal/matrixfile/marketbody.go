package matrixfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
)

const chunkBytes = 1 << 20

// chunk is a run of whole lines, parsed on a goroutine of its own.
type chunk struct {
	text        []byte
	line, lines int // the line before the first, and how many follow
	done        chan struct{}
	batch       *batch
	err         error
}

// marketBody gathers chunks in file order, so that the entries and the first
// error are the same on any number of cores.
type marketBody struct {
	*reader
	header  *marketHeader
	pending []*chunk
	batches []*batch
	entries int
}

func (r *reader) readMarketBody(s *source, h *marketHeader) ([]*batch, error) {
	b := &marketBody{reader: r, header: h}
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
		return nil, atLine(line, fmt.Errorf("the file ends after %d of the %d entries that line %d declares", b.entries, h.entries, h.line))
	}
	return b.batches, nil
}

// readChunk returns whole lines, each with its line feed, or nothing at the end.
func readChunk(s *source, buffer []byte) ([]byte, error) {
	size := chunkBytes
	if head, err := s.head(4096); err != nil || len(head) == 0 {
		return nil, err
	} else if len(head) < 4096 {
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
	rest, err := readLine(s.Reader)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return append(append(buffer[:n], rest...), '\n'), nil
}

func (b *marketBody) start(text []byte, line int) (lines int) {
	c := &chunk{text: text, line: line, lines: bytes.Count(text, []byte("\n")), done: make(chan struct{})}
	b.pending = append(b.pending, c)
	go func() {
		defer close(c.done)
		c.batch, c.err = b.parse(c, b.header.entries)
	}()
	return c.lines
}

// collect waits until at most keep chunks are pending, and returns a free buffer if there is one.
func (b *marketBody) collect(keep int) (free []byte, err error) {
	for len(b.pending) > keep {
		c := b.pending[0]
		b.pending = slices.Delete(b.pending, 0, 1)
		<-c.done
		if room := b.header.entries - b.entries; c.err != nil || len(c.batch.re) > room {
			// Only now is it known on which line the entries should have ended.
			_, err := b.parse(c, room)
			return nil, err
		}
		b.entries += len(c.batch.re)
		b.batches = append(b.batches, c.batch)
		free = c.text
	}
	return free, nil
}

func (b *marketBody) parse(c *chunk, room int) (*batch, error) {
	out := b.newBatch(min(c.lines, room))
	in := &cursor{text: c.text}
	for line := c.line + 1; in.at < len(in.text); line++ {
		if first := in.skipSpace(); first == '\n' || first == '%' || first == '`' {
			in.at += bytes.IndexByte(in.text[in.at:], '\n') + 1
			continue
		}
		if len(out.re) == room {
			return nil, atLine(line, fmt.Errorf("more entries than the %d that line %d declares", b.header.entries, b.header.line))
		}
		if err := b.parseEntry(in, out); err != nil {
			return nil, atLine(line, err)
		}
	}
	if len(out.re) < cap(out.re)/2 { // blank lines must not hold on to memory
		out = &batch{slices.Clone(out.row), slices.Clone(out.col), slices.Clone(out.re), slices.Clone(out.im)}
	}
	return out, nil
}

func (b *marketBody) newBatch(capacity int) *batch {
	out := &batch{re: make([]float64, 0, capacity)}
	if !b.header.array {
		out.row, out.col = make([]int32, 0, capacity), make([]int32, 0, capacity)
	}
	if b.header.parts == 2 {
		out.im = make([]float64, 0, capacity)
	}
	return out
}

func (b *marketBody) parseEntry(in *cursor, out *batch) (err error) {
	h := b.header
	var i, j int32
	if !h.array {
		if i, j, err = h.parsePlace(in); err != nil {
			return err
		}
		out.row, out.col = append(out.row, i), append(out.col, j)
	}
	value := [2]float64{1, 0}
	for part := range h.parts {
		if value[part], err = in.number(); err != nil {
			return err
		}
		if err = b.checkValue(value[part]); err != nil {
			return err
		}
	}
	if h.symmetry == skewSymmetric && !h.array && i == j && value != [2]float64{} {
		return errors.New("a skew-symmetric matrix cannot have a nonzero on its diagonal")
	}
	out.re = append(out.re, value[0])
	if h.parts == 2 {
		out.im = append(out.im, value[1])
	}
	return in.endLine()
}

func (h *marketHeader) parsePlace(in *cursor) (i, j int32, err error) {
	if i, err = in.index("row", h.rows); err == nil && !h.vector {
		j, err = in.index("column", h.cols)
	}
	return i, j, err
}

// cursor walks text that ends in a line feed, which stops every scan.
type cursor struct {
	text []byte
	at   int
}

func (c *cursor) skipSpace() (next byte) {
	for c.text[c.at] == ' ' || c.text[c.at] == '\t' || c.text[c.at] == '\r' {
		c.at++
	}
	return c.text[c.at]
}

func (c *cursor) word() []byte {
	c.skipSpace()
	rest := c.text[c.at:]
	n := 0
	for rest[n] > ' ' || rest[n] != ' ' && rest[n] != '\n' && rest[n] != '\t' && rest[n] != '\r' {
		n++
	}
	c.at += n
	return rest[:n]
}

// index reads a position from 1 to size, and returns it counted from 0.
func (c *cursor) index(side string, size int) (int32, error) {
	word := c.word()
	n, ok := parseDigits(word)
	if !ok {
		if len(word) == 0 {
			return 0, fmt.Errorf("the line ends before the %s index", side)
		}
		if v, err := parseFloat(word); err == nil && isIndex(v) {
			n = int(v)
		}
	}
	if n < 1 || n > size {
		return 0, fmt.Errorf("the %s index %s is not a whole number from 1 to %d", side, quote(string(word)), size)
	}
	return int32(n - 1), nil
}

func (c *cursor) number() (float64, error) {
	word := c.word()
	if len(word) == 0 {
		return 0, errors.New("the line ends before the value")
	}
	v, err := parseFloat(word)
	if errors.Is(err, errNotNumber) {
		// Fortran writes 1.5D+03.
		if at := bytes.IndexAny(word, "dD"); at > 0 {
			v, err = parseFloat(slices.Concat(word[:at], []byte("e"), word[at+1:]))
		}
	}
	if err != nil {
		return 0, fmt.Errorf("%s %w", quote(string(word)), err)
	}
	return v, nil
}

func (c *cursor) endLine() error {
	if next := c.skipSpace(); next == '%' {
		c.at += bytes.IndexByte(c.text[c.at:], '\n')
	} else if next != '\n' {
		return fmt.Errorf("%s is one field more than the banner declares", quote(string(c.word())))
	}
	c.at++
	return nil
}
