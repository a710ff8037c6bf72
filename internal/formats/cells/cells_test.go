package cells_test

import (
	"bytes"
	"slices"
	"strconv"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

const withTotals = "use;a;b;TOTAL;exports\na;1;2;3;9\nb;4;5;9;8\nTOTAL;5;7;;\nimports;6;6;;1\n"

var layoutExamples = []ft.Example{
	{
		Name: "title and source", File: "Trips, by mode, 2020\nRows,2\n\n" + ft.Survey + "\nSource: made up\n",
		Want: ft.SurveyRead, Note: "skipped 2 lines above",
	},
	{
		Name: "units row", File: "Area,Rail,Air\n,t,t\nNorth,1.5,2\nSüd,3,4\n", Want: ft.SurveyRead,
		Note: "header has 2 rows",
	},
	{
		Name: "groups", File: ",In,,Out,\n,a,b,a,b\nx,1,2,3,4\n", Want: "[1 2 3 4] rows x cols In a,In b,Out a,Out b",
		Note: "joined",
	},
	{Name: "years", File: "Area,2019,2020\nNorth,1,2\nSouth,3,4\n", Want: "[1 2; 3 4] rows North,South cols 2019,2020"},
	{Name: "years without labels", File: "2019,2020\n1,2\n", Want: "[2019 2020; 1 2]", Note: `Options.Format "header"`},
	{
		Name: "forced header", File: "2019,2020\n1,2\n", Options: ft.Format(reading.HeaderOnly),
		Want: "[1 2] cols 2019,2020",
	},
	{Name: "pandas", File: ",0,1\n0,5,6\n1,7,8\n", Want: "[5 6; 7 8] rows 0,1 cols 0,1"},
	{Name: "zone numbers", File: "o-d,007,12\n007,5,6\n12,7,8\n", Want: "[5 6; 7 8] rows 007,12 cols 007,12"},
	{
		Name: "empty corner", File: ",9,4\n3,5,6\n1,7,8\n", Want: "[5 6; 7 8] rows 3,1 cols 9,4",
		Note: `Options.Format "numbers"`,
	},
	{Name: "empty diagonal", File: ",9,4\n3,,6\n1,7,\n", Want: "[0 9 4; 3 0 6; 1 7 0]", Note: "3 empty cells"},
	{
		Name: "labels without a header", File: "North,1,2\nSouth,3,4\n", Want: "[1 2; 3 4] rows North,South",
		Note: `Options.Format "header+labels"`,
	},
	{Name: "header without labels", File: "a,b\n1,2\n3,4\n", Want: "[1 2; 3 4] cols a,b"},
	{Name: "numbered rows", File: "id,a,b\n1,5,6\n2,7,8\n", Want: "[5 6; 7 8] rows 1,2 cols a,b"},
	{
		Name: "open classes", File: "cars,1,2,3+\n0,5,6,7\n1+,8,9,1\n", Want: "[5 6 7; 8 9 1] rows 0,1+ cols 1,2,3+",
	},
	{Name: "padded source line", File: ft.Survey + "Source: made up,,\n", Want: ft.SurveyRead, Note: "1 line below"},
	{Name: "numbered title", File: "Table 1\n1 2 3 4\n", Want: "[1 2 3 4]", Note: "1 line above"},
	{Name: "short header", File: "a,b\nx,1,2\n", Want: "[1 2] rows x cols a,b", Note: "one field shorter"},
	{Name: "Namibia", File: ",NA,ZA\nNA,1,2\nZA,3,4\n", Want: "[1 2; 3 4] rows NA,ZA cols NA,ZA"},
	{Name: "first row empty", File: ",a,b\nx,,\ny,1,2\n", Want: "[0 0; 1 2] rows x,y cols a,b", Note: "2 empty cells"},
	{
		Name: "two label columns", File: "k,name,a,b\nx,p,1,2\ny,q,3,4\n", Want: "[1 2; 3 4] rows x / p,y / q cols a,b",
	},
	{
		Name: "column of remarks", File: ",a,b,remark\nx,1,2,new\ny,3,4,\n", Want: "[1 2; 3 4] rows x,y cols a,b",
		Note: "left out column D",
	},
	{Name: "first row in dollars", File: ",a,b\nx,$1,$2\ny,3,4\n", Err: `cell B2: "$1"`},
	{Name: "first row in words", File: ",a,b\nx,one,two\ny,3,4\n", Err: `cell B2: "one"`},
	{Name: "word in one column", File: "1\nx\n3\n", Err: `cell A2: "x"`},

	{
		Name: "named totals", File: ",a,b\nx,1,2\nTOTAL,7,7\n", Want: "[1 2; 7 7] rows x,TOTAL cols a,b",
		Note: "Options.Margins",
	},
	{Name: "evident totals", File: "1,2\n3,5\n4,7\n", Want: "[1 2; 3 5; 4 7]", Note: "last row holds the sums"},
	{Name: "range", File: withTotals, Options: reading.Options{Range: "B2:C3"}, Want: "[1 2; 4 5] rows a,b cols a,b"},
	{Name: "inner range", File: withTotals, Options: reading.Options{Range: "c3:c3"}, Want: "[5] rows b cols b"},
	{Name: "range of bare numbers", File: "1,2\n3,4\n", Options: reading.Options{Range: "B2:B2"}, Want: "[4]"},
	{
		Name: "range under years", File: "Title\n\nArea,2019,2020\nx,1,2\n", Options: reading.Options{Range: "B4:C4"},
		Want: "[1 2] rows x cols 2019,2020",
	},
	{
		Name: "range with margins", File: withTotals, Options: reading.Options{Range: "B2:D4", Margins: true},
		Want: "[1 2; 4 5] rows a,b cols a,b targets [3 9] [5 7]",
	},
	{
		Name: "margins", File: "1,2,30\n3,4,10\n25,15,40\n", Options: reading.Options{Margins: true},
		Want: "[1 2; 3 4] targets [30 10] [25 15]",
	},
	{
		Name: "margins that are data", File: "1,2\n3,9\n", Options: reading.Options{Margins: true},
		Want: "[1] targets [2] [3]", Note: "neither margin",
	},
	{
		Name: "empty margin", File: "1,2,\n3,4,1\n2,1,\n", Options: reading.Options{Margins: true},
		Err: "cell C1 is empty",
	},
	{Name: "range beyond", File: ft.Survey, Options: reading.Options{Range: "B2:D3"}, Err: "ends at C3"},

	{
		Name: "lower triangle", File: "1\n2 3\n4 5 6\n", Options: reading.Options{Symmetric: true},
		Want: "[1 2 4; 2 3 5; 4 5 6]",
	},
	{
		Name: "upper triangle of costs", File: "0,2\n,0\n", Options: reading.Options{Symmetric: true, Cost: true},
		Want: "[0 2; 2 0]",
	},
	{
		Name: "already symmetric", File: "1,2\n2,3\n", Options: reading.Options{Symmetric: true}, Want: "[1 2; 2 3]",
		Note: "already",
	},
	{
		Name: "triangles differ", File: "1,2\n5,3\n", Options: reading.Options{Symmetric: true},
		Err: "row 1, column 2 is 2 and row 2, column 1 is 5",
	},
}

var tripletExamples = []ft.Example{
	{Name: "one triangle from 0", File: "0\t0\t5\n0\t1\t2\n", Want: "[5 2]", Note: "Options.Symmetric"},
	{
		Name: "mirrored from 1", File: "1 1 5\n1 2 2\n", Options: reading.Options{Symmetric: true}, Want: "[5 2; 2 0]",
	},
	{Name: "square", File: "1,1,5\n1,2,6\n2,1,7\n", Want: "[1 1 5; 1 2 6; 2 1 7]", Note: `Format "triplets"`},
	{Name: "square, forced", File: "1,1,5\n1,2,6\n2,1,7\n", Options: ft.Format(reading.Triplets), Want: "[5 6; 7 0]"},
	{Name: "table, forced", File: "1,1,5\n1,2,6\n", Options: ft.Format(reading.Dense), Want: "[1 1 5; 1 2 6]"},
	{Name: "repeated pair", File: "1,1,5\n1,1,6\n", Want: "[1 1 5; 1 1 6]", Note: `Options.Format "triplets"`},
	{Name: "fractions", File: "1.5,1,5\n1,2,6\n", Want: "[1.5 1 5; 1 2 6]"},
	{Name: "named fields", File: "value,col,row\n5,2,1\n6,1,2\n1,1,2\n", Want: "[0 5; 7 0]", Note: "1 repeated"},
	{Name: "labels in one order", File: "a,b,1\nb,a,2\n", Want: "[0 1; 2 0] rows a,b cols a,b"},
	{
		Name: "labels mirrored", File: "from,to,n\na,b,1\nb,c,2\n", Options: reading.Options{Symmetric: true},
		Want: "[0 1 0; 1 0 2; 0 2 0] rows a,b,c cols a,b,c",
	},
	{Name: "accents in two forms", File: "\u00e9,x,1\ne\u0301,y,2\n", Want: "[1 2] rows \u00e9 cols x,y"},
	{Name: "lookalikes", File: "North,x,1\nNORTH,x,2\n", Want: "[1; 2] rows North,NORTH cols x", Note: "kept apart"},
	{
		Name: "numbers as names", File: "2000000000,7,1\n5,7,2\n", Options: ft.Format(reading.LabelledTriplets),
		Want: "[1; 2] rows 2000000000,5 cols 7",
	},
	{Name: "flaw in the first entry", File: "from,to,n\na,b,n/a\nb,a,2\n", Err: `cell C2: "n/a"`},
	{Name: "flaw with no header", File: "a,b,n/a\nb,a,2\n", Err: `cell C1: "n/a"`},
	{Name: "flaw in an index", File: "row,col,value\n1,1,1\nx,2,1\n2,2,1\n", Err: `cell A3: "x" is not an index`},
	{Name: "triangles differ", File: "1 2 5\n2 1 6\n", Options: reading.Options{Symmetric: true}, Err: "differ"},
}

func TestLayouts(t *testing.T)  { ft.Run(t, layoutExamples) }
func TestTriplets(t *testing.T) { ft.Run(t, tripletExamples) }

func TestTripletsBeyondOneBatch(t *testing.T) {
	const rows, cols = 1100, 1000
	var file []byte
	for k := range int64(rows * cols) {
		for _, n := range []int64{k/cols + 1, k%cols + 1, k} {
			file = append(strconv.AppendInt(file, n, 10), ' ')
		}
		file = append(file, '\n')
	}
	matrix, notes, err := formats.Read(t.Context(), formats.Stream("", bytes.NewReader(file)), reading.Options{})
	ft.Must(t, err)
	if matrix.Rows != rows || matrix.Cols != cols || notes != nil {
		t.Fatalf("%d by %d with notes %q", matrix.Rows, matrix.Cols, notes)
	}
	for k, v := range ft.Cells(matrix) {
		if real(v) != float64(k) {
			t.Fatalf("entry %d is %v", k, v)
		}
	}
}

func FuzzLayouts(f *testing.F) {
	ft.FuzzFiles(f, slices.Concat(layoutExamples, tripletExamples, publishedExamples))
}
