package explain

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// slowPerDigit is where RAS starts to lose clearly to Newton.
const slowPerDigit = 20

// Bottlenecked reports whether the bottleneck is what holds RAS back.
func Bottlenecked(c engine.Convergence) bool { return c.Cut != nil && c.PerDigit > slowPerDigit }

// Speed answers "why is it slow?", a sentence or two at a time.
func Speed(s *setup.Setup, c engine.Convergence, eps float64) (lines []string) {
	say := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	d := s.Problem.Diagnose()
	gap, perDigit := words.Number(c.Gap, 3), roughly(c.PerDigit)
	switch {
	case d.Verdict == engine.Limit:
		say("RAS shrinks a vanishing entry only like 1/k, so each digit costs ten times the last. That slowdown " +
			"never ends.")
		if c.Cut != nil {
			say("Without %s RAS would need %s per digit (the spectral gap is %s).",
				words.Plural(d.Vanishing, "that entry", "those entries"), perDigit, gap)
		}
	case c.Cut == nil:
		say("Each block has a single column, so RAS is done in one iteration at most.")
	case c.Iterations < c.PerDigit:
		say("RAS needs %s to bring the error down to %g.", roughly(c.Iterations), eps)
		say("It gets there before it has slowed to its final rate. Only at a smaller error would each "+
			"digit take %s (the spectral gap is %s).", perDigit, gap)
	default:
		say("RAS needs %s to bring the error down to %g.", roughly(c.Iterations), eps)
		say("Close to the solution, each digit takes %s (the spectral gap is %s).", perDigit, gap)
	}
	if c.Plateau > 0 {
		say("For %s the error rests on a plateau while the factors travel. That plateau will end.",
			roughly(c.Plateau))
	}
	if Bottlenecked(c) && (d.Verdict == engine.Exact || c.PerDigit > 10*slowPerDigit) { // else the limit dwarfs it
		side := s.Lines(setup.Rows, c.Cut.Rows) + " with " + s.Lines(setup.Cols, c.Cut.Cols)
		if len(c.Cut.Rows) == 0 {
			side = s.Lines(setup.Cols, c.Cut.Cols)
		} else if len(c.Cut.Cols) == 0 {
			side = s.Lines(setup.Rows, c.Cut.Rows)
		}
		say("The bottleneck is around %s: only %s crosses to the rest, a share of %s of their targets.",
			side, words.Number(c.Cut.Crossing, 3), words.Number(c.Cut.Share, 2))
	}
	if d.Verdict == engine.Exact {
		say("The row factors span %s, and the column factors %s.",
			span(c.RowRange/s.Power()), span(c.ColRange/s.Power()))
	}
	return append(lines, whatToTry(s, c, d.Verdict))
}

func whatToTry(s *setup.Setup, c engine.Convergence, verdict engine.Verdict) string {
	switch {
	case verdict == engine.Limit:
		return "Try --algo newton, or remove the entries that must vanish."
	case c.Plateau > 0:
		return "Try --algo newton, whose steps lengthen as it crosses the plateau."
	case Bottlenecked(c) && s.Spec.Kernel != 0:
		return "Try --algo newton, or a larger --kernel, which widens the bottleneck."
	case Bottlenecked(c):
		return "Try --algo newton, which a bottleneck hardly slows; and check whether the entries that cross it " +
			"should be so small."
	}
	return "Nothing holds it back: every solver should be quick."
}

// span writes the ratio e^log of the largest factor to the smallest.
func span(log float64) string {
	if log < math.Log(1000) {
		return "a ratio of " + words.Factor(log)
	}
	return words.Number(math.Round(log/math.Ln10), 6) + " powers of ten"
}

// roughly writes an estimated number of iterations to two digits, as one would say it.
func roughly(iterations float64) string {
	unit := math.Pow(10, max(math.Floor(math.Log10(max(iterations, 1)))-1, 0))
	rounded := max(math.Round(iterations/unit)*unit, 1)
	if rounded < 1e6 {
		return "about " + words.Counted(int(rounded), "iteration", "iterations")
	}
	for k, name := range []string{"million", "billion", "trillion"} {
		if count := rounded / math.Pow(1000, float64(k+2)); count < 1000 {
			return "about " + words.Number(count, 3) + " " + name + " iterations"
		}
	}
	return "over a thousand trillion iterations"
}
