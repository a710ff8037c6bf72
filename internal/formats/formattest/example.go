// Package formattest holds what the tests of the formats share.
package formattest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// Must ends the test on an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Cells spreads a table out, whatever its storage.
func Cells(t *table.Table) []complex128 {
	out := make([]complex128, t.Rows*t.Cols)
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			v := complex(t.Real[k], 0)
			if t.Imag != nil {
				v = complex(t.Real[k], t.Imag[k])
			}
			out[i*t.Cols+t.Column(k)] = v
		}
	}
	return out
}

// Show writes a table as "[1 2; 3 4] a,b x,y": values, row labels, column labels.
func Show(t *table.Table) string {
	var s strings.Builder
	for k, v := range Cells(t) {
		switch {
		case k == 0:
		case k%t.Cols == 0:
			s.WriteString("; ")
		default:
			s.WriteString(" ")
		}
		if imag(v) == 0 {
			fmt.Fprint(&s, real(v))
		} else {
			fmt.Fprint(&s, v)
		}
	}
	text := "[" + s.String() + "]"
	if t.RowLabels != nil {
		text += " rows " + strings.Join(t.RowLabels, ",")
	}
	if t.ColLabels != nil {
		text += " cols " + strings.Join(t.ColLabels, ",")
	}
	if t.RowTargets != nil {
		text += fmt.Sprint(" targets ", t.RowTargets, t.ColTargets)
	}
	return text
}

// Example is a file with its reading, or else a part of its error. With no
// note given, there must be none.
type Example struct {
	Name, File string
	Options    reading.Options
	Want, Note string
	Err        string
}

// Run reads each example from a file and from a stream.
func Run(t *testing.T, examples []Example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.Name, func(t *testing.T) {
			for _, in := range []formats.Input{formats.File(TempFile(t, e.File)), Text(e.File)} {
				got, notes, err := formats.Read(t.Context(), in, e.Options)
				if err != nil {
					e.Check(t, "", nil, err)
				} else {
					e.Check(t, Show(got), notes, nil)
				}
			}
		})
	}
}

// Text is a stream with the given content.
func Text(content string) formats.Input { return formats.Stream("text", strings.NewReader(content)) }

// Check compares a reading with the example. It also wants every option in a
// message to be one that the command can spell as a flag.
func (e Example) Check(t *testing.T, got string, notes []message.Text, err error) {
	t.Helper()
	asFlag := func(message.Setting) string { return "flag" }
	said := ""
	respelled := fmt.Sprint(message.Respell(err, asFlag))
	for _, note := range notes {
		said += note.String() + "\n"
		respelled += note.Spell(asFlag)
	}
	if strings.Contains(respelled, "Options.") || strings.Contains(respelled, "--") {
		t.Errorf("an option is spelled out in %q", respelled)
	}
	switch {
	case err != nil && (e.Err == "" || !strings.Contains(err.Error(), e.Err)):
		t.Fatalf("error %q, want %q", err, e.Want+e.Err)
	case got != e.Want:
		t.Fatalf("got %s with notes %q, want %s", got, said, e.Want+e.Err)
	case !strings.Contains(said, e.Note) || e.Note == "" && said != "":
		t.Fatalf("notes %q, want %q", said, e.Note)
	}
}

// Format is the options that name a format.
func Format(f reading.Format) reading.Options { return reading.Options{Format: f} }
