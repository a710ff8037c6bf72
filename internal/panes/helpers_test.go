package panes

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/scene/scenetest"
)

var sceneAt = scenetest.At

var plain = canvas.NewTheme(canvas.Look{Depth: canvas.NoColor})

func rowsOf(c canvas.Canvas) []string { return strings.Split(ansi.Strip(c.String()), "\n") }

func drawn(s *scene.Scene, pane scene.Pane, w, h int) []string {
	c := canvas.New(w, h, plain)
	pane.Draw(&scene.Frame{Canvas: c, Scene: s})
	return rowsOf(c)
}
