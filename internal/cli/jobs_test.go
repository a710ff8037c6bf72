package cli

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

const (
	trips = "zone,Car,Rail,Bus\nNorth,10,20,30\nSouth,20,30,10\nEast,5,0,8\n"
	years = "zone,2019,2020,1\nNorth,10,20,30\n\"Far, South\",20,30,10\n"
)

func TestJobsGiveTheirKnownAnswers(t *testing.T) {
	inFolder(t, "t.csv", "10,25,45\n15,30,35\n", "n.csv", "1,0\n1,1\n")
	for line, want := range map[string][]float64{
		"t.csv --rows 120,80 --cols 50,115,35 --hold 1,1=30": {30, 66.2911, 23.7089, 20, 48.7089, 11.2911},
		"t.csv --rows 120,80 --cols free":                    {15, 37.5, 67.5, 15, 30, 35},
		"n.csv --rows 3,1 --cols 2,2 --nearest cols":         {3, 0, 0, 1},
	} {
		_, got := readBack(t, "-", matscale(t, "solve -o - "+line, "", 0).stdout)
		wantNear(t, got, want, 1e-4)
	}
	_, want := readBack(t, "-", matscale(t, "solve -o - t.csv --rows 120,80 --cols 50,115,35", "", 0).stdout)
	_, got := readBack(t, "-", matscale(t, "solve -o - t.csv --rows 120,NA --cols 50,115,35", "", 0).stdout)
	wantNear(t, got, want, 1e-9)
}

func TestImpossibleJobsAreExplainedInTheUsersLabels(t *testing.T) {
	inFolder(t, "t.csv", trips, "bad.csv", "from,to,trips\nNorth,Car,1\nWest,Car,2\n", "short.csv", "North,Car\n")
	const even = "--rows 120,80,20 --cols 50,150,20 "
	for _, c := range []struct {
		flags string
		code  exitCode
		says  string
	}{
		{even + "--hold North,Rail=130", 3, "held cells of row North come to 130, which is more than its " +
			"target of 120"},
		{even + "--hold East,Car=1 --hold East,Bus=1", 3, "Row East needs 18 and has no entries"},
		{even + "--hold East,Car=1 --hold east,1=2", 2, "entry (East, Car) is held at 2, and also at 1"},
		{even + "--hold East,Car=1.5 --round", 2, "entry (East, Car) is held at 1.5, but --round"},
		{even + "--hold East,Car=-1 --kernel 1", 2, "cannot be negative"},
		{even + "--hold West,Car=1", 2, `there is no row "West"`},
		{even + "--hold North,4=1", 2, "a number from 1 to 3"},
		{even + "--hold North,Car=x", 2, "not a finite number"},
		{even + "--hold bad.csv", 1, `bad.csv: line 3: there is no row "West"`},
		{even + "--hold short.csv --hold bad.csv -o bad.csv", 2, "is an input"},
		{even + "--hold missing.csv", 1, "no such file"},
		{even + "--round --norm 2", 2, "magnitudes"},
		{even + "--round --algo ras --max-iter 1", 4, "keeps its own sums"},
		{"--rows 120,NA,20 --cols 5,NA,5", 2, "unknown on both sides: row South, and column Rail"},
		{"--rows free --cols free", 2, "unknown on both sides"},
		{"--rows 120,NA,20", 2, "no target for row South, and no column targets"},
		{"--rows NA,300,NA --cols 5,200,5", 3, "leaves -90 for rows North and East"},
		{"--rows NA,3,1 --cols 5,200,5 --rescale cols", 2, "--rescale has nothing to do"},
		{"--rows 120,80,20 --cols NA,210,NA", 3, "Row East needs 20 but reaches only columns Car and Bus"},
		{"--rows 120,80,20 --cols 5,210,5", 3, "--nearest cols"},
		{"--rows 120,80,20 --cols 0,220,0 --nearest cols", 3, "Row East needs 20 and has no entries"},
		{"--rows 120,80,20 --cols 5,210,5 --nearest cols", 0, "column Rail from 210 to 200"},
		{even + "--signed --nearest rows", 2, "relative entropy"},
		{"--norm inf --rows 1,1,1", 2, "--rows cannot be used"},
		{"--norm inf --set 3,1=0 --set 3,3=0", 3, "no entries in row East"},
	} {
		matscale(t, "solve t.csv "+c.flags, "", c.code, c.says)
	}
	matscale(t, "check t.csv --norm inf", "", 2, "only 'matscale solve'")
	matscale(t, "balance t.csv --norm inf", "", 2, "matscale solve")
}

func TestHeldCellsAreNamedInEveryWay(t *testing.T) {
	inFolder(t, "t.csv", years,
		"plain.csv", "North,2020,7\n",
		"headed.tsv", "zone\tyear\ttrips\nnorth\t2020\t7\n",
		"pandas.csv", ",zone,year,trips\n0,North,2020,7.0\n",
		"r.txt", "\"zone\" \"year\" \"trips\"\n\"1\" \"North\" 2020 7\n",
		"positions.csv", "1,2,7\n",
		"h.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 7\n")
	for hold := range strings.FieldsSeq("North,2020=7 1,2020=7 1,2=7 plain.csv headed.tsv pandas.csv r.txt " +
		"positions.csv h.mtx") {
		matscale(t, "solve t.csv --rows 50,40 --cols 30,30,30 --hold "+hold, "", 0, "Held: entry (North, 2020) at 7.")
	}
	const solve = "solve t.csv --rows 50,40 --cols 30,30,30 --hold "
	matscale(t, solve+"1,2=7", "", 0, "taken as positions")
	matscale(t, solve+"North,1=7", "", 0, "entry (North, 1)") // a label comes before a position
	if code := run(t.Context(), append(strings.Fields(solve), "Far, South,2019=3"), nil, io.Discard,
		io.Discard); code != 0 {
		t.Errorf("a label with a comma: exit code %d", code)
	}
}

