package matrixfile_test

import (
	"bytes"
	"strconv"
	"strings"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

const (
	survey     = "Area,Rail,Air\nNorth,1.5,2\nSüd,3,4\n"
	surveyRead = "[1.5 2; 3 4] rows North,Süd cols Rail,Air"
	withTotals = "use;a;b;TOTAL;exports\na;1;2;3;9\nb;4;5;9;8\nTOTAL;5;7;;\nimports;6;6;;1\n"
)

func utf16(s string) string {
	var b []byte
	for _, r := range s {
		b = append(b, byte(r), byte(r>>8))
	}
	return string(b)
}

func format(f mf.Format) mf.Options { return mf.Options{Format: f} }

var spellingExamples = []example{
	{name: "plain", file: survey, want: surveyRead},
	{name: "byte-order mark", file: "\ufeff1,2\n3,4", want: "[1 2; 3 4]"},
	{name: "UTF-16", file: utf16("\ufeff" + survey), want: surveyRead},
	{name: "UTF-16 unmarked", file: utf16(survey), want: surveyRead},
	{name: "Windows-1252", file: strings.ReplaceAll(survey, "ü", "\xfc"), want: surveyRead, note: "--encoding"},
	{name: "named encoding", file: ",a\n\xe4,1\n", options: mf.Options{Encoding: "windows-1251"}, want: "[1] rows д cols a"},
	{name: "CR", file: strings.ReplaceAll(survey, "\n", "\r"), want: surveyRead},
	{name: "semicolons", file: "Area;Rail;Air\nNorth;1,5;2\nSüd;3;4\n", want: surveyRead},
	{name: "sep line", file: "sep=;\nArea;Rail;Air\nNorth;1,5;2\nSüd;3;4\n", want: surveyRead},
	{name: "trailing separators", file: "Area,Rail,Air,\nNorth, 1.5, 2,\n\n \nSüd,3,4,\n,,,\n", want: surveyRead},
	{name: "Markdown", file: "```\n| Area | Rail | Air |\n|---|--:|---|\n| North | 1.5 | 2 |\n| Süd | 3 | 4 |\n```\n", want: surveyRead},
	{name: "as R prints it", file: "\"Rail\" \"Air\"\n\"North\" 1.5 2\n\"Süd\" 3 4\n", want: surveyRead},
	{name: "spaces and comments", file: "# made by savetxt\n 1  2\n3 \t4 \n", want: "[1 2; 3 4]"},
	{name: "spaces and decimal commas", file: "1,5 200,5\n3,5 400,5\n", want: "[1.5 200.5; 3.5 400.5]"},
	{name: "quotes", file: ",\"a,\"\"b\"\"\",5\" pipe\n\"x\ny\",1,2\n", want: "[1 2] rows x\ny cols a,\"b\",5\" pipe"},
	{name: "thousands", file: "\"1,234.5\",\"2,000\"\n1'000,\"1,00,000\"\n", want: "[1234.5 2000; 1000 100000]"},
	{name: "thousands with a decimal comma", file: "1.234;2\u00a0000\n\u22123;4,5\n", want: "[1234 2000; -3 4.5]"},
	{name: "doubtful point", file: "1.234;2\n3;4\n", want: "[1.234 2; 3 4]", note: "--decimal comma"},
	{name: "doubtful comma", file: "1,234;2\n3;4\n", want: "[1.234 2; 3 4]", note: "--decimal point"},
	{name: "given mark", file: "1.234;2\n3;4\n", options: mf.Options{Decimal: mf.DecimalComma}, want: "[1234 2; 3 4]"},
	{name: "mark shown late", file: strings.Repeat("1;1;1;1.000\n", 14) + "1;1;1;0,5\n", want: "[" + strings.Repeat("1 1 1 1000; ", 14) + "1 1 1 0.5]"},
	{name: "complex", file: "(1+2j),3-1i\n1,2\n", want: "[(1+2i) (3-1i); 1 2]"},
	{name: "empty cells", file: "1,\n-,4\n", want: "[1 0; 0 4]", note: "2 empty cells as 0"},
	{name: "costs", file: "0,\ninf,4\n", options: mf.Options{Cost: true}, want: "[0 +Inf; +Inf 4]", note: "forbidden"},

	{name: "two marks", file: "1.5;2\n3;4,5\n", err: "line 2, cell B2: \"4,5\" and \"1.5\" use different decimal marks"},
	{name: "word", file: "1,2\n3,x\n", err: `line 2, cell B2: "x" is not a number`},
	{name: "line after a quoted break", file: ",\"a\nb\"\nx,n/a\ny,1\n", err: `line 3, cell B2: "n/a"`},
	{name: "escape in an error", file: "1,2\n3,\x1b[2J\n", err: "\"\ufffd[2J\""},
	{name: "NaN", file: "1,2\nNaN,4\n", err: "cell A2: the value is NaN"},
	{name: "short row", file: "1,2,3,4\n5,6\n", err: "line 2 has 2 fields, but line 1 has 4"},
	{name: "open quote", file: "a,b\n\"1,2\n3,4\n", err: "line 2: a quotation mark is never closed"},
	{name: "empty", file: " \n", err: "empty"},
	{name: "Rutherford-Boeing", file: "title |1\n 3 1 1 1\nrua 2 2 2 0\n(20I4) (26I3) (4E20.12)\n", err: "Rutherford-Boeing"},
	{name: "HDF5", file: "\x89HDF\r\n\x1a\n", err: "cooler dump"},
}

var layoutExamples = []example{
	{name: "title and source", file: "Trips, by mode, 2020\nRows,2\n\n" + survey + "\nSource: made up\n", want: surveyRead, note: "skipped 2 lines above"},
	{name: "units row", file: "Area,Rail,Air\n,t,t\nNorth,1.5,2\nSüd,3,4\n", want: surveyRead, note: "header has 2 rows"},
	{name: "groups", file: ",In,,Out,\n,a,b,a,b\nx,1,2,3,4\n", want: "[1 2 3 4] rows x cols In a,In b,Out a,Out b", note: "joined"},
	{name: "years", file: "Area,2019,2020\nNorth,1,2\nSouth,3,4\n", want: "[1 2; 3 4] rows North,South cols 2019,2020"},
	{name: "years without labels", file: "2019,2020\n1,2\n", want: "[2019 2020; 1 2]", note: "--format header"},
	{name: "forced header", file: "2019,2020\n1,2\n", options: format(mf.HeaderOnly), want: "[1 2] cols 2019,2020"},
	{name: "pandas", file: ",0,1\n0,5,6\n1,7,8\n", want: "[5 6; 7 8] rows 0,1 cols 0,1"},
	{name: "zone numbers", file: "o-d,007,12\n007,5,6\n12,7,8\n", want: "[5 6; 7 8] rows 007,12 cols 007,12"},
	{name: "empty corner", file: ",9,4\n3,5,6\n1,7,8\n", want: "[5 6; 7 8] rows 3,1 cols 9,4", note: "--format numbers"},
	{name: "empty diagonal", file: ",9,4\n3,,6\n1,7,\n", want: "[0 9 4; 3 0 6; 1 7 0]", note: "3 empty cells"},
	{name: "labels without a header", file: "North,1,2\nSouth,3,4\n", want: "[1 2; 3 4] rows North,South", note: "--format header+labels"},
	{name: "header without labels", file: "a,b\n1,2\n3,4\n", want: "[1 2; 3 4] cols a,b"},
	{name: "numbered rows", file: "id,a,b\n1,5,6\n2,7,8\n", want: "[5 6; 7 8] rows 1,2 cols a,b"},
	{name: "open classes", file: "cars,1,2,3+\n0,5,6,7\n1+,8,9,1\n", want: "[5 6 7; 8 9 1] rows 0,1+ cols 1,2,3+", note: "--format"},
	{name: "padded source line", file: survey + "Source: made up,,\n", want: surveyRead, note: "1 line below"},
	{name: "numbered title", file: "Table 1\n1 2 3 4\n", want: "[1 2 3 4]", note: "1 line above"},
	{name: "short header", file: "a,b\nx,1,2\n", want: "[1 2] rows x cols a,b", note: "one field shorter"},
	{name: "Namibia", file: ",NA,ZA\nNA,1,2\nZA,3,4\n", want: "[1 2; 3 4] rows NA,ZA cols NA,ZA"},
	{name: "first row empty", file: ",a,b\nx,,\ny,1,2\n", want: "[0 0; 1 2] rows x,y cols a,b", note: "2 empty cells"},
	{name: "two label columns", file: "k,name,a,b\nx,p,1,2\ny,q,3,4\n", want: "[1 2; 3 4] rows x / p,y / q cols a,b", note: "joined"},
	{name: "column of remarks", file: ",a,b,remark\nx,1,2,new\ny,3,4,\n", want: "[1 2; 3 4] rows x,y cols a,b", note: "left out column D"},
	{name: "first row in dollars", file: ",a,b\nx,$1,$2\ny,3,4\n", err: `cell B2: "$1"`},
	{name: "first row in words", file: ",a,b\nx,one,two\ny,3,4\n", err: `cell B2: "one"`},
	{name: "word in one column", file: "1\nx\n3\n", err: `cell A2: "x"`},

	{name: "named totals", file: ",a,b\nx,1,2\nTOTAL,7,7\n", want: "[1 2; 7 7] rows x,TOTAL cols a,b", note: "--margins"},
	{name: "evident totals", file: "1,2\n3,5\n4,7\n", want: "[1 2; 3 5; 4 7]", note: "last row holds the sums"},
	{name: "range", file: withTotals, options: mf.Options{Range: "B2:C3"}, want: "[1 2; 4 5] rows a,b cols a,b"},
	{name: "inner range", file: withTotals, options: mf.Options{Range: "c3:c3"}, want: "[5] rows b cols b"},
	{name: "range of bare numbers", file: "1,2\n3,4\n", options: mf.Options{Range: "B2:B2"}, want: "[4]"},
	{name: "range under years", file: "Title\n\nArea,2019,2020\nx,1,2\n", options: mf.Options{Range: "B4:C4"}, want: "[1 2] rows x cols 2019,2020"},
	{name: "range with margins", file: withTotals, options: mf.Options{Range: "B2:D4", Margins: true}, want: "[1 2; 4 5] rows a,b cols a,b targets [3 9] [5 7]"},
	{name: "margins", file: "1,2,30\n3,4,10\n25,15,40\n", options: mf.Options{Margins: true}, want: "[1 2; 3 4] targets [30 10] [25 15]"},
	{name: "margins that are data", file: "1,2\n3,9\n", options: mf.Options{Margins: true}, want: "[1] targets [2] [3]", note: "neither margin"},
	{name: "empty margin", file: "1,2,\n3,4,1\n2,1,\n", options: mf.Options{Margins: true}, err: "cell C1 is empty"},
	{name: "range beyond", file: survey, options: mf.Options{Range: "B2:D3"}, err: "ends at C3"},

	{name: "lower triangle", file: "1\n2 3\n4 5 6\n", options: mf.Options{Symmetric: true}, want: "[1 2 4; 2 3 5; 4 5 6]"},
	{name: "upper triangle of costs", file: "0,2\n,0\n", options: mf.Options{Symmetric: true, Cost: true}, want: "[0 2; 2 0]"},
	{name: "already symmetric", file: "1,2\n2,3\n", options: mf.Options{Symmetric: true}, want: "[1 2; 2 3]", note: "already"},
	{name: "triangles differ", file: "1,2\n5,3\n", options: mf.Options{Symmetric: true}, err: "row 1, column 2 is 2 and row 2, column 1 is 5"},
}

var tripletExamples = []example{
	{name: "one triangle from 0", file: "0\t0\t5\n0\t1\t2\n", want: "[5 2]", note: "--symmetric"},
	{name: "mirrored from 1", file: "1 1 5\n1 2 2\n", options: mf.Options{Symmetric: true}, want: "[5 2; 2 0]", note: "--format table"},
	{name: "square", file: "1,1,5\n1,2,6\n2,1,7\n", want: "[1 1 5; 1 2 6; 2 1 7]"},
	{name: "square, forced", file: "1,1,5\n1,2,6\n2,1,7\n", options: format(mf.Triplets), want: "[5 6; 7 0]"},
	{name: "table, forced", file: "1,1,5\n1,2,6\n", options: format(mf.Dense), want: "[1 1 5; 1 2 6]"},
	{name: "repeated pair", file: "1,1,5\n1,1,6\n", want: "[1 1 5; 1 1 6]", note: "--format triplets"},
	{name: "fractions", file: "1.5,1,5\n1,2,6\n", want: "[1.5 1 5; 1 2 6]"},
	{name: "named fields", file: "value,col,row\n5,2,1\n6,1,2\n1,1,2\n", want: "[0 5; 7 0]", note: "1 repeated"},
	{name: "labels in one order", file: "a,b,1\nb,a,2\n", want: "[0 1; 2 0] rows a,b cols a,b"},
	{name: "labels mirrored", file: "from,to,n\na,b,1\nb,c,2\n", options: mf.Options{Symmetric: true}, want: "[0 1 0; 1 0 2; 0 2 0] rows a,b,c cols a,b,c"},
	{name: "accents in two forms", file: "\u00e9,x,1\ne\u0301,y,2\n", want: "[1 2] rows \u00e9 cols x,y"},
	{name: "lookalikes", file: "North,x,1\nNORTH,x,2\n", want: "[1; 2] rows North,NORTH cols x", note: "kept apart"},
	{name: "numbers as names", file: "2000000000,7,1\n5,7,2\n", options: format(mf.LabelledTriplets), want: "[1; 2] rows 2000000000,5 cols 7"},
	{name: "flaw in the first entry", file: "from,to,n\na,b,n/a\nb,a,2\n", err: `cell C2: "n/a"`},
	{name: "flaw with no header", file: "a,b,n/a\nb,a,2\n", err: `cell C1: "n/a"`},
	{name: "flaw in an index", file: "row,col,value\n1,1,1\nx,2,1\n2,2,1\n", err: `cell A3: "x" is not an index`},
	{name: "triangles differ", file: "1 2 5\n2 1 6\n", options: mf.Options{Symmetric: true}, err: "differ"},
}

func TestSpellings(t *testing.T) { run(t, spellingExamples) }
func TestLayouts(t *testing.T)   { run(t, layoutExamples) }
func TestTriplets(t *testing.T)  { run(t, tripletExamples) }

func TestTripletsBeyondOneBatch(t *testing.T) {
	const rows, cols = 1100, 1000
	var file []byte
	for k := range int64(rows * cols) {
		for _, n := range []int64{k/cols + 1, k%cols + 1, k} {
			file = append(strconv.AppendInt(file, n, 10), ' ')
		}
		file = append(file, '\n')
	}
	table, err := mf.Read(t.Context(), "-", bytes.NewReader(file), mf.Options{})
	must(t, err)
	if table.Rows != rows || table.Cols != cols || table.Notes != nil {
		t.Fatalf("%d by %d with notes %q", table.Rows, table.Cols, table.Notes)
	}
	for k, v := range cells(table) {
		if real(v) != float64(k) {
			t.Fatalf("entry %d is %v", k, v)
		}
	}
}
