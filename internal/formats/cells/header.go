package cells

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// headerWeight is the evidence that the rows which deeper adds to f's header belong there, beside so many columns
// of labels.
func headerWeight(job *reading.Job, f, deeper *frame, labels int) (sum weight) {
	for i := f.top; i < deeper.top && deeper.height() > 0; i++ {
		row := f.deepened(i + 1 - f.top)
		h := headerRow{newSample(row), i, labels, row.rowProfile(i, f.left+labels)}
		switch {
		case i == deeper.names && i > 0:
			return h.weighNameRow(sum)
		case len(row.header) > 1 || row.names > 0:
			sum += h.weighLowerLevel()
		case row.shift == 1:
			sum += h.weighShort(job)
		default:
			sum += h.weighFirst()
		}
	}
	return sum
}

// headerRow is a row that is tried as the last of the header.
type headerRow struct {
	*sample // of the rows below
	row     int
	labels  int      // columns
	heads   *profile // the cells above the values
}

func (h headerRow) weighFirst() weight {
	corner := h.kind(h.row, h.left)
	wordsBelow := h.column(h.left).isWords()
	switch {
	case h.label(h.row, h.left) == naming.RowLabelHeading:
		return 4 * proof
	case h.width() == 1:
		return -proof
	case h.isQuoted(area{h.row, h.row + 1, h.left + h.labels, h.right}):
		return proof
	case h.labels == 0:
		return h.weighWithoutLabels()
	case corner == kindNumber && !wordsBelow, corner == kindMissing && !wordsBelow:
		return h.weighAmongNumbers()
	case h.heads.areYears(), corner == kindBlank && (wordsBelow || h.column(h.left+h.labels-1).isWords()):
		return proof
	case naming.IsKey(h.label(h.row, h.left)) && h.heads.isFull():
		return proof
	case wordsBelow:
		return h.weighOverWords()
	}
	return h.weighOverNumbers()
}

func (h headerRow) weighWithoutLabels() weight {
	switch {
	case h.heads.tally[kindWord] >= h.heads.tally[kindNumber] && h.heads.tally[kindWord] > 0:
		return proof
	case h.heads.areYears():
		return -hint
	case !h.heads.counts() || h.heads.wholes[0] != 0 || h.isSymmetric() && h.height()+1 == h.width():
		return -proof
	case h.heads.n == 2 && h.height() < 2:
		return -proof
	case h.heads.n > 3 && h.rowProfile(h.top, h.left).wholes == nil: // as pandas heads nameless columns
		return nudge
	}
	return -hint
}

// weighAmongNumbers judges a corner that is a number too. Such a file may be any matrix, so it takes a lot.
func (h headerRow) weighAmongNumbers() weight {
	column := h.column(h.left)
	rising := h.heads.areIDs() && h.heads.rising && column.areIDs() && column.rising
	zeroCorner := h.label(h.row, h.left) == "0"
	standOut := rising && zeroCorner && min(h.heads.wholes[0], column.wholes[0]) > 9
	mirrored := h.repeatsFirstColumn() && h.heads.n > 2 && !h.isSymmetric()
	switch {
	case mirrored && rising && zeroCorner:
		return proof + hint // the labels have proof against them
	case mirrored, h.heads.areYears(), standOut, rising && zeroCorner && h.heads.counts() && !h.isSymmetric():
		return proof - hint
	}
	return -proof
}

