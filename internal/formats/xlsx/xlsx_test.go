package xlsx_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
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
			`<sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/sharedStrings.xml", `<sst`+main+`><si><t>a</t></si></sst>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+main+`><sheetData>`+rows+`</sheetData></worksheet>`)
}

func TestBareWorkbooks(t *testing.T) {
	const row = `<row><c><v>2</v></c></row>`
	ft.Run(t, []ft.Example{
		{Name: "one cell", File: bareWorkbook(t, row), Want: "[2]"},
		{Name: "broken between rows", File: bareWorkbook(t, row+row+"<<"+row), Err: "damaged"},
		{Name: "broken in a cell", File: bareWorkbook(t, row+"<row><c><v>&</v></c></row>"+row), Err: "damaged"},
	})
}
