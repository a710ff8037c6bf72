package octave

import (
	"bufio"
	"bytes"
	"strings"

	"github.com/matscale/matscale/internal/formats/source"
)

// lines walks a file with the current line in view.
type lines struct {
	in     *bufio.Reader
	text   string // trimmed
	number int
	crlf   bool
	err    error // io.EOF at the end
}

// next moves to the next line that is not blank.
func (l *lines) next() {
	for l.text = ""; l.text == "" && l.err == nil; {
		raw := l.raw()
		l.crlf = bytes.HasSuffix(raw, []byte("\r"))
		l.text = strings.Trim(string(raw), " \t\r\x1a\u00a0") // DOS ends a file with ctrl+Z
	}
}

func (l *lines) raw() (line []byte) {
	line, l.err = source.ReadLine(l.in)
	if l.err != nil {
		return nil
	}
	l.number++
	return line
}

// skipText passes over a string of n bytes, whose lines may look like anything.
func (l *lines) skipText(n int) {
	for n > 0 && l.err == nil {
		n -= len(l.raw())
		if !l.crlf {
			n--
		}
	}
}

// keyword splits "# rows: 2" into "#rows" and "2". The key is "" unless the line is a comment.
func (l *lines) keyword() (key, value string) {
	if l.text == "" || l.text[0] != '#' && l.text[0] != '%' {
		return "", ""
	}
	key, value, _ = strings.Cut(l.text, ":")
	return "#" + strings.TrimSpace(key[1:]), strings.TrimSpace(value)
}

// inVariable holds until the next variable or the end of the file.
func (l *lines) inVariable() bool {
	key, _ := l.keyword()
	return l.err == nil && key != "#name"
}
