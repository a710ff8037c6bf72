package delimited

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

var (
	separatorLine = regexp.MustCompile(`(?i)\Asep=([,;|\t])\r?\n`)
	quotedText    = regexp.MustCompile(`"[^"]*"`)
)

// declaredSeparator reads the line "sep=;" that Excel honours.
func declaredSeparator(head []byte) (byte, bool) {
	match := separatorLine.FindSubmatch(head)
	if match == nil {
		return 0, false
	}
	return match[1][0], true
}

// usualSeparator prefers the marks that are rare inside a field: a file with
// semicolons on most lines has commas only as decimal marks or in labels.
func usualSeparator(job *reading.Job, head []byte) byte {
	if job.Format == reading.TSV {
		return '\t'
	}
	lines := sampleLines(head)
	candidates := bytes.TrimSuffix(allowedSeparators(job), []byte{cells.Spaces})
	counts := make([]int, len(candidates))
	for _, line := range lines {
		for i, c := range candidates {
			if separates(job, c, line, head) {
				counts[i]++
			}
		}
	}
	most := slices.Max(counts)
	bare := countFunc(lines, isSpacedNumbers)
	for i, n := range counts {
		common := n > 0 && 3*n >= 2*most && n >= bare
		if common && (candidates[i] != '\t' || n > bare && !mixesSpaces(lines)) {
			return candidates[i]
		}
	}
	if job.Format == reading.CSV {
		return ','
	}
	return cells.Spaces
}

func separates(job *reading.Job, c byte, line, head []byte) bool {
	switch {
	case bytes.IndexByte(line, c) < 0:
		return false
	case c == '\t':
		return !bytes.Contains(line, []byte(",\t")) && !bytes.Contains(line, []byte(";\t"))
	case c == ',' && job.Decimal == numeral.Comma:
		// Decimal commas between commas have to be quoted.
		return bytes.IndexByte(head, '"') >= 0 ||
			!isSpacedNumbers(line) && !numeral.ReadBothWays(string(line)).IsNumber()
	case c == ',':
		return !isSpacedNumbers(line) || len(bytes.Fields(line)) == 1
	}
	return true
}

// sampleLines returns the last lines of the sample that hold data, with their
// quoted text taken out. Titles come first, so the last lines are the surest.
func sampleLines(head []byte) (lines [][]byte) {
	const most = 200
	head = quotedText.ReplaceAll(head[:min(len(head), sampleBytes)], []byte("q0"))
	all := bytes.Split(head, []byte("\n"))
	for _, line := range all {
		if bytes.ContainsAny(line, "0123456789") && !isComment(line, cells.Spaces) {
			lines = append(lines, bytes.TrimRight(line, " \r"))
		}
	}
	if lines == nil {
		lines = all
	}
	return lines[max(0, len(lines)-most):]
}

// isSpacedNumbers holds for "1,5 2,5" and "North 1 2": at least two numbers
// set apart by spaces alone, after at most one label.
func isSpacedNumbers(line []byte) bool {
	if bytes.ContainsAny(line, "\t;|") {
		return false
	}
	words := bytes.Fields(line)
	numbers := 0
	for i, word := range words[:min(len(words), 20)] {
		if word[0] != ',' && word[len(word)-1] != ',' && numeral.ReadBothWays(string(word)).IsNumber() {
			numbers++
		} else if i > 0 || bytes.IndexByte(word, ',') >= 0 {
			return false
		}
	}
	return numbers >= 2
}

var spacedDecimals = regexp.MustCompile(`(^|\t) *[-+]?[\d.]+ +[-+]?(\d{1,2}|\d{4,}|\d*\.\d+)( |\t|$)`)

// mixesSpaces recognises "1 2<tab>0.5", where tabs and spaces both separate.
func mixesSpaces(lines [][]byte) bool {
	return 2*countFunc(lines, spacedDecimals.Match) > len(lines)
}

func countFunc[T []byte | string](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}
