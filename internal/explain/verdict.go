// Package explain puts the engine's findings into sentences, in the user's own
// labels and units. The command line and the visualizer share them.
package explain

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Report is a verdict in words.
type Report struct {
	Headline string
	Reasons  []string
	Advice   string

	// Remedy, if not nil, is a change that can be made for the user.
	Remedy *Remedy
}

// Remedy is a change to the problem.
type Remedy struct {
	Does  string // as in "drop the empty lines"
	Apply func(*setup.Spec)
}

// Text returns the whole report, a sentence or two per line.
func (r Report) Text() string {
	return strings.TrimSpace(strings.Join(slices.Concat([]string{r.Headline}, r.Reasons, []string{r.Advice}), "\n"))
}

// Verdict says whether the problem can be scaled, and if not, why.
func Verdict(s *setup.Setup) Report {
	switch d := s.Problem.Diagnose(); d.Verdict {
	case engine.Exact:
		r := Report{Headline: "Exactly scalable: finite factors meet the targets."}
		if d.Blocks > 1 {
			r.Reasons = []string{fmt.Sprintf("The matrix falls into %s that share no entries, so each is scaled "+
				"on its own.",
				words.Counted(d.Blocks, "block", "blocks"))}
		}
		return r
	case engine.Limit:
		return limit(s, d)
	default:
		return infeasible(s, d)
	}
}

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

func infeasible(s *setup.Setup, d engine.Diagnosis) Report {
	r := Report{Headline: "Not scalable: no factors can meet the targets."}
	if d.UnequalTotals {
		rows, cols := words.Distinct(d.RowTotal, d.ColTotal)
		r.Reasons = append(r.Reasons, fmt.Sprintf("The rows total %s but the columns total %s.", rows, cols))
		r.Advice = "Correct a target, or bring one side to the other's total with --rescale rows or --rescale cols."
		side := sideToChange(s, setup.Rows)
		r.Remedy = &Remedy{
			fmt.Sprintf("rescale the %s targets", side.Noun()), func(spec *setup.Spec) { spec.Rescale = side },
		}
	}
	wrong := wrongSigns(s, &d)
	rowTargets, colTargets := s.Problem.Targets()
	empty := slices.Concat(
		emptyLines(s, setup.Rows, d.EmptyRows, rowTargets),
		emptyLines(s, setup.Cols, d.EmptyCols, colTargets))
	switch {
	case empty != nil:
		r.Reasons = append(r.Reasons, empty...)
		r.Advice = "Leave the empty lines out with --drop-empty; the others keep their numbers."
		r.Remedy = &Remedy{"drop the empty lines", func(spec *setup.Spec) { spec.DropEmpty = true }}
		if s.Holds() {
			r.Advice += " A line whose cells are all held must meet its target with those."
		}
		if s.Spec.DropEmpty {
			r.Remedy = nil
		}
	case d.UnequalTotals || wrong != nil:
	case s.Spec.Signed:
		r.Reasons, r.Advice = shortageSigned(s, d)
	default:
		r.Reasons, r.Advice = shortage(s, d)
		side := sideToChange(s, setup.Cols)
		r.Advice += fmt.Sprintf(" Or let --nearest %v find the least change that works.", side)
		r.Remedy = &Remedy{
			fmt.Sprintf("take the nearest %s targets that can be met", side.Noun()),
			func(spec *setup.Spec) { spec.Nearest = side },
		}
	}
	if s.Spec.HiC && empty == nil && !d.UnequalTotals { // its targets are not the user's to change
		r.Advice = "These bins meet too few others. Mask them with a higher --min-nonzeros, or use wider bins."
		r.Remedy = nil
	}
	if s.Holds() {
		r.Reasons = append(r.Reasons, "These amounts and entries are what is left once the held cells are taken out.")
	}
	if wrong != nil {
		r.Reasons = append(r.Reasons, wrong...)
		r.Advice = strings.TrimSpace(r.Advice + " No factor changes a sign, so correct such a target or an entry.")
	}
	if s.Power() != 1 {
		r.Reasons = append(r.Reasons, fmt.Sprintf("These amounts are sums of the targets to the power %g.", s.Power()))
	}
	return r
}

// sideToChange spares the target that was just typed.
func sideToChange(s *setup.Setup, usual setup.Side) setup.Side {
	if edits := s.Spec.Edits; len(edits) > 0 && edits[len(edits)-1].Target == usual {
		return usual.Other()
	}
	return usual
}

func emptyLines(s *setup.Setup, side setup.Side, lines []int, targets []float64) []string {
	if len(lines) == 0 {
		return nil
	}
	need := 0.0
	for _, k := range lines {
		need += targets[k]
	}
	lines = s.Behind(side, lines)
	return []string{fmt.Sprintf("%s %s %s and %s no entries.", words.Capital(s.Lines(side, lines)),
		words.Plural(len(lines), "needs", "need"), words.Number(need, 6), words.Plural(len(lines), "has", "have"))}
}

// Shortest returns the certificate with fewer lines, and the side that is short in it.
func Shortest(d engine.Diagnosis) (*engine.Certificate, setup.Side) {
	if d.ShortRows == nil {
		return nil, setup.Neither
	}
	rows, cols := d.ShortRows, d.ShortCols
	if 2*(len(cols.Rows)+len(cols.Cols)) < len(rows.Rows)+len(rows.Cols) || rows.RowTotal <= rows.ColTotal {
		return cols, setup.Cols
	}
	return d.ShortRows, setup.Rows
}

func shortage(s *setup.Setup, d engine.Diagnosis) (reasons []string, advice string) {
	c, side := Shortest(d)
	needy, others, need, have, verb := c.Rows, c.Cols, c.RowTotal, c.ColTotal, "take"
	if side == setup.Cols {
		needy, others, need, have, verb = c.Cols, c.Rows, c.ColTotal, c.RowTotal, "give"
	}
	needy, others = s.Behind(side, needy), s.Behind(side.Other(), others)
	needs, has := words.Distinct(need, have)
	reasons = []string{fmt.Sprintf("%s %s %s but %s only %s, which %s %s.",
		words.Capital(s.Lines(side, needy)), words.Plural(len(needy), "needs", "need"), needs,
		words.Plural(len(needy), "reaches", "reach"), s.Lines(side.Other(), others),
		verb+words.Plural(len(others), "s", ""), has)}
	if isolated(s, c) {
		reasons = append(reasons, "They form a block that shares no entry with the rest, so its own totals must agree.")
	}
	return reasons, fmt.Sprintf("Move %s of target away from %s, or towards %s, or add entries that lead elsewhere.",
		words.Number(need-have, 6), words.Plural(len(needy), "that "+side.Noun(), "those "+side.Noun()+"s"),
		words.Plural(len(others), "that "+side.Other().Noun(), "those "+side.Other().Noun()+"s"))
}

func isolated(s *setup.Setup, c *engine.Certificate) bool {
	rowIn, colIn := s.Members(setup.Rows, c.Rows), s.Members(setup.Cols, c.Cols)
	for i, inside := range rowIn {
		for j := range s.Row(i) {
			if colIn[j] != inside {
				return false
			}
		}
	}
	return true
}

// Word is a verdict in two or three words.
func Word(v engine.Verdict) string {
	return [...]string{"exactly scalable", "only in the limit", "not scalable"}[v]
}
