package cli

import (
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

const defaultInput = setup.SamplePrefix + "outliers"

// viewFlags choose a run and how it is seen, on the screen or in a picture.
func viewFlags(f *pflag.FlagSet, opening *scene.Opening, how *solver, spec *setup.Spec) {
	f.BoolVar(&opening.Present, "present", false, "show one large pane that follows the action, and one sentence")
	flag(f, &opening.At, "at", "", words.ParseWhole(0), "open paused at this `STEP`, counted from 0")
	listFlag(f, &opening.Breakpoints, "break", stepper.ParseBreakpoint,
		"stop when `EXPR` holds, such as truncate or 'error<1e-4' (repeatable)")
	flag(f, &opening.Tab, "tab", "", scene.ParseTab, "open on this `TAB`, by number or name")
	flag(f, &opening.View, "view", "", scene.ParseViewport,
		"the Matrix tab's `VIEW`: scaled, original, ratio or hessian, then optionally ,ROW,COL,ZOOM")
	flag(f, &opening.Map, "map", "", scene.ParseLandscapeView,
		"the Landscape tab's `MAP`: any of paths=three or all, box=R, zoom=LEVEL, probe=ACROSS:UP, joined by commas")
	flag(f, &opening.Lab, "lab", "", study.ParseQuestion,
		"the Lab tab's `STUDY`: any of vary=size, count=rounds, algo=ras:newton, values=16:32, joined by commas")
	f.BoolVar(&opening.Display.BeforeAfter, "before-after", false, "show the original matrix beside the scaled one")
	flag(f, &opening.Display.Axis, "axis", "passes", scene.ParseGraphAxis,
		"the `AXIS` of the dashboard's graphs: passes or steps")
	f.StringVar(&opening.RunPath, "run", "", "watch your own solver's steps, from this `FILE`, named pipe or -")
	how.algorithmFlag(f, engine.Scaling3)
	how.limitFlags(f)
	how.paperFlags(f)
	problemFlags(f, spec)
}
