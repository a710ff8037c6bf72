package cli

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// The example of Junius and Oosterhaven (2003), as Temurshoev, Miller and Bouwmeester (2013) correct it.
const (
	grasTable   = "7,3,5,-3\n2,9,8,0\n-2,0,2,0\n"
	grasTargets = " --signed --rows 15,26,-1 --cols 9,16,17,-2"
)

func TestSignedTables(t *testing.T) {
	published := []float64{8.42434, 3.37524, 5.20042, -2, 3.001, 12.62476, 10.37424, 0, -2.42534, 0, 1.42534, 0}
	const trade = ",Goods,Tax,Stock\nFarms,4,-1,0\nMills,0,2,-3\nShops,0,0,5\n"
	for _, c := range []struct {
		name, input, flags string
		code               exitCode
		says               string
		want               []float64
	}{
		{"published", grasTable, grasTargets, 0, "exactly scalable", published},
		{"by RAS", grasTable, grasTargets + " --algo ras", 0, "ras converged", published},
		{
			"margins", "7,3,5,-3,15\n2,9,8,0,26\n-2,0,2,0,-1\n9,16,17,-2,\n", "--signed --margins", 0, "", published,
		},
		{
			"edits", "7,3,5,3\n2,9,8,0\n-2,0,2,0\n",
			"--signed --rows 15,26,1 --cols 9,16,17,-2 --set 1,4=-3 --set r3=-1", 0, "", published,
		},
		{
			"nothing negative", "1,1\n1,1\n", "--signed --rows 1,3 --cols 2,2 --algo scaling1", 0, "",
			[]float64{0.5, 0.5, 1.5, 1.5},
		},
		{"cancelling", "1,-1\n-4,4\n", "--signed --rows 0,0 --cols 0,0", 0, "", []float64{2, -2, -2, 2}},
		{
			"cascade", "2,0,0\n-1,3,1\n0,-1,0\n", "--signed --rows 0,5,-1 --cols 0,0,4", 0,
			"Column 1 is switched off", []float64{0, 0, 0, 0, 1, 4, 0, -1, 0},
		},
		{
			"rescaled", "1\n-1\n", "--signed --rows 2,-2 --cols 3 --rescale rows", 0, "from a total of 0 to 3",
			[]float64{4, -1},
		},
		{"not rescaled", "1\n-1\n", "--signed --rows 2,2 --cols -3 --rescale rows", 3, "keep their signs", nil},
		{
			"dropped", "2,0\n-1,0\n", "--signed --rows 3,-2 --cols 1,-5 --drop-empty", 0, "Dropped as empty: column 2",
			[]float64{3, 0, -2, 0},
		},
		{"empty", "2,0\n-1,0\n", "--signed --rows 3,-2 --cols 6,-5", 3, "Column 2 needs -5 and has no entries", nil},
		{
			"limit", trade, "--signed --rows 3,-1,2 --cols 3,1,0", 0, "entry (Farms, Tax) must vanish",
			[]float64{3, 0, 0, 0, 1, -2, 0, 0, 2},
		},
		{
			"short", trade, "--signed --rows 4,-2,2 --cols 3,1,0", 3,
			"Row Farms needs 4 but can add up to no more than 3", nil,
		},
		{
			"wrong sign", trade, "--signed --rows 3,3,-2 --cols 4,1,-1", 3,
			"Row Shops needs -2 but has no negative entry", nil,
		},
		{"small targets", "1e12,-1e12\n-1e12,2e12\n", "--signed --rows 1,2 --cols 2,1 --algo ras", 0, "cancel", nil},
		{"negative cell", grasTable, "--rows 15,26,1", 1, "use --signed", nil},
		{"negative target", "1,1\n", "--cols -1,2", 2, "--signed", nil},
		{"negative edit", "1,1\n", "--set c1=-1", 2, "--signed", nil},
		{"complex", "1,2+1j\n", "--signed", 2, "takes real numbers", nil},
		{"norm", grasTable, "--signed --norm 2", 2, "choose one", nil},
		{"kernel", grasTable, "--signed --kernel 2", 2, "every entry positive", nil},
		{"thin lines", grasTable, "--signed --min-nonzeros 2", 2, "both signs", nil},
		{"another solver", grasTable, grasTargets + " --algo scaling3", 2, "choose --algo newton", nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFolder(t, "a.csv", c.input)
			matscale(t, "solve a.csv -o b.csv "+c.flags, "", c.code, c.says)
			if c.want != nil {
				_, got := readBack(t, "b.csv", "")
				wantNear(t, got, c.want, 1e-5)
			}
		})
	}
}

func TestSignedTablesInEachCommand(t *testing.T) {
	inFolder(t, "a.csv", grasTable, "run.jsonl", "")
	table := strings.Join(strings.Fields(matscale(t, "solve a.csv"+grasTargets, "", 0).stdout), " ")
	if !strings.HasSuffix(table, "1.42534 0 -1 sum 9 16 17 -2") {
		t.Errorf("the sums are wrong in %s", table)
	}
	matscale(t, "check a.csv"+grasTargets, "", 0, "Exactly scalable", "not worked out for a signed table")
	matscale(t, "trace a.csv --vectors --checks"+grasTargets, "", 0, `"Newton"`)
	matscale(t, "compare a.csv"+grasTargets, "", 0, "newton", "ras")
	matscale(t, "render a.csv -o a.svg"+grasTargets, "", 0)
	matscale(t, "compare a.csv --algo ras,knight-ruiz"+grasTargets, "", 2, "knight-ruiz cannot scale")
	matscale(t, "study a.csv"+grasTargets, "", 2, "do not cover a signed table")
	matscale(t, "check a.csv --run run.jsonl"+grasTargets, "", 2, "signed table")
}

func TestNegativeCellsVanishUnderAnInfiniteFactor(t *testing.T) {
	inFolder(t, "a.csv", "1,-1\n1,-2\n")
	matscale(t, "solve a.csv --signed --rows 1,1 --cols 2,0 --factors f.csv", "", 0)
	if text, err := os.ReadFile("f.csv"); err != nil || !strings.Contains(string(text), "col,2,,+Inf,inf") {
		t.Errorf("the factors are %s, %v", text, err)
	}
	matscale(t, "solve a.csv --signed --rows 1,1 --cols 2,0 --factors f.xlsx", "", 0)
	book, err := zip.OpenReader("f.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	if sheet, err := fs.ReadFile(book, "xl/worksheets/sheet1.xml"); err != nil || bytes.Contains(sheet, []byte("inf")) {
		t.Errorf("the sheet is %s, %v", sheet, err)
	}
}
