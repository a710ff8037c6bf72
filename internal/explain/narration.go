package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Boxes writes a length in half-widths of the box.
func Boxes(length float64, v engine.Vars) string { return words.Brief(length/v.Radius) + "R" }

// Source names a routine as the paper does.
func Source(r engine.Routine) string {
	if r >= engine.RoutineLC && r <= engine.RoutineMWUFull {
		return fmt.Sprintf("Algorithm %d", r-engine.RoutineLC+1)
	}
	return r.String()
}

// Farthest returns the column whose step strays furthest from the box's centre.
func Farthest(e engine.Event) int {
	best, reach := 0, -1.0
	for k := range e.Delta {
		if r := math.Abs(Offset(e, k)); r > reach {
			best, reach = k, r
		}
	}
	return Column(e, best)
}

// Offset returns δ−α at position k of the event's vectors.
func Offset(e engine.Event, k int) float64 {
	if e.Center == nil {
		return e.Delta[k]
	}
	return e.Delta[k] - e.Center[k]
}

// Column returns the column at position k of the event's vectors.
func Column(e engine.Event, k int) int {
	if InRecursion(e) {
		return e.Columns[k]
	}
	return k
}

// InRecursion reports whether the event is MWUbasic's, called by MWUfull.
func InRecursion(e engine.Event) bool {
	return len(e.Stack) == 3 && e.Routine() == engine.RoutineMWUBasic
}

// Narrate says what an event did, from its own numbers. It needs the vectors.
func Narrate(s *setup.Setup, e engine.Event, status engine.Status) string {
	if e.Kind == engine.KindDone {
		return ending(e, status)
	}
	text := narrateMWU(s, e)
	if text == "" {
		text = narrateOuter(s, e)
	}
	return fmt.Sprintf("%s (%s, line %d).", text, Source(e.Routine()), e.Line)
}

func ending(e engine.Event, status engine.Status) string {
	text := fmt.Sprintf("%v %s after %s and %s passes, with error %s.", e.Routine(), Outcome(status),
		words.Counted(e.Iteration, "iteration", "iterations"), words.Count(int(e.Passes)), words.Brief(e.Error))
	if status == engine.Stalled {
		return text + " Rounding, or the diameter, allows no better."
	}
	return text
}

func narrateOuter(s *setup.Setup, e engine.Event) string {
	v := e.Vars
	switch e.Kind {
	case engine.KindStart:
		return fmt.Sprintf("%v starts from x = 0. The rows are exact, and the columns are off by %s", e.Routine(), words.Brief(e.Error))
	case engine.KindColumns:
		j := Farthest(e)
		return fmt.Sprintf("Each column is scaled to its target, column %s the most (×%s). That puts the rows off",
			s.Label(setup.Cols, j), words.Factor(e.Delta[j]))
	case engine.KindCouple:
		return fmt.Sprintf("The next point mixes the bold guess z, at τ = %s, with the careful one y", words.Brief(v.Tau))
	case engine.KindGradient:
		return fmt.Sprintf("A gradient step %s columns by up to %s and lowers f by %s", direction(e.Delta), words.Brief(v.Reach), words.Brief(math.Abs(v.Change)))
	case engine.KindRestart:
		if e.Routine() == engine.RoutineScaling0 {
			return fmt.Sprintf("T was too small to reach ε, so Scaling0 starts over with T = %s", words.Count(e.Rounds))
		}
		return fmt.Sprintf("Momentum overshot and f rose by %s, so z is pulled back to y and τ to 1", words.Brief(v.Change))
	case engine.KindWarmDone:
		return fmt.Sprintf("The warm start ends with error %s. Second-order steps take over from here", words.Brief(e.Error))
	case engine.KindModel:
		if v.Sparsifier.High > 0 {
			return "The sparsifier " + Sparsified(v.Sparsifier)
		}
		return fmt.Sprintf("A quadratic model of f is built here, and trusted inside a box of half-width %s", words.Brief(v.Radius))
	case engine.KindDescend:
		return fmt.Sprintf("After %d of %d accelerated steps on the model, %s on the box's walls", e.Round, e.Rounds,
			words.Counted(atWall(e), "column is", "columns are"))
	case engine.KindFallback:
		return "MWUfull's direction does not lower f, so this iteration is redone with MWUbasic"
	case engine.KindReject:
		return fmt.Sprintf("The step did not lower f. It is dropped, and the inner steps double to %s", words.Count(v.InnerSteps))
	case engine.KindBlocks:
		d := s.Problem.Diagnose()
		return fmt.Sprintf("%s must vanish. Newton solves the %s blocks apart and shifts them until that holds",
			words.Counted(d.Vanishing, "entry", "entries"), words.Count(d.Blocks))
	case engine.KindSolve:
		helper := "the diagonal"
		if v.Factored {
			helper = "a Cholesky factor"
		}
		if v.Damping == 0 && e.Routine() == engine.RoutineNewton {
			helper = "symmetry"
		}
		return fmt.Sprintf("%s, helped by %s, found a step of up to %s",
			words.Counted(v.InnerSteps, "CG iteration", "CG iterations"), helper, words.Brief(v.Reach))
	default:
		return narrateMove(e)
	}
}

