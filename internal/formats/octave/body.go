package octave

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// body reads the values of one variable.
type body struct {
	*variable
	job   *reading.Job
	lines *lines
}

func (b *body) read() (*table.Table, error) {
	switch {
	case b.rank() == notNumbers:
		return nil, message.Errorf("its type is %s, not a matrix of numbers", message.Quote(b.kind))
	case b.isRange():
		return b.readRange()
	case !b.is("matrix"):
		return b.readDense(1, 1)
	case len(b.shape) > 2:
		return nil, message.Errorf("it has %d dimensions, and a matrix has 2; save one slice, such as A(:,:,1)",
			len(b.shape))
	case len(b.shape) < 2:
		return nil, message.AtLine(b.line, errors.New("its numbers of rows and columns are not given"))
	case b.is("sparse"), b.is("diagonal"), b.is("permutation"):
		return b.readSparse(b.shape[0], b.shape[1])
	}
	return b.readDense(b.shape[0], b.shape[1])
}

// each passes on the variable's lines, of which there must be n with width words each.
func (b *body) each(n, width int, use func(k int, words []string) error) error {
	l := b.lines
	k := 0
	for ; l.inVariable(); l.next() {
		if key, _ := l.keyword(); key != "" {
			continue
		}
		var err error
		switch words := strings.Fields(l.text); {
		case k == n:
			err = message.Errorf("more lines of values than the %d declared", n)
		case len(words) != width:
			err = message.Errorf("expected %s, found %d", message.Count(width, "number", "numbers"), len(words))
		default:
			err = use(k, words)
		}
		if err != nil {
			return message.AtLine(l.number, err)
		}
		k++
	}
	if k < n {
		return message.AtLine(l.number, message.Errorf("the values end after %d of their %d lines", k, n))
	}
	return nil
}

func (b *body) readDense(rows, cols int) (*table.Table, error) {
	if err := table.CheckDenseSize(rows, cols); err != nil {
		return nil, err
	}
	n, width := rows, cols
	if b.byColumn {
		n, width = rows*cols, 1
	}
	t := &table.Table{Rows: rows, Cols: cols} // it grows with the file, whatever the header claims
	isComplex := b.is("complex")
	err := b.each(n, width, func(_ int, words []string) error {
		for _, word := range words {
			v, err := b.value(word)
			if err != nil {
				return err
			}
			t.Real = append(t.Real, real(v))
			if isComplex {
				t.Imag = append(t.Imag, imag(v))
			}
		}
		return nil
	})
	if err != nil || !b.byColumn {
		return t, err
	}
	byRows := table.NewDense(rows, cols, isComplex)
	for k := range t.Real {
		byRows.Set(k%rows*cols+k/rows, t.Value(k))
	}
	return byRows, nil
}

func (b *body) readSparse(rows, cols int) (*table.Table, error) {
	n, width := min(rows, cols), 1
	if b.is("sparse") {
		n, width = b.entries, 3
	}
	if err := table.CheckSparseSize(rows, cols, n); err != nil {
		return nil, err
	}
	entry := b.entryReader(rows, cols)
	batch := &table.Batch{}
	err := b.each(n, width, func(k int, words []string) error {
		e, err := entry(k, words)
		batch.Add(e.Row, e.Col, e.Value)
		return err
	})
	if err != nil {
		return nil, err
	}
	t := &table.Table{Rows: rows, Cols: cols}
	if t.Assemble([]*table.Batch{batch}, table.General) > 0 {
		return nil, errors.New("two entries have the same row and column")
	}
	return t, nil
}

// entryReader returns what reads line k of a diagonal, permutation or sparse matrix.
func (b *body) entryReader(rows, cols int) func(k int, words []string) (table.Entry, error) {
	switch {
	case b.is("sparse"):
		return func(_ int, words []string) (table.Entry, error) {
			i, rowErr := index(words[0], rows)
			j, colErr := index(words[1], cols)
			v, err := b.value(words[2])
			return table.Entry{Row: i, Col: j, Value: v}, cmp.Or(rowErr, colErr, err)
		}
	case b.is("diagonal"):
		return func(k int, words []string) (table.Entry, error) {
			v, err := b.value(words[0])
			return table.Entry{Row: k, Col: k, Value: v}, err
		}
	}
	return func(k int, words []string) (table.Entry, error) {
		other, err := index(words[0], min(rows, cols))
		if b.byColumn {
			return table.Entry{Row: other, Col: k, Value: 1}, err
		}
		return table.Entry{Row: k, Col: other, Value: 1}, err
	}
}

// readRange spells out base:step:limit. With a step of 0, the limit is the count.
func (b *body) readRange() (*table.Table, error) {
	var base, limit, step float64
	err := b.each(1, 3, func(_ int, words []string) error {
		var errs [3]error
		base, errs[0] = b.number(words[0])
		limit, errs[1] = b.number(words[1])
		step, errs[2] = b.number(words[2])
		return cmp.Or(errs[:]...)
	})
	if err != nil {
		return nil, err
	}
	n := limit
	if step != 0 {
		const rounding = 1 + 1e-15 // 0:0.1:0.3 has four values
		n = math.Floor((limit-base)/step*rounding) + 1
	}
	if most := table.MaxIndex(0); !(n >= 1 && n <= float64(most)) {
		return nil, message.Errorf("a range must have from 1 to %d values", most)
	}
	t := table.NewDense(1, int(n), false)
	for k := range t.Real {
		t.Real[k] = base + float64(float64(k)*step)
		if (t.Real[k]-limit)*step > 0 {
			t.Real[k] = limit
		}
	}
	return t, b.job.CheckValues(t)
}

func index(word string, size int) (int, error) {
	n, _ := numeral.ParseDigits([]byte(word))
	if n < 1 || n > size {
		return 0, message.Errorf("the index %s is not a whole number from 1 to %d", message.Quote(word), size)
	}
	return n - 1, nil
}

// value reads a number, or "(1,2)" in a complex variable.
func (b *body) value(word string) (complex128, error) {
	if word[0] != '(' || word[len(word)-1] != ')' || !b.is("complex") {
		v, err := b.number(word)
		return complex(v, 0), err
	}
	first, second, _ := strings.Cut(word[1:len(word)-1], ",")
	re, reErr := b.number(first)
	im, imErr := b.number(second)
	return complex(re, im), cmp.Or(reErr, imErr)
}

func (b *body) number(word string) (float64, error) {
	v, err := numeral.ParseFloat([]byte(word))
	if err != nil {
		return 0, message.Errorf("%s %w", message.Quote(word), err)
	}
	return v, b.job.CheckValue(v)
}
