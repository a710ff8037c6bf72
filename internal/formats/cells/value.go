package cells

import (
	"cmp"
	"errors"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

// valueReader turns the cells of a block into numbers, under one decimal mark.
type valueReader struct {
	job        *reading.Job
	grid       *Grid
	guessed    bool // no cell shows the mark
	doubted    bool // a note about the mark was given
	percent    bool // a note about percentages was given
	empty      int
	firstEmpty message.Place
}

func newValueReader(job *reading.Job, g *Grid, top, bottom int, cols []int) *valueReader {
	tried := make([]bool, len(g.texts))
	for i := top; i < bottom && g.mark == numeral.AnyMark; i++ {
		for _, j := range cols {
			c := g.at(i, j)
			if !c.isFloat() && c != blank && !tried[c-firstText] && g.mark == numeral.AnyMark {
				tried[c-firstText] = true
				g.noticeMark(g.text(c))
			}
		}
	}
	return &valueReader{job: job, grid: g, guessed: g.mark == numeral.AnyMark}
}

func (v *valueReader) read(i, j int) (complex128, error) {
	c := v.grid.at(i, j)
	if c.isFloat() {
		return complex(c.float(), 0), nil
	}
	s := v.grid.text(c)
	if c == blank || numeral.IsDash(s) {
		v.empty++
		if v.empty == 1 {
			v.firstEmpty = v.grid.cellName(i, j)
		}
		return complex(v.job.Absent(), 0), nil
	}
	z, err := v.parse(s)
	if err == nil {
		err = cmp.Or(v.job.CheckValue(real(z)), v.job.CheckValue(imag(z)))
	}
	if err != nil {
		return 0, message.Errorf("%s: %w", v.grid.cellName(i, j), err)
	}
	return z, nil
}

func (v *valueReader) parse(s string) (complex128, error) {
	if z, ok := numeral.ParseComplex(s); ok {
		return z, nil
	}
	if number, found := numeral.CutPercent(s); found && numeral.ReadBothWays(number).IsNumber() {
		return v.parsePercentage(s, number)
	}
	mark := v.markFor(s)
	x, err := numeral.ParseWritten(s, mark)
	switch {
	case err == nil:
		return complex(x, 0), nil
	case errors.Is(err, numeral.ErrRange) || !numeral.ReadBothWays(s).IsNumber():
		return 0, message.Errorf("%s %w", message.Quote(s), err)
	case v.grid.markedBy != "":
		return 0, message.Errorf("%s and %s use different decimal marks; correct one of them, or give %v",
			message.Quote(s), message.Quote(v.grid.markedBy), message.Decimal)
	}
	return 0, message.Errorf("%s is not a number with the mark that %v gives", message.Quote(s), message.Decimal)
}

func (v *valueReader) parsePercentage(s, number string) (complex128, error) {
	z, err := v.parse(number)
	share := real(z) / 100
	if err == nil && !v.percent {
		v.percent = true
		v.job.Notef("percentages were read as shares of 1, so %s is %.12g", message.Quote(s), share)
	}
	return complex(share, 0), err
}

// markFor guesses, where no cell shows the mark, and says so once.
func (v *valueReader) markFor(s string) numeral.Mark {
	g := v.grid
	if g.separator == 0 && isStoredNumber(s) {
		if g.mark == numeral.Comma && !v.doubted && numeral.ReadBothWays(s).IsAmbiguous() {
			v.doubted = true
			v.job.Notef("%s was read with a decimal point, although other cells hold text with a decimal comma; "+
				"store them all as numbers",
				message.Quote(s))
		}
		return numeral.Point
	}
	if !v.guessed {
		return g.mark
	}
	both := numeral.ReadBothWays(s)
	if !both.IsAmbiguous() {
		return numeral.Point
	}
	_, plainErr := numeral.ParseFloat([]byte(s))
	mark, value, other := numeral.Point, both.Point, numeral.Comma
	if plainErr != nil && g.separator == ';' {
		mark, value, other = numeral.Comma, both.Comma, numeral.Point
	}
	if !v.doubted && (plainErr != nil || g.separator == ';' || g.separator == 0) {
		v.doubted = true
		v.job.Notef("%s was read as %v; if that is wrong, give %v",
			message.Quote(s), value, message.Decimal.To(other.String()))
	}
	return mark
}

// finish reports the empty cells, unless there are just as many as expected.
func (v *valueReader) finish(expected int) {
	if v.empty == 0 || v.empty == expected {
		return
	}
	meaning := "0"
	if v.job.Cost {
		meaning = "forbidden (an infinite cost)"
	}
	v.job.Notef("read %s as %s, starting at %s",
		message.Count(v.empty, "empty cell", "empty cells"), meaning, v.firstEmpty)
}
