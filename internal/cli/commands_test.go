package cli

import (
	"encoding/csv"
	"encoding/json"
	"maps"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/internal/golden"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/samples"
)

type object = map[string]json.RawMessage

// Scripts depend on these names.
func TestJSONFields(t *testing.T) {
	const solve = "status verdict algorithm profile rows cols nonzeros error max_relative_error " +
		"iterations passes seconds log_row_factors log_col_factors notes"
	for _, c := range []struct {
		line   string
		code   exitCode
		fields string
	}{
		{"solve sample:table --cond", 0, solve + " condition"},
		{"solve sample:positive:60 --algo scaling2 --sparsify 4", 0, solve + " sparsifier"},
		{"solve sample:infeasible", 3, solve + " certificate"},
		{"solve sample:table --rows 0,0,0", 3, solve},
		{"solve sample:hessenberg --algo ipf --max-iter 3", 4, solve},
		{"solve sample:hessenberg --timeout 1ns", 4, solve},
		{"check sample:bottleneck", 0, "verdict blocks vanishing_entries convergence"},
		{"check sample:table --set r1=5", 3, "verdict blocks vanishing_entries totals"},
		{"compare sample:table", 0, "verdict solvers"},
		{"compare sample:infeasible", 3, "verdict certificate"},
		{"permanent sample:positive:5", 0, "log_lower log_upper exact"},
		{"balance sample:positive:5", 0, "status error log_factors"},
		{"balance sample:triangular", 3, "status error log_factors"},
		{"samples", 0, "samples"},
	} {
		got := decode[object](t, matscale(t, c.line+" --json", "", c.code).stdout)
		for field := range strings.FieldsSeq(c.fields) {
			if got[field] == nil {
				t.Errorf("%s has no %s among %v", c.line, field, slices.Sorted(maps.Keys(got)))
			}
		}
	}
}

func TestFactorsRebuildTheResult(t *testing.T) {
	inFolder(t, "a.csv", "4,0,-1\n0,0,0\n2,0,3\n")
	out := matscale(t, "solve a.csv --drop-empty --norm 2 --json -o b.mtx --factors f.csv", "", 0).stdout
	report := decode[struct {
		Rows []*float64 `json:"log_row_factors"`
		Cols []*float64 `json:"log_col_factors"`
	}](t, out)
	if report.Rows[1] != nil || report.Cols[1] != nil {
		t.Fatalf("a masked line has a factor: %s", out)
	}
	entry := func(i, j int, a float64) float64 { return a * math.Exp(*report.Rows[i]+*report.Cols[j]) }
	_, written := readBack(t, "b.mtx", "")
	want := []float64{entry(0, 0, 4), 0, entry(0, 2, -1), 0, 0, 0, entry(2, 0, 2), 0, entry(2, 2, 3)}
	wantNear(t, written, want, 1e-15)
	norms := []float64{math.Hypot(written[0], written[2]), math.Hypot(written[0], written[6])}
	wantNear(t, norms, []float64{1, 1}, 1e-8)
	if factors, err := os.ReadFile("f.csv"); err != nil || strings.Count(string(factors), "\n") != 7 {
		t.Errorf("factors: %s, %v", factors, err)
	}
}

func TestComplexEntriesKeepTheirPhase(t *testing.T) {
	inFolder(t, "z.mtx", "%%MatrixMarket matrix coordinate complex general\n2 2 2\n1 1 3 4\n2 2 0 -2\n")
	matscale(t, "solve z.mtx --cond -o w.mtx", "", 0, "2.5 before, 1 after")
	table, _ := readBack(t, "w.mtx", "")
	wantNear(t, slices.Concat(table.Real, table.Imag), []float64{0.6, 0, 0.8, -1}, 1e-12)
}

func TestCertificateIsInTheUsersTerms(t *testing.T) {
	got := decode[checkReport](t, matscale(t, "check sample:infeasible --json", "", 3).stdout).Certificate
	want := &certificate{lineSets{[]int{1, 2}, []int{1}, []string{"North", "East"}, []string{"Rail"}}, 40}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	matscale(t, "check sample:infeasible", "", 3,
		"Rows North and East need 120 but reach only column Rail, which takes 80.")
}

func TestCheckTellsThePlateausApart(t *testing.T) {
	matscale(t, "check sample:extreme", "", 0, "That plateau will end")
	matscale(t, "check sample:triangular", "", 0, "never ends", "492 more must vanish")
	matscale(t, "check sample:bottleneck", "", 0, "rows 1–16 with columns 1–16")
}

