// Package cli is the matscale command.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/heap"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// exitCode is also an error, for a command that has already said why it failed.
type exitCode int

const (
	exitDone exitCode = iota
	exitFile
	exitUsage
	exitNotScalable
	exitUnfinished
)

func (c exitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

// killed is the code that shells give a program ended by ctrl+c.
const killed = 130

// Main runs the command on the process's arguments, and returns its exit code.
func Main() int {
	heap.Tune()

	// The first signal lets a solver report its best so far; a second one ends the program.
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		<-signals
		cancel()
		for second := range signals {
			if second != syscall.SIGHUP { // a closing terminal sends several
				atomicfile.Abandon()
				os.Exit(killed)
			}
		}
	}()
	return int(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// app is what all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	status         *statusLine

	// started is set once the arguments have parsed. Any error before is the user's usage.
	started bool
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) exitCode {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, status: newStatusLine(stderr)}
	root := a.commands()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	a.status.clear()
	if code, reported := errors.AsType[exitCode](err); reported || err == nil {
		return code
	}

	for line := range strings.Lines("matscale: " + err.Error()) {
		fmt.Fprintln(stderr, words.Printable(strings.TrimSuffix(line, "\n")))
	}
	_, usage := errors.AsType[setup.UsageError](err)
	switch {
	case !a.started:
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	case usage:
		return exitUsage
	case errors.Is(err, engine.ErrNotScalable):
		return exitNotScalable
	case errors.Is(err, context.Canceled), errors.Is(err, errNoVerdict):
		return exitUnfinished
	}
	return exitFile
}

func (a *app) commands() *cobra.Command {
	cobra.MousetrapHelpText = "" // or a double click on Windows would only get advice to use a console
	root := a.visualizerCommand()
	root.Version = version()
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetVersionTemplate("matscale {{.Version}}\n")
	root.PersistentPreRun = func(*cobra.Command, []string) { a.started = true }
	root.AddCommand(a.solveCommand(), a.checkCommand(), a.traceCommand(), a.compareCommand(), a.studyCommand(),
		a.samplesCommand(), a.balanceCommand(), a.permanentCommand())
	for _, cmd := range append(root.Commands(), root) {
		cmd.Long = wrap(cmd.Long, 80)
		cmd.Flags().SortFlags = false
		registerCompletions(cmd)
	}
	groupHelp(root)
	return root
}

// wrap breaks lines at spaces alone, so that a flag stays in one piece.
func wrap(text string, width int) string {
	const unbreakable = "\u2011"
	wrapped := ansi.Wordwrap(strings.ReplaceAll(text, "-", unbreakable), width, "")
	return strings.ReplaceAll(wrapped, unbreakable, "-")
}

const release = "0.1.0"

// version adds the commit, where the toolchain recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s (%.12s)", release, setting.Value)
			}
		}
	}
	return release
}

func (a *app) note(text string) {
	a.status.clear()
	fmt.Fprintln(a.stderr, "note:", text)
}

func (a *app) printJSON(v any) error {
	a.status.clear()
	return json.NewEncoder(a.stdout).Encode(v)
}

func (a *app) print(text string) error {
	a.status.clear()
	_, err := fmt.Fprintln(a.stdout, text)
	return err
}

// loadMatrix reads the input, showing progress if that takes long.
func (a *app) loadMatrix(ctx context.Context, spec setup.Spec) (*setup.Setup, error) {
	spec.Read.Progress = func(read, total int64) {
		a.status.update(func() string {
			if total > 0 {
				return fmt.Sprintf("reading: %d of %d MB", read>>20, total>>20)
			}
			return fmt.Sprintf("reading: %d MB", read>>20)
		})
	}
	heap.Expect(spec.Input)
	return setup.LoadMatrix(ctx, spec, a.stdin)
}

// pose settles the targets and passes on the notes.
func (a *app) pose(ctx context.Context, s *setup.Setup) error {
	err := s.Pose(ctx)
	a.passNotes(s)
	return err
}

func (a *app) passNotes(s *setup.Setup) {
	for _, text := range s.Notes {
		a.note(text)
	}
}

// load goes as far as the verdict.
func (a *app) load(ctx context.Context, spec setup.Spec) (*setup.Setup, error) {
	return a.loadWithin(ctx, spec, &solver{})
}

// loadWithin gives the verdict no longer than the solver's time limit.
func (a *app) loadWithin(ctx context.Context, spec setup.Spec, how *solver) (*setup.Setup, error) {
	s, err := a.loadMatrix(ctx, spec)
	if err != nil {
		return nil, err
	}
	ctx, cancel := how.limit(ctx)
	defer cancel()
	if err = a.pose(ctx, s); err == nil {
		_, err = s.Problem.DiagnoseContext(ctx)
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return s, errNoVerdict
	}
	return s, err
}

// unknownVerdict is the JSON's word for one that there was no time for.
const unknownVerdict = "unknown"

var errNoVerdict = errors.New("stopped before it was known whether the targets can be met")

// finished is the exit code for how a run ended.
func finished(status engine.Status) error {
	if status == engine.Converged {
		return nil
	}
	return exitUnfinished
}
