package setup

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// pool is the lines whose targets are unknown. They share one factor, so the engine sees their sum
// as a single line. That stands in the place of the first, and the others are switched off.
type pool struct {
	side  Side
	lines []int // ascending
}

func (p pool) has(side Side, k int) bool {
	_, found := slices.BinarySearch(p.lines, k)
	return found && side == p.side
}

// Unknown reports whether a line's target was left open.
func (s *Setup) Unknown(side Side, k int) bool { return s.pool.has(side, k) }

// Leader returns the line that stands for line k in Problem.
func (s *Setup) Leader(side Side, k int) int {
	if s.pool.has(side, k) {
		return s.pool.lines[0]
	}
	return k
}

// Behind returns the user's lines that some ascending lines of Problem stand for.
func (s *Setup) Behind(side Side, lines []int) []int {
	if side != s.pool.side || !slices.Contains(lines, s.pool.lines[0]) {
		return lines
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lines, s.pool.lines))))
}

func (s *draftSide) unknown() (lines []int) {
	if !math.IsNaN(floats.Sum(s.targets)) {
		return nil
	}
	for k, target := range s.targets {
		if math.IsNaN(target) {
			lines = append(lines, k)
		}
	}
	return lines
}

// stillUnknown leaves out the lines that are masked, or that an edit will give a target.
func (d *draft) stillUnknown(side Side) []int {
	lines := slices.DeleteFunc(d.side(side).unknown(), func(k int) bool {
		sets := func(e Edit) bool { return e.Target == side && e.line()-d.Base() == k }
		return !d.side(side).on[k] || slices.ContainsFunc(d.Spec.Edits, sets)
	})
	if len(lines) == 0 {
		return nil
	}
	return lines
}

// checkUnknown refuses unknown targets that the other side's total cannot settle.
func checkUnknown(d *draft) (undo, error) {
	rows, cols := d.stillUnknown(Rows), d.stillUnknown(Cols)
	side, lines := Rows, rows
	if rows == nil {
		side, lines = Cols, cols
	}
	const why = "Unknown targets share what the other side's total leaves, so that side must be known in full"
	switch other := d.side(side.Other()); {
	case lines == nil:
	case rows != nil && cols != nil:
		return undo{}, Usagef("targets are unknown on both sides: %s, and %s. %s",
			d.Lines(Rows, rows), d.Lines(Cols, cols), why)
	case other.targets == nil && slices.ContainsFunc(d.side(side).targets, func(t float64) bool { return t > 0 }):
		return undo{}, Usagef("there is no target for %s, and no %s targets were given. %s",
			d.Lines(side, lines), side.Other().Noun(), why)
	case d.Spec.Rescale != Neither:
		return undo{}, Usagef("%v has nothing to do, as there is no target for %s and the totals agree by themselves",
			rescaleFlag, d.Lines(side, lines))
	case other.targets == nil:
		other.targets = slices.Repeat([]float64{1}, len(other.on))
		d.notef("No %s targets were given, so each %[1]s gets 1.", side.Other().Noun())
	}
	return undo{}, nil
}

// poolUnknown gives the lines with unknown targets what the others leave of the total. Handing
// the first one's factor to them all undoes it.
func poolUnknown(d *draft) (undo, error) {
	p := pool{Rows, d.rows.unknown()}
	if p.lines == nil {
		p = pool{Cols, d.cols.unknown()}
	}
	if p.lines == nil {
		return undo{}, nil
	}
	lines := d.side(p.side)
	for _, k := range p.lines {
		lines.targets[k] = 0
	}
	known, total := lines.total(), d.side(p.side.Other()).total()
	rest := total - known
	if math.Abs(rest) <= equalTotals*floats.Norm(lines.targets, 1) || rest < 0 && d.Spec.Nearest != Neither {
		rest = 0
	}
	names := d.Lines(p.side, p.lines)
	if rest < 0 && !d.Spec.Signed {
		have, all := words.Distinct(known, total)
		return undo{}, fmt.Errorf("%w: the known %s targets ask for %s, but the %ss supply %s, which leaves %s for %s",
			engine.ErrNotScalable, p.side.Noun(), have, p.side.Other().Noun(), all, words.Number(rest, 6), names)
	}
	lines.targets[p.lines[0]] = rest
	d.pool = p
	left := words.Number(d.root(rest), 8)
	if len(p.lines) == 1 {
		d.notef("%s has no target, and gets the %s that is left.", words.Capital(names), left)
		return undo{}, nil
	}
	d.notef("%s have no targets. They share one factor, and together get the %s that is left.",
		words.Capital(names), left)
	return undo{factors: p.share}, nil
}

func (p pool) share(f Factors) Factors {
	logs := &f.Rows
	if p.side == Cols {
		logs = &f.Cols
	}
	*logs = slices.Clone(*logs)
	for _, k := range p.lines {
		(*logs)[k] = (*logs)[p.lines[0]]
	}
	return f
}

// merge adds the pool's lines into its first.
func (p pool) merge(m *engine.Matrix) (*engine.Matrix, error) {
	if len(p.lines) < 2 {
		return m, nil
	}
	e := m.Entries()
	zero, add := 0.0, func(a, b float64) float64 { return a + b }
	if e.Log {
		zero, add = math.Inf(-1), func(a, b float64) float64 { return floats.LogSumExp([]float64{a, b}) }
	}
	across := e.Rows
	if p.side == Rows {
		across = e.Cols
	}
	sums := slices.Repeat([]float64{zero}, across)
	for i := range e.Rows {
		for j, v := range entriesOf(e, i) {
			if p.has(Rows, i) {
				sums[j] = add(sums[j], v)
			} else if p.has(Cols, j) {
				sums[i] = add(sums[i], v)
			}
		}
	}

	merged := newRows(e.Cols)
	merged.Log = e.Log
	lead := p.lines[0]
	for i := range e.Rows {
		switch {
		case p.side == Rows && i == lead:
			for j, sum := range sums {
				merged.add(j, sum)
			}
		case !p.has(Rows, i):
			due := p.side == Cols
			for j, v := range entriesOf(e, i) {
				if due && j >= lead {
					merged.add(lead, sums[i])
					due = false
				}
				if !p.has(Cols, j) {
					merged.add(j, v)
				}
			}
		}
		merged.endRow()
	}
	return engine.NewMatrix(merged.Entries)
}
