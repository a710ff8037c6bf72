package matrixfile

import (
	"cmp"
	"errors"
	"fmt"
)

// valueReader turns the cells of a block into numbers, under one decimal mark.
type valueReader struct {
	*reader
	grid       *grid
	guessed    bool // no cell shows the mark
	doubted    bool // a note about the mark was given
	empty      int
	firstEmpty string
}

func (r *reader) newValueReader(g *grid, top, bottom int, cols []int) *valueReader {
	tried := make([]bool, len(g.texts))
	for i := top; i < bottom && g.mark == DecimalAuto; i++ {
		for _, j := range cols {
			if c := g.at(i, j); !c.isFloat() && c != blank && !tried[c-firstText] && g.mark == DecimalAuto {
				tried[c-firstText] = true
				g.noticeMark(g.text(c))
			}
		}
	}
	return &valueReader{reader: r, grid: g, guessed: g.mark == DecimalAuto}
}

func (v *valueReader) read(i, j int) (complex128, error) {
	c := v.grid.at(i, j)
	if c.isFloat() {
		return complex(c.float(), 0), nil
	}
	s := v.grid.text(c)
	if c == blank || isDash(s) {
		if v.empty++; v.empty == 1 {
			v.firstEmpty = v.grid.cellName(i, j)
		}
		return complex(v.absent(), 0), nil
	}
	z, err := v.parse(s)
	if err == nil {
		err = cmp.Or(v.checkValue(real(z)), v.checkValue(imag(z)))
	}
	if err != nil {
		return 0, fmt.Errorf("%s: %w", v.grid.cellName(i, j), err)
	}
	return z, nil
}

func (v *valueReader) parse(s string) (complex128, error) {
	if z, ok := parseComplex(s); ok {
		return z, nil
	}
	mark := v.markFor(s)
	x, err := parseWritten(s, mark)
	switch {
	case err == nil:
		return complex(x, 0), nil
	case errors.Is(err, errRange) || !readBothWays(s).isNumber():
		return 0, fmt.Errorf("%s %w", quote(s), err)
	case v.grid.markedBy != "":
		return 0, fmt.Errorf("%s and %s use different decimal marks; correct one of them, or give --decimal", quote(s), quote(v.grid.markedBy))
	}
	return 0, fmt.Errorf("%s is not a number with the mark that --decimal gives", quote(s))
}

// markFor guesses, where no cell shows the mark, and says so once.
func (v *valueReader) markFor(s string) Decimal {
	g := v.grid
	if g.separator == 0 && isStoredNumber(s) {
		if g.mark == DecimalComma && !v.doubted && readBothWays(s).isAmbiguous() {
			v.doubted = true
			v.notes.add(quote(s) + " was read with a decimal point, although other cells hold text with a decimal comma; store them all as numbers")
		}
		return DecimalPoint
	}
	if !v.guessed {
		return g.mark
	}
	both := readBothWays(s)
	if !both.isAmbiguous() {
		return DecimalPoint
	}
	_, plainErr := parseFloat([]byte(s))
	mark, value, other := DecimalPoint, both.point, "comma"
	if plainErr != nil && g.separator == ';' {
		mark, value, other = DecimalComma, both.comma, "point"
	}
	if !v.doubted && (plainErr != nil || g.separator == ';' || g.separator == 0) {
		v.doubted = true
		v.notes.add(fmt.Sprintf("%s was read as %v; if that is wrong, give --decimal %s", quote(s), value, other))
	}
	return mark
}

// finish reports the empty cells, unless there are just as many as expected.
func (v *valueReader) finish(expected int) {
	if v.empty == 0 || v.empty == expected {
		return
	}
	meaning := "0"
	if v.Cost {
		meaning = "forbidden (an infinite cost)"
	}
	note := fmt.Sprintf("read %s as %s, starting at %s", count(v.empty, "empty cell"), meaning, v.firstEmpty)
	if v.grid.separator == 0 {
		note += " (a formula saved without its result is empty too)"
	}
	v.notes.add(note)
}
