package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

// ReadLine returns a line without its line feed, valid until the next read.
func ReadLine(in *bufio.Reader) ([]byte, error) {
	line, err := in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		line = slices.Clone(line)
	}
	for errors.Is(err, bufio.ErrBufferFull) {
		var more []byte
		more, err = in.ReadSlice('\n')
		line = append(line, more...)
		if len(line) > maxLineBytes {
			return nil, errLongLine
		}
	}
	if len(line) > 0 && errors.Is(err, io.EOF) {
		return line, nil
	}
	return bytes.TrimSuffix(line, []byte("\n")), err
}

// lineEnds turns CR and CRLF into LF.
type lineEnds struct {
	r       io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	out := p[:0]
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			out = append(out, '\n')
		case c != '\n' || !l.afterCR:
			out = append(out, c)
		}
		l.afterCR = c == '\r'
	}
	return len(out), err
}
