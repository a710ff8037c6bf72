package delimited_test

import (
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

func utf16(s string) string {
	var b []byte
	for _, r := range s {
		b = append(b, byte(r), byte(r>>8))
	}
	return string(b)
}

var spellingExamples = []ft.Example{
	{Name: "plain", File: ft.Survey, Want: ft.SurveyRead},
	{Name: "byte-order mark", File: "\ufeff1,2\n3,4", Want: "[1 2; 3 4]"},
	{Name: "UTF-16", File: utf16("\ufeff" + ft.Survey), Want: ft.SurveyRead},
	{Name: "UTF-16 unmarked", File: utf16(ft.Survey), Want: ft.SurveyRead},
	{
		Name: "Windows-1252", File: strings.ReplaceAll(ft.Survey, "ü", "\xfc"), Want: ft.SurveyRead,
		Note: "Options.Encoding",
	},
	{
		Name: "named encoding", File: ",a\n\xe4,1\n", Options: reading.Options{Encoding: "windows-1251"},
		Want: "[1] rows д cols a",
	},
	{Name: "CR", File: strings.ReplaceAll(ft.Survey, "\n", "\r"), Want: ft.SurveyRead},
	{Name: "semicolons", File: "Area;Rail;Air\nNorth;1,5;2\nSüd;3;4\n", Want: ft.SurveyRead},
	{Name: "sep line", File: "sep=;\nArea;Rail;Air\nNorth;1,5;2\nSüd;3;4\n", Want: ft.SurveyRead},
	{Name: "trailing separators", File: "Area,Rail,Air,\nNorth, 1.5, 2,\n\n \nSüd,3,4,\n,,,\n", Want: ft.SurveyRead},
	{
		Name: "Markdown",
		File: "```\n| Area | Rail | Air |\n|---|--:|---|\n| North | 1.5 | 2 |\n| Süd | 3 | 4 |\n```\n",
		Want: ft.SurveyRead,
	},
	{Name: "as R prints it", File: "\"Rail\" \"Air\"\n\"North\" 1.5 2\n\"Süd\" 3 4\n", Want: ft.SurveyRead},
	{Name: "spaces and comments", File: "# made by savetxt\n 1  2\n3 \t4 \n", Want: "[1 2; 3 4]"},
	{Name: "spaces and decimal commas", File: "1,5 20,5\n3,5 400,5\n", Want: "[1.5 20.5; 3.5 400.5]"},
	{Name: "spaces or commas", File: "1,5 200,5\n", Want: "[1.5 200.5]", Note: `Options.Separator "comma"`},
	{Name: "quotes", File: ",\"a,\"\"b\"\"\",5\" pipe\n\"x\ny\",1,2\n", Want: "[1 2] rows x\ny cols a,\"b\",5\" pipe"},
	{Name: "thousands", File: "\"1,234.5\",\"2,000\"\n1'000,\"1,00,000\"\n", Want: "[1234.5 2000; 1000 100000]"},
	{Name: "thousands with a decimal comma", File: "1.234;2\u00a0000\n\u22123;4,5\n", Want: "[1234 2000; -3 4.5]"},
	{Name: "doubtful point", File: "1.234;2\n3;4\n", Want: "[1.234 2; 3 4]", Note: `Options.Decimal "comma"`},
	{Name: "doubtful comma", File: "1,234;2\n3;4\n", Want: "[1.234 2; 3 4]", Note: `Options.Decimal "point"`},
	{
		Name: "given mark", File: "1.234;2\n3;4\n", Options: reading.Options{Decimal: numeral.Comma},
		Want: "[1234 2; 3 4]",
	},
	{
		Name: "mark shown late", File: strings.Repeat("1;1;1;1.000\n", 14) + "1;1;1;0,5\n",
		Want: "[" + strings.Repeat("1 1 1 1000; ", 14) + "1 1 1 0.5]",
	},
	{Name: "complex", File: "(1+2j),3-1i\n1,2\n", Want: "[(1+2i) (3-1i); 1 2]"},
	{Name: "empty cells", File: "1,\n-,4\n", Want: "[1 0; 0 4]", Note: "2 empty cells as 0"},
	{
		Name: "costs", File: "0,\ninf,4\n", Options: reading.Options{Cost: true}, Want: "[0 +Inf; +Inf 4]",
		Note: "forbidden",
	},

	{
		Name: "two marks", File: "1.5;2\n3;4,5\n",
		Err: "line 2, cell B2: \"4,5\" and \"1.5\" use different decimal marks",
	},
	{Name: "word", File: "1,2\n3,x\n", Err: `line 2, cell B2: "x" is not a number`},
	{Name: "line after a quoted break", File: ",\"a\nb\"\nx,n/a\ny,1\n", Err: `line 3, cell B2: "n/a"`},
	{Name: "escape in an error", File: "1,2\n3,\x1b[2J\n", Err: "\"\ufffd[2J\""},
	{Name: "NaN", File: "1,2\nNaN,4\n", Err: "cell A2: the value is NaN"},
	{Name: "short row", File: "1,2,3,4\n5,6\n", Err: "line 2 has 2 fields, but line 1 has 4"},
	{Name: "open quote", File: "a,b\n\"1,2\n3,4\n", Err: "line 2: a quotation mark is never closed"},
	{Name: "empty", File: " \n", Err: "empty"},
	{
		Name: "Rutherford-Boeing", File: "title |1\n 3 1 1 1\nrua 2 2 2 0\n(20I4) (26I3) (4E20.12)\n",
		Err: "Rutherford-Boeing",
	},
	{Name: "HDF5", File: "\x89HDF\r\n\x1a\n", Err: "cooler dump"},
}

func TestSpellings(t *testing.T) { ft.Run(t, spellingExamples) }

func FuzzDelimited(f *testing.F) { ft.FuzzFiles(f, spellingExamples) }
