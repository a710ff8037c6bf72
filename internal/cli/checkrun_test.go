package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

const runMatrix = "5,1,2\n1,4,1\n3,1,6\n"

// sinkhornSteps is a user's own solver for runMatrix.
func sinkhornSteps(steps int) (text string) {
	a := [3][3]float64{{5, 1, 2}, {1, 4, 1}, {3, 1, 6}}
	var u [3]float64
	v := [3]float64{1, 1, 1}
	for range steps {
		for i := range u {
			u[i] = 1 / (a[i][0]*v[0] + a[i][1]*v[1] + a[i][2]*v[2])
		}
		for j := range v {
			v[j] = 1 / (a[0][j]*u[0] + a[1][j]*u[1] + a[2][j]*u[2])
		}
		text += strings.ReplaceAll(fmt.Sprintf("{\"u\":%v,\"v\":%v}\n", u, v), " ", ",")
	}
	return text
}

func TestCheckRun(t *testing.T) {
	inFolder(t, "A.csv", runMatrix, "short.csv", "1,0,0\n1,0,0\n1,1,1\n")
	const overflow = `{"u":[1,1,Infinity],"v":[1,0,1]}`
	for _, c := range []struct {
		args, run   string
		code        exitCode
		steps       int
		measured    bool
		kind, words string // kind is a pattern
	}{
		{"A.csv", sinkhornSteps(40), exitDone, 40, true, "", "The run is right."},
		{"A.csv --eps 1e-2", sinkhornSteps(6), exitDone, 6, true, "", "meets --eps 0.01"},
		{"A.csv", sinkhornSteps(6), exitUnfinished, 6, true, "stopped-early", "misses --eps"},
		{"A.csv", sinkhornSteps(2) + overflow, exitUnfinished, 3, false, "non-finite", "Step 2, non-finite"},
		{"short.csv", sinkhornSteps(6), exitNotScalable, 6, true, "not-scalable", "6 steps"},
		{"A.csv --min-nonzeros 9", sinkhornSteps(6), exitNotScalable, 6, false, "not-scalable", "cannot be measured"},
		{"A.csv", sinkhornSteps(40) + "done\n", exitFile, 40, true, "", "standard input: line 41:"},
		{"A.csv", "", exitFile, 0, false, "", "no steps"},
	} {
		line := "check " + c.args + " --run -"
		if text := matscale(t, line, c.run, c.code, c.words); strings.Contains(text.stdout, "How fast does it") {
			t.Errorf("%s analysed the speed", line)
		}
		got := decode[checkReport](t, matscale(t, line+" --json", c.run, c.code).stdout).Run
		kind := ""
		if len(got.Findings) > 0 {
			kind = got.Findings[0].Kind
		}
		if got.Steps != c.steps || (got.Error != nil) != c.measured || got.Findings == nil ||
			!regexp.MustCompile("^"+c.kind+"$").MatchString(kind) ||
			(got.Fault != "") != (c.code == exitFile) {
			t.Errorf("%s gave %+v, want %+v", line, got, c)
		}
	}
	matscale(t, "check A.csv --run - --why", sinkhornSteps(40), exitDone, "How fast does it")
	matscale(t, "check - --run -", runMatrix, exitUsage, "both")
	matscale(t, "check A.csv --run none", "", exitFile, "none:")

	plain := decode[map[string]any](t, matscale(t, "check A.csv --json", "", exitDone).stdout)
	with := decode[map[string]any](t, matscale(t, "check A.csv --json --run -", sinkhornSteps(40), exitDone).stdout)
	delete(with, "run")
	if !reflect.DeepEqual(plain, with) {
		t.Errorf("--run changed %v to %v", plain, with)
	}
}

func TestCheckRunGivesUpOnASilentPipe(t *testing.T) {
	out, in := io.Pipe()
	defer func() { _ = in.Close() }()
	var said bytes.Buffer
	code := run(t.Context(), strings.Fields("check sample:table --run - --timeout 1ms"), out, &said, &said)
	if code != exitFile || !strings.Contains(said.String(), "no step came") {
		t.Errorf("exit code %d:\n%s", code, &said)
	}
}

func TestCheckReadsOurOwnFiles(t *testing.T) {
	inFolder(t, "A.csv", runMatrix)
	for _, flags := range []string{"", "--norm 2", "--kernel 2", "--rows 0,1,2 --cols 2,0,1"} {
		problem := " A.csv " + flags
		matscale(t, "solve"+problem+" --factors f.tsv", "", exitDone)
		matscale(t, "check"+problem+" --run f.tsv", "", exitDone, "The run is right.")
		for _, writer := range []string{
			"solve --json", "solve --factors -", "trace --vectors --algo ras", "trace --vectors --csv",
			"trace --vectors --algo newton", "trace --vectors --algo knight-ruiz",
		} {
			written := matscale(t, writer+problem+" --eps 1e-9", "", exitDone).stdout
			matscale(t, "check"+problem+" --run -", written, exitDone, "The run is right.")
		}
	}
}

func TestCheckReadsVersion1Files(t *testing.T) {
	t.Chdir("../released/testdata/version1/runs")
	for line, code := range map[string]exitCode{
		"factors-table.csv sample:table":                                             exitDone,
		"factors-survey.tsv sample:survey":                                           exitDone,
		"factors-masked.csv sample:table --rows 0,40,30 --cols 20,50,0":              exitDone,
		"factors-from-0.csv ../matrices/sparse-from-0.csv --rows 2,5,8 --cols 2,5,8": exitDone,
		"factors-beyond.csv ../matrices/dense-1x3.mtx --kernel 0.0001":               exitDone,
		"trace-ras.jsonl sample:table --eps 0.003":                                   exitDone,
		"trace-ras.jsonl sample:table --eps 0.002":                                   exitUnfinished,
		"trace-masked.jsonl sample:table --rows 1,1,1 --cols 0,1,2":                  exitUnfinished,
		"trace-scaling3.csv sample:table":                                            exitUnfinished,
		"trace-ras.csv sample:table":                                                 exitFile,
	} {
		matscale(t, "check --run "+line, "", code)
	}
}

// TestDebuggingPage runs the page's programs as they are printed, where their interpreters are installed.
func TestDebuggingPage(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "debugging.md"))
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```(csv|python|r)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) != 4 {
		t.Fatalf("the page has %d examples", len(blocks))
	}
	for k, c := range []struct {
		name, flags string
		probe       []string
	}{
		{"NumPy", "", []string{"python3", "-c", "import numpy"}},
		{"R", "", []string{"Rscript", "--version"}},
		{"POT", "--kernel 2", []string{"python3", "-c", "import ot"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFolder(t, "A.csv", blocks[0][2], "solve", blocks[k+1][2])
			if err := exec.CommandContext(t.Context(), c.probe[0], c.probe[1:]...).Run(); err != nil {
				t.Skip(c.name, "is not installed")
			}
			steps, err := exec.CommandContext(t.Context(), c.probe[0], "solve").Output()
			if err != nil {
				t.Fatal(err)
			}
			matscale(t, "check A.csv --run - "+c.flags, string(steps), exitDone, "The run is right.")
		})
	}
}
