package matrixfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

// spaces, as a separator, stands for any run of spaces and tabs.
const spaces = ' '

// readLine returns a line without its line feed, valid until the next read.
func readLine(in *bufio.Reader) ([]byte, error) {
	line, err := in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		line = slices.Clone(line)
	}
	for errors.Is(err, bufio.ErrBufferFull) {
		var more []byte
		more, err = in.ReadSlice('\n')
		if line = append(line, more...); len(line) > maxLineBytes {
			return nil, errLongLine
		}
	}
	if len(line) > 0 && errors.Is(err, io.EOF) {
		return line, nil
	}
	return bytes.TrimSuffix(line, []byte("\n")), err
}

// splitter cuts text into the cells of a grid. Unlike encoding/csv it takes
// runs of spaces, and accepts a quote inside a field while still refusing one
// that is never closed.
type splitter struct {
	in        *bufio.Reader
	separator byte
	grid      *grid
	row       int
	quoted    []byte
}

func (r *reader) readDelimited(s *source, head []byte) (*grid, error) {
	g := &grid{mark: r.Decimal}
	p := &splitter{in: s.Reader, grid: g}
	if separator, ok := declaredSeparator(head); ok {
		if _, err := readLine(p.in); err != nil {
			return nil, err
		}
		// A spreadsheet does not count this line as a row.
		p.separator, g.extraLines = separator, []int{0}
	} else {
		p.separator = r.findSeparator(head)
	}
	g.separator = p.separator
	for {
		err := p.record()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, atLine(g.lineOf(p.row), err)
		}
	}
	if g.legacy != "" {
		r.notes.add("the file is not UTF-8, so it was read as Windows-1252; if " + quote(g.legacy) + " looks wrong, give --encoding")
	}
	return g, nil
}

func (p *splitter) record() error {
	p.row++
	line, err := readLine(p.in)
	if err != nil {
		return err
	}
	if isComment(line, p.separator) {
		return nil
	}
	for more := true; more; {
		var field []byte
		if field, line, more, err = p.field(line); err != nil {
			return err
		}
		p.grid.add(field)
	}
	return p.grid.endRow(p.row)
}

// isComment spares a row whose label begins with # or %. It also covers the
// fences and rules of Markdown.
func isComment(line []byte, separator byte) bool {
	line = bytes.TrimSpace(line)
	switch {
	case len(line) == 0:
		return true
	case line[0] == '#', line[0] == '%':
		if separator == spaces {
			return len(line) == 1 || !isDigit(line[1]) && !isMissing(string(line))
		}
		return bytes.IndexByte(line, separator) < 0
	case line[0] == '`':
		return bytes.HasPrefix(line, []byte("```"))
	}
	return separator == '|' && bytes.Contains(line, []byte("--")) && len(bytes.Trim(line, "|-+: ")) == 0
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func (p *splitter) skipPadding(b []byte) []byte {
	for len(b) > 0 && (b[0] == ' ' || b[0] == '\r' || b[0] == '\t' && p.separator != '\t') {
		b = b[1:]
	}
	return b
}

// field cuts the first field off a line.
func (p *splitter) field(line []byte) (field, rest []byte, more bool, err error) {
	line = p.skipPadding(line)
	isQuoted := len(line) > 0 && line[0] == '"'
	if isQuoted {
		if line, err = p.unquote(line[1:]); err != nil {
			return nil, nil, false, err
		}
	}
	end := 0
	for end < len(line) && line[end] != p.separator && (line[end] != '\t' || p.separator != spaces) {
		end++
	}
	field, more = line[:end], end < len(line)
	if more {
		rest = p.skipPadding(line[end+1:])
		more = len(rest) > 0 || p.separator != spaces
	}
	if isQuoted {
		p.quoted = append(p.quoted, field...)
		field = p.quoted
	}
	return field, rest, more, nil
}

// unquote gathers a quoted field, over several lines if need be, and returns what follows it.
func (p *splitter) unquote(line []byte) (rest []byte, err error) {
	p.quoted = p.quoted[:0]
	for {
		text, after, closed := bytes.Cut(line, []byte(`"`))
		p.quoted = append(p.quoted, text...)
		switch {
		case closed && bytes.HasPrefix(after, []byte(`"`)):
			p.quoted, line = append(p.quoted, '"'), after[1:]
		case closed:
			return after, nil
		default:
			p.quoted = append(bytes.TrimSuffix(p.quoted, []byte("\r")), '\n')
			if line, err = readLine(p.in); errors.Is(err, io.EOF) || len(p.quoted) > sampleBytes {
				return nil, errors.New("a quotation mark is never closed")
			} else if err != nil {
				return nil, err
			}
			p.grid.extraLines = append(p.grid.extraLines, p.row)
		}
	}
}
