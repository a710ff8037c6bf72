package formats

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// splitMargins moves the last column and the last row into the targets.
func splitMargins(job *reading.Job, t *table.Table) error {
	if t.RowStart != nil {
		return message.Errorf("%v needs a table, and this is a sparse matrix; give the targets with %v",
			message.Margins, message.Targets)
	}
	rows, cols := t.Rows-1, t.Cols-1
	if rows < 1 || cols < 1 {
		return message.Errorf("%v leaves nothing of a table of %d by %d", message.Margins, t.Rows, t.Cols)
	}
	for e := range t.Stored {
		if (e.Row == rows) != (e.Col == cols) && !math.IsNaN(real(e.Value)) { // only NA is read as NaN
			if err := job.CheckTarget(e.Value); err != nil {
				return message.Errorf("%s: %w", t.EntryName(e.Row, e.Col), err)
			}
		}
	}
	inner := t.Block(0, rows, 0, cols)
	t.RowTargets = t.Block(0, rows, cols, cols+1).Real
	t.ColTargets = t.Block(rows, rows+1, 0, cols).Real
	corner := t.Real[len(t.Real)-1]
	if corner != 0 && !isSum(corner, t.RowTargets) && !isSum(corner, t.ColTargets) {
		job.Notef("the bottom right cell, %v, is the total of neither margin; "+
			"check that the last row and column are targets, as %v takes them",
			corner, message.Margins)
	}
	t.Rows = rows
	t.Cols = cols
	t.Real = inner.Real
	t.Imag = inner.Imag
	t.RowLabels = t.RowLabels[:min(rows, len(t.RowLabels))]
	t.ColLabels = t.ColLabels[:min(cols, len(t.ColLabels))]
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

// warnOfTotals points out lines that are named as totals or add up like them.
func warnOfTotals(job *reading.Job, t *table.Table) {
	advice := message.Textf(" scaled as data; %v takes the last row and column as targets, "+
		"and %v picks a block without totals", message.Margins, message.Range)
	lastRow, lastCol := endsInSums(t)
	for _, side := range []struct {
		name   string
		labels []string
		sums   bool
	}{{"row", t.RowLabels, lastRow}, {"column", t.ColLabels, lastCol}} {
		var named []string
		for _, label := range side.labels {
			if naming.IsTotal(label) {
				named = append(named, label)
			}
		}
		switch {
		case len(named) > 1 && len(named) == len(side.labels): // the word is part of every name
		case len(named) == 1:
			job.Notef("%s %s looks like a total but will be%v", side.name, message.QuoteList(named), advice)
		case named != nil:
			job.Notef("%ss %s look like totals but will be%v", side.name, message.QuoteList(named), advice)
		case side.sums:
			job.Notef("the last %s holds the sums of the others but will be%v", side.name, advice)
		}
	}
}

// offerMargins adds the reading with the targets in the table, where it ends in totals, or the one without.
func offerMargins(job *reading.Job, t *table.Table) {
	o := job.Options
	o.Margins = !o.Margins
	endsInTotal := func(labels []string) bool { return labels != nil && naming.IsTotal(labels[len(labels)-1]) }
	lastRow, lastCol := endsInSums(t)
	hasTotals := (lastRow || endsInTotal(t.RowLabels)) && (lastCol || endsInTotal(t.ColLabels))
	switch {
	case job.Margins:
		job.Offer(job.Account.Summary, o)
		job.Account.Summary += withMargins
	case hasTotals && t.RowStart == nil && min(t.Rows, t.Cols) > 1 && job.Evidence == reading.Evidence{}:
		job.Offer(job.Account.Summary+withMargins, o)
	default:
		return
	}
	others := job.Account.Others
	job.Account.Others = slices.Insert(others[:len(others)-1], 0, others[len(others)-1])
}

const withMargins = ", whose last row and column are the targets"

// endsInSums reports whether the last row, and the last column, add up the
// others. The corner is not judged, as it is often left empty.
func endsInSums(t *table.Table) (lastRow, lastCol bool) {
	if t.RowStart != nil || t.Rows < 2 || t.Cols < 2 {
		return false, false
	}
	holds := func(lines, length, lineStep, step int) bool {
		evidence := 0
		for line := range lines {
			sum := 0.0
			terms := 0
			total := t.Real[line*lineStep+(length-1)*step]
			for k := range length - 1 {
				if v := t.Real[line*lineStep+k*step]; v != 0 {
					sum += v
					terms++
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
