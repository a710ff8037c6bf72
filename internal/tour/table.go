package tour

import (
	"regexp"
	"strings"
)

var (
	tableRule = regexp.MustCompile(`^[\s|:-]*-[\s|:-]*$`)
	cellEnd   = regexp.MustCompile(`\\?\|`)
)

// tableText gives a table's cells to the file reader. Each row is on its line of the lesson, so that the reader's
// messages name that line. Only a heading moves, down to the rule beneath it.
func (b block) tableText() (string, error) {
	if b.kind != pipeTable {
		return strings.Repeat("\n", b.line) + strings.Join(b.lines, "\n") + "\n", nil
	}
	var rows []string
	width := 0
	for k, line := range b.lines {
		if k == 1 && tableRule.MatchString(line) {
			continue
		}
		cells := splitCells(line)
		if k > 0 && len(cells) != width {
			return "", place{b.file, b.line + k}.errorf("this row has %d cells, and the first has %d", len(cells),
				width)
		}
		width = len(cells)
		if k > 0 || strings.Join(cells, "") != "" {
			rows = append(rows, strings.Join(cells, "\t"))
		}
	}
	return strings.Repeat("\n", b.line-1+len(b.lines)-len(rows)) + strings.Join(rows, "\n") + "\n", nil
}

func splitCells(line string) []string {
	line = cellEnd.ReplaceAllStringFunc(strings.ReplaceAll(line, "\t", " "), func(bar string) string {
		if bar == "|" {
			return "\t"
		}
		return "|"
	})
	cells := strings.Split(strings.TrimSuffix(line, "\t"), "\t")
	for k, cell := range cells {
		cells[k] = strings.TrimSpace(strings.ReplaceAll(cell, "**", ""))
		if strings.Contains(cell, `"`) {
			cells[k] = `"` + strings.ReplaceAll(cells[k], `"`, `""`) + `"`
		}
	}
	return cells
}

// opensTable finds a table that has no outer bars.
func opensTable(lines []string) bool {
	return len(lines) > 1 && strings.Contains(lines[1], "|") && tableRule.MatchString(lines[1])
}

// hasHeading reports whether Markdown sets the table's first row apart, and that has something in it.
func (b block) hasHeading() bool {
	return b.kind == pipeTable && opensTable(b.lines) && strings.Join(splitCells(b.lines[0]), "") != ""
}
