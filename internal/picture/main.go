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

	c, err := console.New(132, 38)
	if err != nil {
		return err
	}
	// The run goes to its end and back, so that the timeline shows all of it.
	cmd := exec.Command(binary, "--at", "1000000", "--color", "truecolor", "--theme", "dark")
	if err := c.Start(cmd); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Type("q"), cmd.Wait(), c.Close()) }()
	if err := errors.Join(c.Await("converged"), c.Type("btruncate\rC"),
		c.Await("[truncation]", "Breakpoint"), c.Type("1"), c.Await("f − f*", "? help")); err != nil {
		return err
	}
	time.Sleep(200 * time.Millisecond) // for the rest of the frame
	var picture string
	c.Look(func(screen *vt.Emulator) { picture = svg(screen) })
	return os.WriteFile(path, []byte(picture), 0o644)
}
