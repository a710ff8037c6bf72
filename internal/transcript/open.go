package transcript

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/setup"
)

// Open starts reading a run in the background, and returns at once. The path "-" is stdin.
// With follow, an ordinary file that is still being written is read as it grows.
// The log ends with ctx, and that is no fault.
func Open(ctx context.Context, path string, stdin io.Reader, s *setup.Setup, follow bool) (*Log, error) {
	if s.Problem != nil && s.Problem.Signed() {
		return nil, setup.Usagef("a run of your own solver cannot be examined on a signed table")
	}
	if path == "-" {
		r := newReader("standard input", s)
		go func() { r.end(ctx, r.stream(ctx, stdin)) }()
		return r.log, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, message.InFile(path, err)
	}
	if info.IsDir() {
		return nil, message.InFile(path, errors.New("this is a directory, and a run is a file"))
	}
	r := newReader(filepath.Base(path), s)
	if info.Mode()&os.ModeNamedPipe != 0 {
		go func() { r.end(ctx, r.pipe(ctx, path)) }()
		return r.log, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, message.InFile(path, err)
	}
	go func() {
		var err error
		switch regular := info.Mode().IsRegular(); {
		case regular && isArchive(f):
			err = r.archiveFile(ctx, path)
		case regular && follow:
			err = r.stream(ctx, &growing{ctx: ctx, file: f, whole: &r.whole, grew: time.Now()})
		default:
			err = r.stream(ctx, f)
		}
		_ = f.Close()
		r.end(ctx, err)
	}()
	return r.log, nil
}

// Read reads a whole run that is at hand, such as one inside a lesson.
func Read(name string, in io.Reader, s *setup.Setup) *Log {
	ctx := context.Background()
	r := newReader(name, s)
	r.end(ctx, r.stream(ctx, in))
	return r.log
}

func isArchive(f *os.File) bool {
	head := make([]byte, len(zipMagic))
	_, err := f.ReadAt(head, 0)
	return err == nil && string(head) == zipMagic
}

// archiveFile reads an archive in place, where a stream would have to be held in memory.
func (r *reader) archiveFile(ctx context.Context, path string) error {
	src, err := source.Open(ctx, path, nil)
	if err != nil {
		return err
	}
	defer src.Close()
	return r.archive(src)
}

// pipe reads a named pipe. Opening one waits for a writer, so at the end of ctx we pose as one.
func (r *reader) pipe(ctx context.Context, path string) error {
	opened := make(chan struct{})
	unwatch := context.AfterFunc(ctx, func() {
		if writer, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
			<-opened
			_ = writer.Close()
		}
	})
	f, err := os.Open(path)
	unwatch()
	close(opened)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	return r.stream(ctx, f)
}

const (
	quietTime = 30 * time.Second // after which a file counts as ended
	pollTime  = 50 * time.Millisecond
)

// growing is a file that waits at its end for more.
type growing struct {
	ctx    context.Context
	file   *os.File
	whole  *atomic.Bool
	offset int64
	grew   time.Time // by our own clock, since a file server's may be ahead
}

func (g *growing) Read(p []byte) (int, error) {
	for {
		info, err := g.file.Stat() // before reading, so that nothing written between the two is lost
		if err != nil {
			return 0, err
		}
		if info.Size() < g.offset {
			return 0, errors.New("the file was started afresh while it was being read; open it again")
		}
		n, err := g.file.Read(p)
		if !errors.Is(err, io.EOF) {
			g.offset += int64(n)
			g.grew = time.Now()
			return n, err
		}
		if g.whole.Load() || max(time.Since(info.ModTime()), time.Since(g.grew)) >= quietTime {
			return 0, io.EOF
		}
		select {
		case <-time.After(pollTime):
		case <-g.ctx.Done():
			return 0, g.ctx.Err()
		}
	}
}
