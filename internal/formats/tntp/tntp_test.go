package tntp_test

import (
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

const (
	two   = "<NUMBER OF ZONES> 2\n"
	flows = "<END OF METADATA>\n\nOrigin 1\n 1 : 2.0; 2 : 10.0;\n\nOrigin 2\n 1 : 15.0; 2 : 3.0;\n"
	want  = "[2 10; 15 3]"
)

var examples = []ft.Example{
	{Name: "plain", File: two + "<TOTAL OD FLOW> 30.0\n" + flows, Want: want},
	{
		Name: "comments, tabs, CRLF and any order",
		File: "~ a, b\r\n<NUMBER OF ZONES>\t2\t\r\nORIGIN\t2 ~ c\r\n2:3;\r\n1 , 15\r\n~ 1 : 9;\r\nOrigin 1 " +
			"2 : 1e1;1:2;",
		Want: want,
	},
	{Name: "no metadata", File: "Origin 1\n 2 : 4;\n", Want: "[0 4; 0 0]"},
	{Name: "absent zone", File: "<NUMBER OF ZONES> 3\n" + flows, Want: "[2 10 0; 15 3 0; 0 0 0]",
		Note: "only 2 of its 3"},
	{Name: "other total", File: two + "<TOTAL OD FLOW> 30.1\n" + flows, Want: want,
		Note: `sum to 30, but the file states a total of "30.1"`},
	{Name: "rounded total", File: two + "<TOTAL OD FLOW> 4\nOrigin 1\n2 : 4.3;", Want: "[0 4.3; 0 0]"},
	{Name: "repeat", File: two + "Origin 1\n2 : 4; 2 : 1;", Want: "[0 5; 0 0]", Note: "1 repeated entry"},
	{
		Name: "zones as labels", File: two + "Origin 205\n101 : 4;\nOrigin 101\n205 : 6;",
		Want: "[0 6; 4 0] rows 101,205 cols 101,205", Note: "read as labels",
	},
	{
		Name: "decimal comma", File: two + "Origin 1\n2 : 4,5;", Options: reading.Options{Decimal: numeral.Comma},
		Want: "[0 4.5; 0 0]",
	},

	{Name: "unexplained comma", File: two + "Origin 1\n2 : 4,500;", Err: "Options.Decimal"},
	{Name: "one zone too many", File: two + flows + "3 : 1;", Err: "line 9: zone 3 is not one of the 2"},
	{Name: "no origin", File: two + "1 : 2;", Err: `line 2: expected a line such as "Origin 1"`},
	{Name: "no semicolon", File: two + "Origin 1\n1 : 2 2 : 3", Err: `line 3: "2 2 : 3" is not a number`},
	{Name: "cut off", File: two + "Origin 1\n1 : 2; 2", Err: "line 3: expected a destination and a flow"},
	{Name: "NaN", File: two + "Origin 1\n1 : nan;", Err: "line 3: the value is NaN"},
	{Name: "no flows", File: two, Err: "no flows"},
	{Name: "two tables", File: two + flows + two + flows, Err: "line 9: a second trip table"},
	{Name: "huge", File: "<NUMBER OF ZONES> 90000000\n" + flows, Err: "too large"},
	{Name: "network", File: two + "<NUMBER OF LINKS> 1\n~ tail head\n\t1\t2\t900\t;\n", Err: "TNTP network"},
}

func TestTripTables(t *testing.T) { ft.Run(t, examples) }

func FuzzTNTP(f *testing.F) { ft.FuzzFiles(f, examples) }
