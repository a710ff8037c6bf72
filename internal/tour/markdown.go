package tour

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// block is a piece of Markdown. Only the kinds that a lesson gives a meaning are told apart.
type block struct {
	place
	kind  blockKind
	lines []string // without their marks
}

type blockKind uint8

const (
	blank blockKind = iota
	paragraph
	title
	heading
	item
	wrongChoice
	rightChoice
	quote
	pipeTable
	fenced
)

func (b block) text() string { return strings.Join(b.lines, " ") }

// marks are tried in order. What a mark matches is dropped from its line.
var marks = []struct {
	kind    blockKind
	pattern *regexp.Regexp
}{
	{blank, regexp.MustCompile(`^$|^([-*_] *){3,}$`)},
	{title, regexp.MustCompile(`^#(\s+|$)`)},
	{heading, regexp.MustCompile(`^#{2,6}(\s+|$)`)},
	{wrongChoice, regexp.MustCompile(`^[-*+]\s+\[ ?\]\s*`)},
	{rightChoice, regexp.MustCompile(`^[-*+]\s+\[[xX]\]\s*`)},
	{item, regexp.MustCompile(`^[-*+]\s+`)},
	{quote, regexp.MustCompile(`^>\s*`)},
	{fenced, regexp.MustCompile("^(```+|~~~+)")},
	{pipeTable, regexp.MustCompile(`^\|`)},
}

func classify(line string) (blockKind, string) {
	line = strings.TrimSpace(line)
	for _, m := range marks {
		if at := m.pattern.FindStringIndex(line); at != nil {
			return m.kind, line[at[1]:]
		}
	}
	return paragraph, line
}

var (
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	comment  = regexp.MustCompile(`(?s)<!--.*?-->`)
)

func splitLines(source string) []string {
	source = lineEnds.Replace(strings.TrimPrefix(source, "\ufeff"))
	source = comment.ReplaceAllStringFunc(source, func(c string) string {
		return strings.Repeat("\n", strings.Count(c, "\n"))
	})
	return strings.Split(source, "\n")
}

func splitBlocks(file, source string) (blocks []block, err error) {
	last, inFence := blank, false
	for k, line := range splitLines(source) {
		at := place{file, k + 1}
		kind, rest := classify(line)
		switch {
		case !utf8.ValidString(line) || strings.Contains(line, "\x00"):
			return nil, at.errorf("this is not UTF-8 text; save the lesson as UTF-8")
		case inFence && kind == fenced:
			inFence = false
			last = blank
		case inFence:
			blocks[len(blocks)-1].extend(line)
		case kind == blank:
			last = blank
		case kind == fenced:
			inFence = true
			blocks = append(blocks, block{place: at, kind: fenced})
		case kind == last && (kind == quote || kind == pipeTable), kind == paragraph && last.wraps():
			blocks[len(blocks)-1].extend(rest)
		default:
			blocks = append(blocks, block{at, kind, []string{rest}})
			last = kind
		}
	}
	if inFence {
		return nil, blocks[len(blocks)-1].errorf("this ``` is never closed")
	}
	return blocks, nil
}

func (b *block) extend(line string) { b.lines = append(b.lines, line) }

// wraps reports whether a plain line that follows such a block is a part of it.
func (k blockKind) wraps() bool {
	return k == paragraph || k == item || k == wrongChoice || k == rightChoice || k == quote
}

var (
	tableRule = regexp.MustCompile(`^[\s|:-]*-[\s|:-]*$`)
	cellEnd   = regexp.MustCompile(`\\?\|`)
)

// tableText gives a table's cells to the file reader. Each row is on its line of the lesson, so that the reader's
// messages name that line. Only a heading moves, down to the rule beneath it.
func (b block) tableText() (string, error) {
	if b.kind == fenced {
		return strings.Repeat("\n", b.line) + strings.Join(b.lines, "\n") + "\n", nil
	}
	var rows []string
	width := 0
	for k, line := range b.lines {
		if k == 1 && tableRule.MatchString(line) {
			continue
		}
		cells := splitCells(line)
		if k > 0 && len(cells) != width {
			return "", place{b.file, b.line + k}.errorf("this row has %d cells, and the first has %d", len(cells),
				width)
		}
		width = len(cells)
		if k > 0 || strings.Join(cells, "") != "" {
			rows = append(rows, strings.Join(cells, "\t"))
		}
	}
	return strings.Repeat("\n", b.line-1+len(b.lines)-len(rows)) + strings.Join(rows, "\n") + "\n", nil
}

func splitCells(line string) []string {
	line = cellEnd.ReplaceAllStringFunc(strings.ReplaceAll(line, "\t", " "), func(bar string) string {
		if bar == "|" {
			return "\t"
		}
		return "|"
	})
	cells := strings.Split(strings.TrimSuffix(line, "\t"), "\t")
	for k, cell := range cells {
		cells[k] = strings.TrimSpace(cell)
		if strings.Contains(cell, `"`) {
			cells[k] = `"` + strings.ReplaceAll(cells[k], `"`, `""`) + `"`
		}
	}
	return cells
}
