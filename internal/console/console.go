//go:build unix

// Package console runs a program in an emulated terminal, for tests and for
// the README's picture.
package console

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// Console is a pseudo-terminal with a screen.
type Console struct {
	// TTY is the program's end, which stays open so that its modes can be read afterwards.
	TTY *os.File

	pty    *os.File
	mu     sync.Mutex
	screen *vt.Emulator
	raw    []byte
}

// New opens a terminal of the given size.
func New(width, height int) (c *Console, err error) {
	c = &Console{screen: vt.NewEmulator(width, height)}
	if c.pty, c.TTY, err = pty.Open(); err != nil {
		return nil, err
	}
	// Both copies end with an error when the terminal closes. Without the
	// second, the emulator would block on its first reply to a query.
	go io.Copy(writerFunc(c.display), c.pty) //nolint:errcheck // see above
	go io.Copy(c.pty, c.screen)              //nolint:errcheck // see above
	return c, c.Resize(width, height)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (c *Console) display(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.raw = append(c.raw, p...)
	return c.screen.Write(p)
}

// Start runs cmd with this as its controlling terminal, and as its standard
// input unless it has one.
func (c *Console) Start(cmd *exec.Cmd, env ...string) error {
	if cmd.Stdin == nil {
		cmd.Stdin = c.TTY
	}
	cmd.Stdout, cmd.Stderr = c.TTY, c.TTY
	cmd.Env = append([]string{"TERM=xterm-256color", "LANG=C.UTF-8", "PATH=" + os.Getenv("PATH")}, env...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1}
	return cmd.Start()
}

// Close releases the terminal.
func (c *Console) Close() error { return errors.Join(c.TTY.Close(), c.pty.Close()) }

// Resize changes the window's size, and so signals the program.
func (c *Console) Resize(width, height int) error {
	c.Look(func(screen *vt.Emulator) { screen.Resize(width, height) })
	return pty.Setsize(c.pty, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
}

// Type sends keys.
func (c *Console) Type(keys string) error {
	_, err := c.pty.WriteString(keys)
	return err
}

// Look lets see read the screen while nothing writes to it.
func (c *Console) Look(see func(*vt.Emulator)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	see(c.screen)
}

// Raw returns every byte that the program has written.
func (c *Console) Raw() (raw string) {
	c.Look(func(*vt.Emulator) { raw = string(c.raw) })
	return raw
}

// Until waits for the screen to meet a condition.
func (c *Console) Until(what string, met func(*vt.Emulator) bool) error {
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
		var ok bool
		var text string
		c.Look(func(screen *vt.Emulator) { ok, text = met(screen), screen.String() })
		if ok {
			return nil
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("the screen never showed %s:\n%s", what, text)
		}
	}
}

// Await waits until the screen shows all the texts at once.
func (c *Console) Await(texts ...string) error {
	return c.Until(fmt.Sprintf("%q", texts), func(screen *vt.Emulator) bool {
		shown := screen.String() + "\n"
		for _, text := range texts {
			if !strings.Contains(shown, text) {
				return false
			}
		}
		return true
	})
}
