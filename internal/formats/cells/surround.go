package cells

import (
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// surroundRows is how far titles and footnotes that hold numbers are looked for.
const surroundRows = 60

// fullestRow returns the first of the early rows with the most numbers. It shows the shape of the table.
func (g *Grid) fullestRow() (fullest int) {
	most := 0
	for i := range min(g.rows.n, surroundRows) {
		if n := g.tally(area{i, i + 1, 0, g.fields(i)})[kindNumber]; n > most {
			fullest = i
			most = n
		}
	}
	return fullest
}

// isProse reports whether row i holds words and is shaped unlike the row of the table that is given.
func (g *Grid) isProse(i, model int) bool {
	t := g.tally(area{i, i + 1, 0, g.fields(i)})
	_, right := g.extent(i)
	_, modelRight := g.extent(model)
	if g.separator != 0 && g.fields(i) != g.fields(model) {
		return t[kindWord] > 0
	}
	return t[kindWord] > 0 && (t[kindNumber] == 0 || right < modelRight && right <= 2)
}

// belowTitles returns the first row after titles that would pass for rows of the table, such as "Table 3 Trips in
// 2020" between spaces. Only a header below them shows them up.
func (g *Grid) belowTitles() (start int) {
	model := g.fullestRow()
	for i := range g.rows.n - 1 {
		t := g.tally(area{i, i + 1, 0, g.fields(i)})
		_, right := g.extent(i + 1)
		isHeader := t[kindNumber] == 0 && t[kindWord] > 1 && t[kindWord] >= right-1 && g.fields(i) <= g.fields(i+1) &&
			g.tally(area{i + 1, i + 2, 1, right})[kindNumber] > 0 && g.fields(i+1) == g.fields(g.bodyBelow(i))
		switch {
		case isHeader:
			return start
		case i >= surroundRows || i != model && !g.isProse(i, max(model, g.bodyBelow(i))):
			return 0
		case i == model && !g.isProse(i, g.bodyBelow(i)):
			return 0
		case t[kindNumber] > 0 || g.separator != 0 && g.fields(i) > g.fields(g.bodyBelow(i)):
			start = i + 1
		}
	}
	return 0
}

// bodyBelow returns a row that lies well inside a table that starts after row i.
func (g *Grid) bodyBelow(i int) int {
	for k := i + 1; k < min(g.rows.n-1, i+surroundRows); k++ {
		if g.fields(k) == g.fields(k+1) && g.tally(area{k, k + 2, 1, g.fields(k)})[kindNumber] > 1 {
			return k + 1
		}
	}
	return g.rows.n - 1
}

var footnoteStart = regexp.MustCompile(`(?i)^((sources?|(foot)?notes?|quelle|bron|fuente) ?:|[*©]|_{3})`)

// aboveFootnotes returns the row at which a block of prose ends the grid. That is set apart, or starts like a note.
func (g *Grid) aboveFootnotes(start int) (end int) {
	end = g.rows.n
	model := g.bodyBelow(start - 1)
	if model == g.rows.n-1 {
		model = g.fullestRow()
	}
	for i := g.rows.n - 1; i > max(model, start, g.rows.n-surroundRows) && g.isProse(i, model); i-- {
		left, right := g.extent(i)
		text := g.label(i, left)
		t := g.tally(area{i, i + 1, left + 1, right})
		isSentence := strings.Count(text, " ") > 1 || strings.HasSuffix(text, ":") || t[kindWord] > t[kindNumber]
		isShort := right-left <= 2 || g.fields(i) != g.fields(model)
		if footnoteStart.MatchString(text) || g.gapAbove(i) && isShort && (isSentence || t.filled() == 0) {
			end = i
		}
	}
	return end
}

func (f *frame) isFootnote(i int) bool {
	t := f.rowTally(i)
	if f.width() == 1 || f.kind(i, f.left) != kindWord || t[kindNumber]+t[kindMissing] > 0 {
		return false
	}
	apart := f.gapAbove(i) || i > f.top && f.rowTally(i-1).filled() == 0 && f.gapAbove(i-1)
	if (apart || footnoteStart.MatchString(f.label(i, f.left))) && f.isCaption(i) {
		return true
	}
	return t.filled() == 0 && f.separator != 0 && f.fields(i) == f.left+1
}

// noteSurroundings tells of the lines that are not part of the table, and of a header that lacks its corner.
func (f *frame) noteSurroundings(job *reading.Job) {
	first := f.top
	if f.header != nil {
		first = f.header[0]
	}
	f.noteSkipped(job, 0, first, "above")
	f.noteSkipped(job, f.bottom, f.rows.n, "below")
	if f.shift == 1 && (f.separator == ',' || f.separator == ';') {
		job.Notef("the header is one field shorter than the rows, so it was read as having none for the row " +
			"labels; if a number holds the separator, quote it")
	}
}

func (g *Grid) noteSkipped(job *reading.Job, from, to int, where string) {
	if from < to {
		left, _ := g.extent(from)
		job.Notef("skipped %s %s the table, from %s (%s); %v picks another block",
			message.Count(to-from, "line", "lines"), where, g.rowName(from), message.Quote(g.label(from, left)),
			message.Range)
	}
}
