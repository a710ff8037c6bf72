package released

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const inputs = "testdata/version1/matrices/"

// storedRuns are the commands that wrote testdata/version1/runs, less the file's name.
var storedRuns = map[string]string{
	"factors-table.csv":    "solve sample:table --eps 1e-13 --factors",
	"factors-survey.tsv":   "solve sample:survey --eps 1e-13 --factors",
	"factors-masked.csv":   "solve sample:table --rows 0,40,30 --cols 20,50,0 --eps 1e-13 --factors",
	"factors-from-0.csv":   "solve " + inputs + "sparse-from-0.csv --rows 2,5,8 --cols 2,5,8 --eps 1e-13 --factors",
	"factors-formulas.csv": "solve " + inputs + "dense-formulas.csv --rows 2,5,8 --cols 2,5,8 --eps 1e-13 --factors",
	"factors-beyond.csv":   "solve " + inputs + "dense-1x3.mtx --kernel 0.0001 --factors",
	"factors-margins.csv":  "solve testdata/version1/runs/sample-margins.csv --margins --eps 1e-13 --factors",
	"factors-balance.csv":  "balance sample:table --eps 1e-13 --factors",

	"scaled-survey.csv":  "solve sample:survey --eps 1e-13 -o",
	"sample-margins.csv": "samples survey --margins -o",

	"trace-ras.jsonl":      "trace sample:table --algo ras --max-iter 4 --vectors -o",
	"trace-ras.csv":        "trace sample:table --algo ras --max-iter 4 --csv -o",
	"trace-masked.jsonl":   "trace sample:table --algo ras --rows 1,1,1 --cols 0,1,2 --max-iter 2 --vectors -o",
	"trace-scaling0.jsonl": "trace sample:table --algo scaling0 --max-iter 3 -o",
	"trace-scaling2.csv":   "trace sample:table --algo scaling2 --max-iter 1 --vectors --csv -o",
	"trace-scaling3.jsonl": "trace sample:outliers:6 --warm none --max-iter 1 --vectors -o",
	"trace-scaling3.csv":   "trace sample:table --warm none --max-iter 2 --vectors --csv -o",
}

func TestStoredFactorsAndTracesMatchToday(t *testing.T) {
	for name, run := range storedRuns {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			if o := matscale(t, append(strings.Fields(run), path)...); o.code != 0 && o.code != 4 {
				t.Fatalf("exit code %d: %s", o.code, o.stderr)
			}
			within(t, "", parse(t, filepath.Join("testdata/version1/runs", name)), parse(t, path))
		})
	}
}

// parse returns an object for each line, with a table's cells under their headings.
func parse(t *testing.T, path string) (all []any) {
	t.Helper()
	if strings.HasSuffix(path, ".jsonl") {
		return objects(t, read(t, path))
	}
	rows := cells(t, path, read(t, path))
	for _, row := range rows[1:] {
		object := map[string]any{}
		for k, cell := range row {
			object[rows[0][k]] = parseCell(rows[0][k], cell)
		}
		all = append(all, object)
	}
	return all
}

// parseCell gives a factor as its logarithm, as it may be beyond float64.
func parseCell(heading, cell string) (value any) {
	if heading == "factor" {
		digits, exponent, _ := strings.Cut(cell, "e")
		mantissa, err := strconv.ParseFloat(digits, 64)
		if power, _ := strconv.Atoi(exponent); err == nil {
			return math.Log(mantissa) + float64(power)*math.Ln10
		}
	}
	if json.Unmarshal([]byte(cell), &value) != nil {
		return cell
	}
	return value
}

// within requires all that was stored to be there today, up to rounding.
func within(t *testing.T, path string, stored, today any) {
	t.Helper()
	switch stored := stored.(type) {
	case map[string]any:
		object, _ := today.(map[string]any)
		for name, field := range stored {
			if _, present := object[name]; !present {
				t.Fatalf("%s.%s is missing", path, name)
			}
			if name != "passes" { // a solver may become cheaper
				within(t, path+"."+name, field, object[name])
			}
		}
	case []any:
		array, _ := today.([]any)
		if len(array) != len(stored) {
			t.Fatalf("%s has %d elements, want %d", path, len(array), len(stored))
		}
		for k := range stored {
			within(t, fmt.Sprintf("%s[%d]", path, k), stored[k], array[k])
		}
	case float64:
		if number, ok := today.(float64); !ok || !(math.Abs(number-stored) <= 1e-9*(1+math.Abs(stored))) {
			t.Fatalf("%s is %v, want %v", path, today, stored)
		}
	default:
		if today != stored {
			t.Fatalf("%s is %v, want %v", path, today, stored)
		}
	}
}
