package cells

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// layout is the arrangement of a table: where it keeps its numbers and its labels.
type layout struct {
	*frame
	cols      []int // the columns of numbers
	labelCols []int
	remarks   []int // columns of text among the numbers
	numbered  bool  // row numbers come before the labels

	picked           bool  // by Options.Range
	cutRows, cutCols []int // totals and subheadings that are left out
}

const mostLevels = 5 // of a header

// wideCandidates tries each depth of the header with each number of label columns.
func wideCandidates(job *reading.Job, f *frame) (all []*candidate) {
	if f.header != nil {
		bare := *f
		bare.top = f.header[0]
		bare.header = nil
		bare.shift = 0
		all = labelCandidates(job, &bare, func(int) weight { return implausible })
	}
	for depth := 0; depth <= min(mostLevels, max(f.height()-1, 1)); depth++ {
		deeper := f.deepened(depth)
		if depth > 0 && deeper.holdsOnlyWords() {
			break
		}
		evidence := func(labels int) weight { return headerWeight(job, f, deeper, labels) }
		for _, c := range labelCandidates(job, deeper, evidence) {
			if depth <= 1 || c.score > -proof {
				all = append(all, c)
			}
		}
	}
	for _, c := range all {
		if c.score > -closeCall {
			all = append(all, c.arrangement.(*layout).trimmings(c.score)...)
		}
	}
	return all
}

// holdsOnlyWords reports whether the first and last rows have words, and no number, after their first cell.
func (f *frame) holdsOnlyWords() bool {
	if f.height() == 0 {
		return false
	}
	first, last := f.rowTally(f.top), f.rowTally(f.bottom-1)
	return first[kindWord] > 0 && first[kindNumber]+last[kindNumber] == 0
}

// deepened moves the first rows into the header.
func (f *frame) deepened(depth int) *frame {
	d := *f
	d.top += depth
	d.header = slices.Clone(f.header)
	for i := f.top; i < d.top; i++ {
		d.header = append(d.header, i)
	}
	switch last := len(d.header) - 1; {
	case depth == 0 || d.height() == 0:
	case last > 0 && f.isNameRow(d.top-1):
		d.names = d.top - 1
		d.header = d.header[:last]
	case last == 0 && d.lacksCorner(f.top):
		d.shift = 1
	}
	return &d
}

// labelCandidates gives the likeliest number of label columns no weight, so that only the header's sets frames apart.
func labelCandidates(job *reading.Job, f *frame, header func(labels int) weight) (all []*candidate) {
	s := newSample(f)
	sums := []weight{0}
	for j := f.left; j == f.left || j < f.right-1 && sums[len(sums)-1] > slices.Max(sums)-2*proof; j++ {
		sums = append(sums, sums[len(sums)-1]+labelWeight(s, j))
	}
	for labels, sum := range sums {
		sum -= slices.Max(sums)
		if labels > 1 && sum < -proof {
			continue
		}
		l := newLayout(f, labels)
		if labels > 1 && s.startsWithNumbering() && !s.repeats(l.labelCols[1:]...) {
			l.labelCols = l.labelCols[1:]
			l.numbered = true
		}
		sum += header(labels) + when(job.Symmetric && !l.mayMirror(), misfit)
		sum += when(l.height() == 0 || l.cols == nil, implausible)
		all = append(all, &candidate{arrangement: l, score: sum})
	}
	return all
}

// startsWithNumbering holds for the row numbers that R and pandas put before the columns of a data frame.
func (s *sample) startsWithNumbering() bool {
	return s.header != nil && s.heading(s.left) == "" && s.heading(s.left+1) != "" && s.column(s.left).counts()
}

func newLayout(f *frame, labels int) *layout {
	l := &layout{frame: f}
	for j := f.left; j < f.right; j++ {
		isText := l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j)
		switch {
		case j < f.left+labels, isText && l.labelCols == nil:
			l.labelCols = append(l.labelCols, j)
		case isText:
			l.remarks = append(l.remarks, j)
		case l.header != nil && l.heading(j) == "" && l.columnTally(j).filled() == 0:
			// A spacer between groups of columns.
		default:
			l.cols = append(l.cols, j)
		}
	}
	return l
}

// mayMirror reports whether the table is square, and its first pair of mirror images does not disagree.
func (l *layout) mayMirror() bool {
	if l.height() != len(l.cols) || l.height() < 3 {
		return l.height() == len(l.cols)
	}
	above, _ := l.roughly(l.at(l.top, l.cols[2]))
	below, _ := l.roughly(l.at(l.top+2, l.cols[0]))
	return !(above > 0 && below > 0) || math.Abs(above-below) <= 1e-6*above
}

