// Package targets reads the targets of one side, and matches them to a matrix's lines.
package targets

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// targets are values as given, before they are matched to a matrix's lines.
type targets cells.Vector

// Source is a list such as "3,1" or "North=3,South=1", a file, or FILE:COLUMN. It can be loaded more than once.
type Source struct {
	spec, path, column string
	file               formats.Input
}

// NewSource reads nothing yet.
func NewSource(spec string) Source {
	path, column := Split(spec)
	return Source{spec, path, column, formats.KeptFile(path)}
}

// Given holds every reading of one side's targets, so that they and the matrix can settle each other's.
type Given struct {
	name     string
	free     bool      // every target is unknown
	readings []targets // unless free, at least one, the likeliest first
	notes    []message.Text
}

// Load keeps a fault for Match to report, after any in the matrix. The options that describe
// the matrix alone do not apply.
func (s Source) Load(ctx context.Context, o reading.Options) *Given {
	g := &Given{name: s.path}
	job, err := reading.NewJob(ctx, reading.Options{
		Decimal: o.Decimal, Encoding: o.Encoding, NegativeTargets: o.NegativeTargets, UnknownTargets: o.UnknownTargets,
	})
	switch {
	case err != nil:
	case s.path == "" && isFree(s.spec):
		g.free = true
	case s.path == "":
		g.name = "the list " + message.Quote(s.spec)
		g.readings = make([]targets, 1)
		g.readings[0], err = parseList(s.spec, o)
	default:
		job.Column = s.column
		g.readings, err = fromFile(job, s.file)
		g.notes = job.Notes
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		g.readings = []targets{{Err: err}}
	}
	return g
}

// best returns the first of the readings that fit best, or else why the likeliest does not.
func (g *Given) best(lines reading.Lines) (best matched, err error) {
	for k, t := range g.readings {
		m, failure := t.match(lines)
		if k == 0 {
			err = failure
		}
		if failure == nil && m.fit > best.fit && (!t.Doubtful || m.fit == reading.ByLabel) {
			best = m
		}
	}
	if best.fit == reading.Misfit {
		return best, err
	}
	return best, nil
}

// Evidence returns what the targets can tell of the matrix, or nil.
func (g *Given) Evidence() reading.Targets {
	if g.free {
		return nil
	}
	return g
}

// Fit implements reading.Targets.
func (g *Given) Fit(lines reading.Lines) (fit reading.Fit, n int) {
	enough := func(t targets) bool { return len(t.Values) >= lines.N }
	if lines.N == 0 || !slices.ContainsFunc(g.readings, enough) {
		return reading.Misfit, 0
	}
	m, err := g.best(lines)
	if err != nil || lines.Vacant && m.values[0] != 0 {
		return reading.Misfit, 0
	}
	return m.fit, len(m.values)
}

// Match returns a target for each of the lines, and NaN where it is unknown.
func (g *Given) Match(lines reading.Lines) (values []float64, notes []message.Text, err error) {
	if g.free && g.readings == nil {
		return slices.Repeat([]float64{math.NaN()}, lines.N), nil, nil
	}
	m, err := g.best(lines)
	if err != nil {
		m.notes = g.readings[0].Notes
	}
	for _, note := range slices.Concat(g.notes, m.notes) {
		notes = append(notes, message.Textf("%s: %v", g.name, note))
	}
	return m.values, notes, message.InFile(g.name, err)
}

func fromFile(job *reading.Job, in formats.Input) (readings []targets, err error) {
	content, err := formats.Load(job, in)
	if err != nil {
		return nil, err
	}
	if content.Grid == nil {
		t, err := fromMatrix(job, content.Table)
		return []targets{t}, err
	}
	vectors, err := cells.ToVectors(job, content.Grid)
	for _, v := range vectors {
		readings = append(readings, targets(v))
	}
	return readings, err
}

// fromMatrix takes a vector, or the column of a matrix that has the job's letter.
func fromMatrix(job *reading.Job, t *table.Table) (targets, error) {
	if letter := job.Column; letter != "" {
		column := reading.ColumnNumber(strings.ToUpper(letter[:min(len(letter), 5)])) - 1
		if column < 0 || column >= t.Cols || !strings.EqualFold(reading.ColumnName(column), letter) {
			return targets{}, message.Errorf("there is no column %s; give a letter from A to %s",
				message.Quote(letter), reading.ColumnName(t.Cols-1))
		}
		t = t.Block(0, t.Rows, column, column+1)
	}
	if t.Rows > 1 && t.Cols > 1 {
		return targets{}, cells.NotVector(t.Rows, t.Cols)
	}
	values := make([]float64, t.Rows*t.Cols)
	for e := range t.Stored {
		if err := job.CheckTarget(e.Value); err != nil {
			return targets{}, message.Errorf("value %d: %w", e.Row+e.Col+1, err)
		}
		values[e.Row+e.Col] = real(e.Value)
	}
	return targets{Values: values}, nil
}
