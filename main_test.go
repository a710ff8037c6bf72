//go:build unix

package main

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/charmbracelet/x/vt"
	"golang.org/x/term"

	"github.com/matscale/matscale/internal/console"
)

var binary string

func TestMain(m *testing.M) {
	// Unless main can be reached from here, the linker drops the program, and
	// go test answers from its cache however much that has changed.
	if os.Getenv("MATSCALE_TEST_AS_MAIN") != "" {
		main()
	}

	dir, err := os.MkdirTemp("", "matscale")
	if err != nil {
		log.Fatal(err)
	}
	binary = filepath.Join(dir, "matscale")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, out)
	}
	m.Run()
	if err := os.RemoveAll(dir); err != nil {
		log.Print(err)
	}
}

const left, right, down, enter = "\x1b[D", "\x1b[C", "\x1b[B", "\r"

// user drives the real binary in a pseudo-terminal.
type user struct {
	*testing.T
	*console.Console
	cmd   *exec.Cmd
	modes *term.State
}

func launch(t *testing.T, cmd *exec.Cmd, env ...string) *user {
	t.Helper()
	t.Parallel()
	c, err := console.New(100, 30)
	if err != nil {
		t.Fatal(err)
	}
	u := &user{T: t, Console: c, cmd: cmd}
	u.modes = u.currentModes()
	cmd.Dir = t.TempDir()
	u.must(c.Start(cmd, env...))
	t.Cleanup(func() {
		_ = cmd.Process.Kill() // it has usually exited already
		u.must(c.Close())
	})
	return u
}

func (u *user) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *user) currentModes() *term.State {
	modes, err := term.GetState(int(u.TTY.Fd()))
	u.must(err)
	return modes
}

func (u *user) press(keys string, thenSee ...string) {
	u.Helper()
	u.must(errors.Join(u.Type(keys), u.Await(thenSee...)))
}

func (u *user) seeRestored() {
	u.Helper()
	u.must(u.Until("a restored terminal", func(screen *vt.Emulator) bool {
		return !screen.IsAltScreen() && !screen.CursorHidden() && reflect.DeepEqual(u.currentModes(), u.modes)
	}))
	if raw := u.Raw(); strings.LastIndex(raw, "\x1b[?1002l") < strings.LastIndex(raw, "\x1b[?1002h") {
		u.Error("the mouse is still captured")
	}
}

func (u *user) quit(keys string) {
	u.Helper()
	u.must(errors.Join(u.Type(keys), u.cmd.Wait()))
	u.seeRestored()
}

func TestPlayPauseStepResizeQuit(t *testing.T) {
	u := launch(t, exec.Command(binary))
	u.press("", "playing", "Objective: f − min f", "Gradient norm", "Scaled matrix", "Linear coupling", "[warm start]")
	u.press(" ", "paused")
	u.press("g"+right+right+right, "step 3\n", "mirror step")
	u.press(left, "step 2\n", "gradient step")
	u.press("e", "step 25\n", "warm start ends")
	u.press("++++++ ", "[converged]", "MWU weights")

	u.must(u.Resize(140, 40))
	u.press("", "5 Diagnosis", "Algorithm 6", "until the error is at most ε")
	u.must(u.Resize(40, 12))
	u.must(u.Until("one pane", func(screen *vt.Emulator) bool { return strings.Count(screen.String(), "╭") == 1 }))
	u.quit("q")
}

func TestBreakpointAndRewind(t *testing.T) {
	u := launch(t, exec.Command(binary, "--paused"))
	u.press("", "paused")
	u.press("btrunkate"+enter, "did you mean", "truncate?")
	u.press("\x15truncate"+enter+"c", "Breakpoint: truncate", "[truncation]", "iteration 4")
	u.press("c", "[truncation]", "iteration 5")
	u.press("c", "[converged]")
	u.press("CC", "[truncation]", "iteration 4")
	u.press("\x1b[<0;13;27M\x1b[<0;13;27m", "step 0\n") // a click on the start of the timeline
	u.quit("\x03")
}

func TestEditChangesTheVerdict(t *testing.T) {
	cmd := exec.Command(binary, "-", "--algo", "ras", "--tab", "matrix")
	cmd.Stdin = strings.NewReader("1,1\n0,1\n") // the keyboard must work all the same
	u := launch(t, cmd)
	u.press("", "only in the limit", "must vanish")
	u.press(down+enter, "Edit entry (2, 1)")
	u.press("1"+enter, "Exactly scalable", "1 edit")
	u.press("", "[converged]")
	u.press("w"+enter, "Wrote standard-input-scaled.csv")
	written, err := os.ReadFile(filepath.Join(cmd.Dir, "standard-input-scaled.csv"))
	if err != nil || string(written) != "0.5,0.5\n0.5,0.5\n" {
		t.Errorf("wrote %q, %v", written, err)
	}
	u.press("u", "Scalable only in the limit")
	u.quit("q")
}

func TestRace(t *testing.T) {
	u := launch(t, exec.Command(binary, "sample:hessenberg:12", "--paused"))
	u.press("", "paused")
	u.press("4", "Error against passes")
	u.must(u.Until("seven finishers", func(screen *vt.Emulator) bool {
		return strings.Count(screen.String(), "converged") == 7
	}))
	u.press("xl", "Error against seconds", "semilog")
	u.press(enter, "left out")
	u.quit("q")
}

