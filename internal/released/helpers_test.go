package released

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/cli"
)

type outcome struct {
	code           int
	stdout, stderr string
}

// matscale runs the command as main does. It swaps the process's arguments
// and streams, so no test here may be parallel.
func matscale(t *testing.T, args ...string) outcome {
	t.Helper()
	t.Setenv("GOGC", "100") // or Main would tune the collector on every call
	dir := t.TempDir()
	for name, stream := range map[string]**os.File{"in": &os.Stdin, "out": &os.Stdout, "err": &os.Stderr} {
		file, err := os.Create(filepath.Join(dir, name))
		check(t, err)
		original := *stream
		*stream = file
		defer func() {
			*stream = original
			check(t, file.Close())
		}()
	}
	defer func(original []string) { os.Args = original }(os.Args)
	os.Args = append([]string{"matscale"}, args...)
	code := cli.Main()
	return outcome{code, read(t, filepath.Join(dir, "out")), read(t, filepath.Join(dir, "err"))}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return string(content)
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.WriteFile(path, []byte(content), 0o644))
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// cells parses CSV, or TSV if the name ends in .tsv.
func cells(t *testing.T, name, text string) [][]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	if strings.HasSuffix(name, ".tsv") {
		reader.Comma = '\t'
	}
	rows, err := reader.ReadAll()
	check(t, err)
	if len(rows) == 0 {
		t.Fatalf("%s is empty", name)
	}
	return rows
}

// objects parses JSON Lines.
func objects(t *testing.T, text string) (all []any) {
	t.Helper()
	for _, line := range lines(text) {
		var object any
		check(t, json.Unmarshal([]byte(line), &object))
		all = append(all, object)
	}
	return all
}
