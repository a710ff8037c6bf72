package matrixfile

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// sampleBytes is how much of a file detection looks at.
const sampleBytes = 256 << 10

// source is a file's content, unpacked.
type source struct {
	*bufio.Reader
	size  int64       // 0 when not known
	at    io.ReaderAt // nil unless the content can be read in any order
	close func()

	unpacked bool
}

// meter reports progress, and ends a read when its context does.
type meter struct {
	ctx         context.Context
	r           io.Reader
	at          io.ReaderAt
	read, total int64
	progress    func(read, total int64)
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p[:min(len(p), 4<<20)])
	m.advance(n)
	return n, err
}

func (m *meter) ReadAt(p []byte, offset int64) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.at.ReadAt(p, offset)
	m.advance(n)
	return n, err
}

func (m *meter) advance(n int) {
	m.read += int64(n)
	if m.total > 0 {
		m.read = min(m.read, m.total)
	}
	if m.progress != nil && n > 0 {
		m.progress(m.read, m.total)
	}
}

func openSource(ctx context.Context, path string, stdin io.Reader, progress func(read, total int64)) (*source, error) {
	m := &meter{ctx: ctx, progress: progress}
	release, err := m.open(path, stdin)
	if err != nil {
		return nil, err
	}
	s := &source{Reader: bufio.NewReaderSize(m, sampleBytes), size: m.total, close: release}
	if m.at != nil {
		s.at = m
	}
	if err := s.unpack(m); err != nil {
		release()
		return nil, err
	}
	return s, nil
}

func (m *meter) open(path string, stdin io.Reader) (release func(), err error) {
	if path == "-" {
		if stdin == nil {
			return nil, errEmpty
		}
		return m.stream(stdin), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		m.r, m.at, m.total = f, f, info.Size()
		return func() { _ = f.Close() }, nil
	}
	stop := m.stream(f)
	return func() { stop(); _ = f.Close() }, nil
}

// stream reads r through a pipe, so that a stalled writer cannot outlast the context.
func (m *meter) stream(r io.Reader) (stop func()) {
	out, in := io.Pipe()
	go func() {
		_, err := io.Copy(in, r)
		in.CloseWithError(err)
	}()
	unwatch := context.AfterFunc(m.ctx, func() { in.CloseWithError(m.ctx.Err()) })
	m.r = out
	return func() { unwatch(); _ = out.Close() }
}

// head returns up to n bytes without consuming them.
func (s *source) head(n int) ([]byte, error) {
	b, err := s.Peek(n)
	if errors.Is(err, io.EOF) {
		return b, nil
	}
	return b, err
}

// filter replaces the content by r, which reads from the present content.
func (s *source) filter(r io.Reader) {
	s.Reader, s.size, s.at = bufio.NewReaderSize(r, sampleBytes), 0, nil
}

func (s *source) unpack(packed *meter) error {
	head, err := s.head(10)
	switch {
	case err != nil:
		return err
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		r, err := gzip.NewReader(s.Reader)
		if err != nil {
			return fmt.Errorf("cannot unpack it: %w", err)
		}
		s.filter(&unpacker{r: r, packed: packed})
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		s.filter(&unpacker{r: bzip2.NewReader(s.Reader), packed: packed})
	default:
		return nil
	}
	s.unpacked = true
	return nil
}

// unpacker stops a stream that grows out of proportion to what has been read of it.
type unpacker struct {
	r      io.Reader
	packed *meter
	read   int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if u.read += int64(n); u.read > unpackLimit(u.packed.read) {
		return 0, errBomb
	}
	if err != nil && !errors.Is(err, io.EOF) {
		// Not wrapped: a cut-off archive must not pass for the end of the file.
		return n, errors.New("cannot unpack it: " + err.Error())
	}
	return n, err
}

// archive opens the content as a zip file whose members are within the limits.
func (s *source) archive() (*zip.Reader, error) {
	if s.unpacked {
		return nil, errors.New("this is packed twice; unpack it first")
	}
	if s.at == nil {
		data, err := io.ReadAll(s)
		if err != nil {
			return nil, err
		}
		s.Reset(bytes.NewReader(data))
		s.at, s.size = bytes.NewReader(data), int64(len(data))
	}
	z, err := zip.NewReader(s.at, s.size)
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged or cut off: %w", err)
	}
	// The zip reader fails on a member that outgrows its stated size.
	room := uint64(unpackLimit(s.size))
	for _, f := range z.File {
		if f.UncompressedSize64 > room {
			return nil, errBomb
		}
		room -= f.UncompressedSize64
	}
	return z, nil
}