func TestKeysAnswerDuringALongStep(t *testing.T) {
	u := launch(t, exec.Command(binary, "sample:grid:40000", "--algo", "scaling1", "--profile", "paper", "--paused"))
	u.press("", "paused")
	u.press("n", "running")
	u.press("?", "Moving through the run")
	u.quit("q")
}

func TestTerminalIsRestoredAfterSIGTERM(t *testing.T) {
	u := launch(t, exec.Command(binary, "--demo"))
	u.press("", "any key takes over")
	u.must(u.cmd.Process.Signal(syscall.SIGTERM))
	u.quit("")
}

func TestSuspendAndResume(t *testing.T) {
	shell, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("job control needs bash")
	}
	u := launch(t, exec.Command(shell, "--norc", "--noediting", "-i"), "PS1=ready> ")
	u.press("", "ready>")
	u.press(binary+" --at 7\n", "step 7\n")
	u.press("\x1a", "Stopped")
	u.seeRestored()
	u.press("fg\n", "step 7\n")
	u.press(right, "step 8\n")
	u.must(u.Type("q"))
	u.seeRestored()
}

func TestSuspendWithNoShellCarriesOn(t *testing.T) {
	u := launch(t, exec.Command(binary, "--at", "7"))
	u.press("", "step 7\n")
	u.press("\x1a", "ctrl+z does nothing")
	u.press(right, "step 8\n")
	u.quit("q")
}

func TestQuittingWaitsForAWrite(t *testing.T) {
	for name, quit := range map[string]func(*user) error{
		"q":      func(u *user) error { return u.Type("w" + enter + "q") },
		"ctrl+c": func(u *user) error { return u.Type("w" + enter + "\x03") },
		"SIGTERM": func(u *user) error {
			// The dialog is not a sign of the write itself, which may be over before it is seen.
			return errors.Join(u.Type("w"+enter+"?"), u.Await("Moving through"), u.cmd.Process.Signal(syscall.SIGTERM))
		},
	} {
		t.Run(name, func(t *testing.T) {
			u := launch(t, exec.Command(binary, "sample:positive:1000", "--paused"))
			u.press("", "paused")
			u.must(errors.Join(quit(u), u.cmd.Wait()))
			files, _ := os.ReadDir(u.cmd.Dir)
			written, err := os.ReadFile(filepath.Join(u.cmd.Dir, "positive-scaled.csv"))
			if rows := strings.Count(string(written), "\n"); err != nil || rows != 1000 || len(files) != 1 {
				t.Errorf("%d rows were written, and the folder holds %v: %v", rows, files, err)
			}
		})
	}
}

func TestAFailedWriteIsReportedOnQuitting(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs a device that is always full")
	}
	u := launch(t, exec.Command(binary, "--paused"))
	u.press("", "paused")
	u.press("w"+down+"/dev/full"+enter+"q", "matscale: /dev/full: no space left")
	if err := u.cmd.Wait(); u.cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("got %v, want exit code 1", err)
	}
}

func TestADescriptorIsWrittenToAndNotReplaced(t *testing.T) {
	for script, want := range map[string]string{
		`"$0" solve sample:table --factors /dev/stdout >> log`:                         "^keep\nside,index(.*\n){7}$",
		`"$0" solve sample:table -o /dev/fd/3 3>> log`:                                 "^keep\n,Bus(.*\n){4}$",
		`ln -s /dev/stderr e; "$0" trace sample:table --csv -o e 2>> log`:              "^keep\nstep,",
		`{ echo one; "$0" solve sample:table --factors /dev/stdout; echo two; } > log`: "^one\nside(.*\n){7}two\n$",
	} {
		cmd := exec.Command("sh", "-c", "echo keep > log; "+script, binary)
		cmd.Dir = t.TempDir()
		err := cmd.Run()
		log, _ := os.ReadFile(filepath.Join(cmd.Dir, "log"))
		if err != nil || !regexp.MustCompile(want).Match(log) {
			t.Errorf("%s left %q: %v", script, log, err)
		}
	}
}

func TestNoColorAndHostileLabels(t *testing.T) {
	cmd := exec.Command(binary, "-", "--paused")
	cmd.Stdin = strings.NewReader(",a\x1b]0;owned\x07,b\n東京,1,2\ne\u0301\x1b[31m,3,4\n")
	u := launch(t, cmd, "NO_COLOR=yes")
	u.press("", "東", "Scaled matrix")
	u.quit("q")
	colourOrTitle := regexp.MustCompile(`\x1b\]0;owned|\x1b\[([0-9]+;)*([34][0-8]|9[0-7])(;[0-9]+)*m`)
	if leak := colourOrTitle.FindString(u.Raw()); leak != "" {
		t.Errorf("%q reached the terminal", leak)
	}
}

func TestInterruptedSolveReportsItsBest(t *testing.T) {
	u := launch(t, exec.Command(binary, "solve", "sample:triangular:300", "--algo", "ras", "--max-iter", "1e12"))
	u.press("", "ctrl+c keeps the best so far")
	u.press("\x03", "ras was stopped after")
	if err := u.cmd.Wait(); u.cmd.ProcessState.ExitCode() != 4 {
		t.Errorf("got %v, want exit code 4", err)
	}
}
