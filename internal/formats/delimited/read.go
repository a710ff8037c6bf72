package delimited

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
)

// splitter cuts text into the cells of a grid. Unlike encoding/csv it takes
// runs of spaces, and accepts a quote inside a field while still refusing one
// that is never closed.
type splitter struct {
	in        *bufio.Reader
	separator byte
	grid      *cells.Grid
	model     lineShape // of a line of data
	row       int
	quoted    []byte
}

func read(job *reading.Job, file *format.File) (*cells.Grid, error) {
	separator, declared := declaredSeparator(file.Head)
	if job.Separator != reading.AnySeparator {
		separator = byte(job.Separator)
	} else if !declared {
		separator = chooseSeparator(job, file.Head)
	}
	p := newSplitter(job, file.Reader, separator, file.Head)
	if declared {
		if _, err := source.ReadLine(p.in); err != nil {
			return nil, err
		}
		p.grid.AddLine(0) // a spreadsheet does not count this line as a row
	}
	if err := p.split(); err != nil {
		return nil, err
	}
	g := p.grid
	if g.LegacyText() != "" {
		job.Notef("the file is not UTF-8, so it was read as Windows-1252; if %s looks wrong, give %v",
			message.Quote(g.LegacyText()), message.Encoding)
	}
	return g, nil
}

func newSplitter(job *reading.Job, in *bufio.Reader, separator byte, head []byte) *splitter {
	grid := cells.NewGrid(separator, job.Decimal)
	return &splitter{in: in, separator: separator, grid: grid, model: modelLine(head, separator)}
}

func (p *splitter) split() error {
	for {
		err := p.record()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return message.AtLine(p.grid.LineOf(p.row), err)
		}
	}
}

func (p *splitter) record() error {
	p.row++
	line, err := source.ReadLine(p.in)
	if err != nil {
		return err
	}
	if isComment(line, p.separator) || p.model.rejects(line, p.separator) {
		p.grid.AddComment(line)
		return nil
	}
	for more := true; more; {
		var field []byte
		line = p.skipPadding(line)
		isQuoted := len(line) > 0 && line[0] == '"'
		if field, line, more, err = p.field(line, isQuoted); err != nil {
			return err
		}
		if isQuoted {
			p.grid.AddQuoted(field)
		} else {
			p.grid.Add(field)
		}
	}
	return p.grid.EndRow(p.row)
}

func (p *splitter) skipPadding(b []byte) []byte {
	for len(b) > 0 && (b[0] == ' ' || b[0] == '\r' || b[0] == '\t' && p.separator != '\t') {
		b = b[1:]
	}
	return b
}

// field cuts the first field off a line.
func (p *splitter) field(line []byte, isQuoted bool) (field, rest []byte, more bool, err error) {
	if isQuoted {
		if line, err = p.unquote(line[1:]); err != nil {
			return nil, nil, false, err
		}
	}
	end := 0
	for end < len(line) && line[end] != p.separator && (line[end] != '\t' || p.separator != cells.Spaces) {
		end++
	}
	field = line[:end]
	more = end < len(line)
	if more {
		rest = p.skipPadding(line[end+1:])
		more = len(rest) > 0 || p.separator != cells.Spaces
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
			p.quoted = append(p.quoted, '"')
			line = after[1:]
		case closed:
			return after, nil
		default:
			p.quoted = append(bytes.TrimSuffix(p.quoted, []byte("\r")), '\n')
			line, err = source.ReadLine(p.in)
			if errors.Is(err, io.EOF) || len(p.quoted) > source.SampleBytes {
				return nil, errors.New("a quotation mark is never closed")
			}
			if err != nil {
				return nil, err
			}
			p.grid.AddLine(p.row)
		}
	}
}