// weighOverNumbers judges a first column of numbers under a corner that is not one.
func (h headerRow) weighOverNumbers() weight {
	column := h.column(h.left)
	numbered := h.heads.counts() && column.counts() && h.heads.wholes[0] == column.wholes[0]
	isBlank := h.at(h.row, h.left) == blank
	words := h.heads.tally[kindWord]
	switch {
	case isBlank && (!h.heads.isFull() || !column.isFull()), isBlank && !numbered && h.hasBlankDiagonal():
		return -sign // empty cells are zeros here, and the corner is one
	case numbered, h.repeatsFirstColumn() && (!isBlank || h.heads.rising), !isBlank &&
		words >= h.heads.tally[kindNumber]:
		return proof
	case isBlank && h.heads.counts() && h.heads.n > 1 && column.rising:
		return sign
	case !isBlank && !h.heads.areIDs() && !h.heads.rising && words == 0:
		return -sign // more likely a flaw in the first cell, which will be reported
	}
	return hint + when(!isBlank && h.heads.rising && column.isWhole(), sign)
}

// weighOverWords decides between "Mode,1,2" and "North,1,2".
func (h headerRow) weighOverWords() weight {
	words := h.heads.tally[kindWord]
	if words > 0 && !h.heads.areIDs() {
		// Words above numbers, unlike a single flaw.
		below := h.rowProfile(h.top, h.left+h.labels).tally[kindWord]
		return -sign + when(words > max(h.heads.tally[kindNumber], below), sign+proof)
	}
	w := -proof
	squareAsData := h.height()+1 == h.heads.n
	switch {
	case h.heads.classes > 0, h.heads.areIDs() &&
		(h.heads.padded || h.heads.standsApartFrom(h.rowProfile(h.top, h.left+1))):
		w = hint
	case h.heads.areIDs() && h.heads.rising && (!squareAsData || h.heads.counts() && h.heads.n > 2):
		w = hint + when(h.heads.counts() && h.heads.n > 4, hint)
	case h.heads.areIDs(), h.heads.rising && h.heads.isFull() && h.heads.n > 2:
		w = -hint
	}
	return w + h.weighCorner()
}

// weighCorner asks whether the cells above the labels are headings or labels.
func (h headerRow) weighCorner() (w weight) {
	for j := h.left; j < h.left+h.labels; j++ {
		column := h.column(j)
		switch {
		case h.recurs(h.row, j):
			w -= sign
		case naming.IsIdentifier(h.label(h.row, j)), 2*column.distinct <= column.n:
			w += sign
		}
	}
	return w
}

// recurs reports whether the cell in row i is also among the sample of its column.
func (s *sample) recurs(i, j int) bool {
	return slices.ContainsFunc(s.picks, func(k int) bool { return s.at(k, j) == s.at(i, j) })
}

// weighShort judges a first row with one field less than the others.
func (h headerRow) weighShort(job *reading.Job) weight {
	column := h.column(h.left)
	isSize := slices.Equal(h.heads.wholes, []int{h.height(), h.width()})
	spaced := h.separator == Spaces || h.separator == '\t'
	switch {
	case h.fields(h.bottom-1) != h.fields(h.top) || !h.heads.isDistinct() && h.labels == 1:
		return -proof
	case h.isQuoted(area{h.row, h.row + 1, 0, h.right - 1}), column.isWords() && spaced:
		return proof
	case spaced && h.heads.rising && column.rising && column.isWhole() && !isSize &&
		(!job.Symmetric || h.height() > 1):
		return hint
	}
	return -proof
}

// weighLowerLevel judges a row under others, such as years under the names of groups.
func (h headerRow) weighLowerLevel() weight {
	upper := h.header[:len(h.header)-1]
	switch {
	case h.labels == 0 || h.names > 0 || h.shift == 1 || h.heads.hasFractions() || h.lacksCorner(h.row-1):
		return -proof
	case h.tellApart(upper):
		return h.weighSecondName()
	}
	corner := h.at(h.row, h.left)
	spans := corner == blank || corner == h.at(h.row-1, h.left)
	switch {
	case !h.tellApart(h.header):
		return -proof
	case spans && h.column(h.left).isFull(), h.heads.inYears() && !h.heads.isDistinct():
		return proof
	case h.heads.inYears() && !h.rowProfile(h.row-1, h.left+h.labels).isFull():
		return proof
	case h.heads.cycles():
		return -hint + when(h.heads.isOutgrownBy(h.rowProfile(h.top, h.left+h.labels)), sign)
	}
	return -proof
}

