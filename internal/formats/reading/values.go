package reading

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
)

// CheckTarget refuses a value that cannot be a target.
func (o Options) CheckTarget(v complex128) error {
	switch {
	case imag(v) != 0 || math.IsNaN(real(v)) || math.IsInf(real(v), 0):
		return message.Errorf("a target must be real and finite, unlike %s", numeral.AppendValue(nil, v))
	case real(v) < 0 && !o.NegativeTargets:
		return message.Errorf("the target %s is negative, which only a signed table (%v) allows",
			numeral.AppendValue(nil, v), message.Signed)
	}
	return nil
}

// Assemble fills t from the batches. It tells the user of repeated entries, whose sum may also overflow.
func (job *Job) Assemble(t *table.Table, batches []*table.Batch, s table.Symmetry) error {
	if err := job.Err(); err != nil {
		return err
	}
	if repeats := t.Assemble(batches, s); repeats > 0 {
		why := ""
		if s != table.General {
			why = " (mirror images count: a symmetric file should hold one triangle)"
		}
		job.Notef("added %s to the first at the same row and column%s",
			message.Count(repeats, "repeated entry", "repeated entries"), why)
	}
	return job.CheckValues(t)
}

// CheckValue refuses NaN and infinities, except the +Inf of a cost.
func (job *Job) CheckValue(v float64) error {
	switch {
	case v-v == 0, job.Cost && v > 0:
		return nil
	case math.IsNaN(v):
		return errors.New("the value is NaN; replace it by a number")
	case v > 0:
		return message.Errorf("the value is infinite, which only a cost (%v) may be", message.Cost)
	}
	return errors.New("the value is minus infinity")
}

// CheckValues is CheckValue for a whole table.
func (job *Job) CheckValues(t *table.Table) error {
	for _, part := range [][]float64{t.Real, t.Imag} {
		for k, v := range part {
			if v-v == 0 {
				continue
			}
			if err := job.CheckValue(v); err != nil {
				return message.Errorf("%s: %w", t.EntryName(t.RowOf(k), t.Column(k)), err)
			}
		}
	}
	return nil
}

// Absent is the value of an empty cell.
func (job *Job) Absent() float64 {
	if job.Cost {
		return math.Inf(1)
	}
	return 0
}

// IsUnknown reports whether a target is written as not known. NaN is not such a word: it is the mark of a fault.
func (o Options) IsUnknown(word string) bool {
	return o.UnknownTargets && slices.Contains([]string{"na", "n/a", "n.a.", "#n/a"}, strings.ToLower(word))
}
