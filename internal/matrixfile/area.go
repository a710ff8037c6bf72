package matrixfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// area is a rectangle counted from 0, without its bottom and right edges.
type area struct{ top, bottom, left, right int }

var areaSyntax = regexp.MustCompile(`^\$?([A-Z]{1,5})\$?([1-9]\d{0,8}):\$?([A-Z]{1,5})\$?([1-9]\d{0,8})$`)

func parseArea(s string) (*area, error) {
	m := areaSyntax.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(s)))
	if m == nil {
		return nil, badOption("--range " + quote(s) + " is not two cells such as B2:G7")
	}
	first, _ := strconv.Atoi(m[2]) // the pattern admits only digits
	last, _ := strconv.Atoi(m[4])
	a := &area{top: first - 1, bottom: last, left: columnNumber(m[1]) - 1, right: columnNumber(m[3])}
	if a.top >= a.bottom || a.left >= a.right {
		return nil, badOption("--range " + quote(s) + " must run from the top left cell to the bottom right one")
	}
	return a, nil
}

// columnNumber counts from A = 1. Text files may be wider than any worksheet,
// so the spreadsheet library's conversions do not serve.
func columnNumber(letters string) (n int) {
	for _, c := range letters {
		n = n*26 + int(c-'A') + 1
	}
	return n
}

// columnName counts from 0 = A.
func columnName(j int) (name string) {
	for j++; j > 0; j = (j - 1) / 26 {
		name = string(rune('A'+(j-1)%26)) + name
	}
	return name
}

func (a *area) within(rows, cols int) error {
	if a.bottom > rows || a.right > cols {
		return fmt.Errorf("--range reaches beyond the table, which ends at %s%d", columnName(cols-1), rows)
	}
	return nil
}

// crop applies --range to a matrix that has no labels.
func (a *area) crop(t *Table) (*Table, error) {
	if t.RowStart != nil {
		return nil, errors.New("--range needs a table, and this is a sparse matrix")
	}
	if err := a.within(t.Rows, t.Cols); err != nil {
		return nil, err
	}
	return t.block(*a), nil
}
