package setup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// Setup is a problem with everything needed to talk about it. It is immutable.
type Setup struct {
	Spec    Spec
	Name    string // printable
	Table   *table.Table
	Matrix  *engine.Matrix
	Problem *engine.Problem // nil from LoadMatrix
	Notes   []string
	Reading Reading
	Changes []Change // of the targets on the side Spec.Nearest

	positive, negative *engine.Matrix // the parts of Matrix, under Spec.Signed

	source source
	undos  []undo // one for each step taken
	scale  scaler

	leftOut []bool           // by position in the table; nil if the pattern is whole
	masks   [Cols + 1][]Mask // by side
	idle    []int
	held    [Cols + 1][]float64 // what the held cells add to each line; nil if there are none
	pool    pool
}

// Load reads the input and its targets. With an error that wraps
// engine.ErrNotScalable, it still returns the matrix.
func Load(ctx context.Context, spec Spec, stdin io.Reader) (*Setup, error) {
	s, err := LoadMatrix(ctx, spec, stdin)
	if err != nil {
		return nil, err
	}
	return s, s.Pose(ctx)
}

// LoadMatrix is Load without Pose.
func LoadMatrix(ctx context.Context, spec Spec, stdin io.Reader) (*Setup, error) {
	return loadFrom(ctx, spec, newInput(spec, stdin))
}

// LoadText is Load for an input that is at hand, under a name for messages.
func LoadText(ctx context.Context, spec Spec, name, text string) (*Setup, error) {
	in := newInput(spec, nil)
	in.name = name
	in.matrix = formats.KeptStream(name, strings.NewReader(text))
	s, err := loadFrom(ctx, spec, in)
	if err != nil {
		return nil, err
	}
	return s, s.Pose(ctx)
}

func loadFrom(ctx context.Context, spec Spec, in *input) (*Setup, error) {
	if err := spec.validate(); err != nil {
		return nil, err
	}
	src, err := read(ctx, spec, in)
	err = formats.Result{Account: src.reading, Notes: src.notes}.Explain(err, spec.spellOption)
	if errors.Is(err, message.ErrOption) {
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
	if p.Signed() {
		return nil, fmt.Errorf("a signed problem cannot be shown from a program; open its table with %v", SignedFlag)
	}
	e := p.Matrix().Entries()
	t := &table.Table{Rows: e.Rows, Cols: e.Cols, RowStart: e.RowStart, Col: e.Col, Real: e.Values}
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
	d, err := draftMatrix(spec, src)
	if err != nil {
		return nil, err
	}
	d.Matrix = p.Matrix()
	d.Problem = p
	return d.Setup, nil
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
	return next, next.Pose(context.Background())
}
