// Package targets reads the targets of one side, and matches them to a matrix's lines.
package targets

import (
	"cmp"
	"context"
	"os"
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// targets are values as given, before they are matched to a matrix's lines.
type targets struct {
	values []float64
	labels []string // nil when there are none
}

// Read reads the n targets of one side from a file, or from a list such as
// "3,1" or "North=3,South=1". labels are that side's, or nil. Of the options
// only Decimal and Encoding apply: the others describe the matrix.
func Read(
	ctx context.Context, spec string, n int, labels []string, o reading.Options,
) (values []float64, notes []message.Text, err error) {
	job, err := reading.NewJob(ctx, reading.Options{Decimal: o.Decimal, Encoding: o.Encoding})
	if err != nil {
		return nil, nil, err
	}
	var given targets
	name := spec
	if isPath(spec) {
		given, err = fromFile(job, spec, n, labels)
	} else {
		name = "the list " + message.Quote(spec)
		given, err = parseList(spec)
	}
	if err == nil {
		values, err = match(job, given, n, labels)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, message.InFile(name, err)
	}
	for _, note := range job.Notes {
		notes = append(notes, message.Textf("%s: %v", name, note))
	}
	return values, notes, nil
}

func fromFile(job *reading.Job, path string, n int, labels []string) (targets, error) {
	content, err := formats.Load(job, formats.File(path))
	if err != nil {
		return targets{}, err
	}
	if content.Grid == nil {
		return fromVector(content.Table)
	}
	v, err := cells.ToVector(job, content.Grid, n, labels)
	return targets{v.Values, v.Labels}, err
}

var fileName = regexp.MustCompile(`^[^=]*([/\\][^=]*\pL[^=]*|\.[A-Za-z][A-Za-z0-9]*[A-Za-z])$|^\pL[^=,; ]*$`)

// isPath also holds for a name that is meant as a file, so that the error says it is missing.
func isPath(spec string) bool {
	_, err := os.Stat(spec)
	return err == nil || fileName.MatchString(spec) && !numeral.ReadBothWays(spec).IsNumber()
}

// parseList splits at semicolons if there are any, which frees the comma for decimals and labels.
func parseList(spec string) (t targets, err error) {
	items := strings.Split(spec, ",")
	if strings.Contains(spec, ";") {
		items = strings.Split(spec, ";")
	} else if !strings.ContainsAny(spec, ",=") && strings.TrimSpace(spec) != "" {
		items = strings.Fields(spec)
	}
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		if at >= 0 {
			t.labels = append(t.labels, strings.TrimSpace(item[:at]))
		}
		word := strings.TrimSpace(item[at+1:])
		v, err := numeral.ParseFloat([]byte(strings.Replace(word, ",", ".", 1)))
		if err != nil {
			return t, message.BadOptionf("%s %v; give a file, or a list such as 3,1 or North=3,South=1",
				message.Quote(word), err)
		}
		if err := reading.CheckTarget(complex(v, 0)); err != nil {
			return t, message.BadOptionf("%v", err)
		}
		t.values = append(t.values, v)
	}
	if t.labels != nil && len(t.labels) != len(t.values) {
		return t, message.BadOptionf("some values have a label and some do not")
	}
	return t, nil
}

func fromVector(t *table.Table) (targets, error) {
	if t.Rows > 1 && t.Cols > 1 {
		return targets{}, cells.NotVector(t.Rows, t.Cols)
	}
	values := make([]float64, t.Rows*t.Cols)
	for e := range t.Stored {
		if err := reading.CheckTarget(e.Value); err != nil {
			return targets{}, message.Errorf("value %d: %w", e.Row+e.Col+1, err)
		}
		values[e.Row+e.Col] = real(e.Value)
	}
	return targets{values: values}, nil
}
