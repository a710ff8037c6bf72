package delimited

import (
	"bytes"
	"slices"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/numeral"
)

// isComment spares a row whose label begins with # or %. It also covers the
// fences and rules of Markdown.
func isComment(line []byte, separator byte) bool {
	line = bytes.TrimSpace(line)
	switch {
	case len(line) == 0:
		return true
	case line[0] == '#', line[0] == '%':
		if separator == cells.Spaces {
			return len(line) == 1 || !isDigit(line[1]) && !numeral.IsMissing(string(line))
		}
		return bytes.IndexByte(line, separator) < 0
	case line[0] == '`':
		return bytes.HasPrefix(line, []byte("```"))
	}
	return separator == '|' && bytes.Contains(line, []byte("--")) && len(bytes.Trim(line, "|-+: ")) == 0
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// lineShape is what tells a comment that holds the separator from a line of the table.
type lineShape struct {
	fields      int
	spaced      bool // a space follows the separator, as in prose
	numberFirst bool
	hasNumber   bool
	padded      bool // all fields but the first are empty
}

func shapeOf(line []byte, separator byte) lineShape {
	line = quotedText.ReplaceAll(bytes.Trim(line, " \r"), []byte("q"))
	fields := bytes.Split(line, []byte{separator})
	isNumber := func(field []byte) bool { return numeral.ReadBothWays(string(bytes.TrimSpace(field))).IsNumber() }
	return lineShape{
		fields:      len(fields),
		spaced:      bytes.Contains(line, []byte{separator, ' '}),
		numberFirst: isNumber(fields[0]),
		hasNumber:   slices.ContainsFunc(fields, isNumber),
		padded:      len(line) == len(fields[0])+len(fields)-1,
	}
}

// modelLine takes the middle of the sample, which is the least likely to be a title or a footnote.
func modelLine(head []byte, separator byte) lineShape {
	if !bytes.ContainsAny(head, "#%") {
		return lineShape{}
	}
	lines := sampleLines(head)
	if len(head) > sampleBytes && len(lines) < 3 {
		return lineShape{} // the lines are too long for the sample
	}
	return shapeOf(lines[len(lines)/2], separator)
}

// rejects reports whether a line that starts with # or % is a comment, although it holds the separator.
func (model lineShape) rejects(line []byte, separator byte) bool {
	line = bytes.TrimLeft(line, " ")
	if model.fields == 0 || len(line) < 2 || line[0] != '#' && line[0] != '%' {
		return false
	}
	if separator == cells.Spaces || isDigit(line[1]) || line[1] == separator {
		return false
	}
	s := shapeOf(line, separator)
	first, _, _ := bytes.Cut(line, []byte{separator})
	switch {
	case numeral.IsMissing(string(first)):
		return false
	case s.fields != model.fields, s.padded:
		return true
	}
	return s.hasNumber && (model.numberFirst && line[1] == ' ' || s.spaced && !model.spaced)
}
