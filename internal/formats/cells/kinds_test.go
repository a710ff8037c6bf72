package cells_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

// Each file in testdata was written by the program in its name, from one of these two matrices.
func TestFilesOfOtherPrograms(t *testing.T) {
	files, err := os.ReadDir("testdata")
	ft.Must(t, err)
	for _, file := range slices.DeleteFunc(files, os.DirEntry.IsDir) {
		t.Run(file.Name(), func(t *testing.T) {
			want := "[11 25 9; 31 16 27]"
			o := reading.Options{Symmetric: strings.HasPrefix(file.Name(), "cooler")}
			if o.Symmetric {
				want = "[40 12 5; 12 30 9; 5 9 55]"
			}
			got, notes, err := formats.Read(t.Context(), formats.File("testdata/"+file.Name()), o)
			ft.Must(t, err)
			if !strings.HasPrefix(ft.Show(got), want) {
				t.Errorf("got %s with notes %q", ft.Show(got), notes)
			}
		})
	}
}

const (
	threeWay = "sex,age,area,n\nF,a,N,1\nF,a,S,2\nF,b,N,3\nF,b,S,4\nM,a,N,5\nM,a,S,6\nM,b,N,7\nM,b,S,8\n"
	modes    = "from,to,car,bus\na,a,1,5\na,b,2,6\nb,a,3,7\nb,b,4,9\n"
)

func columns(spec string) reading.Options { return reading.Options{Columns: spec} }

var publishedExamples = []ft.Example{
	{
		Name: "values before the keys", Want: "[1 2 3; 4 5 6; 7 8 9] rows x,y,z cols a,b,c",
		File: "trips,origin,dest\n1,x,a\n2,x,b\n3,x,c\n4,y,a\n5,y,b\n6,y,c\n7,z,a\n8,z,b\n9,z,c\n",
	},
	{
		Name: "the column before the row", Want: "[1 3; 2 4] rows x,y cols a,b",
		File: "to,from,n\na,x,1\na,y,2\nb,x,3\nb,y,4\n", Note: "comes second",
	},
	{
		Name: "titles and footnotes with numbers", Want: "[5 6; 7 9] rows 01 / North,02 / South cols own,rent",
		File: "Table 4\nDate:,2021\n\n,,own,rent\n01,North,5,6\n02,South,7,9\n\nSource: Census, 2021\n1) In part, 3\n",
		Note: "2 lines below",
	},
	{
		Name: "names under codes", File: ",,01,02\n,,Farms,Mines\n01,Farms,5,6\n02,Mines,1,2\n",
		Want: "[5 6; 1 2] rows 01 / Farms,02 / Mines cols 01,02", Note: "header has 2 rows",
	},
	{
		Name: "codes under names", File: ",,Farms,Mines\nCode,Name,11,21\n11,Farms,5,6\n21,Mines,1,2\n",
		Want: "[5 6; 1 2] rows 11 / Farms,21 / Mines cols Farms,Mines", Note: "header has 2 rows",
	},
	{
		Name: "years under groups", File: ",F,,,M,,\nArea,2019,2020,2021,2019,2020,2021\nx,1,2,3,4,5,7\n",
		Want: "[1 2 3 4 5 7] rows x cols F 2019,F 2020,F 2021,M 2019,M 2020,M 2021", Note: "joined",
	},
	{
		Name: "a code after the name", File: "Town,Code,a,b\nx,1680,1,2\ny,358,3,4\n",
		Want: "[1 2; 3 4] rows x / 1680,y / 358 cols a,b",
	},
	{
		Name: "groups named once", File: "sex,age,a,b\nF,0-17,1,2\n,18+,3,4\nM,0-17,5,6\n,18+,7,9\n",
		Want: "[1 2; 3 4; 5 6; 7 9] rows F / 0-17,F / 18+,M / 0-17,M / 18+ cols a,b",
	},
	{
		Name: "long form with codes and names", Want: "[5 6; 7 8] rows E1 / x,E2 / y cols 1 / F,2 / M",
		File: "Area code,Area,Sex code,Sex,Observation\nE1,x,1,F,5\nE1,x,2,M,6\nE2,y,1,F,7\nE2,y,2,M,8\n",
	},
	{
		Name: "long form with constant columns", Want: "[5 6; 7 8] rows F,M cols AT,BE", Note: `left out "unit"`,
		File: "unit,sex,geo,TIME,OBS_VALUE,FLAG\nNR,F,AT,2020,5,\nNR,F,BE,2020,6,p\nNR,M,AT,2020,7,\nNR,M,BE,2020,8,\n",
	},
	{
		Name: "codes far to the right", Want: "[" + strings.Repeat("1 ", 13) + "1] rows x cols " + padded(",", 14),
		File: "day,from,to,n\nd,x," + padded(",1\nd,x,", 14) + ",1\n", Note: "left out",
	},
	{Name: "grand total", File: "from,to,n\na,b,1\nb,a,2\nTotal,,3\n", Want: "[0 1; 2 0] rows a,b cols a,b",
		Note: "below"},
	{Name: "percentages as labels", File: "p,10%,20%\nx,1,2\n", Want: "[1 2] rows x cols 10%,20%"},
	{Name: "percentages with commas", File: "12,5 %;50 %\n25 %;75 %\n", Want: "[0.125 0.5; 0.25 0.75]", Note: "shares"},
	{Name: "hash in a label", File: ",a,b\n# x,1,2\n#2,3,4\n", Want: "[1 2; 3 4] rows # x,#2 cols a,b"},
	{Name: "padded comment", File: "1,2\n# checked,\n3,4\n", Want: "[1 2; 3 4]"},
	{Name: "size line", File: "3 2 3\n1 1 5\n2 1 6\n2 2 7\n", Want: "[5 0; 6 7; 0 0]",
		Note: "line 1 was read as the size"},

	{Name: "three classifications", File: threeWay, Err: `Options.Columns "sex+age,area,n" joins`},
	{
		Name: "added over the third", File: threeWay, Options: columns("sex,area,n"),
		Want: "[4 6; 12 14] rows F,M cols N,S", Note: "added 4",
	},
	{
		Name: "joined", File: threeWay, Options: columns("C,sex+AGE,d"),
		Want: "[1 3 5 7; 2 4 6 8] rows N,S cols F / a,F / b,M / a,M / b",
	},
	{Name: "first values", File: modes, Want: "[1 2; 3 4] rows a,b cols a,b", Note: `left out "bus"; Options.Columns`},
	{Name: "other values", File: modes, Options: columns("to,from,bus"), Want: "[5 7; 6 9] rows a,b cols a,b"},
	{
		Name: "counted lines", File: "sex,age\nF,old\nM,old\nF,old\nM,young\n", Options: columns("sex,age"),
		Want: "[2 0; 1 1] rows F,M cols old,young",
	},
	{
		Name: "values under a year", File: "a,b,2019,2020\nx,p,1,2\nx,q,3,4\n", Options: columns("a,b,2020"),
		Want: "[2 4] rows x cols p,q",
	},
	{
		Name: "columns in a range", File: modes, Options: reading.Options{Columns: "from,to,bus", Range: "A2:D3"},
		Want: "[5 6] rows a cols a,b",
	},
	{Name: "unknown column", File: modes, Options: columns("from,to,rail"), Err: `no column "rail"; give a letter`},
	{Name: "one column twice", File: modes, Options: columns("from,A,car"), Err: "column A twice"},
	{Name: "too few columns", File: modes, Options: columns("from"), Err: "is not ROW,COL,VALUE"},
	{Name: "from 0", File: "1 1 5\n", Options: ft.Format(reading.TripletsFrom0), Want: "[0 0; 0 5]"},
	{Name: "from 1", File: "0 1 5\n", Options: ft.Format(reading.TripletsFrom1), Err: "cell A1: there is no index 0"},
	{Name: "given separator", File: "1:2\n3:4\n", Options: reading.Options{Separator: ':'}, Want: "[1 2; 3 4]"},
}

