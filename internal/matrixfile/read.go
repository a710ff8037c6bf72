package matrixfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding"
)

// reader holds what all formats share while one file is read.
type reader struct {
	Options
	ctx     context.Context
	charset encoding.Encoding
	area    *area // nil without Options.Range
	notes   notes
}

// content is a matrix, or else a grid of cells whose layout is still open.
type content struct {
	table *Table
	grid  *grid
}

// Read reads the matrix in a file, or on stdin when path is "-". The format
// is told from the content, never from the name.
func Read(ctx context.Context, path string, stdin io.Reader, o Options) (*Table, error) {
	r, err := newReader(ctx, o)
	if err != nil {
		return nil, err
	}
	t, err := r.matrix(path, stdin)
	if path == "-" {
		path = "standard input"
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, inFile(path, err)
	}
	t.Notes = r.notes
	return t, nil
}

func newReader(ctx context.Context, o Options) (r *reader, err error) {
	r = &reader{Options: o, ctx: ctx}
	if r.charset, err = lookupEncoding(o.Encoding); err != nil {
		return nil, err
	}
	if o.Range != "" {
		r.area, err = parseArea(o.Range)
	}
	return r, err
}

func (r *reader) matrix(path string, stdin io.Reader) (*Table, error) {
	c, err := r.load(path, stdin)
	if err != nil {
		return nil, err
	}
	t := c.table
	if c.grid != nil {
		t, err = r.fromGrid(c.grid)
	} else if r.area != nil {
		t, err = r.area.crop(t)
	}
	if err == nil && r.Margins {
		err = r.splitMargins(t)
	}
	if err == nil && r.Symmetric {
		err = r.mirror(t)
	}
	if err == nil && c.grid != nil {
		r.warnOfTotals(t)
	}
	return t, err
}

func (r *reader) load(path string, stdin io.Reader) (c content, err error) {
	s, err := openSource(r.ctx, path, stdin, r.Progress)
	if err != nil {
		return c, err
	}
	defer s.close()
	head, err := s.head(512)
	if err = cmp.Or(err, foreignBinary(head)); err != nil {
		return c, err
	}
	switch {
	case len(head) == 0:
		return c, errEmpty
	case bytes.HasPrefix(head, []byte(zipMagic)):
		return r.loadArchive(s)
	case r.Format == NPZ, r.Format == XLSX:
		return c, r.notFormat()
	case r.Sheet != "":
		return c, errors.New("--sheet applies only to .xlsx and .npz files")
	case r.Format == NPY, bytes.HasPrefix(head, []byte(npyMagic)):
		c.table, err = r.readNPY(s, s.size)
		return c, err
	}
	return r.loadText(s)
}

func (r *reader) notFormat() error {
	return fmt.Errorf("the content is not what --format %s says", FormatNames()[r.Format])
}

func (r *reader) loadArchive(s *source) (c content, err error) {
	z, err := s.archive()
	if err != nil {
		return c, err
	}
	arrays := npzMembers(z)
	switch {
	case r.Format == MatrixMarket, r.Format == NPY:
		err = r.notFormat()
	case isWorkbook(z) && r.Format != NPZ:
		c.grid, err = r.readXLSX(s, z)
	case len(arrays) > 0 && r.Format != XLSX:
		c.table, err = r.readNPZ(arrays)
	case r.Format == NPZ, r.Format == XLSX:
		err = r.notFormat()
	default:
		err = errors.New("this zip archive is neither .xlsx nor .npz; extract the matrix, or save it as .xlsx or CSV")
	}
	return c, err
}

func (r *reader) loadText(s *source) (c content, err error) {
	head, err := s.decode(r.charset)
	if err = cmp.Or(err, foreignText(head)); err != nil {
		return c, err
	}
	if r.Format == MatrixMarket || r.Format == Detect && marketBanner.Match(head) {
		c.table, err = r.readMarket(s)
	} else {
		c.grid, err = r.readDelimited(s, head)
	}
	return c, err
}

// checkValue refuses NaN and infinities, except the +Inf of a cost.
func (r *reader) checkValue(v float64) error {
	switch {
	case v-v == 0, r.Cost && v > 0:
		return nil
	case math.IsNaN(v):
		return errors.New("the value is NaN; replace it by a number")
	case v > 0:
		return errors.New("the value is infinite, which only a cost (--kernel) may be")
	}
	return errors.New("the value is minus infinity")
}

// checkValues is checkValue for a whole table.
func (r *reader) checkValues(t *Table) error {
	for _, part := range [][]float64{t.Real, t.Imag} {
		for k, v := range part {
			if v-v == 0 {
				continue
			}
			if err := r.checkValue(v); err != nil {
				return fmt.Errorf("%s: %w", t.entryName(t.rowOf(k), t.Column(k)), err)
			}
		}
	}
	return nil
}

// absent is the value of an empty cell.
func (r *reader) absent() float64 {
	if r.Cost {
		return math.Inf(1)
	}
	return 0
}
