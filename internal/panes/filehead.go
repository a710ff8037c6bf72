package panes

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/words"
)

var roleNames = [...]string{
	reading.RoleHeader:  "header",
	reading.RoleLabel:   "labels",
	reading.RoleNumber:  "numbers",
	reading.RoleTarget:  "targets",
	reading.RoleSkipped: "skipped",
}

// roleStyle tells the roles apart without colour too.
func roleStyle(t *canvas.Theme, role reading.Role) canvas.Style {
	return [...]canvas.Style{
		reading.RoleHeader:  t.Sky.Reversed(),
		reading.RoleLabel:   t.Orange.Bolder(),
		reading.RoleNumber:  t.Green,
		reading.RoleTarget:  t.Pink.Bolder().Reversed(),
		reading.RoleSkipped: t.Dim,
	}[role]
}

// FileHead draws a file's first lines, split into lettered columns and styled
// by what each field was taken for, over a key to the styles.
func FileHead(c canvas.Canvas, lines [][]reading.PreviewCell) {
	const gap = 2
	lines = lines[:min(len(lines), max(c.H-2, 0))]
	widths, seen := fieldWidths(c, lines), map[reading.Role]bool{}
	x := 0
	for k, width := range widths {
		c.Text(x, 0, string(rune('A'+k)), c.Dim)
		for y, line := range lines {
			if k >= len(line) {
				continue
			}
			field, room := line[k], width
			if len(line) == 1 { // a title or a comment
				room = c.W
			}
			seen[field.Role] = true
			c.Line(x, y+1, c.Fit(words.Printable(field.Text), room), roleStyle(c.Theme, field.Role))
		}
		x += width + gap
	}

	x = c.Text(0, len(lines)+1, "taken as: ", c.Dim)
	for k := range roleNames {
		if role := reading.Role((k + 1) % len(roleNames)); seen[role] { // the skipped come last
			x = c.Text(x, len(lines)+1, roleNames[role], roleStyle(c.Theme, role)) + gap
		}
	}
}

func fieldWidths(c canvas.Canvas, lines [][]reading.PreviewCell) (widths []int) {
	const widest = 14
	for _, line := range lines {
		for k, field := range line {
			if k == len(widths) {
				widths = append(widths, 1)
			}
			if len(line) > 1 {
				widths[k] = max(widths[k], min(c.Width(field.Text), widest))
			}
		}
	}
	return widths
}
