package solvers

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

var scaling1 = &scene.Solver{
	Algorithm: engine.Scaling1,
	Title:     "Scaling1",
	About:     "second-order steps by MWUbasic",
	FromPaper: true,
	Listings:  []scene.Listing{scaling1Listing, mwuBasicListing},
	Stages:    modelStages("MWUbasic"),
	Inside: func(s *scene.Scene) scene.Pane {
		if s.MWU != nil {
			return panes.Weights
		}
		return factorsPane
	},
	Apart:     firstOf(engine.KindModel, engine.KindRound),
	Tell:      tellRounds,
	Spotlight: spotlightRounds,
	Hue:       canvas.Green,
	Seeding:   4,
}

var scaling1Listing = scene.Listing{
	Routine: engine.RoutineScaling1,
	Source:  "Algorithm 4",
	Lines: []string{
		"x ← 0; choose K and T",
		"while the error is above ε",
		"  centre the box at α, to keep ‖x‖∞ ≤ N",
		"  H ← the Hessian, or a sparse stand-in",
		"  δ ← MWUbasic(∇f, H, α)",
		"  x ← x + δ/6.6, and N grows by 1/50K",
		"end",
		"return x",
	},
	Practical: map[int]string{
		3: "  centre the box at 0, unless N is set",
		6: "  move x along δ, by a line search",
	},
	Narrate: narrateModelOrMove,
}

var mwuBasicListing = scene.Listing{
	Routine: engine.RoutineMWUBasic,
	Source:  "Algorithm 3",
	Lines: []string{
		"every weight w starts at 1",
		"for each of T rounds",
		"  δ ← the model's minimum in the ball of w",
		"  loss ← −|δ−α|, column by column",
		"  w ← w·exp(−η·loss), projected onto Δ",
		"end",
		"return the average of the rounds' δ",
	},
	Practical: map[int]string{
		2: "until the average is within 2R, or T rounds",
		4: "  loss ← −|δ−α|/R, column by column",
	},
	Narrate: narrateMWUBasic,
}

// narrateMWUBasic measures lengths in half-widths of the box, R.
func narrateMWUBasic(s *scene.Scene) string {
	e, v := s.Event, s.Event.Vars
	switch e.Kind {
	case engine.KindRound:
		where := "on its surface"
		if v.InsideBall {
			where = "inside it"
		}
		return fmt.Sprintf("The best step in the ball lies %s. Column %s moves furthest: %s, where the box allows 1R",
			where, farthest(s), explain.Boxes(v.Reach, v))
	case engine.KindReweight:
		heaviest := explain.Column(e, slices.Index(e.Weights, v.MaxWeight))
		return fmt.Sprintf("Columns that strayed gain weight: column %s has the most, %s. The average step reaches %s",
			s.Setup.Label(setup.Cols, heaviest), words.Brief(v.MaxWeight), explain.Boxes(v.Average, v))
	default:
		return fmt.Sprintf("MWUbasic returns the average of its %s, which reaches %s",
			words.Counted(e.Round, "round", "rounds"), explain.Boxes(v.Reach, v))
	}
}
