package cells

import (
	"errors"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// Named is a value for the cell of some other table that a row and a column name, by label or by number.
type Named struct {
	Row, Col string
	Value    float64
	Place    message.Place
}

// ToNamed reads a row, a column and a value from each line. It skips a header, and the
// column of line numbers that pandas and R write.
func ToNamed(job *reading.Job, g *Grid) (all []Named, err error) {
	if g.rows.n == 0 {
		return nil, errors.New("the file holds no cells")
	}
	g.settlePercentages()
	top := 0
	_, right := g.extent(0)
	if g.kind(0, right-1) == kindWord {
		top = 1
	}
	if top == g.rows.n {
		return nil, nil
	}
	left, right := g.extent(top)
	if top == 1 && right-left == 4 && g.tally(area{0, 1, 0, right}).filled() == 3 {
		left++
	}
	values := newValueReader(job, g, top, g.rows.n, []int{left + 2})
	for i := top; i < g.rows.n; i++ {
		_, end := g.extent(i)
		if end != left+3 || g.tally(area{i, i + 1, left, end}).filled() != 3 {
			return nil, message.Errorf("%s: expected a row, a column and a value", g.rowName(i))
		}
		v, err := values.read(i, left+2)
		if err != nil {
			return nil, err
		}
		if imag(v) != 0 || values.empty > 0 {
			return nil, message.Errorf("%s: the value must be a real number", g.cellName(i, left+2))
		}
		all = append(all, Named{g.label(i, left), g.label(i, left+1), real(v), g.rowName(i)})
	}
	return all, nil
}