func narrateMove(e engine.Event) string {
	v, now := e.Vars, "The error is now "+words.Brief(e.Error)
	switch {
	case e.Routine() == engine.RoutineRAS:
		return "Each row is scaled back to its target, which disturbs the columns again. " + now
	case e.Phase == engine.PhaseRAS:
		return "A RAS step, which is cheap and gains quickly here. " + now
	case e.Routine() == engine.RoutineLC:
		return fmt.Sprintf("A mirror step at rate α = %s moves z, and y is the new point. %s", words.Brief(v.Rate), now)
	case e.Routine() == engine.RoutineKnightRuiz:
		return "The factors move, each by no more than ×3 or ÷10. " + now
	}
	trend := "falls"
	if v.Change > 0 {
		trend = "rises"
	}
	return fmt.Sprintf("x moves by %s×δ and f %s by %s. %s", words.Brief(v.StepLength), trend, words.Brief(math.Abs(v.Change)), now)
}

// narrateMWU measures lengths in half-widths of the box, R.
func narrateMWU(s *setup.Setup, e engine.Event) string {
	v := e.Vars
	boxes := func(length float64) string { return Boxes(length, v) }
	group := func() string { return s.Lines(setup.Cols, slices.Sorted(slices.Values(e.Columns))) }
	switch e.Kind {
	case engine.KindRound:
		where := "on its surface"
		if v.Multiplier == 0 {
			where = "inside it"
		}
		return fmt.Sprintf("The best step within the ball lies %s. Column %s moves furthest, %s; the box allows 1R",
			where, s.Label(setup.Cols, Farthest(e)), boxes(v.Reach))
	case engine.KindReweight:
		heaviest := Column(e, slices.Index(e.Weights, v.MaxWeight))
		return fmt.Sprintf("Columns that strayed gain weight: column %s has the most, %s. The average step reaches %s",
			s.Label(setup.Cols, heaviest), words.Brief(v.MaxWeight), boxes(v.Average))
	case engine.KindTruncate:
		return fmt.Sprintf("Column %s wants a step of %s, with R the box's half-width. MWUfull counts only %s of it",
			s.Label(setup.Cols, Farthest(e)), boxes(v.Reach), boxes(v.Cap))
	case engine.KindCut:
		return fmt.Sprintf("%s %s far out and cannot be split off, so this round is cut: %d of %d so far",
			words.Capital(group()), words.Plural(len(e.Columns), "stands", "stand"), v.Cuts, e.Round)
	case engine.KindRecurse:
		return fmt.Sprintf("%s %s far out but barely tied to the rest (vᵀHv = %s), so MWUbasic takes %s",
			words.Capital(group()), words.Plural(len(e.Columns), "is", "are"), words.Brief(v.Curvature), words.Plural(len(e.Columns), "it", "them"))
	case engine.KindSplice:
		return fmt.Sprintf("MWUbasic's answer replaces the step of %s. The furthest step is now %s", group(), boxes(v.Reach))
	case engine.KindReturn:
		return fmt.Sprintf("MWUbasic returns the average of its %s, which reaches %s", words.Counted(e.Round, "round", "rounds"), boxes(v.Reach))
	case engine.KindExitAverage:
		return fmt.Sprintf("With %d of %s cut, MWUfull returns the average of the rest, which reaches %s",
			v.Cuts, words.Counted(e.Round, "round", "rounds"), boxes(v.Reach))
	case engine.KindExitCut:
		return fmt.Sprintf("%d of %d rounds were cut, too many to average. MWUfull returns the cuts' own direction", v.Cuts, e.Round)
	default:
		return ""
	}
}

// Sparsified says what the sparsifier did, as a clause that follows its name.
func Sparsified(s engine.Sparsifier) string {
	if s.EdgesAfter == s.EdgesBefore {
		return fmt.Sprintf("keeps all %s edges: at this size and κ, sampling would not pay", words.Count(s.EdgesBefore))
	}
	return fmt.Sprintf("keeps %s of %s edges, with %.2f·H ⪯ ∇²f ⪯ %.2f·H", words.Count(s.EdgesAfter), words.Count(s.EdgesBefore), s.Low, s.High)
}

func direction(delta []float64) string {
	if slices.Max(delta) > 0 {
		return "raises"
	}
	return "lowers"
}

func atWall(e engine.Event) (count int) {
	for k := range e.Delta {
		if math.Abs(Offset(e, k)) >= e.Vars.Radius*(1-1e-9) {
			count++
		}
	}
	return count
}
