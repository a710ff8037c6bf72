package cells

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// columnCandidates reads Options.Columns. The frame is nil if the grid has no numbers.
func columnCandidates(job *reading.Job, g *Grid, f *frame) ([]*candidate, error) {
	if f == nil {
		f = &frame{Grid: g, area: area{bottom: g.rows.n}}
		f.fitColumns(0)
		if below := newSample(f.deepened(1)); f.height() > 2 && !below.recurs(0, f.left) {
			f = below.frame
		}
	}
	names := strings.FieldsFunc(job.Columns, func(r rune) bool { return r == ',' || r == '+' })
	f = f.withSeriesHeader().headedBy(names)
	c, err := f.parseColumns(job.Columns)
	if err != nil {
		return nil, err
	}
	return longForm{sample: newSample(f), entryFields: c, given: true}.countings(implausible), nil
}

// headedBy moves the header to the first row that holds the most of these names, unless it has them already.
func (f *frame) headedBy(names []string) *frame {
	count := func(f *frame, letters bool) (n int) {
		for _, name := range names {
			if (letters || !isLetter(name)) && f.columnsHeaded(name) != nil {
				n++
			}
		}
		return n
	}
	best := f
	for i := range min(f.bottom-1, surroundRows) {
		moved := &frame{Grid: f.Grid, area: area{i + 1, f.bottom, f.left, f.right}, header: []int{i}}
		if count(moved, false) > 0 && count(moved, true) > count(best, true) {
			best = moved
		}
	}
	return best
}

var letters = regexp.MustCompile(`^[A-Za-z]{1,3}$`)

// isLetter holds for a name that is more likely a column's letter than its heading.
func isLetter(name string) bool {
	return len(name) < 3 && letters.MatchString(name) && name == strings.ToUpper(name)
}

// columnsHeaded ignores case unless that tells columns apart.
func (f *frame) columnsHeaded(name string) (found []int) {
	name = naming.Key(name)
	var exact []int
	for j := f.left; j < f.right && name != ""; j++ {
		for _, i := range f.header {
			heading := naming.Key(f.label(i, j-f.shift))
			if heading == name {
				exact = append(exact, j)
			}
			if strings.EqualFold(strings.TrimLeft(heading, "# "), name) {
				found = append(found, j)
			}
		}
	}
	if exact != nil {
		found = exact
	}
	return slices.Compact(found)
}

// findColumn takes a heading, or else a letter.
func (f *frame) findColumn(name string) (int, error) {
	name = strings.TrimSpace(name)
	found := f.columnsHeaded(name)
	switch {
	case len(found) == 1:
		return found[0], nil
	case found != nil:
		return 0, message.Errorf("columns %s and %s are both headed %s; give a letter",
			reading.ColumnName(found[0]), reading.ColumnName(found[1]), message.Quote(name))
	case letters.MatchString(name):
		if j := reading.ColumnNumber(strings.ToUpper(name)) - 1; j >= f.left && j < f.right {
			return j, nil
		}
	}
	choice := "give a letter from " + reading.ColumnName(f.left) + " to " + reading.ColumnName(f.right-1)
	var headings []string
	for j := f.left; j < f.right; j++ {
		if f.heading(j) != "" {
			headings = append(headings, f.heading(j))
		}
	}
	if headings != nil {
		choice += ", or one of " + message.QuoteList(headings)
	}
	return 0, message.Errorf("there is no column %s; %s", message.Quote(name), choice)
}

func (f *frame) parseColumns(spec string) (c entryFields, err error) {
	var parts [3][]int
	for k, part := range strings.Split(spec, ",") {
		names := strings.Split(part, "+")
		if k == 2 || f.columnsHeaded(part) != nil {
			names = []string{part}
		}
		for _, name := range names {
			j, err := f.findColumn(name)
			if err != nil {
				return c, message.Errorf("%v: %w", message.Columns, err)
			}
			if slices.Contains(slices.Concat(parts[:]...), j) {
				return c, message.BadOptionf("%v names column %s twice", message.Columns, reading.ColumnName(j))
			}
			parts[k] = append(parts[k], j)
		}
	}
	c = entryFields{parts[0], parts[1], -1}
	if parts[2] != nil {
		c.value = parts[2][0]
	}
	return c, nil
}

var word = regexp.MustCompile(`^\pL[\pL\d_.]*$`)

func isPlainWord(name string) bool {
	return word.MatchString(name) && utf8.RuneCountInString(name) <= 40
}

// spellColumn returns a name that finds column j and needs no quotes in a shell, or else "".
func (f *frame) spellColumn(j int) string {
	for _, name := range []string{f.heading(j), reading.ColumnName(j), strings.ToLower(reading.ColumnName(j))} {
		if found, err := f.findColumn(name); err == nil && found == j && isPlainWord(name) {
			return name
		}
	}
	return ""
}

// spell is the inverse of parseColumns. It returns "" if a column has no name.
func (f *frame) spell(c entryFields) string {
	var parts []string
	for _, part := range [][]int{c.row, c.col, {c.value}} {
		var names []string
		for _, j := range part {
			if j >= 0 {
				names = append(names, f.spellColumn(j))
			}
		}
		if slices.Contains(names, "") {
			return ""
		}
		parts = append(parts, strings.Join(names, "+"))
	}
	return strings.TrimSuffix(strings.Join(parts, ","), ",")
}
