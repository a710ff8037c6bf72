package setup

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

// takeNearest changes one side's targets c to the c′ that can be met and has the least relative
// entropy Σ c′·log(c′/c). RAS tends to the same sums. The result meets the new targets, so it is not undone.
//
// The ratios c′/c are constant on the parts of a partition. Scale a part's targets until its totals
// agree. Either they can be met then, or the flow finds rows that need more than their columns take,
// and those lines and the rest are two parts that no longer concern each other.
func takeNearest(d *draft) (undo, error) {
	side := d.Spec.Nearest
	if side == Neither {
		return undo{}, nil
	}
	pooled, err := d.pool.merge(d.Matrix)
	if err != nil {
		return undo{}, err
	}
	whole := part{matrix: pooled}
	for s, lines := range map[Side]*draftSide{Rows: &d.rows, Cols: &d.cols} {
		whole.targets[s] = slices.Clone(lines.targets)
		for k := range lines.targets {
			whole.lines[s] = append(whole.lines[s], k)
		}
	}
	found, err := whole.diagnose(d.ctx)
	if err != nil {
		return undo{}, err
	}
	empty := [...][]int{Rows: found.EmptyRows, Cols: found.EmptyCols}
	if empty[side.Other()] != nil { // no change of this side helps, and the verdict says so
		return undo{}, nil
	}
	for _, k := range empty[side] {
		whole.targets[side][k] = 0
	}

	targets := d.side(side).targets
	given := slices.Clone(targets)
	for pending := []part{whole}; len(pending) > 0; {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		halves, err := p.settle(d.ctx, side)
		if err != nil {
			return undo{}, err
		}
		pending = append(pending, halves...)
		for n, k := range p.lines[side] {
			targets[k] = p.targets[side][n]
		}
	}
	d.listChanges(side, given)
	return undo{}, nil
}

// part is some rows and columns, with the entries between them.
type part struct {
	matrix  *engine.Matrix
	lines   [Cols + 1][]int // their numbers in the whole
	targets [Cols + 1][]float64
}

func (p part) diagnose(ctx context.Context) (engine.Diagnosis, error) {
	problem, err := engine.NewProblem(p.matrix, p.targets[Rows], p.targets[Cols])
	if err != nil {
		return engine.Diagnosis{}, err
	}
	return problem.DiagnoseContext(ctx)
}

// settle brings one side to the other's total. It returns two smaller parts if that is not enough.
func (p part) settle(ctx context.Context, side Side) ([]part, error) {
	from, to := floats.SumCompensated(p.targets[side]), floats.SumCompensated(p.targets[side.Other()])
	if math.Abs(from-to) > equalTotals/10*to {
		for k, target := range p.targets[side] {
			p.targets[side][k] = target / from * to
		}
	}
	found, err := p.diagnose(ctx)
	if err != nil || found.ShortRows == nil {
		return nil, err
	}
	short := [Cols + 1][]bool{
		Rows: members(found.ShortRows.Rows, len(p.lines[Rows])),
		Cols: members(found.ShortRows.Cols, len(p.lines[Cols])),
	}
	e := p.matrix.Entries()
	for i := range e.Rows { // a row too light for the flow to notice stays with its columns
		confined := true
		for j := range entriesOf(e, i) {
			confined = confined && (short[Cols][j] || p.targets[Cols][j] == 0)
		}
		short[Rows][i] = confined
	}
	var halves []part
	for _, inside := range []bool{true, false} {
		half, err := p.pick(e, func(side Side, k int) bool {
			return short[side][k] == inside && p.targets[side][k] > 0
		})
		if half.matrix == nil { // the shortfall is mere rounding
			return nil, err
		}
		halves = append(halves, half)
	}
	return halves, nil
}

// pick returns the part that the chosen lines make, with no matrix if one side has none.
func (p part) pick(e engine.Entries, chosen func(side Side, k int) bool) (picked part, err error) {
	var place [Cols + 1][]int
	for _, side := range []Side{Rows, Cols} {
		place[side] = slices.Repeat([]int{-1}, len(p.lines[side]))
		for k, line := range p.lines[side] {
			if chosen(side, k) {
				place[side][k] = len(picked.lines[side])
				picked.lines[side] = append(picked.lines[side], line)
				picked.targets[side] = append(picked.targets[side], p.targets[side][k])
			}
		}
		if picked.lines[side] == nil {
			return picked, nil
		}
	}
	pattern := newRows(len(picked.lines[Cols]))
	for i, at := range place[Rows] {
		if at < 0 {
			continue
		}
		for j := range entriesOf(e, i) {
			if place[Cols][j] >= 0 {
				pattern.add(place[Cols][j], 1)
			}
		}
		pattern.endRow()
	}
	picked.matrix, err = engine.NewMatrix(pattern.Entries)
	return picked, err
}
