// Package golden keeps generated documentation in step with the code.
package golden

import (
	"os"
	"strings"
	"testing"
)

// Check fails the test if the file is not want. With UPDATE_DOCS=1 in the
// environment it writes the file instead.
func Check(t *testing.T, path, want string) {
	t.Helper()
	want = "<!-- Generated. To update: UPDATE_DOCS=1 go test ./... -->\n" + want
	if os.Getenv("UPDATE_DOCS") != "" {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	if got, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("%s is stale; run UPDATE_DOCS=1 go test ./... (%v)", path, err)
	}
}

// Row writes a row of a Markdown table.
func Row(cells ...string) string {
	row := "|"
	for _, cell := range cells {
		row += " " + strings.NewReplacer("|", `\|`, "*", `\*`).Replace(cell) + " |"
	}
	return row + "\n"
}
