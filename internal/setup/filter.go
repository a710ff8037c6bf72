package setup

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// Reason is why a line is masked, as the JSON spells it.
type Reason string

// The reasons. A line gets the first that holds.
const (
	Empty       Reason = "empty"
	FewNonzeros Reason = "few_nonzeros"
	LowSum      Reason = "low_sum"
	LeftEmpty   Reason = "left_empty" // by the masks on other lines
)

// Reasons lists the reasons.
func Reasons() []Reason { return []Reason{Empty, FewNonzeros, LowSum, LeftEmpty} }

// Mask is a line that a filter switched off.
type Mask struct {
	Line   int
	Reason Reason

	// What the line has and what would pass: entries for FewNonzeros, and for LowSum its sum over the median.
	Value, Least float64
}

// Masks returns one side's masked lines, ascending.
func (s *Setup) Masks(side Side) []Mask { return s.masks[side] }

// MaskOf returns a line's mask, if it has one.
func (s *Setup) MaskOf(side Side, line int) (Mask, bool) {
	k, found := slices.BinarySearchFunc(s.masks[side], line, func(m Mask, line int) int { return m.Line - line })
	if !found {
		return Mask{}, false
	}
	return s.masks[side][k], true
}

// mask switches off the lines that fail a filter, and then any that this leaves empty. No filter sees what another
// has masked.
func mask(d *draft) (undo, error) {
	f := d.Spec.Filters()
	if !d.Spec.DropEmpty && !d.Spec.HiC && f.MinNonzeros <= 0 && f.MadMax <= 0 {
		return undo{}, nil
	}
	before := d.countEntries()
	rows := d.filter(Rows, before[Rows])
	cols := d.filter(Cols, before[Cols])
	d.switchOff(Rows, rows...)
	d.switchOff(Cols, cols...)

	left := d.countEntries()
	d.findIdleBins(left[Rows])
	for _, side := range []Side{Rows, Cols} {
		for k, on := range d.side(side).on {
			if on && before[side][k] == 0 {
				d.switchOff(side, Mask{Line: k, Reason: Empty})
			} else if on && left[side][k] == 0 {
				d.switchOff(side, Mask{Line: k, Reason: LeftEmpty})
			}
		}
		slices.SortFunc(d.masks[side], func(a, b Mask) int { return cmp.Compare(a.Line, b.Line) })
	}
	d.noteMasks()
	switch {
	case d.rows.countOn() > 0:
		return undo{}, nil
	case d.Spec.HiC:
		return undo{}, fmt.Errorf("%w: every bin is masked under %v %d, %v %d and %v %g; lower one, or use wider bins",
			engine.ErrNotScalable, ignoreDiagonalsFlag, f.IgnoreDiagonals, minNonzerosFlag, f.MinNonzeros,
			madMaxFlag, f.MadMax)
	}
	return undo{}, fmt.Errorf("%w: no entries are left once empty and thin lines are dropped", engine.ErrNotScalable)
}

// filter finds the lines with too few entries or too low a sum.
func (d *draft) filter(side Side, counts []int) (masks []Mask) {
	f := d.Spec.Filters()
	shares, least := make([]float64, len(counts)), 0.0
	if f.MadMax > 0 {
		shares, least = d.coverage(side, f.MadMax)
	}
	for from, to := range d.chromosomes(len(counts)) {
		hasMedian := slices.Max(counts[from:to]) > 0
		for k := from; k < to; k++ {
			few := counts[k] < f.MinNonzeros
			low := hasMedian && shares[k] < least
			switch {
			case !d.side(side).on[k], !few && !low:
			case counts[k] == 0:
				masks = append(masks, Mask{Line: k, Reason: Empty})
			case few:
				masks = append(masks, Mask{k, FewNonzeros, float64(counts[k]), float64(f.MinNonzeros)})
			default:
				masks = append(masks, Mask{k, LowSum, shares[k], least})
			}
		}
	}
	return masks
}

func (d *draft) switchOff(side Side, masks ...Mask) {
	for _, m := range masks {
		d.side(side).on[m.Line] = false
	}
	d.masks[side] = append(d.masks[side], masks...)
}

// eachEntryOn visits the entries between the lines that are on, with their positions in the table.
func (d *draft) eachEntryOn(visit func(i, j, k int)) {
	for i, on := range d.rows.on {
		for j, k := range d.Row(i) {
			if on && d.cols.on[j] {
				visit(i, j, k)
			}
		}
	}
}

// countEntries counts each line's entries among the lines that are on, by side.
func (d *draft) countEntries() (counts [Cols + 1][]int) {
	counts[Rows] = make([]int, d.Table.Rows)
	counts[Cols] = make([]int, d.Table.Cols)
	d.eachEntryOn(func(i, j, _ int) {
		counts[Rows][i] += d.times(i, j)
		counts[Cols][j] += d.times(i, j)
	})
	for _, h := range d.source.held {
		if h.Value != 0 {
			counts[Rows][h.Row]++
			counts[Cols][h.Col]++
		}
	}
	return counts
}

// liftMasks forgets the masks of the lines to which an edit has given a target.
func liftMasks(d *draft) (undo, error) {
	for _, side := range []Side{Rows, Cols} {
		d.masks[side] = slices.DeleteFunc(d.masks[side], func(m Mask) bool { return d.side(side).targets[m.Line] != 0 })
	}
	return undo{}, nil
}

func (d *draft) noteMasks() {
	if d.Spec.HiC {
		d.noteMaskedBins()
		return
	}
	why := "empty"
	if f := d.Spec.Filters(); f.MinNonzeros > 1 || f.MadMax > 0 {
		why = "too thin"
	}
	for _, side := range []Side{Rows, Cols} {
		var lines []int
		for _, m := range d.masks[side] {
			lines = append(lines, m.Line)
		}
		if lines != nil {
			d.notef("Dropped as %s: %s.", why, d.Lines(side, lines))
		}
	}
}

func (d *draft) noteMaskedBins() {
	if n := len(d.masks[Rows]); n > 0 {
		d.notef("Masked %s of %s.", words.Count(n), words.Counted(d.Table.Rows, "bin", "bins"))
	}
	if n := len(d.idle); n > 0 {
		d.notef("%s %s the filters but %s nothing left to balance. As in cooler, %s a weight all the same, "+
			"which says nothing about coverage; %v masks %s.",
			words.Capital(d.Lines(Rows, d.idle)), words.Plural(n, "passes", "pass"), words.Plural(n, "has", "have"),
			words.Plural(n, "it gets", "they get"), dropEmptyFlag, words.Plural(n, "it", "them"))
	}
}
