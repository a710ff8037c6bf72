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

// Bottlenecked reports whether the cut is what holds RAS back.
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
			say("Without %s the spectral gap is %s, and RAS would need about %s per digit.",
				words.Plural(d.Vanishing, "that entry", "those entries"), gap, perDigit)
		}
	case c.Cut == nil:
		say("Each block has a single column, so RAS is done in one iteration at most.")
	default:
		say("The spectral gap is %s, so RAS needs about %s per digit, and about %s to reach %g.", gap, perDigit,
			roughly(c.Iterations), eps)
	}
	if c.Plateau > 0 {
		say("For about %s the error rests on a plateau while the factors travel. That plateau will end.",
			roughly(c.Plateau))
	}
	if Bottlenecked(c) && (d.Verdict == engine.Exact || c.PerDigit > 10*slowPerDigit) { // else the limit dwarfs it
		side := s.Lines(setup.Rows, c.Cut.Rows) + " with " + s.Lines(setup.Cols, c.Cut.Cols)
		if len(c.Cut.Rows) == 0 {
			side = s.Lines(setup.Cols, c.Cut.Cols)
		} else if len(c.Cut.Cols) == 0 {
			side = s.Lines(setup.Rows, c.Cut.Rows)
		}
		say("The bottleneck is around %s: only %s crosses to the rest, %s%% of their targets.",
			side, words.Number(c.Cut.Crossing, 3), words.Number(100*c.Cut.Share, 2))
	}
	if d.Verdict == engine.Exact {
		say("The largest row factor is %s times the smallest; for the columns, %s.",
			words.Factor(c.RowRange/s.Power()), words.Factor(c.ColRange/s.Power()))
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
		return "Try --algo newton, or a larger --kernel, which widens the gap."
	case Bottlenecked(c):
		return "Try --algo newton, which the gap hardly slows; and check whether the entries across the cut " +
			"should be so small."
	}
	return "Nothing holds it back: every solver should be quick."
}

// roughly writes an estimated number of iterations to two digits.
func roughly(iterations float64) string {
	if iterations >= 1e9 {
		return words.Number(iterations, 1) + " iterations"
	}
	unit := math.Pow(10, max(math.Floor(math.Log10(max(iterations, 1)))-1, 0))
	return words.Counted(max(int(math.Round(iterations/unit)*unit), 1), "iteration", "iterations")
}
