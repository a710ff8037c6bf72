package formats

import (
	"bytes"
	"strings"

	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

// previewText serves a text format that has no cells: it splits at spaces, and takes a line that starts with a
// sign for a comment.
func previewText(head []byte) (preview [][]reading.PreviewCell) {
	for line := range bytes.Lines(head) {
		if len(preview) == reading.PreviewLines {
			break
		}
		preview = append(preview, previewLine(strings.TrimSpace(string(line))))
	}
	return preview
}

func previewLine(line string) (row []reading.PreviewCell) {
	if strings.IndexAny(line, "%#<~") == 0 {
		return []reading.PreviewCell{reading.NewPreviewCell(line, reading.RoleSkipped)}
	}
	for word := range strings.FieldsSeq(line) {
		if len(row) == reading.PreviewCells {
			break
		}
		role := reading.RoleLabel
		if _, err := numeral.ParseFloat([]byte(strings.TrimSuffix(word, ";"))); err == nil {
			role = reading.RoleNumber
		}
		row = append(row, reading.NewPreviewCell(word, role))
	}
	return row
}
