package formats

import (
	"cmp"
	"context"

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
	r, err := Study(ctx, in, o)
	return r.Table, r.Notes, err
}

// Study reads a matrix, and says how. The format is told from the content, never from the name.
func Study(ctx context.Context, in Input, o reading.Options) (Result, error) {
	job, err := reading.NewJob(ctx, o)
	if err != nil {
		return Result{}, err
	}
	t, err := readTable(job, in)
	err = cmp.Or(ctx.Err(), err)
	switch {
	case err == nil:
		return Result{t, job.Account, job.Notes}, nil
	case in.name == "":
		return Result{}, err
	}
	return Result{}, message.InFile(in.name, err)
}

func readTable(job *reading.Job, in Input) (*table.Table, error) {
	content, err := Load(job, in)
	if err != nil {
		return nil, err
	}
	t := content.Table
	if content.Grid != nil {
		t, err = cells.ToTable(job, content.Grid)
	} else if job.Area != nil {
		t, err = job.Area.Crop(t)
	}
	if err == nil && job.Margins {
		err = splitMargins(job, t)
	}
	if err == nil && job.Symmetric {
		err = mirror(job, t)
	}
	if err == nil && content.Grid != nil {
		warnOfTotals(job, t)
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
	switch {
	case err != nil:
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
