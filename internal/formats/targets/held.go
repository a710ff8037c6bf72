package targets

import (
	"context"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// Held is the target of a single cell. Row and Col count from 0.
type Held struct {
	Row, Col int
	Value    float64
}

// HeldSource is ROW,COL=VALUE, or a file of such triplets. It can be loaded more than once.
type HeldSource struct {
	spec string
	file formats.Input
}

// NewHeldSource reads nothing yet.
func NewHeldSource(spec string) HeldSource { return HeldSource{spec, formats.KeptFile(spec)} }

// IsHeldFile tells a file's name from a cell that is written out.
func IsHeldFile(spec string) bool {
	_, err := os.Stat(spec)
	return err == nil || !strings.ContainsAny(spec, "=,") || isFileName(spec)
}

// Load returns the cells of t that the source names.
func (s HeldSource) Load(ctx context.Context, o reading.Options, t *table.Table) ([]Held, []message.Text, error) {
	job, err := reading.NewJob(ctx, reading.Options{Decimal: o.Decimal, Encoding: o.Encoding})
	if err != nil {
		return nil, nil, err
	}
	if !IsHeldFile(s.spec) {
		held, err := parseHeld(job, s.spec, t)
		if err != nil {
			return nil, nil, message.BadOptionf("%s: %v", message.Quote(s.spec), err)
		}
		return held, job.Notes, nil
	}
	held, err := heldFromFile(job, s.file, t)
	for k, note := range job.Notes {
		job.Notes[k] = message.Textf("%s: %v", s.spec, note)
	}
	return held, job.Notes, message.InFile(s.spec, err)
}

// parseHeld tries each comma between the row and the column, as a label may hold one.
func parseHeld(job *reading.Job, spec string, t *table.Table) ([]Held, error) {
	failure := message.Errorf("write ROW,COL=VALUE, with labels or numbers, or give a file of such triplets")
	at := strings.LastIndexByte(spec, '=')
	if at < 0 {
		return nil, failure
	}
	place, word := spec[:at], strings.TrimSpace(spec[at+1:])
	value, err := numeral.ParseFloat([]byte(word))
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return nil, message.Errorf("%s is not a finite number", message.Quote(word))
	}
	for comma, c := range place {
		if c != ',' {
			continue
		}
		held, err := locate(job, []cells.Named{{Row: place[:comma], Col: place[comma+1:], Value: value}}, t)
		if err == nil {
			return held, nil
		}
		failure = err
	}
	return nil, failure
}

func heldFromFile(job *reading.Job, in formats.Input, t *table.Table) (held []Held, err error) {
	content, err := formats.Load(job, in)
	if err != nil {
		return nil, err
	}
	if content.Grid != nil {
		named, err := cells.ToNamed(job, content.Grid)
		if err != nil {
			return nil, err
		}
		return locate(job, named, t)
	}
	switch given := content.Table; {
	case given.RowStart == nil || given.Imag != nil:
		return nil, message.Errorf("held cells are triplets or a real sparse matrix, and this is neither")
	case given.Rows != t.Rows || given.Cols != t.Cols:
		return nil, message.Errorf("this is %d by %d, but the matrix is %d by %d",
			given.Rows, given.Cols, t.Rows, t.Cols)
	}
	for e := range content.Table.Stored {
		held = append(held, Held{e.Row, e.Col, real(e.Value)})
	}
	return held, nil
}

func locate(job *reading.Job, named []cells.Named, t *table.Table) ([]Held, error) {
	rows := newFinder("row", t.RowLabels, t.Rows, t.Base())
	cols := newFinder("column", t.ColLabels, t.Cols, t.Base())
	for _, cell := range named {
		rows.expect(cell.Row)
		cols.expect(cell.Col)
	}
	held := make([]Held, len(named))
	for k, cell := range named {
		i, err := rows.find(cell.Row)
		j := 0
		if err == nil {
			j, err = cols.find(cell.Col)
		}
		switch {
		case err != nil && cell.Place.Name != "":
			return nil, message.Errorf("%s: %w", cell.Place, err)
		case err != nil:
			return nil, err
		}
		held[k] = Held{i, j, cell.Value}
	}
	for _, f := range []*finder{rows, cols} {
		if f.numeric && f.counts {
			job.Notef("not every held cell names a %s by its label, so the numbers were taken as positions, "+
				"counted from %d", f.noun, f.base)
		}
	}
	return held, nil
}

// finder tells which line a name means.
type finder struct {
	noun    string
	n, base int
	lines   map[string][]int // by each spelling of their labels

	// Where labels are numbers, all the names are labels or all are positions.
	numeric, counts bool
}

func newFinder(noun string, labels []string, n, base int) *finder {
	f := &finder{noun: noun, n: n, base: base, lines: map[string][]int{}}
	if labels == nil {
		return f
	}
	for spelling := range spellings(labels) {
		f.numeric = f.numeric || slices.ContainsFunc(spelling, isDigits)
		for k, label := range spelling {
			if key := naming.Key(label); !slices.Contains(f.lines[key], k) {
				f.lines[key] = append(f.lines[key], k)
			}
		}
	}
	return f
}

func (f *finder) labelled(name string) []int {
	key := naming.Key(strings.TrimSpace(name))
	lines := f.lines[key]
	if lines != nil || isDigits(key) {
		return lines
	}
	for label, more := range f.lines {
		if strings.EqualFold(label, key) {
			lines = append(lines, more...)
		}
	}
	return lines
}

func (f *finder) position(name string) (k int, ok bool) {
	number, ok := numeral.ParseDigits([]byte(strings.TrimSpace(name)))
	return number - f.base, ok && number >= f.base && number-f.base < f.n
}

func (f *finder) expect(name string) {
	_, isPosition := f.position(name)
	f.counts = f.counts || isPosition && f.labelled(name) == nil
}

func (f *finder) find(name string) (int, error) {
	lines := f.labelled(name)
	k, isPosition := f.position(name)
	switch {
	case isPosition && f.counts:
		return k, nil
	case f.numeric && f.counts && lines != nil:
		return 0, message.Errorf("%s %s is a label, but other lines give positions; use one or the other",
			f.noun, message.Quote(name))
	case len(lines) == 1:
		return lines[0], nil
	case len(lines) > 1:
		return 0, message.Errorf("more than one %s is labelled %s; give its number", f.noun, message.Quote(name))
	}
	return 0, message.Errorf("there is no %s %s; give a label, or a number from %d to %d",
		f.noun, message.Quote(strings.TrimSpace(name)), f.base, f.n-1+f.base)
}
