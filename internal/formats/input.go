package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
)

// Input is where content comes from.
type Input struct {
	name string // put before errors, unless it is empty
	open func(*reading.Job) (*source.Source, error)
}

// Name is what errors call the input.
func (in Input) Name() string { return in.name }

// OpenText unpacks and decodes an input that holds no matrix. The caller closes it.
func (in Input) OpenText(job *reading.Job) (*source.Source, error) {
	s, err := in.open(job)
	if err != nil {
		return nil, err
	}
	head, err := s.Decode(job.Charset)
	if err == nil && (foreignBinary(head) != nil || isBinary(head[:min(len(head), 1024)])) {
		err = errors.New("this is not a text file")
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// File is the input at a path.
func File(path string) Input {
	return Input{path, func(job *reading.Job) (*source.Source, error) {
		return source.Open(job.Context, path, job.Progress)
	}}
}

// Stream is the input that r gives. Errors begin with its name, if it has one.
func Stream(name string, r io.Reader) Input {
	return Input{name, func(job *reading.Job) (*source.Source, error) {
		return source.FromReader(job.Context, r, job.Progress)
	}}
}

// KeptStream is Stream for an input that may be read again, if it is modest.
func KeptStream(name string, r io.Reader) Input {
	if r == nil {
		return Stream(name, nil)
	}
	return kept(name, func() (io.Reader, error) { return r, nil })
}

// KeptFile is File for a path that may be read again, even if it is a pipe.
func KeptFile(path string) Input {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() || info.IsDir() {
		return File(path)
	}
	return kept(path, func() (io.Reader, error) {
		f, err := os.Open(path)
		return closedAtEnd{f}, err
	})
}

// closedAtEnd closes a file once it has given all that it can.
type closedAtEnd struct{ file *os.File }

func (c closedAtEnd) Read(p []byte) (int, error) {
	n, err := c.file.Read(p)
	if err != nil {
		_ = c.file.Close()
	}
	return n, err
}

func kept(name string, open func() (io.Reader, error)) Input {
	var record recording
	first := sync.OnceValues(open)
	return Input{name, func(job *reading.Job) (*source.Source, error) {
		r, err := first()
		if err == nil {
			r, err = record.play(r)
		}
		if err != nil {
			return nil, err
		}
		return source.FromReader(job.Context, r, job.Progress)
	}}
}

const mostKept = 16 << 20

// recording holds what a stream gave. A goroutine that reads ahead may still be writing to it.
type recording struct {
	lock             sync.Mutex
	content          []byte
	started, tooLong bool
}

// play reads and records the stream the first time, and gives the record after that.
func (r *recording) play(stream io.Reader) (io.Reader, error) {
	r.lock.Lock()
	defer r.lock.Unlock()
	switch {
	case r.tooLong:
		return nil, fmt.Errorf("a stream of more than %d MiB cannot be read again; save it as a file", mostKept>>20)
	case r.started:
		return bytes.NewReader(r.content), nil
	}
	r.started = true
	return io.TeeReader(stream, r), nil
}

func (r *recording) Write(p []byte) (int, error) {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.tooLong = r.tooLong || len(r.content)+len(p) > mostKept
	if r.tooLong {
		r.content = nil
	} else {
		r.content = append(r.content, p...)
	}
	return len(p), nil
}