// weighSecondName judges a row that names the columns again, as statistical offices put names under codes.
func (h headerRow) weighSecondName() weight {
	unlabelled := h.tally(area{h.row, h.row + 1, h.left, h.left + h.labels}).filled() == 0
	first := h.left + h.labels
	repeatsCodes := h.labels > 1 && h.height() > 1 && h.at(h.row, first) == h.at(h.top, h.left) &&
		h.at(h.row, first+1) == h.at(h.top+1, h.left)
	switch {
	case !h.heads.isDistinct() || h.heads.n < 2:
		return -proof
	case h.heads.tally[kindWord] == h.heads.n && isText(h.label(h.row, first)) && (unlabelled || h.height() > 1):
		return proof
	case repeatsCodes, unlabelled && h.heads.counts() && h.column(h.left).isFull():
		return sign
	}
	return -proof
}

// tellApart reports whether these rows give each column of values a name of its own.
func (h headerRow) tellApart(rows []int) bool {
	var cols []int
	for j := h.left + h.labels; j < min(h.right, sampleRows); j++ {
		cols = append(cols, j)
	}
	joined := h.joinHeader(rows, cols)
	return !slices.Contains(joined, "") && naming.Repeated(joined) == nil
}

// weighNameRow judges a row that holds only the names of the label columns, as pandas and R's ftable put under a
// header of several levels. It vouches for those levels, whose own evidence is given.
func (h headerRow) weighNameRow(levels weight) weight {
	isEmpty := func(i int) bool { return h.tally(area{i, i + 1, h.left + h.labels, h.right}).filled() == 0 }
	last := len(h.header) - 1
	lowest := h.rowProfile(h.header[last], h.left+h.labels)
	switch {
	case h.heads.filled() > 0 || slices.ContainsFunc(h.picks, isEmpty):
		return levels - proof
	case h.separator != 0 && h.fields(h.row) < h.right:
		return max(levels, 0) + proof
	case last == 0, lowest.tally[kindNumber] > 0 && h.tellApart(h.header[:last]), !h.tellApart(h.header):
		return levels - proof
	}
	hasWords := slices.ContainsFunc(h.header, func(i int) bool { return h.rowProfile(i, h.left+h.labels).isWords() })
	return max(levels, 0) + hint + when(hasWords, hint)
}

func (h headerRow) hasBlankDiagonal() bool {
	for k := range min(h.width(), h.height()+1) {
		if h.at(h.row+k, h.left+k) != blank {
			return false
		}
	}
	return h.height()+1 == h.width()
}

// repeatsFirstColumn reports whether the row lists the same names as the first column.
func (h headerRow) repeatsFirstColumn() bool {
	if h.height()+1 != h.width() || h.width() < 3 {
		return false
	}
	for k := 1; k < h.width(); k++ {
		if h.at(h.row, h.left+k) != h.at(h.row+k, h.left) {
			return false
		}
	}
	return h.heads.isDistinct()
}

// isSymmetric takes the row for data. A symmetric matrix repeats its first row in its first column too.
func (h headerRow) isSymmetric() bool {
	for i := range min(h.width(), h.height()+1, 64) {
		for j := range i {
			if !nearlySame(h.label(h.row+i, h.left+j), h.label(h.row+j, h.left+i)) {
				return false
			}
		}
	}
	return true
}

// nearlySame allows for the rounding of a matrix that is symmetric in theory, such as a kernel in float32.
func nearlySame(a, b string) bool {
	x, errA := strconv.ParseFloat(strings.Replace(a, ",", ".", 1), 64)
	y, errB := strconv.ParseFloat(strings.Replace(b, ",", ".", 1), 64)
	return a == b || errA == nil && errB == nil && x != math.Trunc(x) && math.Abs(x-y) <= 1e-4*math.Abs(x)
}
