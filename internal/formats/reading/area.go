package reading

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
)

// Area is a rectangle counted from 0, without its bottom and right edges.
type Area struct{ Top, Bottom, Left, Right int }

var areaSyntax = regexp.MustCompile(`^\$?([A-Z]{1,5})\$?([1-9]\d{0,8}):\$?([A-Z]{1,5})\$?([1-9]\d{0,8})$`)

func parseArea(s string) (*Area, error) {
	m := areaSyntax.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(s)))
	if m == nil {
		return nil, message.BadOptionf("%v %s is not two cells such as B2:G7", message.Range, message.Quote(s))
	}
	first, _ := strconv.Atoi(m[2]) // the pattern admits only digits
	last, _ := strconv.Atoi(m[4])
	a := &Area{Top: first - 1, Bottom: last, Left: ColumnNumber(m[1]) - 1, Right: ColumnNumber(m[3])}
	if a.Top >= a.Bottom || a.Left >= a.Right {
		return nil, message.BadOptionf("%v %s must run from the top left cell to the bottom right one",
			message.Range, message.Quote(s))
	}
	return a, nil
}

// ColumnNumber counts from A = 1.
func ColumnNumber(letters string) (n int) {
	for _, c := range letters {
		n = n*26 + int(c-'A') + 1
	}
	return n
}

// ColumnName counts from 0 = A.
func ColumnName(j int) (name string) {
	for j++; j > 0; j = (j - 1) / 26 {
		name = string(rune('A'+(j-1)%26)) + name
	}
	return name
}

// Within refuses an area that a table of this size does not contain.
func (a *Area) Within(rows, cols int) error {
	if a.Bottom > rows || a.Right > cols {
		return message.Errorf("%v reaches beyond the table, which ends at %s%d",
			message.Range, ColumnName(cols-1), rows)
	}
	return nil
}

// Crop cuts the area out of a matrix that has no labels.
func (a *Area) Crop(t *table.Table) (*table.Table, error) {
	if t.RowStart != nil {
		return nil, message.Errorf("%v needs a table, and this is a sparse matrix", message.Range)
	}
	if err := a.Within(t.Rows, t.Cols); err != nil {
		return nil, err
	}
	return t.Block(a.Top, a.Bottom, a.Left, a.Right), nil
}

// NoteRepeated tells of the merged numbers that became values. Those that became labels need no note.
func (job *Job) NoteRepeated(isValue func(row, col int) bool) {
	blocks := slices.DeleteFunc(slices.Clone(job.Repeated), func(a Area) bool { return !isValue(a.Top, a.Right-1) })
	if len(blocks) > 0 {
		a := blocks[0]
		job.Notef("repeated the number of %s in each cell, starting at %s%d:%s%d; if it is their total, unmerge them",
			message.Count(len(blocks), "merged block", "merged blocks"),
			ColumnName(a.Left), a.Top+1, ColumnName(a.Right-1), a.Bottom)
	}
}
