package xlsx_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// sheet is a name, and rows of comma-separated cells by their first cell's name.
type sheet struct {
	name string
	rows map[string]string
}

func workbook(tb testing.TB, sheets ...sheet) string {
	tb.Helper()
	book := excelize.NewFile()
	ft.Must(tb, book.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		ft.Must(tb, err)
		for start, row := range s.rows {
			col, number, err := excelize.CellNameToCoordinates(start)
			ft.Must(tb, err)
			for k, value := range strings.Split(row, ",") {
				name, err := excelize.CoordinatesToCellName(col+k, number)
				ft.Must(tb, err)
				ft.Must(tb, book.SetCellDefault(s.name, name, value))
			}
		}
	}
	b, err := book.WriteToBuffer()
	ft.Must(tb, err)
	return b.String()
}

var tripsSheet = sheet{"Trips", map[string]string{"B2": "Area,Rail,Air", "B3": "North,1.5,2", "B4": "Süd,3,4"}}

func TestXLSX(t *testing.T) {
	covered := workbook(t, sheet{"Cover", map[string]string{"A1": "Made in,2020"}}, tripsSheet,
		sheet{"More", map[string]string{"A1": "7,8"}})
	stray := func(at string) string {
		return workbook(t, sheet{"S", map[string]string{"A1": "1,2", "A2": "3,4", at: "5"}})
	}
	ft.Run(t, []ft.Example{
		{Name: "offset table", File: workbook(t, tripsSheet), Want: ft.SurveyRead},
		{
			Name: "range", File: workbook(t, tripsSheet), Options: reading.Options{Range: "D3:D4"},
			Want: "[2; 4] rows North,Süd cols Air",
		},
		{Name: "cover sheet", File: covered, Want: ft.SurveyRead, Note: "Options.Sheet"},
		{Name: "named sheet", File: covered, Options: reading.Options{Sheet: "more"}, Want: "[7 8]"},
		{
			Name: "unknown sheet", File: covered, Options: reading.Options{Sheet: "x"},
			Err: `only "Cover", "Trips", "More"`,
		},
		{Name: "cell far below", File: stray("B5000"), Err: "cell B5000 lies far"},
		{Name: "cell far right", File: stray("XFD2"), Err: "cell XFD2 lies far"},
		{Name: "cut off", File: covered[:len(covered)/2], Err: "damaged"},
	})
}

// FuzzXLSX varies a member, since a changed archive fails its checksum.
func FuzzXLSX(f *testing.F) {
	f.Add(`<row r="1"><c r="B1" t="s"><v>0</v></c></row>`+
		`<row r="2"><c t="inlineStr"><is><t>x</t></is></c><c r="B2"><v>1.5</v></c></row>`, uint8(0))
	f.Add(`<row><c><v>1</v></c><c><v>2</v></c></row><row r="9"><c r="C9"><f>A1</f><v>3</v></c></row>`, uint8(0))
	f.Fuzz(func(t *testing.T, rows string, flags uint8) { ft.CheckRead(t, bareWorkbook(t, rows), flags) })
}

func bareWorkbook(t *testing.T, rows string) string {
	t.Helper()
	return workbookOf(t, "", `<sheetData>`+rows+`</sheetData>`)
}

// workbookOf has the sheet S, and the shared text "a".
func workbookOf(t *testing.T, settings, worksheet string) string {
	t.Helper()
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relation := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r1" Type="` + office + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	const main = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	return ft.Zipped(t,
		"_rels/.rels", relation("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", `<workbook`+main+` xmlns:r="`+office+`">`+
			`<sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets>`+settings+`</workbook>`,
		"xl/sharedStrings.xml", `<sst`+main+`><si><t>a</t></si></sst>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+main+`>`+worksheet+`</worksheet>`)
}

func TestBareWorkbooks(t *testing.T) {
	const row = `<row><c><v>2</v></c></row>`
	ft.Run(t, []ft.Example{
		{
			Name: "rich text",
			File: bareWorkbook(t, `<row><c t="inlineStr"><is><r><t>a_x0042_</t></r><r><t>_x005F_x0043_</t></r>`+
				`<rPh><t>sound</t></rPh></is></c><c><v>1</v></c><c><v>2</v></c></row>`+
				`<row><c t="s"><v>0</v></c><c r="C2" t="b"><v>1</v></c><c r="B2"><v>3</v></c></row>`),
			Options: ft.Format(reading.LabelsOnly), Want: "[1 2; 3 1] rows aB_x0043_,a",
		},
		{Name: "no such text", File: bareWorkbook(t, `<row><c t="s"><v>1</v></c></row>`), Err: "cell A1: there is no"},
		{Name: "rows out of order", File: bareWorkbook(t, `<row r="2"/><row r="1"/>`), Err: "row 1 is out of order"},
		{Name: "one cell", File: bareWorkbook(t, row), Want: "[2]"},
		{Name: "broken between rows", File: bareWorkbook(t, row+row+"<<"+row), Err: "damaged"},
		{Name: "broken in a cell", File: bareWorkbook(t, row+"<row><c><v>&</v></c></row>"+row), Err: "damaged"},
	})
}

