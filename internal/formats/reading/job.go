// Package reading holds what every format is given: the caller's options, and
// a place for notes.
package reading

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/source"
)

// Job is one reading of one file.
type Job struct {
	Options
	Context  context.Context
	Charset  encoding.Encoding // nil without Options.Encoding
	Area     *Area             // nil without Options.Range
	Evidence Evidence
	Column   string // of a file of targets: a heading, a letter or an array's name

	// Repeated lists the merged blocks whose number was put in each of their cells.
	Repeated []Area

	Notes   []message.Text
	Account Account
}

// NewJob checks the options.
func NewJob(ctx context.Context, o Options) (job *Job, err error) {
	job = &Job{Options: o, Context: ctx}
	if job.Charset, err = source.LookupEncoding(o.Encoding); err != nil {
		return nil, err
	}
	parts := strings.Split(o.Columns, ",")
	if o.Columns != "" && (len(parts) < 2 || len(parts) > 3 || slices.Contains(parts, "")) {
		return nil, message.BadOptionf("%v %s is not ROW,COL,VALUE or ROW,COL, each a heading or a letter",
			message.Columns, message.Quote(o.Columns))
	}
	if o.Range != "" {
		job.Area, err = parseArea(o.Range)
	}
	return job, err
}

// Err is not nil once the reading should stop.
func (job *Job) Err() error { return job.Context.Err() }

// Notef tells the user something about how the file was read.
func (job *Job) Notef(format string, args ...any) {
	job.Notes = append(job.Notes, message.Textf(format, args...))
}
