package setup

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/formats/targets"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/samples"
)

// SamplePrefix marks an input as a built-in sample.
const SamplePrefix = "sample:"

const stdinName = "standard input"

// source is what was read, before any step changed it.
type source struct {
	name       string // printable
	table      *table.Table
	rows, cols []float64 // nil where no targets were given
	notes      []message.Text
	reading    Reading
	input      *input // nil where nothing was read
}

// input can be read more than once.
type input struct{ matrix formats.Input }

func newInput(name string, stdin io.Reader) *input {
	if name == "-" {
		return &input{formats.KeptStream(stdinName, stdin)}
	}
	return &input{formats.KeptFile(name)}
}

func (src *source) hasTargets() bool { return src.rows != nil || src.cols != nil }

func read(ctx context.Context, spec Spec, in *input) (src source, err error) {
	src.input = in
	options := spec.Read
	options.Cost = spec.Kernel != 0
	if err := src.readTable(ctx, spec.Input, options); err != nil {
		return src, err
	}
	t := src.table
	if spec.Rows == "" && spec.Cols == "" {
		src.rows = t.RowTargets
		src.cols = t.ColTargets
	}
	readTargets := func(flag FlagName, given string, n int, labels []string) ([]float64, error) {
		values, notes, err := targets.Read(ctx, given, n, labels, options)
		if err != nil {
			return nil, message.Errorf("%v: %w", flag, err)
		}
		src.notes = append(src.notes, notes...)
		return values, nil
	}
	if spec.Rows != "" {
		src.rows, err = readTargets(rowsFlag, spec.Rows, t.Rows, t.RowLabels)
	}
	if spec.Cols != "" && err == nil {
		src.cols, err = readTargets(colsFlag, spec.Cols, t.Cols, t.ColLabels)
	}
	return src, err
}

func (src *source) readTable(ctx context.Context, input string, o reading.Options) (err error) {
	sample, isSample := strings.CutPrefix(input, SamplePrefix)
	switch {
	case isSample && (o.Margins || o.Range != ""):
		return Usagef("%v and %v apply to files, not to samples", marginsFlag, rangeFlag)
	case isSample:
		src.name, _, _ = strings.Cut(sample, ":")
		src.table, err = SampleTable(sample)
		return err
	case input == "-":
		src.name = stdinName
	default:
		src.name = words.Printable(filepath.Base(input))
	}
	r, err := formats.Study(ctx, src.input.matrix, o)
	src.table = r.Table
	src.notes = r.Notes
	src.reading = r.Account
	return err
}

// SampleTable generates NAME or NAME:SIZE, with the sample's targets if it has any.
func SampleTable(name string) (*table.Table, error) {
	sample, size, err := samples.Find(name)
	if err != nil {
		return nil, UsageError{err}
	}
	d, err := sample.Build(size)
	if err != nil {
		return nil, err
	}
	return &table.Table{
		Rows: d.Rows, Cols: d.Cols, RowStart: d.RowStart, Col: d.Col, Real: d.Values,
		RowLabels: d.RowLabels, ColLabels: d.ColLabels, RowTargets: d.RowTargets, ColTargets: d.ColTargets,
	}, nil
}
