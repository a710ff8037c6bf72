package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// tripletColumns locates the fields of a long-form file. value is -1 for a bare list of pairs.
type tripletColumns struct{ row, col, value int }

// The headings under which labels are written, which may well be numbers.
const (
	RowLabelHeading = "row_label"
	ColLabelHeading = "col_label"
)

// tripletHeadings pairs the usual headings of the row and the column field.
var tripletHeadings = [][2]string{
	{"row", "col"}, {"row", "column"}, {"rows", "cols"}, {"i", "j"}, {"from", "to"}, {"source", "target"},
	{"src", "dst"}, {"origin", "destination"}, {"origin", "dest"}, {"bin1", "bin2"}, {"bin1_id", "bin2_id"},
	{"var1", "var2"}, {RowLabelHeading, ColLabelHeading},
}

func (f *frame) firstColumns() tripletColumns {
	if f.width() < 3 {
		return tripletColumns{f.left, f.left + 1, -1}
	}
	return tripletColumns{f.left, f.left + 1, f.left + 2}
}

// namedColumns finds the fields by their headings.
func (f *frame) namedColumns() (c tripletColumns, ok bool) {
	if f.header == nil || f.width() > 6 {
		return c, false
	}
	names := make([]string, f.width())
	for _, i := range f.header {
		for k := range names {
			if names[k] == "" || f.namesColumns(i) && f.at(i, f.left) != blank && !isUnits(f.label(i, f.left)) {
				names[k] = strings.TrimLeft(strings.ToLower(f.label(i, f.left+k-f.shift)), "# ")
			}
		}
	}
	first, _ := f.whole(f.top, f.left)
	if names[0] == "" && (first != 0 || !f.isCounter(f.left)) {
		return c, false // an empty corner marks a table, except above the index that pandas adds
	}
	for _, pair := range tripletHeadings {
		row, col := slices.Index(names, pair[0]), slices.Index(names, pair[1])
		// I and J may just as well be two of the sectors of a table.
		if row < 0 || col < 0 || pair[0] == "i" && (row > 0 || f.width() > 3) {
			continue
		}
		for k, name := range names {
			if k != row && k != col && name != "" && f.columnTally(f.left + k)[kindNumber] > 0 {
				return tripletColumns{f.left + row, f.left + col, f.left + k}, true
			}
		}
	}
	return c, false
}

func findTriplets(job *reading.Job, f *frame) (tripletColumns, bool) {
	forced := job.Format == reading.Triplets || job.Format == reading.LabelledTriplets
	if !forced && (job.Format.IsLayout() || job.Margins) {
		return tripletColumns{}, false
	}
	c, named := f.namedColumns()
	if !named {
		c = f.firstColumns()
	}
	ok := forced || named || f.width() == 3 && looksLikeTriplets(job, f)
	if ok && len(f.header) > 1 {
		job.Notef("the entries were taken to start at %s, below a header of several rows", f.rowName(f.top))
	}
	if ok && f.width() > 3 {
		job.Notef("read as triplets with the values in column %s, leaving out the other columns; %v reads them all",
			reading.ColumnName(c.value), message.Format.To("table"))
	}
	return c, ok
}

// looksLikeTriplets judges three columns whose header, if any, does not settle it.
func looksLikeTriplets(job *reading.Job, f *frame) bool {
	first, second := f.columnTally(f.left), f.columnTally(f.left+1)
	switch {
	case f.header != nil && f.heading(f.left) == "":
		return false
	case second[kindWord] > second[kindNumber]:
		if first[kindWord] > first[kindNumber] && !strings.ContainsAny(f.heading(f.left+2), "0123456789") {
			return true
		}
	case first.filled() < f.height() || f.largestIndex(f.left+1) < 0:
		return false
	case first[kindWord] > first[kindNumber]:
		if !f.hasRepeats(f.left) || f.repeatedPair() >= 0 {
			return false
		}
	default:
		return looksLikeIndexTriplets(job, f)
	}
	noteTriplets(job, f)
	return true
}

func noteTriplets(job *reading.Job, f *frame) {
	job.Notef("read as triplets (row, column, value) from %s on; if it is a table, give %v",
		f.rowName(f.top), message.Format.To("table"))
}

func looksLikeIndexTriplets(job *reading.Job, f *frame) bool {
	advice := message.Textf("; if each line is a row, a column and a value, give %v", message.Format.To("triplets"))
	rows := f.largestIndex(f.left)
	n := float64(f.height())
	if rows < 0 || n == 3 && f.header == nil || n == 1 {
		return false
	}
	if f.header != nil && (n == 3 || !f.hasRepeats(f.left)) {
		if !isKeyName(f.heading(f.left)) && (n != 3 || f.hasRepeats(f.left) && f.repeatedPair() < 0) {
			job.Notef("read as a table%v", advice)
		}
		return false
	}
	if i := f.repeatedPair(); i >= 0 {
		job.Notef("read as a table of 3 columns, because %s repeats a pair%v", f.rowName(i), advice)
		return false
	}
	// With this many lines, a table of counts would have repeated a pair by chance.
	if n < 100 || n*n < 40*float64(rows)*float64(f.largestIndex(f.left+1)) {
		noteTriplets(job, f)
	}
	return true
}

// largestIndex returns -1 unless column j holds only indices.
func (f *frame) largestIndex(j int) (most int) {
	for i := f.top; i < f.bottom; i++ {
		n, ok := f.whole(i, j)
		if !ok {
			return -1
		}
		most = max(most, n)
	}
	return most
}

func (f *frame) hasRepeats(j int) bool {
	seen := map[cell]bool{}
	for i := f.top; i < f.bottom; i++ {
		if seen[f.at(i, j)] {
			return true
		}
		seen[f.at(i, j)] = true
	}
	return false
}

// repeatedPair returns a row whose first two cells came before, or -1.
func (f *frame) repeatedPair() int {
	key := func(i int) uint64 {
		a, ok := f.whole(i, f.left)
		if !ok {
			a = int(f.at(i, f.left)-firstText) + 1<<31
		}
		b, _ := f.whole(i, f.left+1)
		return uint64(a)<<32 ^ uint64(b)
	}
	// Most large files are in order, which proves the pairs distinct at no cost in memory.
	i := f.top + 1
	for last := key(f.top); i < f.bottom; i++ {
		next := key(i)
		if next <= last {
			break
		}
		last = next
	}
	if i == f.bottom {
		return -1
	}
	keys := make([]uint64, f.height())
	for k := range keys {
		keys[k] = key(f.top + k)
	}
	slices.Sort(keys)
	for k := 1; k < len(keys); k++ {
		if keys[k] == keys[k-1] {
			i = f.bottom - 1
			for key(i) != keys[k] {
				i--
			}
			return i
		}
	}
	return -1
}
