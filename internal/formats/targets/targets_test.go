package targets_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/targets"
)

var regions = []string{"North", "Süd"}

// A targetExample asks for two targets. Its file is a list when inline is set.
type targetExample struct {
	ft.Example
	labels []string
	inline bool
}

var targetExamples = []targetExample{
	{ft.Example{Name: "list", File: "3, 1", Want: "[3 1]"}, regions, true},
	{ft.Example{Name: "list with decimal commas", File: "3,5;1", Want: "[3.5 1]"}, nil, true},
	{ft.Example{Name: "labelled list", File: "Su\u0308d=1,north=3", Want: "[3 1]"}, regions, true},
	{ft.Example{Name: "labels for a bare matrix", File: "b=3,a=1", Want: "[3 1]", Note: "in order"}, nil, true},
	{ft.Example{Name: "positions", File: "2=3,1=1", Want: "[1 3]"}, nil, true},
	{
		ft.Example{
			Name: "unknown label",
			File: "North=3,East=1",
			Err:  `no label "East" on this side; there is no target for "Süd"`,
		},
		regions, true,
	},
	{
		ft.Example{Name: "repeated label", File: "North=3,North=1", Err: `more than one target is labelled "North"`},
		regions, true,
	},
	{ft.Example{Name: "half labelled", File: "North=3,1", Err: "some values"}, regions, true},
	{ft.Example{Name: "wrong length", File: "1,2,3", Err: "found 3 targets, but the matrix needs 2"}, nil, true},
	{ft.Example{Name: "negative", File: "-1,2", Err: "is negative"}, nil, true},
	{ft.Example{Name: "not finite", File: "inf,2", Err: "finite"}, nil, true},
	{ft.Example{Name: "missing file", File: "no/rows.csv", Err: "no/rows.csv: "}, nil, true},

	{ft.Example{Name: "column", File: "3\n1\n", Want: "[3 1]"}, regions, false},
	{ft.Example{Name: "column with a heading", File: "target\n3\n1\n", Want: "[3 1]"}, regions, false},
	{ft.Example{Name: "row", File: "3,1\n", Want: "[3 1]"}, nil, false},
	{ft.Example{Name: "named row", File: ",Süd,North\ntarget,1,3\n", Want: "[3 1]"}, regions, false},
	{ft.Example{Name: "row with a header", File: "Süd,North\n1,3\n", Want: "[3 1]"}, regions, false},
	{
		ft.Example{Name: "row under years", File: "2020,2019\n1,3\n", Want: "[3 1]", Note: "labels"},
		[]string{"2019", "2020"}, false,
	},
	{ft.Example{Name: "pairs", File: "Süd;1,5\nNorth;3\n", Want: "[3 1.5]"}, regions, false},
	{
		ft.Example{Name: "pairs with a total", File: "area,n\nSüd,1\nNorth,3\nTotal,4\n", Want: "[3 1]", Note: "Total"},
		regions, false,
	},
	{ft.Example{Name: "pandas series", File: ",0\nSüd,1\nNorth,3\n", Want: "[3 1]"}, regions, false},
	{ft.Example{Name: "numbered pairs", File: "zone,n\n20,1\n10,3\n", Want: "[3 1]"}, []string{"10", "20"}, false},
	{
		ft.Example{Name: "pairs or decimals", File: "1,5\n2,5\n", Want: "[5 5]", Note: `Options.Decimal "comma"`}, nil,
		false,
	},
	{
		ft.Example{
			Name:    "decimals",
			File:    "1,5\n2,5\n",
			Options: reading.Options{Decimal: numeral.Comma},
			Want:    "[1.5 2.5]",
		},
		nil, false,
	},
	{
		ft.Example{
			Name:    "the matrix's options",
			File:    "3\n1\n",
			Options: reading.Options{Range: "B2:C3", Format: "xlsx"},
			Want:    "[3 1]",
		},
		nil, false,
	},
	{ft.Example{Name: "percentages", File: "75%,25%", Want: "[0.75 0.25]"}, nil, true},
	{ft.Example{Name: "absent class", File: "East=0,Süd=1,North=3", Want: "[3 1]", Note: `"East"`}, regions, true},
	{ft.Example{Name: "absent class with a target", File: "East=2,Süd=1,North=3", Err: `"East"`}, regions, true},
	{ft.Example{Name: "by code", File: "7=1,4=3", Want: "[3 1]"}, []string{"4 / North", "7 / Süd"}, true},
	{ft.Example{Name: "by name", File: "Süd=1,North=3", Want: "[3 1]"}, []string{"4 / North", "7 / Süd"}, true},
	{ft.Example{Name: "numbers out of order", File: "3,1", Want: "[3 1]", Note: "order"}, []string{"7", "4"}, true},
	{ft.Example{Name: "code and name", File: "id,name,n\n7,Süd,1\n4,North,3\n", Want: "[3 1]"}, regions, false},
	{ft.Example{Name: "total first", File: "Total,4\nSüd,1\nNorth,3\n", Want: "[3 1]", Note: "Total"}, regions, false},
	{ft.Example{Name: "under a year", File: "area,2020\nSüd,1\nNorth,3\n", Want: "[3 1]", Note: "header"}, regions,
		false},
	{
		ft.Example{
			Name: "R's numeric classes",
			File: `"","cyl","Freq"` + "\n" + `"1","6",1` + "\n" + `"2","4",3`,
			Want: "[3 1]",
		},
		[]string{"4", "6"}, false,
	},
	{ft.Example{Name: "two columns", File: "taz,prod,attr\n1,3,2\n2,1,2\n", Err: "FILE:B"}, nil, false},
	{ft.Example{Name: "two columns beside numbers", File: ",prod,attr\n0,3,5\n1,1,2\n", Err: "FILE:B"}, nil, false},
	{ft.Example{Name: "two header rows", File: "a,b\narea,n\nSüd,1\nNorth,3", Want: "[3 1]", Note: "line 2"}, regions,
		false},
	{ft.Example{Name: "npy", File: ft.NPY("<f8", "2,", 3., 1), Want: "[3 1]"}, nil, false},
	{ft.Example{Name: "sparse vector", File: ft.Coordinate + "2 1 1\n2 1 4\n", Want: "[0 4]"}, nil, false},
	{ft.Example{Name: "matrix", File: "1,2,3\n4,5,6\n7,8,9\n", Err: "3 by 3"}, nil, false},
	{ft.Example{Name: "gap", File: "North,3\nSüd,\n", Err: "cell B2: the target is empty"}, regions, false},
}

