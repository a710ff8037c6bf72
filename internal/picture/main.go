//go:build unix

// Picture regenerates the README's picture from the real program:
//
//	go run ./internal/picture
package main

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/matscale/matscale/internal/console"
)

func main() {
	if err := capture("docs/dashboard.svg"); err != nil {
		log.Fatal(err)
	}
}

func capture(path string) (err error) {
	dir, err := os.MkdirTemp("", "matscale")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	binary := filepath.Join(dir, "matscale")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		return errors.Join(err, errors.New(string(out)))
	}

	c, err := console.New(columns, rows)
	if err != nil {
		return err
	}
	// The run goes to its end first, so that the timeline shows all of it.
	cmd := exec.Command(binary, "--at", "1000000", "--color", "truecolor", "--theme", "dark")
	if err := errors.Join(c.Start(cmd), c.Await("converged", "Objective: ")); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Type("q"), cmd.Wait(), c.Close()) }()

	var frames []string
	for _, moment := range []struct{ breakpoint, shows string }{
		{"truncate", "[truncation]"}, {"exit-cut", "too many to average"}, {"mwu-basic", "[MWUbasic]"},
		{"cut && maxweight>2", "cannot be split off"}, {"done", "[converged]"}, {"iterate && step>20", "mirror step"},
	} {
		// Replace the breakpoint, run to it from the start, and clear its notice.
		if err := errors.Join(c.Type("b\x1b[A\x15"+moment.breakpoint+"\rgc"),
			c.Await(moment.shows, "Breakpoint: "+moment.breakpoint),
			c.Type("1"), c.Await("? help")); err != nil {
			return err
		}
		time.Sleep(200 * time.Millisecond) // for the rest of the frame
		c.Look(func(screen *vt.Emulator) { frames = append(frames, frame(screen)) })
	}
	return os.WriteFile(path, []byte(animation(frames)), 0o644)
}
