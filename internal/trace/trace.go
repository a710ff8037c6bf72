// Package trace writes a run's events for other programs to read.
package trace

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
)

// Floats is a JSON array in which a value that is not finite is null.
type Floats []float64

// MarshalJSON implements json.Marshaler.
func (f Floats) MarshalJSON() ([]byte, error) {
	if f == nil {
		return []byte("null"), nil
	}
	text := append(make([]byte, 0, 20*len(f)+2), '[')
	for k, v := range f {
		if k > 0 {
			text = append(text, ',')
		}
		if math.IsInf(v, 0) || math.IsNaN(v) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, v, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

// record is one line of a trace. Its names are a promise to scripts.
type record struct {
	Step      int     `json:"step"`
	Iteration int     `json:"iteration"`
	Phase     string  `json:"phase"`
	Kind      string  `json:"kind"`
	Line      int     `json:"line"`
	Objective float64 `json:"objective"`
	Error     float64 `json:"error"`
	Passes    float64 `json:"passes"`
	Routine   string  `json:"routine"`
	Depth     int     `json:"depth"`
	Round     int     `json:"round"`

	Columns    []int       `json:"columns,omitempty"`
	Sparsifier *Sparsifier `json:"sparsifier,omitempty"`
	Checks     []check     `json:"checks,omitempty"`
	X          Floats      `json:"x,omitempty"`
	Weights    Floats      `json:"weights,omitempty"`
	Delta      Floats      `json:"delta,omitempty"`
}

// Sparsifier is engine.Sparsifier in JSON.
type Sparsifier struct {
	EdgesBefore int     `json:"edges_before"`
	EdgesAfter  int     `json:"edges_after"`
	Low         float64 `json:"low"`
	High        float64 `json:"high"`
}

// SparsifierOf returns nil if there was no sparsifier.
func SparsifierOf(s engine.Sparsifier) *Sparsifier {
	if s.High == 0 {
		return nil
	}
	return new(Sparsifier(s))
}

type check struct {
	Lemma   string `json:"lemma"`
	Outcome string `json:"outcome"`
	Sides   Floats `json:"sides,omitempty"`
	Why     string `json:"why,omitempty"`
}

// Writer writes events as JSON Lines or CSV. Give it a buffered Out.
type Writer struct {
	Out     io.Writer
	CSV     bool
	Vectors bool // adds the CSV columns x, weights and delta
	Base    int  // the number of the first column

	table *csv.Writer
}

// Write writes one event.
func (w *Writer) Write(e engine.Event) error {
	r := record{
		Step: e.Step, Iteration: e.Iteration, Phase: e.Phase.String(), Kind: e.Kind.String(), Line: e.Line,
		Objective: e.Objective, Error: e.Error, Passes: e.Passes,
		Routine: e.Routine().String(), Depth: len(e.Stack) - 1, Round: e.Round,
		X: e.X, Weights: e.Weights, Delta: e.Delta,
	}
	if w.CSV {
		return w.writeRow(r)
	}
	for _, j := range e.Columns {
		r.Columns = append(r.Columns, j+w.Base)
	}
	if e.Kind == engine.KindModel {
		r.Sparsifier = SparsifierOf(e.Vars.Sparsifier)
	}
	for _, c := range e.Checks {
		written := check{Lemma: c.Lemma.String(), Outcome: c.Outcome.String(), Why: c.Why}
		if c.Outcome != engine.DoesNotApply {
			written.Sides = Floats{c.Left, c.Right}
		}
		r.Checks = append(r.Checks, written)
	}
	return json.NewEncoder(w.Out).Encode(r)
}

func (w *Writer) writeRow(r record) error {
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	header := []string{
		"step", "iteration", "phase", "kind", "line", "objective", "error", "passes", "routine", "depth", "round",
	}
	row := []string{
		strconv.Itoa(r.Step), strconv.Itoa(r.Iteration), r.Phase, r.Kind, strconv.Itoa(r.Line), number(r.Objective),
		number(r.Error), number(r.Passes), r.Routine, strconv.Itoa(r.Depth), strconv.Itoa(r.Round),
	}
	if w.Vectors {
		header = append(header, "x", "weights", "delta")
		for _, vector := range []Floats{r.X, r.Weights, r.Delta} {
			cell, _ := vector.MarshalJSON() // it cannot fail
			row = append(row, strings.TrimPrefix(string(cell), "null"))
		}
	}
	rows := [][]string{row}
	if w.table == nil {
		w.table, rows = csv.NewWriter(w.Out), [][]string{header, row}
	}
	return w.table.WriteAll(rows)
}
