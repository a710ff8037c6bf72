package cells

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// Vector is one reading of a file of targets, in the file's order.
type Vector struct {
	Values []float64
	Labels []string // nil when there are none
	Notes  []message.Text

	// Err is why the reading fails.
	Err error

	// Doubtful marks a reading that counts only if its labels are the matrix's.
	Doubtful bool
}

// ToVectors lists the readings of a row or a column of targets, the likeliest first. The matrix chooses among them.
func ToVectors(job *reading.Job, g *Grid) ([]Vector, error) {
	g.settlePercentages()
	f, err := findFrame(g)
	if err != nil {
		return nil, err
	}
	job.NoteRepeated(func(int, int) bool { return true })
	if job.Column != "" {
		f = f.headedBy([]string{job.Column})
		j, err := f.findColumn(job.Column)
		if err != nil {
			return nil, err
		}
		return vectorsDown(job, f, j), nil
	}
	down := vectorsDown(job, f, -1)
	switch {
	case f.width() == 1, f.height() > 2, f.height() == 2 && (f.header != nil || f.rowTally(f.top + 1)[kindWord] > 0):
		return down, nil
	case f.height() == 1 && (f.kind(f.top, f.left) != kindWord || f.width() > 2), f.width() > 2:
		return append([]Vector{vectorAcross(*job, *f)}, down...), nil
	}
	across := vectorAcross(*job, *f)
	across.Doubtful = true
	return append(down, across), nil
}

// NotVector is the error for a table where targets were expected.
func NotVector(rows, cols int) error {
	return message.Errorf("targets are one row, one column or pairs of a label and a value, but this is %d by %d; "+
		"pick a column as in FILE:B", rows, cols)
}

// vectorAcross works on copies, as its notes and its header are its own.
func vectorAcross(job reading.Job, f frame) (v Vector) {
	job.Notes = nil
	f.noteSurroundings(&job)
	if f.height() == 2 {
		if heads := f.rowProfile(f.top, f.left+1); !heads.areIDs() && heads.tally[kindWord] == 0 {
			return Vector{Err: NotVector(f.height(), f.width())}
		}
		job.Notef("the first of the two rows was read as labels")
		f = *f.deepened(1)
	}
	l := &layout{frame: &f}
	for j := f.left; j < f.right; j++ {
		isName := j == f.left && (f.kind(f.top, j) == kindWord || f.header != nil && f.heading(j) == "")
		if !isName {
			l.cols = append(l.cols, j)
		}
	}
	if f.header != nil {
		v.Labels = l.notedColumnLabels(&job)
	}
	v.Values, v.Err = targetValues(&job, f.Grid, f.top, f.bottom, l.cols)
	v.Notes = job.Notes
	return v
}

// vectorsDown also tries the first line as a header, such as "zone,2020". The values are in column value, or -1.
func vectorsDown(job *reading.Job, f *frame, value int) []Vector {
	if f.header != nil && f.rowTally(f.top)[kindNumber] > 0 || f.height() == 1 || f.width() == 1 {
		return vectorsBeside(job, f, value)
	}
	headed := vectorsBeside(job, f.deepened(1), value)
	if f.header == nil && f.at(f.top, f.left) == blank { // pandas heads a nameless series with 0
		return headed
	}
	for k := range headed {
		headed[k].Doubtful = true
		headed[k].Notes = append(headed[k].Notes, message.Textf("%s was read as a header", f.rowName(f.top)))
	}
	return append(vectorsBeside(job, f, value), headed...)
}

// vectorsBeside tries each column that may hold the labels.
func vectorsBeside(job *reading.Job, f *frame, value int) (all []Vector) {
	s := newSample(f)
	var words, numbers []int
	for j := f.left; j < min(f.right, f.left+mostFields); j++ {
		if p := s.column(j); j != value && p.isWords() && f.width() > 1 {
			words = append(words, j)
		} else if j != value && p.filled() > 0 {
			numbers = append(numbers, j)
		}
	}
	picked := value >= 0
	if !picked && (numbers == nil || f.width() > mostFields) {
		return []Vector{{Err: NotVector(f.height(), f.width())}}
	}
	if !picked {
		value = numbers[len(numbers)-1]
		numbers = numbers[:len(numbers)-1]
	}
	codes := slices.DeleteFunc(slices.Clone(numbers), func(j int) bool { return !s.namesTargets(j, words) })
	if len(codes) < len(numbers) && !picked {
		all = append(all, Vector{Err: NotVector(f.height(), f.width())})
	}
	slices.Reverse(codes) // row numbers come last
	var choices [][]int
	for _, j := range slices.Concat(words, codes) {
		choices = append(choices, []int{j})
	}
	if len(words) > 1 {
		choices = append(choices, words)
	}
	if len(words)+len(codes) > 1 {
		choices = append(choices, slices.Sorted(slices.Values(slices.Concat(words, codes))))
	}
	if choices == nil {
		choices = [][]int{nil}
	}
	sure := len(choices)
	for _, j := range numbers {
		if !slices.Contains(codes, j) && s.column(j).areIDs() {
			choices = append(choices, []int{j})
		}
	}
	values := vectorDown(*job, f, value)
	for k, labels := range choices {
		v := values
		v.Labels = (&layout{frame: f, labelCols: labels}).rowLabels()
		v.Doubtful = k >= sure || len(codes) < len(numbers) && !picked
		if f.header == nil && f.separator == ',' && f.width() == 2 && words == nil {
			v.Notes = append(slices.Clip(v.Notes), message.Textf(
				"each line was read as a label and a value; if the comma is a decimal mark, give %v",
				message.Decimal.To("comma")))
		}
		all = append(all, v)
	}
	return all
}

// namesTargets reports whether the numbers in column j are labels or row numbers, and no further targets.
func (s *sample) namesTargets(j int, words []int) bool {
	p, heading := s.column(j), s.heading(j)
	if j == s.left && (s.width() == 2 || s.header != nil && heading == "") {
		return true
	}
	afterNumbering := j == s.left+1 && s.header != nil && s.heading(s.left) == "" && naming.IsAmount(s.heading(j+1))
	return p.isWhole() && (naming.IsIdentifier(heading) || naming.IsKey(heading) || p.padded || afterNumbering ||
		j == s.left && slices.Contains(words, j+1) || s.isQuoted(area{s.top, s.bottom, j, j + 1}))
}

func vectorDown(job reading.Job, f *frame, j int) (v Vector) {
	job.Notes = nil
	f.noteSurroundings(&job)
	v.Values, v.Err = targetValues(&job, f.Grid, f.top, f.bottom, []int{j})
	v.Notes = slices.Clip(job.Notes)
	return v
}

func targetValues(job *reading.Job, g *Grid, top, bottom int, cols []int) (values []float64, err error) {
	reader := newValueReader(job, g, top, bottom, cols)
	for i := top; i < bottom; i++ {
		for _, j := range cols {
			if g.isUnknown(job, i, j) {
				values = append(values, math.NaN())
				continue
			}
			v, err := reader.read(i, j)
			if err != nil {
				return nil, err
			}
			if reader.empty > 0 {
				return nil, message.Errorf("%s: the target is empty; write 0 if that is meant, or NA if it "+
					"is not known", g.cellName(i, j))
			}
			if err := job.CheckTarget(v); err != nil {
				return nil, message.Errorf("%s: %w", g.cellName(i, j), err)
			}
			values = append(values, real(v))
		}
	}
	return values, nil
}

func (g *Grid) isUnknown(job *reading.Job, i, j int) bool {
	return g.kind(i, j) == kindMissing && job.IsUnknown(g.text(g.at(i, j)))
}