// trimmings are the table without its totals and subheadings, which targets may ask for.
func (l *layout) trimmings(score weight) (all []*candidate) {
	var rows, cols []int
	for i := l.top; i < l.bottom && l.labelCols != nil && l.height() <= 32*sampleRows; i++ {
		named := slices.ContainsFunc(l.labelCols, func(j int) bool { return l.isTotal(i, j) })
		if named || !slices.ContainsFunc(l.cols, func(j int) bool { return l.at(i, j) != blank }) {
			rows = append(rows, i)
		}
	}
	for _, j := range l.cols {
		if slices.ContainsFunc(l.header, func(i int) bool { return l.isTotal(i, j-l.shift) }) {
			cols = append(cols, j)
		}
	}
	add := func(rows, cols []int, w weight) {
		if len(rows)+len(cols) > 0 && len(rows) < l.height() && len(cols) < len(l.cols) {
			cut := *l
			cut.cutRows = rows
			cut.cutCols = cols
			cut.cols = slices.DeleteFunc(slices.Clone(l.cols), func(j int) bool { return holds(cols, j) })
			all = append(all, &candidate{arrangement: &cut, score: score + w})
		}
	}
	add(rows, cols, -sign)
	if rows != nil && cols != nil {
		add(rows, nil, -sign-nudge)
		add(nil, cols, -sign-nudge)
	}
	return all
}

func (g *Grid) isTotal(i, j int) bool {
	return g.kind(i, j) == kindWord && naming.IsTotal(g.label(i, j))
}

// holds searches a sorted list.
func holds(sorted []int, k int) bool {
	_, found := slices.BinarySearch(sorted, k)
	return found
}

func (l *layout) isTrimmed() bool { return l.cutRows != nil || l.cutCols != nil }

func isTrimmed(c *candidate) bool {
	l, ok := c.arrangement.(*layout)
	return ok && l.isTrimmed()
}

// eachRow yields the rows of numbers.
func (l *layout) eachRow(yield func(int) bool) {
	for i := l.top; i < l.bottom; i++ {
		if !holds(l.cutRows, i) && !yield(i) {
			return
		}
	}
}

// block returns the corners of the numbers, as in B2:G7, and whether all between them are read.
func (l *layout) block() (name string, solid bool) {
	top, bottom := l.top, l.bottom-1
	for holds(l.cutRows, top) {
		top++
	}
	for holds(l.cutRows, bottom) {
		bottom--
	}
	if top > bottom || len(l.cols) == 0 {
		return "", false
	}
	left, right := l.cols[0], l.cols[len(l.cols)-1]
	name = fmt.Sprintf("%s%d:%s%d", reading.ColumnName(left), l.number(top), reading.ColumnName(right),
		l.number(bottom))
	return name, bottom-top+1 == l.height()-len(l.cutRows) && right-left+1 == len(l.cols)
}

// format names the layout.
func (l *layout) format() reading.Format {
	hasLabels := l.numbered || slices.Contains(l.labelCols, l.left)
	switch {
	case l.header != nil && hasLabels:
		return reading.Labelled
	case l.header != nil:
		return reading.HeaderOnly
	case hasLabels:
		return reading.LabelsOnly
	}
	return reading.Numbers
}

func (l *layout) allowedBy(o reading.Options) bool {
	switch {
	case o.Columns != "", o.Format.IsLong():
		return false
	case l.picked:
		return o.Range != ""
	case o.Range != "":
		name, solid := l.block()
		return solid && name == o.Range && o.Format == l.format()
	case l.isTrimmed() && o.Margins:
		return false
	}
	return !o.Format.NamesParts() || o.Format == l.format()
}

func (l *layout) forcings(o reading.Options) (likely []reading.Options, exact *reading.Options) {
	o.Range = ""
	o.Margins = o.Margins && !l.isTrimmed()
	for _, format := range []reading.Format{reading.Detect, reading.Dense, l.format()} {
		o.Format = format
		likely = append(likely, o)
	}
	o.Range, _ = l.block()
	return append(likely, o), nil
}

func (l *layout) works(job *reading.Job) bool {
	const most = 64
	if l.height() == 0 || l.cols == nil {
		return false
	}
	for i := l.top; i < min(l.bottom, l.top+most); i++ {
		isWord := func(j int) bool { return l.kind(i, j) == kindWord }
		if slices.ContainsFunc(l.cols[:min(len(l.cols), most)], isWord) || !l.picked && l.isShort(job, i) {
			return false
		}
	}
	return true
}

func (l *layout) lines(*reading.Job) (rows, cols reading.Lines) {
	cols = reading.Lines{N: len(l.cols)}
	cols.Labels, _ = l.columnLabels()
	return reading.Lines{N: l.height() - len(l.cutRows), Labels: l.rowLabels()}, cols
}

func (l *layout) role(job *reading.Job, i, j int) reading.Role {
	switch {
	case slices.Contains(l.header, i), i == l.names && i > 0:
		return reading.RoleHeader
	case i < l.top || i >= l.bottom || holds(l.cutRows, i):
		return reading.RoleSkipped
	case slices.Contains(l.labelCols, j):
		return reading.RoleLabel
	case !holds(l.cols, j):
		return reading.RoleSkipped
	case job.Margins && (i == l.bottom-1 || j == l.cols[len(l.cols)-1]):
		return reading.RoleTarget
	}
	return reading.RoleNumber
}
