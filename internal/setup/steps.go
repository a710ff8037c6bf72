package setup

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/table"
)

// A step turns the draft into a plainer problem, says in a note what the user
// would not expect, and returns how to undo that on the result. A step that its
// flags do not call for does nothing.
type step func(*draft) (undo, error)

// The steps, in order. Those for the targets run when a problem is posed, which
// balancing and the permanent never do. Mirroring comes before them all, as a
// part of reading: it decides the shape that the targets are matched to.
var (
	matrixSteps = []step{
		editCells, holdCells, checkContactMap, ignorePixels, doubleDiagonal, takeKernel, raiseToNorm, takeMagnitudes,
	}
	maskSteps   = []step{switchOffZeros, mask}
	targetSteps = slices.Concat([]step{raiseTargets}, maskSteps, []step{
		weighIdleBins, checkUnknown, fillTargets, editTargets, liftMasks, rescale, forgiveRounding,
		subtractHeld, poolUnknown, takeNearest, checkRound,
	})
)

// draft is a problem between two steps.
type draft struct {
	*Setup
	ctx        context.Context // for the steps on the targets
	entries    engine.Entries  // for the steps on the matrix; shares the table's memory until one replaces it
	rows, cols draftSide       // for the steps on the targets
	overdrawn  []Change        // lines whose held cells exceed their targets, with what that leaves
}

type draftSide struct {
	targets []float64 // nil until some are given or filled in; NaN where unknown
	on      []bool
}

func (d *draft) side(side Side) *draftSide {
	if side == Rows {
		return &d.rows
	}
	return &d.cols
}

// undo turns a result for the plainer problem into one for the problem before
// the step. A nil field leaves that part of the result as it is.
type undo struct {
	factors func(plainer Factors) Factors
	entries func(plainer scaler) scaler
}

// scaler gives the entry at position k of the table, under the sum of its row's and its column's log factors.
type scaler func(k int, log float64) complex128

func (d *draft) apply(steps []step) error {
	for _, step := range steps {
		u, err := step(d)
		if err != nil {
			return err
		}
		d.undos = append(d.undos, u)
	}
	d.scale = d.scaleValue
	for _, u := range slices.Backward(d.undos) {
		if u.entries != nil {
			d.scale = u.entries(d.scale)
		}
	}
	return nil
}

// draftMatrix takes the steps on the matrix.
func draftMatrix(spec Spec, src source) (*draft, error) {
	d := &draft{Setup: &Setup{Spec: spec, Name: src.name, Reading: src.reading, source: src}}
	d.useTable(src.table)
	for _, note := range src.notes {
		d.notef("%s", note.Sentence(spec.spellOption))
	}
	return d, d.apply(matrixSteps)
}

func (d *draft) useTable(t *table.Table) {
	d.Table = t
	d.entries = engine.Entries{Rows: t.Rows, Cols: t.Cols, RowStart: t.RowStart, Col: t.Col, Values: t.Real}
}

func build(spec Spec, src source) (*Setup, error) {
	d, err := draftMatrix(spec, src)
	if err != nil {
		return nil, err
	}
	if spec.Signed {
		err = d.splitSigns()
	}
	if err == nil {
		d.Matrix, err = engine.NewMatrix(d.entries)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", d.Name, err)
	}
	return d.Setup, nil
}

// Pose takes the steps on the targets, and sets Problem. It is part of building a Setup.
func (s *Setup) Pose(ctx context.Context) (err error) {
	if s.Spec.ByLargest() {
		return Usagef("%v inf has no sums to watch or check, so only 'matscale solve' takes it", NormFlag)
	}
	d := &draft{Setup: s, ctx: ctx}
	d.rows.targets = slices.Clone(s.source.rows)
	d.cols.targets = slices.Clone(s.source.cols)
	if err := d.apply(targetSteps); err != nil {
		return err
	}
	s.Problem, err = d.newProblem(d.rows.targets, d.cols.targets)
	if err == nil {
		rows, cols := s.Problem.Targets()
		holdOnce(&s.source.rows, rows)
		holdOnce(&s.source.cols, cols)
	}
	return err
}

// holdOnce lets given share the memory of an equal vector, as neither is ever written to.
func holdOnce(given *[]float64, other []float64) {
	if slices.Equal(*given, other) {
		*given = other
	}
}

// replaceValues gives the engine value(k) for each position k of the table that is not left out.
func (d *draft) replaceValues(value func(k int) float64) {
	values := make([]float64, len(d.entries.Values))
	for k := range values {
		switch {
		case !d.isLeftOut(k):
			values[k] = value(k)
		case d.entries.Log:
			values[k] = math.Inf(-1)
		}
	}
	d.entries.Values = values
}

func (d *draft) notef(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}
