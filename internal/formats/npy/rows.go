package npy

import (
	"errors"
	"io"
)

// NextRow reads the next row of an array of real numbers whose rows are so long.
// Only an array that is stored column by column is held in memory.
func (a *Array) NextRow(width int) (row []float64, err error) {
	switch {
	case a.kind == 'c':
		return nil, errors.New("the array holds complex numbers")
	case a.given+width > a.count:
		return nil, io.ErrUnexpectedEOF
	}
	a.given += width
	if a.byColumn {
		if a.held == nil {
			values, _, err := a.Values()
			if err != nil {
				return nil, err
			}
			a.held = byRows(values, a.count/width, width)
		}
		return a.held[a.given-width : a.given], nil
	}
	part := *a
	part.count = width
	if a.given < a.count { // the last row reads on to the checksum
		part.in = io.LimitReader(a.in, int64(width*a.size))
	}
	row, _, err = part.Values()
	return row, err
}
