package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// entryFields locates the parts of an entry. Several columns may make one label.
type entryFields struct {
	row, col []int
	value    int // -1 where each line counts 1
}

func (c entryFields) keys() []int { return slices.Concat(c.row, c.col) }

// longForm is the arrangement with an entry on each line.
type longForm struct {
	*sample
	entryFields
	counting reading.Format // LabelledTriplets, TripletsFrom0 or TripletsFrom1

	third         []int // a classification that the entries are added over
	refused       bool  // because of that
	size          []int // rows and columns, from a line above the entries
	picked, given bool  // by Options.Range, by Options.Columns
}

func isRefusal(c *candidate) bool {
	l, ok := c.arrangement.(*longForm)
	return ok && l.refused
}

// differsOnlyInValues holds for two choices among the columns of values, which have a note of their own.
func differsOnlyInValues(a, b *candidate) bool {
	x, okX := a.arrangement.(*longForm)
	y, okY := b.arrangement.(*longForm)
	return okX && okY && x.value != y.value && slices.Equal(x.keys(), y.keys())
}

// countings tries the keys as names, and as indices from either base.
func (l longForm) countings(score weight) (all []*candidate) {
	names, from0, from1 := l.weighCountings()
	for k, counting := range []reading.Format{reading.TripletsFrom1, reading.TripletsFrom0, reading.LabelledTriplets} {
		l.counting = counting
		all = append(all, &candidate{arrangement: new(l), score: score + []weight{from1, from0, names}[k]})
	}
	return all
}

// hasWords reports whether the keys can only be names. One word among indices is a flaw, to be reported as such.
func (l *longForm) hasWords() bool {
	isWords := func(j int) bool {
		t := l.column(j).tally
		return t[kindWord] > 1 || t[kindWord]+t[kindMissing] > t[kindNumber]
	}
	return len(l.keys()) > 2 || l.heading(l.row[0]) == naming.RowLabelHeading || slices.ContainsFunc(l.keys(), isWords)
}

func (l *longForm) weighCountings() (names, from0, from1 weight) {
	if l.hasWords() {
		return 0, implausible, implausible
	}
	rows, cols := l.indexSpan(l.row[0]), l.indexSpan(l.col[0])
	pair := naming.PairOf(l.name(l.row[0]), l.name(l.col[0]))
	base := min(rows.least, cols.least, 1)
	names, indices := -sign-nudge, weight(0)
	if l.header != nil && pair < naming.Positions && rows.whole && cols.whole {
		a, b := l.column(l.row[0]), l.column(l.col[0])
		most := max(rows.most, cols.most)
		areCodes := a.padded || b.padded || most > table.MaxIndex(l.height()) ||
			min(rows.least, cols.least) > 10 && 2*(a.distinct+b.distinct) < rows.most+cols.most
		hasGaps := a.distinct <= rows.most-base || b.distinct <= cols.most-base
		if areCodes || hasGaps && l.crossing(l.row, l.col) > 0.6 && l.height() <= sampleRows {
			names, indices = indices, names
		}
	}
	switch {
	case base == 0:
		return names, indices, implausible
	case pair == naming.Bins:
		return names, indices, indices - proof
	}
	return names, indices - sign - nudge, indices
}

// name returns the heading of column j as it is compared: in lower case, and from the row that names every column.
func (f *frame) name(j int) (name string) {
	for _, i := range f.header {
		if name == "" || f.namesColumns(i) && f.at(i, f.left) != blank && !isUnits(f.label(i, f.left)) {
			name = strings.TrimLeft(strings.ToLower(f.label(i, j-f.shift)), "# ")
		}
	}
	return name
}

// indexSpan is the range of the indices in all of a column.
type indexSpan struct {
	least, most int
	whole       bool
}

func (s *sample) indexSpan(j int) indexSpan {
	if r, known := s.spans[j]; known {
		return r
	}
	r := indexSpan{least: table.MaxDimension, whole: len(s.column(j).wholes) == len(s.picks)}
	for i := s.top; i < s.bottom && r.whole; i++ {
		n, ok := s.whole(i, j)
		r = indexSpan{min(r.least, n), max(r.most, n), ok}
	}
	s.spans[j] = r
	return r
}

func (l *longForm) allowedBy(o reading.Options) bool {
	switch {
	case l.picked != (o.Range != ""), l.given != (o.Columns != ""):
		return false
	case !o.Format.IsLong():
		return !o.Format.IsLayout() && (l.given || !l.picked && !o.Margins) ||
			l.given && (o.Format == reading.CSV || o.Format == reading.TSV)
	case l.refused:
		return false
	case o.Format == reading.Triplets:
		return l.counting != reading.LabelledTriplets || l.hasWords()
	}
	return o.Format == l.counting && l.size == nil
}

func (l *longForm) forcings(o reading.Options) (likely []reading.Options, exact *reading.Options) {
	o.Margins = false
	if !l.picked {
		o.Range = ""
	}
	for _, format := range []reading.Format{reading.Detect, reading.Triplets, l.counting} {
		o.Format = format
		likely = append(likely, o)
	}
	if l.hasWords() {
		o.Format = reading.Detect
	}
	o.Columns = l.spell(l.entryFields)
	if o.Columns == "" || l.size != nil {
		return likely, nil
	}
	return likely, &o
}

func (l *longForm) base() int {
	if l.counting == reading.TripletsFrom0 {
		return 0
	}
	return 1
}

func (l *longForm) works(*reading.Job) bool {
	lacks := func(j int) bool { return !l.column(j).isFull() }
	if l.refused || l.height() == 0 || l.separator != 0 && l.fields(l.top) < l.right ||
		slices.ContainsFunc(l.keys(), lacks) ||
		l.value >= 0 && l.column(l.value).tally[kindWord] > 0 {
		return false
	}
	isIndex := func(j int) bool {
		r := l.indexSpan(j)
		return r.whole && r.least >= l.base() && r.most <= table.MaxIndex(l.height())
	}
	return l.counting == reading.LabelledTriplets || len(l.keys()) == 2 && isIndex(l.row[0]) && isIndex(l.col[0])
}

func (l *longForm) lines(job *reading.Job) (rows, cols reading.Lines) {
	if l.counting == reading.LabelledTriplets {
		p := newLabelPlacer(job, l)
		for i := l.top; i < l.bottom; i++ {
			_, _, _ = p.place(i) // a label cannot be wrong
		}
		p.unite(nil)
		return p.rows.lines(), p.cols.lines()
	}
	a, b := l.indexSpan(l.row[0]), l.indexSpan(l.col[0])
	rows = reading.Lines{N: a.most + 1 - l.base(), Open: l.size == nil}
	rows.Vacant = min(a.least, b.least) > l.base() && l.base() == 0 && l.name(l.row[0]) != "bin1_id"
	cols = rows
	cols.N = b.most + 1 - l.base()
	if l.size != nil {
		rows.N, cols.N = l.size[0], l.size[1]
	}
	if job.Symmetric {
		rows.N = max(rows.N, cols.N)
		cols.N = rows.N
	}
	return rows, cols
}

func (l *longForm) role(_ *reading.Job, i, j int) reading.Role {
	switch {
	case slices.Contains(l.header, i), l.size != nil && i == l.top-1:
		return reading.RoleHeader
	case i < l.top || i >= l.bottom:
		return reading.RoleSkipped
	case j == l.value:
		return reading.RoleNumber
	case slices.Contains(l.keys(), j):
		return reading.RoleLabel
	}
	return reading.RoleSkipped
}