// padded joins the codes 001, 002 and so on.
func padded(joint string, n int) string {
	codes := make([]string, n)
	for k := range codes {
		codes[k] = fmt.Sprintf("%03d", k+1)
	}
	return strings.Join(codes, joint)
}

func TestPublishedTables(t *testing.T) { ft.Run(t, publishedExamples) }

// The options of each other reading must give the reading that it describes, and lead back to the first.
func TestOtherReadingsCanBeForced(t *testing.T) {
	tried := 0
	for _, e := range slices.Concat(layoutExamples, tripletExamples, publishedExamples) {
		first, err := formats.Study(t.Context(), ft.Text(e.File), e.Options, reading.Evidence{})
		if err != nil || e.Options.Symmetric || e.Options.Margins {
			continue
		}
		for _, other := range first.Account.Others {
			r, err := formats.Study(t.Context(), ft.Text(e.File), other.Read, reading.Evidence{})
			if r.Account.Summary != other.Summary {
				t.Errorf("%s: %+v gives %s (%v), not %s", e.Name, other.Read, r.Account.Summary, err, other.Summary)
			}
			leadsBack := func(o reading.Other) bool { return o.Summary == first.Account.Summary }
			isPlain := e.Options.Range == "" && e.Options.Columns == "" && other.Read.Separator == e.Options.Separator
			if err == nil && isPlain && !slices.ContainsFunc(r.Account.Others, leadsBack) {
				t.Errorf("%s: no way back from %s", e.Name, other.Summary)
			}
			tried++
		}
	}
	if tried < 100 {
		t.Errorf("only %d other readings were offered", tried)
	}
}

func FuzzColumns(f *testing.F) {
	for _, e := range publishedExamples {
		f.Add(e.File, e.Options.Columns, e.Options.Range, "")
	}
	f.Fuzz(func(t *testing.T, file, spec, block, sign string) {
		separator, _ := reading.ParseSeparator(sign)
		ft.CheckReadWith(t, file, reading.Options{Columns: spec, Range: block, Separator: separator})
	})
}
