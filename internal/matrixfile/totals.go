package matrixfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
)

// splitMargins moves the last column and the last row into the targets.
func (r *reader) splitMargins(t *Table) error {
	if t.RowStart != nil {
		return errors.New("--margins needs a table, and this is a sparse matrix; give the targets with --rows and --cols")
	}
	rows, cols := t.Rows-1, t.Cols-1
	if rows < 1 || cols < 1 {
		return fmt.Errorf("--margins leaves nothing of a table of %d by %d", t.Rows, t.Cols)
	}
	for e := range t.stored {
		if (e.i == rows) != (e.j == cols) {
			if err := checkTarget(e.v); err != nil {
				return fmt.Errorf("%s: %w", t.entryName(e.i, e.j), err)
			}
		}
	}
	inner := t.block(area{0, rows, 0, cols})
	t.RowTargets = t.block(area{0, rows, cols, cols + 1}).Real
	t.ColTargets = t.block(area{rows, rows + 1, 0, cols}).Real
	if corner := t.Real[len(t.Real)-1]; corner != 0 && !isSum(corner, t.RowTargets) && !isSum(corner, t.ColTargets) {
		r.notes.add(fmt.Sprintf("the bottom right cell, %v, is the total of neither margin; check that the last row and column are targets, as --margins takes them", corner))
	}
	t.Rows, t.Cols, t.Real, t.Imag = rows, cols, inner.Real, inner.Imag
	t.RowLabels, t.ColLabels = t.RowLabels[:min(rows, len(t.RowLabels))], t.ColLabels[:min(cols, len(t.ColLabels))]
	return nil
}

func isSum(total float64, parts []float64) bool {
	sum := 0.0
	for _, v := range parts {
		sum += v
	}
	return nearly(sum, total)
}

// nearly allows for totals that were rounded apart from their terms.
func nearly(sum, total float64) bool {
	return !math.IsInf(total, 0) && math.Abs(sum-total) <= 1e-3*math.Abs(total)
}

var totalWords = regexp.MustCompile(`(?i)(^|[^\pL])((sub|grand|row|col|column)?(totals?|sums?)|totaal|totale|totalt|totaux|summe|summa|suma|gesamt|insgesamt|razem|итого|всего)($|[^\pL])|^(all|margins?|targets?|合计|合計|总计|總計|계|합계|Σ)$`)

func isTotal(label string) bool { return totalWords.MatchString(label) }

// warnOfTotals points out lines that are named as totals or add up like them.
func (r *reader) warnOfTotals(t *Table) {
	lastRow, lastCol := t.endsInSums()
	for _, side := range []struct {
		name   string
		labels []string
		sums   bool
	}{{"row", t.RowLabels, lastRow}, {"column", t.ColLabels, lastCol}} {
		const advice = " scaled as data; --margins takes the last row and column as targets, and --range picks a block without totals"
		var named []string
		for _, label := range side.labels {
			if isTotal(label) {
				named = append(named, label)
			}
		}
		switch {
		case len(named) == 1:
			r.notes.add(side.name + " " + quoteList(named) + " looks like a total but will be" + advice)
		case named != nil:
			r.notes.add(side.name + "s " + quoteList(named) + " look like totals but will be" + advice)
		case side.sums:
			r.notes.add("the last " + side.name + " holds the sums of the others but will be" + advice)
		}
	}
}

// endsInSums reports whether the last row, and the last column, add up the
// others. The corner is not judged, as it is often left empty.
func (t *Table) endsInSums() (lastRow, lastCol bool) {
	if t.RowStart != nil || t.Rows < 2 || t.Cols < 2 {
		return false, false
	}
	holds := func(lines, length, lineStep, step int) bool {
		evidence := 0
		for line := range lines {
			sum, terms, total := 0.0, 0, t.Real[line*lineStep+(length-1)*step]
			for k := range length - 1 {
				if v := t.Real[line*lineStep+k*step]; v != 0 {
					sum, terms = sum+v, terms+1
				}
			}
			if !nearly(sum, total) && (line < lines-1 || total != 0) {
				return false
			}
			if terms > 1 && total != 0 {
				evidence++
			}
		}
		return evidence > 1
	}
	return holds(t.Cols, t.Rows, 1, t.Cols), holds(t.Rows, t.Cols, t.Cols, 1)
}
