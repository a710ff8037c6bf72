package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// Result is a matrix with the story of its reading.
type Result struct {
	Table   *table.Table
	Account reading.Account
	Notes   []message.Text
}

// Read is Study for a caller that has no targets and needs no account.
func Read(ctx context.Context, in Input, o reading.Options) (t *table.Table, notes []message.Text, err error) {
	r, err := Study(ctx, in, o, reading.Evidence{})
	if err != nil {
		return nil, nil, err
	}
	return r.Table, r.Notes, nil
}

// Study reads a matrix, and says how. The format is told from the content, never from the name. With an error, the
// result holds the account and the notes so far.
func Study(ctx context.Context, in Input, o reading.Options, e reading.Evidence) (Result, error) {
	job, err := reading.NewJob(ctx, o)
	if err != nil {
		return Result{}, err
	}
	job.Evidence = e
	t, err := readTable(job, in)
	err = cmp.Or(ctx.Err(), err)
	if in.name != "" {
		err = message.InFile(in.name, err)
	}
	return Result{t, job.Account, job.Notes}, err
}

// Explain adds the reading and the notes so far to an error, a line each.
func (r Result) Explain(err error, spell message.Speller) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	var story strings.Builder
	if r.Account.Summary != "" {
		story.WriteString("\nRead as " + r.Account.Summary + ".")
	}
	for _, note := range r.Notes {
		story.WriteString("\nnote: " + note.Sentence(spell))
	}
	return fmt.Errorf("%w%s", message.Respell(err, spell), story.String())
}

func readTable(job *reading.Job, in Input) (*table.Table, error) {
	content, err := Load(job, in)
	if err != nil {
		return nil, err
	}
	t := content.Table
	if content.Grid != nil {
		separators := job.Account.Others
		job.Account.Others = nil
		t, err = cells.ToTable(job, content.Grid)
		job.Account.Others = append(job.Account.Others, separators...)
	} else if job.Area != nil {
		t, err = job.Area.Crop(t)
	}
	if err == nil && job.Evidence.Map != nil && content.Grid == nil && t.Rows != t.Cols {
		err = message.Errorf("a contact map is square, and this matrix is %d by %d", t.Rows, t.Cols)
	}
	if err == nil && job.Margins {
		err = splitMargins(job, t)
	}
	if err == nil && job.Symmetric {
		err = mirror(job, t)
	}
	if err == nil && content.Grid != nil {
		warnOfTotals(job, t)
		offerMargins(job, t)
	}
	return t, err
}

// Content is a matrix, or else a grid of cells whose layout is still open.
type Content struct {
	Table *table.Table
	Grid  *cells.Grid
}

// Load reads the input in the format that it turns out to have.
func Load(job *reading.Job, in Input) (c Content, err error) {
	s, err := in.open(job)
	if err != nil {
		return c, err
	}
	defer s.Close()
	file := &format.File{Source: s}
	f, err := identify(job, file)
	if job.Column != "" && f.ReadTable != nil && (isArchive(f) || f.HasParts) {
		job.Sheet = job.Column
		job.Column = ""
	}
	switch {
	case err != nil:
	case job.Columns != "" && f.ReadCells == nil:
		err = message.Errorf("%v applies only to tables in text and in worksheets", message.Columns)
	case job.Separator != reading.AnySeparator && (f.ReadCells == nil || f.Container != format.Text):
		err = message.Errorf("%v applies only to tables in text", message.Separator)
	case job.Sheet != "" && !isArchive(f) && !f.HasParts:
		err = errNoParts()
	case f.ReadCells != nil:
		c.Grid, err = f.ReadCells(job, file)
	default:
		c.Table, err = loadTable(job, f, file)
	}
	return c, err
}

// loadTable gives an account for a format that gives none of its own.
func loadTable(job *reading.Job, f format.Format, file *format.File) (*table.Table, error) {
	if f.Container == format.Text {
		job.Account.Preview = previewText(file.Head)
	}
	t, err := f.ReadTable(job, file)
	if err == nil && job.Account.Summary == "" {
		storage := "sparse"
		if t.RowStart == nil {
			storage = "dense"
		}
		job.Describef("a %s matrix in the %s format", storage, f.Name)
	}
	return t, err
}
