package transcript

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// reader fills a log from one run, in whichever format.
type reader struct {
	log        *Log
	setup      *setup.Setup
	rows, cols int
	asymmetry  func() error
	text       allowance
	lastX      []float64 // of a trace

	// whole is set once the content shows that no more will follow.
	whole atomic.Bool
}

func newReader(name string, s *setup.Setup) *reader {
	rows, cols := s.Table.Rows, s.Table.Cols
	return &reader{
		log:       NewLog(words.Printable(name), rows, cols),
		setup:     s,
		rows:      rows,
		cols:      cols,
		asymmetry: sync.OnceValue(func() error { return asymmetry(s) }),
		text:      allowance{most: spareBytes + bytesPerLine*int64(rows+cols)},
	}
}

func (r *reader) end(ctx context.Context, err error) {
	switch {
	case ctx.Err() != nil:
		err = nil
	case errors.Is(err, source.ErrEmpty), err == nil && r.log.State().Steps == 0:
		err = errors.New("the run has no steps")
	}
	r.log.End(message.InFile(r.log.Name, err))
}

// note says a guess once.
func (r *reader) note(format string, args ...any) {
	if sentence := fmt.Sprintf(format, args...); !slices.Contains(r.log.State().Notes, sentence) {
		r.log.Note(sentence)
	}
}

const zipMagic = "PK\x03\x04"

// stream tells the format by the content. It looks only a few bytes ahead, as the writer may be slow.
func (r *reader) stream(ctx context.Context, in io.Reader) error {
	src, err := source.FromReader(ctx, in, nil)
	if err != nil {
		return err
	}
	defer src.Close()
	head, err := src.First(len(zipMagic))
	switch {
	case err != nil:
		return err
	case string(head) == zipMagic:
		r.whole.Store(true)
		return r.archive(src)
	case string(head) == "\x93NUM":
		return errors.New("a .npy file does not name its array; use numpy.savez(file, u=u, v=v)")
	}
	r.text.in = transform.NewReader(src, unicode.BOMOverride(transform.Nop))
	sc := &scanner{in: bufio.NewReader(&r.text), line: 1}
	if first := sc.peek(); first != '{' && first != '[' {
		if heading, separator := ownHeading(sc.in); heading != "" {
			return r.table(sc, heading, separator)
		}
	}
	return r.objects(sc)
}

// The limit on one step's text, which docs/debugging.md states.
const (
	spareBytes   = 16 << 20
	bytesPerLine = 256
)

// allowance stops a step whose text is out of all proportion to the matrix.
type allowance struct {
	in         io.Reader
	used, most int64
}

func (a *allowance) renew() { a.used = 0 }

func (a *allowance) Read(p []byte) (int, error) {
	if a.used > a.most {
		return 0, fmt.Errorf("the step is longer than %d MiB, the limit for a matrix of this shape", a.most>>20)
	}
	n, err := a.in.Read(p)
	a.used += int64(n)
	return n, err
}
