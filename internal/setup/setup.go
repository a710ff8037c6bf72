package setup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/samples"
)

// SamplePrefix marks an input as a built-in sample.
const SamplePrefix = "sample:"

// Setup is a problem with everything needed to talk about it. It is immutable.
type Setup struct {
	Spec    Spec
	Name    string // printable
	Table   *matrixfile.Table
	Matrix  *engine.Matrix
	Problem *engine.Problem // nil from LoadMatrix
	Notes   []string

	source source
}

// source is what was read, before any flag or edit changed it.
type source struct {
	name       string // printable
	table      *matrixfile.Table
	rows, cols []float64 // nil where no targets were given
	notes      []string
}

// Load reads the input and its targets. With an error that wraps
// engine.ErrNotScalable, it still returns the matrix.
func Load(ctx context.Context, spec Spec, stdin io.Reader) (*Setup, error) {
	s, err := LoadMatrix(ctx, spec, stdin)
	if err != nil {
		return nil, err
	}
	return s, s.Pose()
}

// LoadMatrix is Load without Pose.
func LoadMatrix(ctx context.Context, spec Spec, stdin io.Reader) (*Setup, error) {
	if err := spec.validate(); err != nil {
		return nil, err
	}
	src, err := read(ctx, spec, stdin)
	if errors.Is(err, matrixfile.ErrOption) {
		err = UsageError{err}
	}
	if err != nil {
		return nil, err
	}
	return build(spec, src)
}

// FromProblem wraps a problem that a program built. Entries held as logarithms
// appear as costs under a kernel of 1. Spec.Input is empty, as no command line
// opens the problem.
func FromProblem(name string, p *engine.Problem) (*Setup, error) {
	if p == nil || p.Matrix() == nil {
		return nil, errors.New("there is no problem; make one with engine.NewProblem")
	}
	e := p.Matrix().Entries()
	t := &matrixfile.Table{Rows: e.Rows, Cols: e.Cols, RowStart: e.RowStart, Col: e.Col, Real: e.Values}
	var spec Spec
	if e.Log {
		spec.Kernel = 1
		t.Real = make([]float64, len(e.Values))
		for k, log := range e.Values {
			t.Real[k] = 0 - log // -log would show a cost of -0
		}
	}
	src := source{name: words.Printable(name), table: t}
	src.rows, src.cols = p.Targets()
	return &Setup{Spec: spec, Name: src.name, Table: t, Matrix: p.Matrix(), Problem: p, source: src}, nil
}

// With returns the setup for a changed spec, without reading anything again.
func (s *Setup) With(change func(*Spec)) (*Setup, error) {
	spec := s.Spec
	spec.Edits = slices.Clip(spec.Edits)
	change(&spec)
	next, err := build(spec, s.source)
	if err != nil {
		return nil, err
	}
	return next, next.Pose()
}

func read(ctx context.Context, spec Spec, stdin io.Reader) (src source, err error) {
	src.name = displayName(spec.Input)
	options := spec.Read
	options.Cost = spec.Kernel != 0
	if name, ok := strings.CutPrefix(spec.Input, SamplePrefix); ok {
		if options.Margins || options.Range != "" {
			return src, Usagef("--margins and --range apply to files, not to samples")
		}
		src.table, err = SampleTable(name)
	} else {
		src.table, err = matrixfile.Read(ctx, spec.Input, stdin, options)
	}
	if err != nil {
		return src, err
	}
	t := src.table
	src.notes = slices.Clone(t.Notes)
	if spec.Rows == "" && spec.Cols == "" {
		src.rows, src.cols = t.RowTargets, t.ColTargets
	}
	for _, side := range []struct {
		flag, spec string
		count      int
		labels     []string
		into       *[]float64
	}{{"--rows", spec.Rows, t.Rows, t.RowLabels, &src.rows}, {"--cols", spec.Cols, t.Cols, t.ColLabels, &src.cols}} {
		if side.spec == "" {
			continue
		}
		targets, notes, err := matrixfile.ReadTargets(ctx, side.spec, side.count, side.labels, options)
		if err != nil {
			return src, fmt.Errorf("%s: %w", side.flag, err)
		}
		*side.into, src.notes = targets, append(src.notes, notes...)
	}
	return src, nil
}

// SampleTable generates NAME or NAME:SIZE, with the sample's targets if it has any.
func SampleTable(name string) (*matrixfile.Table, error) {
	sample, size, err := samples.Find(name)
	if err != nil {
		return nil, UsageError{err}
	}
	d, err := sample.Build(size)
	if err != nil {
		return nil, err
	}
	return &matrixfile.Table{
		Rows: d.Rows, Cols: d.Cols, RowStart: d.RowStart, Col: d.Col, Real: d.Values,
		RowLabels: d.RowLabels, ColLabels: d.ColLabels, RowTargets: d.RowTargets, ColTargets: d.ColTargets,
	}, nil
}

func build(spec Spec, src source) (s *Setup, err error) {
	s = &Setup{Spec: spec, Name: src.name, Table: src.table, source: src}
	for _, note := range src.notes {
		s.notef("%s.", words.Capital(strings.TrimSuffix(note, ".")))
	}
	if err := s.editCells(); err != nil {
		return nil, err
	}
	entries, err := s.entries()
	if err != nil {
		return nil, err
	}
	if s.Matrix, err = engine.NewMatrix(entries); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	return s, nil
}

func displayName(input string) string {
	if name, ok := strings.CutPrefix(input, SamplePrefix); ok {
		name, _, _ = strings.Cut(name, ":")
		return name
	}
	if input == "-" {
		return "standard input"
	}
	return words.Printable(filepath.Base(input))
}

func (s *Setup) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}
