package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/visualizer"
)

// rendering is the flags of render.
type rendering struct {
	opening scene.Opening
	spec    setup.Spec
	how     solver
	shot    scene.Shot
	size    cellCount
	output  string
	lesson  string
	animate bool
}

func (a *app) renderCommand(look *canvas.Look) *cobra.Command {
	var r rendering
	cmd := &cobra.Command{
		Use:   "render [INPUT] -o FILE",
		Short: "Make a picture for a slide, or a page that replays a run",
		Long: `Draw the visualizer into a file, with no terminal.

An .svg or a .png shows the step that --at names, or else the first hit of a --break, or else the end of the run. ` +
			`An .html is one self-contained page that replays the run, or a lesson.`,
		Example: `  matscale render --break truncate --theme light -o slide.png
  matscale render my.mtx --algo ras --pane gradient -o error.svg
  matscale render my.mtx -o run.html
  matscale render --lesson 1 -o lesson.html`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r.opening.Look = *look
			if err := r.settle(cmd, args); err != nil {
				return err
			}
			return a.render(cmd.Context(), r)
		},
	}
	f := cmd.Flags()
	f.StringVarP(&r.output, "output", "o", "", "the `FILE` to write: .svg, .png or .html")
	flag(f, &r.size, "size", "", parseCellCount,
		"the picture's `COLSxROWS`, in characters (default 128x35; 88x24 for a pane or --present; 104x28 for a lesson)")
	flag(f, &r.shot.Pane, "pane", "", panes.Named, "draw one `PANE` alone: "+strings.Join(panes.Names(), ", "))
	f.StringVar(&r.lesson, "lesson", "", "replay a `LESSON` in an .html: a number, a name, a file, or all")
	f.BoolVar(&r.animate, "animate", false, "make an .svg that shows the first hit of each --break in turn")
	f.Bool("paused", false, "has no effect, as a page always opens paused")
	viewFlags(f, &r.opening, &r.how, &r.spec)
	f.Lookup("at").Usage = "show this `STEP`, counted from 0"
	return cmd
}

// settle checks the flags against each other, and chooses the take.
func (r *rendering) settle(cmd *cobra.Command, args []string) error {
	if r.output == "" {
		return setup.Usagef("name the file to write, as in -o picture.svg, -o picture.png or -o page.html")
	}
	format, err := render.FormatOf(r.output)
	if err != nil {
		return setup.UsageError{Err: err}
	}
	r.spec.Input = defaultInput
	if len(args) == 1 {
		r.spec.Input = args[0]
	}
	presetFor(cmd, r.spec, &r.how)
	r.opening.Options = r.how.Options
	r.shot.Width, r.shot.Height = r.size.cols, r.size.rows
	r.shot.AtGiven = cmd.Flags().Changed("at")
	switch {
	case cmd.Flags().Changed("lesson"):
		r.shot.Take = scene.OneLesson
		err = checkLessonFlags(cmd, args, format)
	case r.animate && (format != render.SVG || len(r.opening.Breakpoints) == 0 || r.shot.AtGiven):
		err = setup.Usagef("--animate makes an .svg with one frame for each --break, and takes no --at")
	case r.animate:
		r.shot.Take = scene.EachBreakpoint
	case format == render.HTML:
		r.shot.Take = scene.WholeRun
	}
	return cmp.Or(err, r.how.validate(), r.spec.CheckDestination(r.output),
		checkOneStdin(r.spec, r.opening.RunPath), setup.Spec{Input: r.opening.RunPath}.CheckDestination(r.output))
}

func checkLessonFlags(cmd *cobra.Command, args []string, format render.Format) (err error) {
	if format != render.HTML {
		return setup.Usagef("a lesson has several pages, so --lesson needs a file that ends in .html")
	}
	if len(args) > 0 {
		return setup.Usagef("a lesson brings its own matrix, so --lesson takes no INPUT")
	}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if f.Changed && !slices.Contains([]string{"output", "size", "lesson", "paused"}, f.Name) {
			err = setup.Usagef("a lesson chooses its own run and panes, so --lesson takes no --%s", f.Name)
		}
	})
	return err
}

// loadLesson also refuses to write over the lesson's own files.
func (a *app) loadLesson(ctx context.Context, r *rendering) error {
	name := r.lesson
	if strings.EqualFold(name, "all") {
		name = "1"
		r.shot.Take = scene.WholeTour
	}
	l, err := a.chooseLesson(ctx, name, &r.opening)
	if err != nil {
		return err
	}
	err = setup.Spec{Input: r.opening.LessonFile}.CheckDestination(r.output)
	for _, stop := range l.Stops {
		loaded, failed := stop.Matrix.Load(ctx)
		if failed != nil {
			return failed
		}
		err = cmp.Or(err, loaded.Spec.CheckDestination(r.output),
			setup.Spec{Input: stop.RunPath()}.CheckDestination(r.output))
	}
	return err
}

func (a *app) render(ctx context.Context, r rendering) (err error) {
	if r.shot.Take == scene.OneLesson {
		err = a.loadLesson(ctx, &r)
	} else if r.opening.Setup, err = a.load(ctx, r.spec); err == nil {
		err = checkSolvers(r.opening.Setup, r.how.Algorithm)
	}
	if err != nil {
		return err
	}
	closeRun, err := a.followRun(ctx, &r.opening, false)
	if err != nil {
		return err
	}
	defer closeRun()
	film, err := visualizer.Render(ctx, r.opening, r.shot)
	if err != nil {
		return err
	}
	notes, err := render.WriteFile(r.output, film)
	if err != nil {
		return err
	}
	for _, text := range notes {
		a.note(text)
	}
	return nil
}

type cellCount struct{ cols, rows int }

func parseCellCount(text string) (cellCount, error) {
	least, most := cellCount{30, 8}, cellCount{240, 80}
	across, down, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	cols, errCols := strconv.Atoi(across)
	rows, errRows := strconv.Atoi(down)
	if errCols != nil || errRows != nil || cols < least.cols || cols > most.cols || rows < least.rows ||
		rows > most.rows {
		return cellCount{}, fmt.Errorf("give columns and rows of characters, not pixels, from %dx%d to %dx%d",
			least.cols, least.rows, most.cols, most.rows)
	}
	return cellCount{cols, rows}, nil
}
