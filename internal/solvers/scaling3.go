package solvers

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

var scaling3 = &scene.Solver{
	Algorithm: engine.Scaling3,
	Title:     "Scaling3",
	About:     "a warm start, then MWUfull with truncation",
	FromPaper: true,
	Listings: []scene.Listing{
		scaling3Listing, mwuFullListing, mwuBasicListing, scaling0Listing, couplingListing, scaling2Listing,
	},
	Stages:   scaling3Stages,
	Preludes: []engine.Phase{engine.PhaseWarmStart},
	Inside: func(s *scene.Scene) scene.Pane {
		switch {
		case s.MWU != nil:
			return panes.Weights
		case s.Options.Warm == engine.WarmScaling2:
			return insideScaling2(s)
		}
		return insideScaling0(s)
	},
	Apart:     apartInScaling3,
	Tell:      tellScaling3,
	Spotlight: spotlightScaling3,
	Hue:       canvas.Sky,
	Seeding:   3,
}

// apartInScaling3 lets the cut wait for a recursion, so that every phase is reached soon.
func apartInScaling3(h stepper.History, step int) bool {
	if h.Mark(step).Kind != engine.KindCut {
		return firstOf(engine.KindTruncate, engine.KindRecurse, engine.KindFallback)(h, step)
	}
	const patience = 200 // steps
	from := 0
	for from < patience && from < step && h.Mark(from).Kind != engine.KindRecurse {
		from++
	}
	return from < step && !h.Span(from, step).HasKind(engine.KindCut)
}

func tellScaling3(t scene.Stretch) string {
	span := t.Scene.History.Span(t.From, t.To+1)
	switch {
	case !span.HasPhase(engine.PhaseWarmStart):
		return tellRounds(t)
	case span.HasPhase(engine.PhaseMWUFull):
		return "The warm start, then MWUfull: the error " + t.Trend()
	}
	return fmt.Sprintf("Warm start, up to %s: the error %s", explain.WarmSteps(t.Scene.Event.Warm), t.Trend())
}

func spotlightScaling3(t scene.Stretch) scene.Pane {
	outlying := at(t.Scene, engine.KindTruncate, engine.KindCut, engine.KindRecurse, engine.KindSplice)
	if t.Apart && (outlying || t.Scene.Event.Recursion) {
		return panes.Steps
	}
	return spotlightRounds(t)
}

func scaling3Stages(s *scene.Scene) []scene.Stage {
	phase, truncating := s.Event.Phase, at(s, engine.KindTruncate)
	all := []scene.Stage{
		{Name: "warm start", Hue: canvas.Orange, Active: phase == engine.PhaseWarmStart},
		{Name: "MWUfull", Hue: canvas.Sky, Active: phase == engine.PhaseMWUFull && !truncating},
		{Name: "truncation", Hue: canvas.Red, Active: truncating},
		{Name: "MWUbasic", Hue: canvas.Green, Active: phase == engine.PhaseMWUBasic},
	}
	if s.Options.Warm == engine.WarmNone {
		return all[1:]
	}
	if phase != engine.PhaseWarmStart {
		all[0].Name += " ✓"
	}
	return all
}

var scaling3Listing = scene.Listing{
	Routine: engine.RoutineScaling3,
	Source:  "Algorithm 6",
	Lines: []string{
		"x ← the warm start; choose K, ρ and T",
		"repeat",
		"  centre the box at α, to keep ‖x‖∞ ≤ N",
		"  H ← the Hessian, or a sparse stand-in",
		"  δ ← MWUfull(∇f, H, α)",
		"  x ← x + δ/6.6, and N grows by 1/K",
		"  count the iteration",
		"until the error is at most ε",
		"return x",
	},
	Practical: map[int]string{
		1: "x ← a short warm start; choose K, ρ and T",
		3: "  centre the box at 0, unless N is set",
		5: "  δ ← MWUfull, or MWUbasic if that fails",
		6: "  move x along δ, by a line search",
	},
	Narrate: func(s *scene.Scene) string {
		switch s.Event.Kind {
		case engine.KindWarmDone:
			return narrateWarmDone(s)
		case engine.KindFallback:
			return "MWUfull's direction does not lower f, so this iteration is redone with MWUbasic"
		default:
			return narrateModelOrMove(s)
		}
	},
}

