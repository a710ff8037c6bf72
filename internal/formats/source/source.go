// Package source opens a file or a stream, unpacks it and decodes its text.
package source

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
)

// SampleBytes is how much of a file detection looks at.
const SampleBytes = 256 << 10

// Source is a file's content, unpacked.
type Source struct {
	*bufio.Reader
	Size    int64       // 0 when not known
	at      io.ReaderAt // nil unless the content can be read in any order
	release func()

	unpacked bool
}

// Open opens a file. Unless progress is nil, it is told how many bytes have
// been read, of a total that is 0 when it is not known.
func Open(ctx context.Context, path string, progress func(read, total int64)) (*Source, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	m := &meter{ctx: ctx, progress: progress}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		m.r = f
		m.at = f
		m.total = info.Size()
		return newSource(m, func() { _ = f.Close() })
	}
	stop := m.stream(f)
	return newSource(m, func() {
		stop()
		_ = f.Close()
	})
}

// FromReader is Open for a stream, which it does not close.
func FromReader(ctx context.Context, r io.Reader, progress func(read, total int64)) (*Source, error) {
	if r == nil {
		return nil, ErrEmpty
	}
	m := &meter{ctx: ctx, progress: progress}
	return newSource(m, m.stream(r))
}

func newSource(m *meter, release func()) (*Source, error) {
	s := &Source{Reader: bufio.NewReaderSize(m, SampleBytes), Size: m.total, release: release}
	if m.at != nil {
		s.at = m
	}
	if err := s.unpack(m); err != nil {
		release()
		return nil, err
	}
	return s, nil
}

// Close releases the file.
func (s *Source) Close() { s.release() }

// First returns up to n bytes without consuming them.
func (s *Source) First(n int) ([]byte, error) {
	b, err := s.Peek(n)
	if errors.Is(err, io.EOF) {
		return b, nil
	}
	return b, err
}

// filter replaces the content by r, which reads from the present content.
func (s *Source) filter(r io.Reader) {
	s.Reader = bufio.NewReaderSize(r, SampleBytes)
	s.Size = 0
	s.at = nil
}