func TestUnknownTargetsAreReadFromFiles(t *testing.T) {
	for _, text := range []string{
		"NA\n80\nNA\n", "x\nNA\n80\nn/a\n", "NA,80,NA\n", "South,80\nEast,NA\nNorth,NA\n",
		"\"\",\"x\"\n\"North\",NA\n\"South\",80\n\"East\",NA\n", "North,South,East\n#N/A,80,#N/A\n",
	} {
		inFolder(t, "t.csv", trips, "r.csv", text)
		matscale(t, "solve t.csv --rows r.csv --cols 100,100,20", "", 0, "Rows North and East have no targets", "140")
	}
	const margins = "zone,Car,Rail,Total\nNorth,1,2,NA\nSouth,2,3,80\nEast,5,1,NA\nTotal,100,120,\n"
	matscale(t, "solve - --margins", margins, 0, "Rows North and East have no targets", "140")
}

func TestNearestListsWhatChanged(t *testing.T) {
	got := decode[solveReport](t, matscale(t, "solve - --json --rows 120,80,20 --cols 5,210,5 --nearest cols "+
		"--hold North,Rail=100", trips, 0).stdout).Changed
	want := []changedTarget{
		{namedLine{"col", 1, "Car"}, 5, 20},
		{namedLine{"col", 2, "Rail"}, 210, 180},
		{namedLine{"col", 3, "Bus"}, 5, 20},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRoundingHoldsForLargeCounts(t *testing.T) {
	const line = "solve - -o - --round --rows 120000000001,80000000003,20000000007 " +
		"--cols 50000000002,150000000004,20000000005"
	_, got := readBack(t, "-", matscale(t, line, trips, 0).stdout)
	_, exact := readBack(t, "-", matscale(t, strings.Replace(line, "--round", "--eps 1e-14", 1), trips, 0).stdout)
	wantNear(t, got, exact, 1)
	if sum := got[0] + got[1] + got[2]; sum != 120000000001 || got[0] != math.Floor(got[0]) {
		t.Errorf("got %f", got)
	}
}

func TestHelpPutsEverySharedFlagUnderATopic(t *testing.T) {
	root := (&app{}).commands()
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		path := strings.TrimPrefix(cmd.CommandPath(), "matscale")
		help := matscale(t, path+" --help", "", 0).stdout
		for line := range strings.Lines(cmd.Flags().FlagUsages()) {
			_, rest, _ := strings.Cut(line, "--")
			if name := strings.Fields(rest)[0]; strings.Count(help, " --"+name+" ") == 0 {
				t.Errorf("%s: the help lacks --%s", path, name)
			}
		}
	}
	help := matscale(t, "solve --help", "", 0).stdout
	_, common, _ := strings.Cut(help, "Common flags:\n")
	common, _, _ = strings.Cut(common, "\n\n")
	if !strings.HasPrefix(strings.TrimSpace(common), "--rows") || strings.Count(common, "  --") > 8 {
		t.Errorf("a flag of solve has no topic, or the common ones are not first:\n%s", common)
	}
}

func TestLargestEntriesListTheMaskedLines(t *testing.T) {
	got := decode[solveReport](t, matscale(t, "solve - --norm inf --drop-empty --json --set 3,1=0 --set 3,3=0",
		trips, 0).stdout).Masked
	if len(got) != 1 || got[0].Label != "East" {
		t.Errorf("got %+v", got)
	}
}

func TestAWorkedTableRoundsToItsTargets(t *testing.T) {
	const line, input = "solve - -o - --rows 7,9,11,13 --cols 10,10,10,10", "4,1,0,2\n3,5,1,0\n0,2,6,1\n1,0,3,7\n"
	_, exact := readBack(t, "-", matscale(t, line, input, 0).stdout)
	_, got := readBack(t, "-", matscale(t, line+" --round", input, 0).stdout)
	checkRounded(t, got, exact)
	table := job{size: [2]int{4, 4}}
	wantNear(t, slices.Concat(table.sums(got, 0), table.sums(got, 1)), []float64{7, 9, 11, 13, 10, 10, 10, 10}, 0)
}

// No sums can be met on this pattern, but each line's largest entry can be 1.
func TestAWideMatrixGetsLargestEntriesOfOne(t *testing.T) {
	const input = "%%MatrixMarket matrix coordinate real general\n2 4 5\n1 1 1000\n1 2 -2\n1 3 0.01\n1 4 50\n2 4 3\n"
	_, got := readBack(t, "-", matscale(t, "solve - -o - --norm inf", input, 0).stdout)
	wantNear(t, []float64{got[0], got[1], got[2], got[7], max(got[3], 1)}, []float64{1, -1, 1, 1, 1}, 1e-6)
}
