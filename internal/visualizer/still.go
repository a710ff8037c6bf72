package visualizer

import (
	"strings"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/views"
)

// still draws the screen for a file, which has no use for the key hints or the state of playback.
func (p picture) still() canvas.Canvas {
	c := p.draw()
	if x, w := track(c.W); p.scene.Running() {
		timeline := c.In(p.rows.timeline).Sub(1, 0, x+w-1, 1)
		timeline.Fill(" ", canvas.Style{})
		if timeline.H > 0 {
			views.Timeline(timeline, &p.scene)
		}
	}
	return c.Sub(0, 0, c.W, c.H-p.rows.hints.H)
}

func (p picture) paneAlone(pane scene.Pane, width, height int) canvas.Canvas {
	c := canvas.New(width, height, p.theme)
	views.Pane(c, &p.scene, pane, false)
	return c
}

// plain returns a sentence as the screen shows it, with its keys in brackets.
func plain(sentence string) string {
	theme := canvas.NewTheme(canvas.Look{Depth: canvas.NoColor})
	c := canvas.New(theme.Width(sentence), 1, theme)
	c.Text(0, 0, sentence, canvas.Style{})
	return rowText(c, 0)
}

func rowText(c canvas.Canvas, y int) string {
	var text strings.Builder
	for x := range c.W {
		text.WriteString(c.Cell(x, y).Glyph)
	}
	return strings.TrimRight(text.String(), " ")
}