func readTwo(t *testing.T, spec string, labels []string, o reading.Options) ([]float64, []message.Text, error) {
	t.Helper()
	return targets.NewSource(spec).Load(t.Context(), o).Match(reading.Lines{N: 2, Labels: labels})
}

func TestReadTargets(t *testing.T) {
	for _, e := range targetExamples {
		t.Run(e.Name, func(t *testing.T) {
			spec := e.File
			got := ""
			if !e.inline {
				spec = ft.TempFile(t, e.File)
			}
			values, notes, err := readTwo(t, spec, e.labels, e.Options)
			if err == nil {
				got = fmt.Sprint(values)
			}
			e.Check(t, got, notes, err)
		})
	}
}

func FuzzTargets(f *testing.F) {
	for _, e := range targetExamples {
		f.Add(e.File, e.inline, e.labels != nil)
	}
	path := ft.TempFile(f, "")
	f.Fuzz(func(t *testing.T, spec string, inline, labelled bool) {
		if !inline {
			ft.Must(t, os.WriteFile(path, []byte(spec), 0o600))
			spec = path
		} else if _, err := os.Stat(spec); err == nil {
			t.Skip("names a file")
		}
		var labels []string
		if labelled {
			labels = regions
		}
		values, notes, err := readTwo(t, spec, labels, reading.Options{})
		if err == nil && (len(values) != 2 || !(slices.Min(values) >= 0) || math.IsInf(slices.Max(values), 0)) {
			t.Fatalf("targets %v", values)
		}
		ft.CheckPrintable(t, notes, err)
	})
}

func TestAColumnOfAFile(t *testing.T) {
	const ends = "area,prod,attr,2020,a:b\nSüd,1,2,5,7\nNorth,3,4,6,8\n"
	arrays := ft.Zipped(t, "a.npy", ft.NPY("<f8", "2,", 3., 1), "b.npy", ft.NPY("<f8", "2,", 4., 2))
	for column, e := range map[string]ft.Example{
		"prod": {File: ends, Want: "[3 1]"},
		"ATTR": {File: ends, Want: "[4 2]"},
		"C":    {File: "Süd,1,2\nNorth,3,4\n", Want: "[4 2]"},
		"2020": {File: ends, Want: "[6 5]"},
		"a:b":  {File: ends, Want: "[8 7]"},
		"b":    {File: arrays, Want: "[4 2]"},
		"B":    {File: ft.NPY("<f8", "2, 2", 3., 4, 1, 2), Want: "[4 2]"},
		"none": {File: "area,n\nSüd,1\nNorth,3\n",
			Err: `there is no column "none"; give a letter from A to B, or one of`},
		"c": {File: arrays, Err: `there is no array "c"`},
	} {
		t.Run(strings.ReplaceAll(column, ":", ""), func(t *testing.T) {
			values, notes, err := readTwo(t, ft.TempFile(t, e.File)+":"+column, regions, reading.Options{})
			got := ""
			if err == nil {
				got = fmt.Sprint(values)
			}
			e.Check(t, got, notes, err)
		})
	}
}

func TestSplitKeepsColonsThatBelongToAName(t *testing.T) {
	t.Chdir(t.TempDir())
	want := map[string][2]string{
		`C:\data\ends.csv`:      {`C:\data\ends.csv`, ""},
		`C:\data\ends.csv:prod`: {`C:\data\ends.csv`, "prod"},
		"C:ends.csv":            {"C:ends.csv", ""},
		"8:00=3,9:00=1":         {"", ""},
		"missing.csv:prod":      {"missing.csv", "prod"},
	}
	if runtime.GOOS != "windows" {
		ft.Must(t, errors.Join(os.WriteFile("at", nil, 0o600), os.WriteFile("at:noon", nil, 0o600)))
		want["at:noon"] = [2]string{"at:noon", ""}
		want["at:noon:B"] = [2]string{"at:noon", "B"}
		want["at:night"] = [2]string{"at", "night"}
	}
	for spec, parts := range want {
		if path, column := targets.Split(spec); parts != [2]string{path, column} {
			t.Errorf("%s is split into %q and %q", spec, path, column)
		}
	}
}

func FuzzColumnOfAFile(f *testing.F) {
	for _, e := range targetExamples {
		f.Add(e.File, "B")
		f.Add(e.File, "n")
	}
	path := ft.TempFile(f, "")
	f.Fuzz(func(t *testing.T, file, column string) {
		ft.Must(t, os.WriteFile(path, []byte(file), 0o600))
		values, notes, err := readTwo(t, path+":"+column, regions, reading.Options{})
		if err == nil && (len(values) != 2 || !(slices.Min(values) >= 0) || math.IsInf(slices.Max(values), 0)) {
			t.Fatalf("targets %v", values)
		}
		ft.CheckPrintable(t, notes, err)
	})
}
