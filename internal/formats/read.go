package formats

import (
	"cmp"
	"context"
	"io"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

// Input is where content comes from.
type Input struct {
	name string // put before errors, unless it is empty
	open func(*reading.Job) (*source.Source, error)
}

// File is the input at a path.
func File(path string) Input {
	return Input{path, func(job *reading.Job) (*source.Source, error) {
		return source.Open(job.Context, path, job.Progress)
	}}
}

// Stream is the input that r gives. Errors begin with its name, if it has one.
func Stream(name string, r io.Reader) Input {
	return Input{name, func(job *reading.Job) (*source.Source, error) {
		return source.FromReader(job.Context, r, job.Progress)
	}}
}

// Read reads a matrix, and says how in the notes. The format is told from the
// content, never from the name.
func Read(ctx context.Context, in Input, o reading.Options) (t *table.Table, notes []message.Text, err error) {
	job, err := reading.NewJob(ctx, o)
	if err != nil {
		return nil, nil, err
	}
	t, err = readTable(job, in)
	err = cmp.Or(ctx.Err(), err)
	switch {
	case err == nil:
		return t, job.Notes, nil
	case in.name == "":
		return nil, nil, err
	}
	return nil, nil, message.InFile(in.name, err)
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
	case f.ReadCells != nil:
		c.Grid, err = f.ReadCells(job, file)
	default:
		c.Table, err = f.ReadTable(job, file)
	}
	return c, err
}
