package explain

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Vanishing yields the row and column of each entry that must vanish.
func Vanishing(s *setup.Setup) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		d := s.Problem.Diagnose()
		for i := range d.RowBlock {
			for j := range s.Row(i) {
				if Vanishes(s, d, i, j) && !yield(i, j) {
					return
				}
			}
		}
	}
}

// Vanishes reports whether cell (i, j) lies between two blocks.
func Vanishes(s *setup.Setup, d engine.Diagnosis, i, j int) bool {
	row, col := d.RowBlock[s.Leader(setup.Rows, i)], d.ColBlock[s.Leader(setup.Cols, j)]
	return min(row, col) >= 0 && row != col
}

func limit(s *setup.Setup, d engine.Diagnosis) Report {
	const mostNamed, mostEdited = 4, 32
	var names []string
	var edits []setup.Edit
	d.Vanishing = 0 // pooled lines have more entries than the problem sees
	for i, j := range Vanishing(s) {
		d.Vanishing++
		if len(edits) > mostEdited {
			continue
		}
		if len(names) < mostNamed {
			names = append(names, strings.TrimPrefix(s.Cell(i, j), "entry "))
		}
		edit := setup.Edit{Row: i + s.Base(), Col: j + s.Base()}
		if s.Spec.Kernel != 0 {
			edit.Value = math.Inf(1)
		}
		edits = append(edits, edit)
	}
	if d.Vanishing > mostNamed {
		names = append(names, words.Count(d.Vanishing-mostNamed)+" more")
	}
	those := words.Plural(d.Vanishing, "that entry", "those entries")
	them := words.Plural(d.Vanishing, "it", "them")
	r := Report{
		Headline: fmt.Sprintf("Scalable only in the limit: %s %s must vanish.",
			words.Plural(d.Vanishing, "entry", "entries"), words.List(names)),
		Reasons: []string{
			tightBlock(s, d, s.Leader(setup.Cols, edits[0].Col-s.Base())),
			fmt.Sprintf("In all there are %s blocks, each exactly scalable, with %s between them.",
				words.Count(d.Blocks), words.Counted(d.Vanishing, "entry", "entries")),
		},
		Advice: fmt.Sprintf("Any error can still be reached, by factors that grow without bound. Use newton, "+
			"which sets %s aside, or set %s to 0.", those, them),
	}
	if s.Problem.Signed() {
		r.Reasons[0] = tightSigned(s, d, edits[0].Row-s.Base(), edits[0].Col-s.Base())
		r.Advice = fmt.Sprintf("Any error can still be reached, by factors that grow without bound. "+
			"Use newton, or set %s to 0.", those)
	}
	if d.Vanishing <= mostEdited {
		r.Remedy = &Remedy{"remove " + those,
			func(spec *setup.Spec) { spec.Edits = append(spec.Edits, edits...) }}
	}
	return r
}

// tightBlock says why a column has no room for entries from earlier blocks.
func tightBlock(s *setup.Setup, d engine.Diagnosis, col int) string {
	r, _ := s.Problem.Targets()
	var rows, cols []int
	total := 0.0
	for i, b := range d.RowBlock {
		if b >= d.ColBlock[col] {
			rows = append(rows, i)
			total += r[i]
		}
	}
	for j, b := range d.ColBlock {
		if b >= d.ColBlock[col] {
			cols = append(cols, j)
		}
	}
	rows = s.Behind(setup.Rows, rows)
	return fmt.Sprintf("%s %s only %s, and both sides total %s. That leaves no room there for any other row.",
		words.Capital(s.Lines(setup.Rows, rows)), words.Plural(len(rows), "reaches", "reach"),
		s.Lines(setup.Cols, cols), words.Number(total, 6))
}