func TestTraceOfTheDefaultSample(t *testing.T) {
	type event struct {
		Step        int
		Phase, Kind string
		Line        int
		X, Weights  []float64
	}
	lines := map[string]int{}
	var events []event
	for line := range strings.Lines(matscale(t, "trace sample:outliers --vectors --checks", "", 0).stdout) {
		e := decode[event](t, line)
		if e.Step != len(events) || len(e.X) != 32 || e.Kind == "round" && e.Weights == nil {
			t.Fatalf("line %d is %s", len(events), line)
		}
		events = append(events, e)
		lines[e.Kind] = e.Line
	}
	for kind, line := range map[string]int{
		"truncate": 22, "cut": 19, "recurse": 11, "exit-average": 26, "exit-cut": 28, "done": 9,
	} {
		if lines[kind] != line {
			t.Errorf("%s is at line %d, want %d", kind, lines[kind], line)
		}
	}
	asCSV := matscale(t, "trace sample:outliers --csv --vectors", "", 0).stdout
	rows, err := csv.NewReader(strings.NewReader(asCSV)).ReadAll()
	if err != nil || len(rows) != len(events)+1 || events[0].Phase != "warm-start" {
		t.Errorf("%d CSV rows for %d events, %v", len(rows), len(events), err)
	}
}

func TestPermanentAndBalance(t *testing.T) {
	matscale(t, "permanent -", strings.Repeat(strings.Repeat("1 ", 12)+"\n", 12), 0, "479001600")
	matscale(t, "permanent sample:infeasible", "", 0, "The permanent is 0")
	matscale(t, "permanent -", "1,-1\n1,1\n", 1, "entry (1, 2) is -1")
	matscale(t, "permanent -", "1,1\n", 1, "square")

	_, balanced := readBack(t, "-", matscale(t, "balance - --norm 2 -o -", "5,-100\n1,7\n", 0).stdout)
	wantNear(t, balanced, []float64{5, -10, 10, 7}, 1e-7)
	matscale(t, "balance -", "1,1\n0,1\n", 3, "reducible", "row 1")
}

func TestEverySampleSurvivesAFile(t *testing.T) {
	inFolder(t)
	for _, s := range samples.All() {
		code := exitDone
		margins := ""
		if s.Name == "infeasible" || s.Name == "bottomless" {
			code = exitNotScalable
		}
		if table, _ := setup.SampleTable(s.Name); table.RowTargets != nil {
			margins = " --margins"
		}
		matscale(t, "samples "+s.Name+" -o s.csv"+margins, "", 0)
		want := matscale(t, "solve sample:"+s.Name+" -o -", "", code)
		got := matscale(t, "solve s.csv -o -"+margins, "", code)
		if code == exitDone {
			_, a := readBack(t, "-", want.stdout)
			_, b := readBack(t, "-", got.stdout)
			wantNear(t, b, a, 1e-9)
		}
	}
}

func TestMistakesGetTheirExitCode(t *testing.T) {
	inFolder(t, "a.csv", "1,2\n3,4\n", "r.txt", "1\n1\n", "bad.csv", "1,2\n3,x\n")
	for _, c := range []struct {
		line string
		code exitCode
		says string
	}{
		{"a.csv", 2, "matscale solve a.csv"},
		{"slove", 2, "did you mean solve"},
		{"solve", 2, "give one INPUT"},
		{"solve a.csv --algo magic", 2, "choose from"},
		{"solve a.csv --eps -1", 2, "positive"},
		{"solve a.csv --sparsify 0.5", 2, "--sparsify must be between"},
		{"solve a.csv --range nonsense", 2, "range"},
		{"solve a.csv --set 3,1=2", 2, "no row 3"},
		{"solve a.csv --norm 2 --kernel 1", 2, "together"},
		{"solve a.csv -o ./a.csv", 2, "never overwritten"},
		{"solve a.csv --rows r.txt --factors r.txt", 2, "never overwritten"},
		{"solve a.csv -o b.csv --factors b.mtx", 2, ".csv, .tsv"},
		{"solve a.csv -o - --json", 2, "standard output"},
		{"solve a.csv -o b.docx", 2, ".csv"},
		{"solve sample:nothing", 2, "unknown sample"},
		{"solve sample:grid:1", 2, "from 4 to"},
		{"--break error", 2, "needs one of"},
		{"tour 99", 2, "unknown lesson"},
		{"solve missing.csv", 1, "missing.csv"},
		{"solve bad.csv", 1, "line 2"},
		{"solve a.csv --rows 1,2,3", 1, "--rows"},
		{"solve a.csv -o nowhere/b.csv", 1, "folder"},
		{"trace sample:infeasible", 3, "Not scalable"},
		{"trace sample:infeasible --max-iter 2", 3, `"kind":"done"`},
	} {
		matscale(t, c.line, "", c.code, c.says)
	}
	if left, _ := os.ReadDir("."); len(left) != 3 {
		t.Errorf("failed commands left files behind: %v", left)
	}
}

