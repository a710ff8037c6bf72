//go:build unix

package tui_test

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/console"
	"github.com/matscale/matscale/tui"
)

// The examples need a terminal, so this test runs itself again inside one.
func TestExamplesRunInATerminal(t *testing.T) {
	examples := map[string]func(){"Watch": ExampleWatch, "Model": ExampleModel}
	if name := os.Getenv("MATSCALE_EXAMPLE"); name != "" {
		examples[name]()
		return
	}
	for name, own := range map[string]string{"Watch": "[q] quit", "Model": "my own status line"} {
		c, err := console.New(100, 30)
		if err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command(os.Args[0], "-test.run", t.Name())
		err = errors.Join(
			c.Start(cmd, "MATSCALE_EXAMPLE="+name), c.Await("problem 2×3 · RAS", own),
			c.Type("c"), c.Await("[converged]", "115"),
			c.Type("y"), c.Await("no command reopens it"),
			c.Type("q"), cmd.Wait(), c.Close())
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTwoModelsKeepToTheirOwnMessages(t *testing.T) {
	var models []tui.Model
	var queue []tea.Cmd
	for _, a := range []engine.Algorithm{engine.RAS, engine.Newton} {
		m, err := tui.New(t.Context(), smallProblem(), engine.Options{Algorithm: a, MaxIterations: 1})
		if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		m, resize := m.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
		models = append(models, m)
		queue = append(queue, resize, m.Init())
	}
	for ; !strings.Contains(models[0].View(), "RAS") ||
		!strings.Contains(models[1].View(), "Newton"); queue = queue[1:] {
		if len(queue) == 0 {
			t.Fatalf("the models show\n%s\n%s", models[0].View(), models[1].View())
		}
		if queue[0] == nil {
			continue
		}
		msg := queue[0]()
		if batch, ok := msg.(tea.BatchMsg); ok {
			queue = append(queue, batch...)
		}
		for _, m := range models {
			_, cmd := m.Update(msg)
			queue = append(queue, cmd)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	if err := tui.Watch(t.Context(), nil, engine.Options{}); err == nil {
		t.Error("a nil problem was accepted")
	}
	_, err := tui.New(t.Context(), smallProblem(), engine.Options{K: 0.5})
	if bad, ok := errors.AsType[*engine.OptionError](err); !ok || bad.Field != "K" {
		t.Errorf("got %v", err)
	}
}