// Python's xlsxwriter, openpyxl and pandas wrote these files.
func TestWorkbooksOfOtherPrograms(t *testing.T) {
	const labelled = "[1 2 3; 4 5 6; 7 8 10] rows x,y,z cols a,b,c"
	file := func(name string) string { return ft.Fixture(t, name+".xlsx") }
	ft.Run(t, []ft.Example{
		{Name: "a formula saved as 0", File: file("formula_stale"), Want: labelled, Note: "computed 1 formula"},
		{
			Name: "a row of unsaved formulas", File: file("formula_unsaved"), Options: ft.Format(reading.Numbers),
			Want: "[1 2 3; 2 4 9; 7 8 10; 3 1 1]", Note: "computed 3 formulas",
		},
		{Name: "hidden row", File: file("hidden"), Want: labelled,
			Note: "1 hidden row like any other, starting at row 3"},
		{Name: "hidden column", File: file("hidden"), Want: labelled, Note: "starting at column C"},
		{
			Name: "hidden outside the range", File: file("hidden"), Options: reading.Options{Range: "B2:B2"},
			Want: "[1] rows x cols a",
		},
		{
			Name: "merged labels", File: file("merged_labels"),
			Want: "[1 2; 3 4; 5 6; 7 9] rows N / m,N / f,S / m,S / f cols a,b",
		},
		{Name: "merged triplets", File: file("merged_triplets"), Want: "[1 2; 3 4] rows N,S cols a,b"},
		{Name: "a long sheet name", File: file("long_sheet_name"), Want: labelled},
	})
}

func TestSeveralSheets(t *testing.T) {
	book := excelize.NewFile()
	for _, name := range []string{"Bob's data", "Table"} {
		_, err := book.NewSheet(name)
		ft.Must(t, err)
	}
	ft.Must(t, errors.Join(
		book.SetCellFormula("Sheet1", "A1", "TODAY()"),
		book.SetSheetRow("Bob's data", "A1", &[]int{1, 2, 3, 4}),
		book.SetCellFormula("Bob's data", "E1", "SUM(A1:D1)"),
		book.SetSheetVisible("Bob's data", false),
		book.SetSheetRow("Table", "A1", &[]int{5, 6, 7}),
		book.SetCellFormula("Table", "D1", "'bob''s data'!E1*2")))
	b, err := book.WriteToBuffer()
	ft.Must(t, err)
	ft.Run(t, []ft.Example{
		{Name: "first visible", File: b.String(), Want: "[5 6 7 20]", Note: `1 hidden sheet: "Bob's data"`},
		{Name: "hidden", File: b.String(), Options: reading.Options{Sheet: "2"}, Want: "[1 2 3 4 10]",
			Note: "is hidden"},
		{Name: "cover", File: b.String(), Options: reading.Options{Sheet: "1"}, Err: `"TODAY" is not known`},
	})
}

func TestAnotherLibraryFindsTextAndNoFormula(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.xlsx")
	labels := []string{"=1+1", "<a>&_x0041_"}
	ft.Must(t, formats.WriteFile(path, nil, &table.Table{
		Rows: 2, Cols: 2, Real: []float64{1, 0.25, -3, 4}, RowLabels: labels, ColLabels: []string{"@x", "007"},
	}))
	book, err := excelize.OpenFile(path)
	ft.Must(t, err)
	rows, err := book.GetRows("Sheet1")
	ft.Must(t, err)
	formula, err := book.GetCellFormula("Sheet1", "A2")
	ft.Must(t, err)
	want := [][]string{{"", "@x", "007"}, {labels[0], "1", "0.25"}, {labels[1], "-3", "4"}}
	if formula != "" || !slices.EqualFunc(rows, want, slices.Equal) {
		t.Errorf("the sheet holds %q, and the formula %q", rows, formula)
	}
}
