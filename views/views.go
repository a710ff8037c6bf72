// Package views draws the visualizer's screen: the header, the bar of phases, the
// timeline, and a pane in its border. It also tells what lies under a click.
//
// It serves the matscale command, and takes only that command's internal types.
package views

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
)

// Pane draws one pane, with its border, on the whole canvas.
func Pane(c canvas.Canvas, s *scene.Scene, which scene.Pane, focused bool) {
	which.Draw(&scene.Frame{Canvas: c, Scene: s, Box: canvas.Box{Focused: focused}})
}

// Preview draws a matrix alone, as large as fits.
func Preview(c canvas.Canvas, s *scene.Scene) { panes.Preview(c, s) }

// CellAt returns the cell that the matrix pane shows at (x, y) of its canvas.
func CellAt(c canvas.Canvas, s *scene.Scene, x, y int) (row, col int, ok bool) {
	return panes.CellAt(c, s, x, y)
}

// VerdictScroll returns how far the verdict pane can scroll on its canvas.
func VerdictScroll(c canvas.Canvas, s *scene.Scene) int { return panes.VerdictScroll(c, s) }
