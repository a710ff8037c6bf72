package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/matrixio"
)

type outcome struct {
	code           exitCode
	stdout, stderr string
}

// inFolder moves the test to an empty folder with the given names and contents.
func inFolder(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for k := 0; k < len(files); k += 2 {
		if err := os.WriteFile(files[k], []byte(files[k+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// matscale runs a command line, split at spaces, and checks its exit code and
// that it says each of the phrases.
func matscale(t *testing.T, line, stdin string, code exitCode, phrases ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	exit := run(t.Context(), strings.Fields(line), strings.NewReader(stdin), &stdout, &stderr)
	got := outcome{exit, stdout.String(), stderr.String()}
	said := got.stdout + got.stderr
	if got.code != code || strings.Contains(said, "NaN") {
		t.Fatalf("matscale %s: exit code %d, want %d:\n%s", line, got.code, code, said)
	}
	for _, phrase := range phrases {
		if !strings.Contains(said, phrase) {
			t.Errorf("matscale %s does not say %q:\n%s", line, phrase, said)
		}
	}
	return got
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %q", err, text)
	}
	return value
}

// readBack returns a written matrix and its real parts, row by row.
func readBack(t *testing.T, path, stdin string) (*matrixio.Table, []float64) {
	t.Helper()
	table, err := matrixio.Read(strings.NewReader(stdin), matrixio.Options{})
	if path != "-" {
		table, err = matrixio.ReadFile(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	if table.RowStart == nil {
		return table, table.Real
	}
	values := make([]float64, table.Rows*table.Cols)
	for i := range table.Rows {
		for k := table.RowStart[i]; k < table.RowStart[i+1]; k++ {
			values[i*table.Cols+int(table.Col[k])] = table.Real[k]
		}
	}
	return table, values
}

func wantNear(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || !(floats.Distance(got, want, math.Inf(1)) <= tolerance) {
		t.Errorf("got %v, want %v", got, want)
	}
}
