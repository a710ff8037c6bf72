package source

import (
	"context"
	"io"
)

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

// stream reads r through a pipe, so that a stalled writer cannot outlast the context.
func (m *meter) stream(r io.Reader) (stop func()) {
	if m.ctx.Done() == nil { // nothing can end this context, so nothing need read on after an error
		m.r = r
		return func() {}
	}
	out, in := io.Pipe()
	go func() {
		_, err := io.Copy(in, r)
		in.CloseWithError(err)
	}()
	unwatch := context.AfterFunc(m.ctx, func() { in.CloseWithError(m.ctx.Err()) })
	m.r = out
	return func() {
		unwatch()
		_ = out.Close()
	}
}