func narrateWarmDone(s *scene.Scene) string {
	e := s.Event
	switch {
	case e.Error <= s.Epsilon():
		return "The error is within ε after " + explain.WarmSteps(e.Warm) + " of the warm start. MWUfull is not needed"
	case e.Warm.Done < e.Warm.Steps:
		return "The warm start is stopped after " + explain.WarmSteps(e.Warm)
	}
	return fmt.Sprintf("The warm start ends after %s, with error %s. MWUfull takes over",
		words.Counted(e.Warm.Done, "step", "steps"), words.Brief(e.Error))
}

var mwuFullListing = scene.Listing{
	Routine: engine.RoutineMWUFull,
	Source:  "Algorithm 7",
	Lines: []string{
		"S is empty, v ← 0; ε′ is ε/Nn³",
		"every weight w starts at 1",
		"for each of T rounds",
		"  δ ← the model's minimum in the ball of w",
		"  rank the columns by |δ|",
		"  if a gap ≥ 15 parts the top s ≤ ρ",
		"    vₖ ← their signs, 0 elsewhere",
		"    split vₖ into its + and − halves",
		"    if |⟨∇,vₖ⟩| ≤ 2ε′ and vₖᵀHvₖ ≤ 4ε′",
		"      restrict ∇, H and α to those s",
		"      z ← MWUbasic on that small model",
		"      put z in their place in δ",
		"    else",
		"      if the + half's slope exceeds ε′",
		"        add it to v",
		"      else",
		"        add the − half to v",
		"      end",
		"      cut this round: add it to S",
		"    end",
		"  end",
		"  loss ← −min(|δ−α|, ρ+1): truncation",
		"  w ← w·exp(−η·loss), projected onto Δ",
		"end",
		"if few rounds were cut, |S| ≤ T/2K",
		"  return the average δ, cut rounds as 0",
		"else",
		"  return v, shrunk to length 1/K",
		"end",
	},
	Practical: map[int]string{
		1:  "S is empty, v ← 0; ε′ is 1% of |model|/R",
		3:  "until line 25 is decided, or T rounds",
		5:  "  rank the columns by |δ|, if one is > ρR",
		6:  "  if a gap ≥ R/2 parts the top s ≤ ⌈ρ⌉",
		9:  "    if |⟨∇,vₖ⟩| ≤ 2ε′ and R·vₖᵀHvₖ ≤ 4ε′",
		14: "      if the + half has the lower slope",
		22: "  loss ← −min(|δ−α|/R, ρ+1): truncation",
		25: "if at most 1 round in 2K was cut",
		28: "  return v, shrunk to length R",
	},
	Narrate: narrateMWUFull,
}

func narrateMWUFull(s *scene.Scene) string {
	e, v := s.Event, s.Event.Vars
	reach, group, size := explain.Boxes(v.Reach, v), explain.Group(s.Setup, e), len(e.Columns)
	switch e.Kind {
	case engine.KindTruncate:
		return fmt.Sprintf("Truncation: column %s reaches %s times the box's limit; only %s counts",
			farthest(s), words.Brief(v.Reach/v.Radius), words.Brief(v.Cap/v.Radius))
	case engine.KindCut:
		return fmt.Sprintf("Cut: %s %s far out, so this round is left out of the average",
			group, words.Plural(size, "stands", "stand"))
	case engine.KindRecurse:
		return fmt.Sprintf("Recursion: %s barely %s the rest, so MWUbasic solves %s apart",
			group, words.Plural(size, "touches", "touch"), words.Plural(size, "it", "them"))
	case engine.KindSplice:
		return fmt.Sprintf("MWUbasic's answer replaces the step of %s. The furthest step is now %s", group, reach)
	case engine.KindExitAverage:
		return fmt.Sprintf("With %d of %s cut, MWUfull returns the average of the rest, which reaches %s",
			v.Cuts, words.Counted(e.Round, "round", "rounds"), reach)
	case engine.KindExitCut:
		return fmt.Sprintf("%d of %d rounds were cut, too many to average. MWUfull returns the cuts' own direction",
			v.Cuts, e.Round)
	default:
		return narrateMWUBasic(s)
	}
}
