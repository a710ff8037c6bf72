package released

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// jsonRuns bring out every optional field, and every null.
var jsonRuns = []string{
	"balance sample:positive:4 --json",
	"balance sample:hessenberg --max-iter 1 --json",
	"balance sample:triangular:3 --json",
	"check sample:bottleneck --json",
	"check sample:infeasible --json",
	"check sample:table --set r1=31 --json",
	"check sample:triangular:3 --json",
	"compare sample:hessenberg --algo ras --max-iter 1 --json",
	"compare sample:infeasible --json",
	"compare sample:table --json",
	"permanent sample:positive:4 --json",
	"permanent sample:infeasible --set 3,1=0 --json",
	"samples --json",
	"samples survey --json",
	"solve sample:hessenberg --algo ras --max-iter 1 --json",
	"solve sample:infeasible --json",
	"solve sample:hessenberg:2 --set 1,1=1 --set 2,2=1 --cond --json",
	"solve sample:positive:4 --algo scaling1 --profile paper --sparsify 2 --eps 0.1 --json",
	"solve sample:table --cond --json",
	"solve sample:table --rows 0,1,1 --cols 0,1,1 --cond --json",
	"solve sample:table --set r1=31 --json",
	"trace sample:outliers --vectors --checks",
	"trace sample:table --algo knight-ruiz",
	"trace sample:table --algo ras --rows 1,1,1 --cols 0,1,2 --vectors",
	"trace sample:table --algo scaling0",
	"trace sample:table --algo scaling0 --profile paper --diameter 1 --max-iter 9",
	"trace sample:table --algo scaling1 --sparsify 2",
	"trace sample:table --algo scaling2",
	"trace sample:triangular:3 --set 2,1=0.01 --algo newton",
}

// enumerated are the fields whose words a script compares with.
var enumerated = []string{"status", "verdict", "algorithm", "profile", "phase", "kind", "routine", "outcome"}

func TestJSONFields(t *testing.T) {
	var present []string
	for _, run := range jsonRuns {
		for _, object := range objects(t, matscale(t, strings.Fields(run)...).stdout) {
			describeJSON(object, "", func(fact string) { present = append(present, run+": "+fact) })
		}
	}
	hold(t, "json", slices.Compact(slices.Sorted(slices.Values(present))))
}

// describeJSON gives the path and the type of everything in a value.
func describeJSON(value any, path string, add func(string)) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			describeJSON(field, path+"."+name, add)
		}
	case []any:
		add(path + " array")
		for _, element := range value {
			describeJSON(element, path+"[]", add)
		}
	case string:
		if slices.Contains(enumerated, path[strings.LastIndex(path, ".")+1:]) {
			add(fmt.Sprintf("%s %q", path, value))
		} else if !strings.HasSuffix(path, ".notes[]") { // a run need not keep its notes
			add(path + " string")
		}
	case float64:
		add(path + " number")
	case bool:
		add(path + " boolean")
	case nil:
		add(path + " null")
	}
}

func TestCSVColumns(t *testing.T) {
	var present []string
	for _, run := range []string{
		"balance sample:positive:4 --factors -",
		"solve sample:table --factors -",
		"trace sample:table --csv",
		"trace sample:table --csv --vectors",
	} {
		for k, heading := range cells(t, run, matscale(t, strings.Fields(run)...).stdout)[0] {
			present = append(present, fmt.Sprintf("%s: column %02d is %s", run, k+1, heading))
		}
	}
	hold(t, "csv", present)
}

func TestExitCodes(t *testing.T) {
	runs := []string{
		"--help",
		"--version",
		"sample:table", // with no terminal
		"samples unknown",
		"solve",
		"solve sample:table --algo unknown",
		"solve sample:table --eps 0",
		"solve sample:table --unknown",
		"solve sample:table -o testdata/absent/scaled.csv",
		"solve sample:table -o scaled.unknown",
		"solve sample:unknown",
		"tour unknown",
		"trace sample:infeasible",
		"trace sample:infeasible --max-iter 2",
	}
	for _, command := range []string{"balance", "check", "compare", "permanent", "solve", "trace"} {
		runs = append(runs, command+" testdata/absent.csv", command+" -")
	}
	for _, run := range jsonRuns {
		runs = append(runs, run, strings.TrimSuffix(run, " --json"))
	}
	var present []string
	for _, run := range slices.Compact(runs) {
		present = append(present, fmt.Sprintf("exit %d: matscale %s", matscale(t, strings.Fields(run)...).code, run))
	}
	hold(t, "exits", present)
}
