package tour

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// block is a piece of Markdown. Only the kinds that a lesson gives a meaning are told apart.
type block struct {
	place
	kind  blockKind
	lines []string // without their marks
	mark  string   // of its first line
}

type blockKind uint8

const (
	blank blockKind = iota
	paragraph
	title
	heading
	item
	numbered
	wrongChoice
	rightChoice
	quote
	pipeTable
	fenced
	code
	steps // of a recorded run
)

func (b block) text() string { return strings.Join(b.lines, " ") }

// marks are tried in order. What a mark matches is dropped from its line.
var marks = []struct {
	kind    blockKind
	pattern *regexp.Regexp
}{
	{blank, regexp.MustCompile(`^$|^([-*_] *){3,}$`)},
	{title, regexp.MustCompile(`^#(\s+|$)`)},
	{heading, regexp.MustCompile(`^#{2,6}\s*`)},
	{wrongChoice, regexp.MustCompile(`^([-*+]|\d+[.)])\s+\[ ?\]\s*`)},
	{rightChoice, regexp.MustCompile(`^([-*+]|\d+[.)])\s+\[[xX]\]\s*`)},
	{item, regexp.MustCompile(`^[-*+]\s+`)},
	{numbered, regexp.MustCompile(`^\d{1,2}[.)]\s+`)},
	{quote, regexp.MustCompile(`^>\s*`)},
	{fenced, regexp.MustCompile("^(```+|~~~+)")},
	{pipeTable, regexp.MustCompile(`^\|`)},
}

func classify(line string) (kind blockKind, mark, rest string) {
	line = strings.TrimSpace(line)
	for _, m := range marks {
		if at := m.pattern.FindStringIndex(line); at != nil {
			return m.kind, line[:at[1]], line[at[1]:]
		}
	}
	return paragraph, "", line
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
	lines := splitLines(source)
	for k, line := range lines {
		at := place{file, k + 1}
		kind, mark, rest := classify(line)
		if kind == paragraph && strings.Contains(line, "|") && (last == pipeTable || opensTable(lines[k:])) {
			kind = pipeTable
		}
		switch underline := strings.TrimSpace(line); {
		case !utf8.ValidString(line) || strings.Contains(line, "\x00"):
			return nil, at.errorf("this is not UTF-8 text; save the lesson as UTF-8")
		case inFence && kind == fenced:
			inFence = false
			last = blank
		case inFence:
			blocks[len(blocks)-1].extend(line)
		case strings.Contains(line, "<!--"):
			return nil, at.errorf("this <!-- is never closed by -->")
		case k == 0 && underline == "---":
			return nil, at.errorf("a lesson has no front matter; begin with # My lesson, and then - format: %d",
				Version)
		case last == paragraph && len(underline) > 2 && strings.Trim(underline, underline[:1]) == "" &&
			underlines[underline[0]] != blank:
			blocks[len(blocks)-1].kind = underlines[underline[0]]
			last = blank
		case kind == blank:
			last = blank
		case kind == fenced:
			inFence = true
			if language := strings.ToLower(strings.TrimSpace(rest)); language == "jsonl" {
				kind = steps
			} else if !slices.Contains(matrixLanguages, language) {
				kind = code
			}
			blocks = append(blocks, block{place: at, kind: kind})
		case kind == last && (kind == quote || kind == pipeTable), kind == paragraph && last.wraps():
			blocks[len(blocks)-1].extend(rest)
		default:
			blocks = append(blocks, block{at, kind, []string{rest}, mark})
			last = kind
		}
	}
	if inFence {
		return nil, blocks[len(blocks)-1].errorf("this ``` is never closed")
	}
	return blocks, nil
}

var (
	underlines      = map[byte]blockKind{'=': title, '-': heading}
	matrixLanguages = []string{"", "csv", "tsv", "mtx", "matrix"}
)

func (b *block) extend(line string) { b.lines = append(b.lines, line) }

// wraps reports whether a plain line that follows such a block is a part of it.
func (k blockKind) wraps() bool {
	return k == paragraph || k == item || k == numbered || k == wrongChoice || k == rightChoice || k == quote
}
