package tour

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/views"
)

func boxes(s *scene.Scene, length float64) string { return explain.Boxes(length, s.Event.Vars) }

var coupling = Lesson{
	Name: "coupling", Title: "Gradient, mirror and their coupling", Sample: "hessenberg",
	Options: engine.Options{Algorithm: engine.Scaling0},
	Stops: []Stop{
		{Until: "iterate", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Write the column factors as exp(x). Scaling then means finding the lowest point of a "+
				"convex function f(x). A gradient step is a short move downhill that is sure to pay: this one "+
				"lowers f by %s. Its result is y, in the top bars.",
				brief(-s.Event.Vars.Change))
		}},
		{Until: "iterate && iteration=30", Look: views.Inside, Say: func(s *scene.Scene) string {
			reach := func(v []float64) string { return brief(max(slices.Max(v), -slices.Min(v))) }
			return fmt.Sprintf("A mirror step adds every gradient so far to a second point z, ever more boldly. When "+
				"gradients are small but agree, z runs ahead: it reaches %s, and y only %s. Each iteration starts "+
				"from their mix x, here %.0f%% z, so y is towed along.",
				reach(s.Event.Mirror), reach(s.Event.X), 100*s.Event.Vars.Tau)
		}},
		{Until: "done", Look: views.Gradient, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("That is linear coupling, the paper's Scaling0. Each ◇ on the timeline is z "+
				"overshooting and being pulled back. It has converged in %s passes over the matrix.",
				words.Count(int(s.Event.Passes)))
		}},
	},
	Try: "press a, run ras, then press c. How many passes does it need?",
}

var boxAndBall = Lesson{
	Name: "box", Title: "The box and the ball", Sample: "island:8",
	Options: engine.Options{Algorithm: engine.Scaling1},
	Stops: []Stop{
		{Until: "round && iteration=3", Tab: scene.WeightsTab, Look: views.Ball, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("To go faster, replace f by a quadratic model. That is accurate while no entry of the "+
				"step δ exceeds R = %s: a box. Minimising over a box is hard, but over a ball takes only linear "+
				"solves. So use the ball through the box's corners, seen here in two of its %d dimensions.",
				brief(s.Event.Vars.Radius), len(s.Event.Weights))
		}},
		{Tab: scene.WeightsTab, Look: views.Ball, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("The catch: along one axis the ball reaches √n = %s times as far as the box. The best "+
				"step in it, the dot, moves column %s by %s, where the model is not trusted.",
				brief(math.Sqrt(float64(len(s.Event.Weights)))), column(s, explain.Farthest(s.Event)),
				boxes(s, s.Event.Vars.Reach))
		}},
		{Until: "round && maxweight>2", Tab: scene.WeightsTab, Look: views.Ball, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("So give each column a weight w, and raise it where the step strayed. At weight %s "+
				"the ball is squeezed on that axis, but still holds the box. The step now reaches %s.",
				brief(s.Event.Vars.MaxWeight), boxes(s, s.Event.Vars.Reach))
		}},
	},
	Try: "press ← and → to watch the ball change shape, round by round.",
}

var mwuBasic = Lesson{
	Name: "mwubasic", Title: "MWUbasic", Sample: "island",
	Options: engine.Options{Algorithm: engine.Scaling1},
	Stops: []Stop{
		{Until: "reweight && maxweight>1.4", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("That squeezing is a multiplicative weight update, MWU. The lower bars show how far "+
				"each column stepped; column %s went %s, with the box at 1R. Each weight, above, is multiplied by "+
				"exp(η·distance), and they are rescaled to average 1.",
				column(s, explain.Farthest(s.Event)), boxes(s, s.Event.Vars.Reach))
		}},
		{Until: "return", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("A column that keeps straying becomes so heavy that it cannot. So the average step "+
				"comes within twice the box, which is near enough: after %d rounds it reaches %s. And each ball "+
				"held the box, so in the model that average is as good as any step in the box.",
				s.Event.Round, boxes(s, s.Event.Vars.Reach))
		}},
		{Until: "done", Look: views.Gradient, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Scaling1 takes that average as its step, and repeats. Each flat stretch is one run "+
				"of MWUbasic. It needed %d of them to reach error %s.",
				s.Event.Iteration, brief(s.Event.Error))
		}},
	},
	Try: "press s and set K to 20. Gentler weights need more rounds.",
}

var mwuFull = Lesson{
	Name: "mwufull", Title: "MWUfull: truncation, recursion and cuts", Sample: "outliers",
	Options: engine.Options{Algorithm: engine.Scaling3},
	Stops: []Stop{
		{Until: "truncate", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("MWUbasic is slow because one column can stray √n box widths, which forces gentle "+
				"updates. MWUfull caps what it counts. Column %s, marked ▲, wants %s but is charged %s. That is "+
				"truncation. The columns that it lets off need other care.",
				column(s, explain.Farthest(s.Event)), boxes(s, s.Event.Vars.Reach), boxes(s, s.Event.Vars.Cap))
		}},
		{Until: "cut", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Here a gap sets %s apart from the rest, and f is not flat that way: its slope is %s. "+
				"So the round is cut. It stays out of the average, and its direction is noted as a way downhill.",
				explain.Group(s.Setup, s.Event), brief(s.Event.Vars.Slope))
		}},
		{Until: "exit-cut", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("%d of these %d rounds were cut, too many for the average to mean much. MWUfull "+
				"returns the noted directions instead: only the cut columns move.",
				s.Event.Vars.Cuts, s.Event.Round)
		}},
		{Until: "recurse", Look: views.Inside, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("Now the outlier is %s, and f is nearly flat that way: slope %s, curvature %s. It "+
				"hardly touches the rest, so it can be solved alone. MWUfull hands it to MWUbasic: the recursion.",
				explain.Group(s.Setup, s.Event), brief(s.Event.Vars.Slope), brief(s.Event.Vars.Curvature))
		}},
		{Until: "exit-average", Tab: scene.CodeTab, Look: views.Code, Say: func(s *scene.Scene) string {
			return fmt.Sprintf("That pulled the step in to %s, so MWUfull returns its average, as MWUbasic would. "+
				"These are the paper's branches with practical constants; its own would need over 10^14 columns to "+
				"truncate.",
				boxes(s, s.Event.Vars.Reach))
		}},
	},
	Try: "press 1, then s, and set ρ to 1. Count the ▲ on the timeline.",
}
