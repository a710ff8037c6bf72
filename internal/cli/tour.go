package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
)

func (a *app) tourCommand(look *canvas.Look) *cobra.Command {
	long := "Guided lessons that drive the real solvers. LESSON is a Markdown file of your own, a number or a name:\n"
	names, titles := tour.Contents()
	for k, name := range names {
		long += fmt.Sprintf("\n  %2d  %-11s %s", k+1, name, titles[k])
	}
	var source, check bool
	cmd := &cobra.Command{
		Use: "tour [LESSON]", Short: "Take the guided lessons, or play your own", Long: long,
		Example: "  matscale tour\n  matscale tour mwufull\n  matscale tour by-hand --source > mine.md\n" +
			"  matscale tour mine.md",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(names, cobra.ShellCompDirectiveDefault),
		RunE: func(cmd *cobra.Command, args []string) error {
			opening := scene.Opening{Look: *look}
			l, err := a.chooseLesson(cmd.Context(), append(args, "1")[0], &opening)
			switch {
			case err != nil:
				return err
			case source:
				return a.print(strings.TrimSuffix(l.Source, "\n"))
			case check:
				return a.print(fmt.Sprintf("%s: %s, and no mistake.", l.Title,
					words.Counted(len(l.Stops), "stop", "stops")))
			case !isTerminal(a.stdout):
				return setup.Usagef("the tour needs a terminal; for a page to open in a browser, run: "+
					"matscale render --lesson %s -o lesson.html", words.Printable(l.Name))
			}
			return a.show(cmd.Context(), opening)
		},
	}
	cmd.Flags().BoolVar(&source, "source", false, "print the lesson's file, to start your own from")
	cmd.Flags().BoolVar(&check, "check", false, "only look for mistakes in the lesson")
	cmd.MarkFlagsMutuallyExclusive("source", "check")
	return cmd
}

// chooseLesson takes a built-in name before a file of that name, and plays a file through to find its mistakes.
func (a *app) chooseLesson(ctx context.Context, name string, opening *scene.Opening) (l *tour.Lesson, err error) {
	number, unknown := tour.Find(name)
	if unknown == nil {
		opening.Lesson = number
		return tour.Lessons()[number-1], nil
	}
	if _, err := os.Stat(name); err != nil && filepath.Ext(name) == "" && filepath.Base(name) == name {
		return nil, setup.UsageError{Err: unknown}
	}
	if l, err = tour.Open(name); err != nil {
		return nil, err
	}
	opening.LessonFile = name
	notes, err := l.Check(ctx)
	for _, note := range notes {
		a.note(note)
	}
	return l, err
}
