package cells

import (
	"bytes"

	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
)

// opening keeps the first lines as they were written.
type opening struct {
	lines []openingLine
	open  []string
}

type openingLine struct {
	number int // 0 for a comment
	fields []string
}

func (o *opening) isFull() bool { return len(o.lines) == reading.PreviewLines }

func (o *opening) add(field []byte) {
	if !o.isFull() && len(o.open) < reading.PreviewCells {
		o.open = append(o.open, source.FromWindows1252(bytes.TrimSpace(field)))
	}
}

// end closes a line. It leaves out a blank one.
func (o *opening) end(number int, filled bool) {
	if !o.isFull() && filled {
		o.lines = append(o.lines, openingLine{number, o.open})
	}
	o.open = nil
}

// AddComment records a line that is no row, for the preview.
func (g *Grid) AddComment(line []byte) {
	g.opening.add(line)
	g.opening.end(0, len(bytes.TrimSpace(line)) > 0)
}

// preview gives each of the first cells the role of its row and column in the grid.
func (g *Grid) preview(role func(i, j int) reading.Role) (lines [][]reading.PreviewCell) {
	for _, line := range g.opening.lines {
		row := make([]reading.PreviewCell, len(line.fields))
		for j, field := range line.fields {
			row[j] = reading.NewPreviewCell(field, reading.RoleSkipped)
			if line.number > 0 {
				row[j].Role = role(g.rowFrom(line.number), j)
			}
		}
		lines = append(lines, row)
	}
	return lines
}
