package matrixio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// WriteOptions steer writing.
type WriteOptions struct {
	// Format is "csv", "tsv", "xlsx", "mtx", "npy" or "npz". Empty means "csv". Only
	// the first three hold labels, and the first two give a sparse table as triplets.
	Format Format
}

// Write writes t at full precision, so that it reads back as the same matrix.
// It refuses NaN and -Inf, which would not; +Inf reads back under Options.Cost.
// Targets and notes are not written. A label that a spreadsheet would run as a
// formula gets a leading apostrophe, which reading removes.
func Write(w io.Writer, t *Table, o WriteOptions) error {
	inner, err := t.checked()
	if err != nil {
		return err
	}
	asCosts := reading.Job{Options: reading.Options{Cost: true}}
	if err := asCosts.CheckValues(inner); err != nil {
		return err
	}
	name := cmp.Or(reading.Format(strings.ToLower(string(o.Format))), reading.CSV)
	err = formats.Write(w, name, inner)
	if errors.Is(err, message.ErrOption) {
		return fmt.Errorf("WriteOptions.Format %w", err)
	}
	return err
}
