package tour

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/views"
)

var brief = words.Brief

func column(s *scene.Scene, j int) string { return s.Setup.Label(setup.Cols, j) }

var byHand = Lesson{
	Name: "by-hand", Title: "Scaling by hand", Sample: "table",
	Options: engine.Options{Algorithm: engine.RAS},
	Stops: []Stop{
		{Look: views.Heatmap, Say: func(s *scene.Scene) string {
			_, c := s.Setup.Problem.Targets()
			j := s.WorstColumn()
			return fmt.Sprintf("You may multiply any row or column of this table by a positive number. The goal: "+
				"every sum meets its target. The rows have been multiplied to fit already. Look under the table: %s "+
				"adds up to %s, but should be %s.",
				column(s, j), brief(s.Scaled.ColSums[j]), brief(c[j]))
		}},
		{Until: "columns", Look: views.Heatmap, Say: func(s *scene.Scene) string {
			r, _ := s.Setup.Problem.Targets()
			i, j := floats.MinIdx(floats.DivTo(make([]float64, len(r)), s.Scaled.RowSums, r)), explain.Farthest(s.Event)
			return fmt.Sprintf("So multiply each column by its target over its sum: %s by %s. Now the columns fit, "+
				"but look at the right: row %s adds up to %s, not %s.",
				column(s, j), words.Factor(s.Event.Delta[j]), s.Setup.Label(setup.Rows, i), brief(s.Scaled.RowSums[i]),
				brief(r[i]))
		}},
		{Until: "iterate", Look: views.Heatmap, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Fit the rows again, and the columns slip, but by less than before. One number, the "+
				"error, measures how far all of them are off. It has gone from %s to %s.",
				brief(s.History.Mark(0).Error), brief(s.Event.Error))
		}},
		{Until: "done", Look: views.Heatmap, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("After %d such rounds, rows and columns fit together, with error %s. The result is "+
				"XAY, for two diagonal matrices X and Y.",
				s.Event.Iteration, brief(s.Event.Error))
		}},
	},
	Try: "press g, then → again and again, and predict each factor first.",
}

var halfSteps = Lesson{
	Name: "ras", Title: "RAS, half a step at a time", Sample: "hic:32",
	Options: engine.Options{Algorithm: engine.RAS},
	Stops: []Stop{
		{Look: views.Heatmap, Say: func(s *scene.Scene) string {
			j := s.WorstColumn()
			return fmt.Sprintf("What you just did is called RAS, or Sinkhorn's method. Here it is on a larger "+
				"matrix, with large entries bright. Every sum should be 1. The stripes are columns that are too "+
				"heavy or too light: column %s adds up to %s. The bars below show each one's miss.",
				column(s, j), brief(s.Scaled.ColSums[j]))
		}},
		{Until: "columns", Look: views.Heatmap, Say: func(s *scene.Scene) string {
			worst := 0.0
			for _, sum := range s.Scaled.RowSums {
				worst = max(worst, math.Abs(sum-1))
			}
			return fmt.Sprintf("The column half-step flattens those bars. The error has moved to the rows, in the "+
				"strip along the right edge: they are off by up to %.0f%%.",
				100*worst)
		}},
		{Until: "error<1e-6", Look: views.Gradient, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("The column misses are the gradient of a convex function f, so this graph calls the "+
				"error the gradient norm. It is a straight line on a log scale: each iteration keeps %.0f%% of the "+
				"error.",
				100*s.Event.Error/s.History.Mark(s.Event.Step-1).Error)
		}},
	},
	Try: "press g, then → a few times, and watch the error change sides.",
}

var impossible = Lesson{
	Name: "impossible", Title: "When no scaling exists", Sample: "infeasible",
	Options: engine.Options{Algorithm: engine.RAS},
	Stops: []Stop{
		{Tab: scene.DiagnosisTab, Look: views.Blocks, Say: func(s *scene.Scene) string {
			return "Multiplying never turns a zero into anything else, so the zeros alone can rule a " +
				"scaling out. Look at the marked lines. " + s.Report.Reasons[0]
		}},
		{Until: "iterate && iteration=100", Look: views.Objective, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Run RAS anyway, and it settles down, which can pass for success. But the error is "+
				"stuck at %s. And f, which has a minimum when a scaling exists, falls by %s every iteration, for "+
				"ever.",
				brief(s.Event.Error), brief(s.History.Mark(s.Event.Step-1).Objective-s.Event.Objective))
		}},
	},
	Try: "press 3, then T, and give Rail 150. Then f matches the totals.",
}

var crawling = Lesson{
	Name: "slow", Title: "Why RAS crawls", Sample: "bottleneck",
	Options: engine.Options{Algorithm: engine.RAS},
	Stops: []Stop{
		{Until: "iterate && iteration=2000", Look: views.Gradient, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("This matrix is positive, so a scaling exists. RAS starts well and then almost stops: "+
				"after %s iterations the error is still %s.",
				words.Count(s.Event.Iteration), brief(s.Event.Error))
		}},
		{Tab: scene.DiagnosisTab, Look: views.Blocks, Say: func(s *scene.Scene) string {
			c := s.Convergence
			if c == nil {
				return "Measuring the spectrum…"
			}
			return fmt.Sprintf("The matrix is two blocks that exchange only %s%% of their mass. RAS corrects each "+
				"line by what it sees, and hardly sees the other block. Each iteration removes a share %s of the "+
				"error, the spectral gap, so a digit costs %s iterations.",
				words.Number(100*c.Cut.Share, 1), brief(c.Gap), words.Count(int(c.PerDigit)))
		}},
	},
	Try: "press 1, then a, and run scaling1. The old curve stays, to compare.",
}

var race = Lesson{
	Name: "race", Title: "The race", Sample: "hessenberg",
	Options: engine.Options{Algorithm: engine.Scaling3},
	Stops: []Stop{
		{Tab: scene.RaceTab, Look: views.Curves, Say: func(s *scene.Scene) string {
			if !s.Race.Finished {
				return "The solvers are running…"
			}
			return fmt.Sprintf("All the solvers on one matrix, against passes over it; further left is better. RAS "+
				"(R) takes %s passes, coupling (0) takes %s, and Scaling3 takes %s.",
				passes(s, engine.RAS), passes(s, engine.Scaling0), passes(s, engine.Scaling3))
		}},
		{Tab: scene.RaceTab, Look: views.Standings, Say: func(s *scene.Scene) string {
			if !s.Race.Finished {
				return "The solvers are running…"
			}
			return fmt.Sprintf("The paper's bounds are for the worst case, and a worst-case bound does not pick the "+
				"winner: here %s is first. Newton keeps the second-order idea but swaps the box for a damping term, "+
				"and takes %s passes.",
				solvers.Of(s.Race.Order()[0].Algorithm).Title, passes(s, engine.Newton))
		}},
	},
	Try: "press m and open positive, which is easy. Who wins there?",
}

func passes(s *scene.Scene, a engine.Algorithm) string {
	for _, e := range s.Race.Field {
		if e.Algorithm == a && e.Status == engine.Converged {
			return words.Count(int(explain.Last(e).Passes))
		} else if e.Algorithm == a {
			return "over " + words.Count(int(explain.Last(e).Passes))
		}
	}
	return "no"
}
