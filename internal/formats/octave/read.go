package octave

import (
	"errors"
	"io"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// choice keeps the variable that Options.Sheet names, or else the only one of the highest rank.
type choice struct {
	job    *reading.Job
	names  []string // of all variables
	rivals []string // of the chosen one and its equals
	rank   rank
	table  *table.Table
	err    error // counts only if the variable stays chosen
}

func read(job *reading.Job, file *format.File) (*table.Table, error) {
	l := &lines{in: file.Reader}
	c := &choice{job: job}
	inside := 0 // variables still to come that belong to a cell, a struct or a function
	for {
		for l.inVariable() {
			l.next()
		}
		if errors.Is(l.err, io.EOF) {
			return c.result()
		}
		if l.err != nil {
			return nil, l.err
		}
		v, err := readHeader(l)
		if err != nil {
			return nil, err
		}
		if inside > 0 {
			inside--
		} else {
			c.offer(v, l)
		}
		inside += v.members
	}
}

func (c *choice) offer(v *variable, l *lines) {
	c.names = append(c.names, v.name)
	wanted := v.name == c.job.Sheet // of several, the last counts, as it does for Octave's load
	if c.job.Sheet == "" {
		wanted = v.rank() > c.rank
		if v.rank() == c.rank && c.rank != notNumbers {
			c.rivals = append(c.rivals, v.name)
		}
	}
	if !wanted {
		return
	}
	c.rivals = []string{v.name}
	c.rank = v.rank()
	c.table, c.err = (&body{job: c.job, variable: v, lines: l}).read()
}

func (c *choice) result() (*table.Table, error) {
	switch {
	case len(c.names) == 0:
		return nil, errors.New(`there is no variable, which Octave starts with "# name:"`)
	case len(c.rivals) == 0 && c.job.Sheet != "":
		return nil, message.Errorf("there is no variable %s, only %s",
			message.Quote(c.job.Sheet), message.QuoteList(c.names))
	case len(c.rivals) == 0:
		return nil, message.Errorf("there is no matrix among the variables %s; save one outside any cell or struct",
			message.QuoteList(c.names))
	case len(c.rivals) > 1:
		return nil, message.Errorf("the file holds the variables %s; pick one with %v",
			message.QuoteList(c.rivals), message.Sheet)
	case c.err != nil:
		return nil, message.Errorf("variable %s: %w", message.Quote(c.rivals[0]), c.err)
	case len(c.names) > 1 && c.job.Sheet == "":
		c.job.Notef("read variable %s of %s; %v picks another",
			message.Quote(c.rivals[0]), message.QuoteList(c.names), message.Sheet)
	}
	c.job.Describef("Octave's variable %s", message.Quote(c.rivals[0]))
	return c.table, nil
}
