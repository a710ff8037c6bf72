package setup

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/bed"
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
	rows, cols []float64      // nil where no targets were given
	bins       *bed.Bins      // nil without a BED file
	held       []targets.Held // row by row
	notes      []message.Text
	reading    Reading
	input      *input // nil where nothing was read
}

// input can be read more than once.
type input struct {
	name         string // printable
	matrix, bins formats.Input
	rows, cols   targets.Source
	held         []targets.HeldSource
}

func newInput(spec Spec, stdin io.Reader) *input {
	in := &input{
		name:   words.Printable(filepath.Base(spec.Input)),
		matrix: formats.KeptFile(spec.Input),
		bins:   formats.KeptFile(spec.Bins),
		rows:   targets.NewSource(spec.Rows),
		cols:   targets.NewSource(spec.Cols),
	}
	for _, hold := range spec.Holds {
		in.held = append(in.held, targets.NewHeldSource(string(hold)))
	}
	if spec.Input == "-" {
		in.name = stdinName
		in.matrix = formats.KeptStream(stdinName, stdin)
	}
	return in
}

func (src *source) hasTargets() bool { return src.rows != nil || src.cols != nil }

// read loads the targets first, as they help to decide how the matrix is read.
func read(ctx context.Context, spec Spec, in *input) (src source, err error) {
	src.input = in
	options := spec.Read
	options.Cost = spec.Kernel != 0
	options.NegativeTargets = options.NegativeTargets || spec.Signed
	options.Symmetric = options.Symmetric || spec.HiC
	options.UnknownTargets = true
	var rows, cols *targets.Given
	var evidence reading.Evidence
	if evidence.Map, err = src.readBins(ctx, spec); err != nil {
		return src, err
	}
	if spec.Rows != "" {
		rows = in.rows.Load(ctx, options)
		evidence.Rows = rows.Evidence()
	}
	if spec.Cols != "" {
		cols = in.cols.Load(ctx, options)
		evidence.Cols = cols.Evidence()
	}
	if err := src.readTable(ctx, spec.Input, options, evidence); err != nil {
		return src, err
	}
	if err := src.placeBins(); err != nil {
		return src, err
	}
	t := src.table
	if rows == nil && cols == nil {
		src.rows = t.RowTargets
		src.cols = t.ColTargets
	}
	if rows != nil {
		src.rows, err = src.match(rowsFlag, rows, reading.Lines{N: t.Rows, Labels: t.RowLabels})
	}
	if cols != nil && err == nil {
		src.cols, err = src.match(colsFlag, cols, reading.Lines{N: t.Cols, Labels: t.ColLabels})
	}
	if err == nil {
		err = src.readHeld(ctx, options)
	}
	return src, err
}

func (src *source) match(flag FlagName, given *targets.Given, lines reading.Lines) ([]float64, error) {
	values, notes, err := given.Match(lines)
	src.notes = append(src.notes, notes...)
	if err != nil {
		return nil, message.Errorf("%v: %w", flag, err)
	}
	return values, nil
}

func (src *source) readTable(ctx context.Context, input string, o reading.Options, e reading.Evidence) (err error) {
	sample, isSample := strings.CutPrefix(input, SamplePrefix)
	switch {
	case isSample && (o.Margins || o.Range != ""):
		return Usagef("%v and %v apply to files, not to samples", marginsFlag, rangeFlag)
	case isSample && (o.Columns != "" || o.Separator != reading.AnySeparator):
		return Usagef("%v and %v apply to files, not to samples", columnsFlag, separatorFlag)
	case isSample:
		src.name, _, _ = strings.Cut(sample, ":")
		src.table, err = SampleTable(sample)
		return err
	}
	src.name = src.input.name
	r, err := formats.Study(ctx, src.input.matrix, o, e)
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