func TestLabelsStayText(t *testing.T) {
	const table = ",=cmd(),b\x1b[2J\nx,1,0\ny\u202e,1,0\n"
	for line, code := range map[string]exitCode{
		"solve -":                         3,
		"check -":                         3,
		"solve - --set 1,2=1":             0,
		"solve - --set 1,2=1 -o -":        0,
		"solve - --set 1,2=1 --factors -": 0,
	} {
		got := matscale(t, line, table, code)
		if strings.ContainsAny(got.stdout+got.stderr, "\x1b\u202e") ||
			strings.HasSuffix(line, " -") && strings.Contains(got.stdout, ",=") {
			t.Errorf("matscale %s printed %q", line, got.stdout+got.stderr)
		}
	}
}

// The visualizer's "y" builds a command line from Spec.Args, which must parse back to the same spec.
func TestSpecArgsParseBack(t *testing.T) {
	parse := func(args []string) (spec setup.Spec) {
		f := pflag.NewFlagSet("", pflag.ContinueOnError)
		problemFlags(f, &spec)
		if err := f.Parse(args); err != nil {
			t.Fatal(err)
		}
		f.VisitAll(func(flag *pflag.Flag) {
			if !flag.Changed {
				t.Errorf("--%s is missing from %q", flag.Name, args)
			}
		})
		spec.Input = f.Arg(0)
		return spec
	}
	spec := parse(strings.Fields(`in.csv --rows 1,2 --cols c.txt --margins --rescale cols
		--hold a,b=1 --hold h.csv --nearest rows --round --signed
		--norm 2 --kernel 0.5 --drop-empty --min-nonzeros 3 --format triplets --decimal comma --encoding gbk
		--hic --bins b.bed --ignore-diagonals 0 --mad-max 0 --cis-only
		--sheet s --columns a,b+c,d --separator tab --range B2:C3 --symmetric --set 1,2=-3 --set r1=2 --set c2=1e-9`))
	if again := parse(spec.Args()); !reflect.DeepEqual(again, spec) {
		t.Errorf("got %+v, want %+v", again, spec)
	}
	if tab, err := scene.ParseTab("race"); tab != scene.RaceTab || err != nil {
		t.Errorf("got %v, %v", tab, err)
	}
}

func TestShellCompletion(t *testing.T) {
	matscale(t, "completion bash", "", 0, "__start_matscale")
	matscale(t, "__complete solve --algo kn", "", 0, "knight-ruiz")
	matscale(t, "__complete solve sample:he", "", 0, "sample:hessenberg")
	matscale(t, "--version", "", 0, "matscale "+release)
}

func TestCommandReferenceIsCurrent(t *testing.T) {
	root := new(app).commands()
	page := "# Commands\n\nThe JSON fields are in [json.md](json.md), and the file formats in [input.md](input.md).\n" +
		"`matscale completion bash` (or `zsh`, `fish`, `powershell`) prints a completion script.\n"
	shared := pflag.NewFlagSet("", pflag.ContinueOnError)
	shared.SortFlags = false
	problemFlags(shared, new(setup.Spec))
	new(solver).paperFlags(shared)
	table := func(flags *pflag.FlagSet, skip *pflag.FlagSet) (rows string, skipped []string) {
		flags.VisitAll(func(f *pflag.Flag) {
			if twin := skip.Lookup(f.Name); twin != nil && twin.Usage == f.Usage {
				skipped = append(skipped, "`--"+f.Name+"`")
				return
			}
			value, usage := pflag.UnquoteUsage(f)
			name := strings.TrimSpace("--" + f.Name + " " + value)
			if f.Shorthand != "" {
				name = "-" + f.Shorthand + ", " + name
			}
			if !slices.Contains([]string{"", "false", "0"}, f.DefValue) {
				usage += " (default " + f.DefValue + ")"
			}
			rows += golden.Row("`"+name+"`", usage)
		})
		if rows != "" {
			rows = "\n| Flag | Meaning |\n|---|---|\n" + rows
		}
		return rows, skipped
	}
	_, all := table(shared, shared)
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		own := cmd.LocalFlags()
		own.SortFlags = false
		rows, skipped := table(own, shared)
		page += "\n## " + strings.TrimSuffix(cmd.UseLine(), " [flags]") + "\n\n" + cmd.Long + "\n\n```\n" +
			strings.ReplaceAll(strings.TrimSpace(cmd.Example), "\n  ", "\n") + "\n```\n" + rows
		taken := func(name string) bool { return slices.Contains(skipped, name) }
		lacking := slices.DeleteFunc(slices.Clone(all), taken)
		switch {
		case len(lacking) == 0:
			page += "\nIt takes all the [shared flags](#shared-flags).\n"
		case len(lacking) < len(skipped):
			page += "\nIt takes the [shared flags](#shared-flags), except " + strings.Join(lacking, ", ") + ".\n"
		case skipped != nil:
			page += "\nOf the [shared flags](#shared-flags), it takes " + strings.Join(skipped, ", ") + ".\n"
		}
	}
	rows, _ := table(shared, pflag.NewFlagSet("", pflag.ContinueOnError))
	golden.Check(t, "../../docs/commands.md", page+"\n## Shared flags\n"+rows)
}
