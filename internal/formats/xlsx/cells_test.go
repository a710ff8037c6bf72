package xlsx_test

import (
	"fmt"
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

const recalculate = `<calcPr fullCalcOnLoad="1"/>`

// worksheet takes lines of cells between bars: numbers, words, "=formulas", or a cell's own XML.
func worksheet(lines string, merged ...string) string {
	var xml strings.Builder
	xml.WriteString("<sheetData>")
	for line := range strings.SplitSeq(lines, "\n") {
		xml.WriteString("<row>")
		for field := range strings.SplitSeq(line, "|") {
			switch {
			case field == "":
				xml.WriteString("<c/>")
			case field[0] == '<':
				xml.WriteString(field)
			case field[0] == '=':
				fmt.Fprintf(&xml, "<c><f>%s</f></c>", strings.ReplaceAll(field[1:], "&", "&amp;"))
			case field[0] <= '9':
				fmt.Fprintf(&xml, "<c><v>%s</v></c>", field)
			default:
				fmt.Fprintf(&xml, `<c t="inlineStr"><is><t>%s</t></is></c>`, field)
			}
		}
		xml.WriteString("</row>")
	}
	xml.WriteString("</sheetData><mergeCells>")
	for _, block := range merged {
		fmt.Fprintf(&xml, `<mergeCell ref="%s"/>`, block)
	}
	return xml.String() + "</mergeCells>"
}

func TestFormulas(t *testing.T) {
	plain := func(lines string) string { return workbookOf(t, "", worksheet(lines)) }
	marked := func(lines string) string { return workbookOf(t, recalculate, worksheet(lines)) }
	const (
		zero    = "1|<c><f>2+3</f><v>0</v></c>"
		sharing = `<c><f t="shared" si="7"/></c>`
		failed  = `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`
		array   = `<c><f t="array" ref="A2:B2">A1:B1*2</f><v>0</v></c>|0`
	)
	ft.Run(t, []ft.Example{
		{Name: "a true 0", File: plain(zero), Want: "[1 0]"},
		{Name: "a placeholder", File: marked(zero), Want: "[1 5]", Note: "starting at cell B1"},
		{Name: "a saved result", File: marked("1|<c><f>RAND()</f><v>0.25</v></c>"), Want: "[1 0.25]"},
		{Name: "all digits", File: plain("=1/3|=B2\n0|=A1*3"), Want: "[0.3333333333333333 1; 0 1]", Note: "computed 3"},
		{
			Name: "shared",
			File: plain("2|3\n" + `<c><f t="shared" si="7" ref="A2:B3">A1*$A$1+A$1</f><v>6</v></c>|` + sharing + "\n" +
				sharing + "|" + sharing),
			Want: "[2 3; 6 9; 14 21]", Note: "computed 3",
		},
		{Name: "shared with nothing", File: plain("1|" + sharing), Err: "cell B1"},
		{Name: "labels", File: plain("|a|=B1&2\n=C1|1|2"), Want: "[1 2] rows a2 cols a,a2", Note: "computed 2"},
		{Name: "cycle", File: plain("=B1|=A1+1"), Err: "cell A1: the formula \"=B1\" has no saved result"},
		{Name: "cause", File: plain("=B1|=C1|=NOW()"), Err: `it needs C1, where the function "NOW"`},
		{Name: "no such sheet", File: plain("1|=T!A1"), Err: `there is no sheet "T"`},
		{Name: "a computed error", File: plain("1|2\n=1/0|=A2"), Err: `cell A2: its formula gives the error "#DIV/0!"`},
		{Name: "saved errors", File: plain(failed + "|" + failed + "\n1|2"), Err: "cell A1"},
		{Name: "array", File: marked("1|2\n" + array), Err: "fills A2:B2"},
		{Name: "array beside the range", File: marked("1|2\n" + array), Options: reading.Options{Range: "B1:B2"},
			Err: "A2:B2"},
		{Name: "into an array", File: marked("1|=B2\n" + array), Options: reading.Options{Range: "A1:B1"},
			Err: "A2:B2"},
		{
			Name: "a lost label", File: plain("|a|=NOW()\nx|1|2"), Options: reading.Options{Range: "B2:C2"},
			Want: "[1 2] rows x cols a,=NOW()", Note: "cell C1; a label there is lost",
		},
	})
}

func TestFormulasTakeBoundedWork(t *testing.T) {
	column := func(n int, formula func(row int) string) string {
		var lines strings.Builder
		for row := 1; row <= n; row++ {
			lines.WriteString(formula(row) + "\n")
		}
		return workbookOf(t, "", worksheet(lines.String()))
	}
	refer := func(format string, step int) func(int) string {
		return func(row int) string { return fmt.Sprintf(format, row+step) }
	}
	first := reading.Options{Range: "A1:A1"}
	ft.Run(t, []ft.Example{
		{Name: "2^40 paths", File: column(40, refer("=A%[1]d+A%[1]d+1", 1)), Options: first,
			Want: "[1.099511627775e+12]", Note: "computed 40"},
		{Name: "long chain", File: column(6000, refer("=A%d", 1)), Err: "a chain of more than"},
		{Name: "doubling text", File: column(40, refer(`=A%[1]d&A%[1]d&"x"`, 1)), Err: "too long"},
		{Name: "the whole sheet", File: workbookOf(t, "", worksheet("=SUM(B:XFD)|2")), Want: "[2 2]",
			Note: "computed 1"},
		{
			Name: "much text", Err: "limit of 100000000 steps",
			File: workbookOf(t, "", worksheet(strings.Repeat("x", 1e5)+strings.Repeat("\n=SUM($A$1)", 1100))),
		},
	})
}

func TestMergedCells(t *testing.T) {
	merged := func(lines string, blocks ...string) string { return workbookOf(t, "", worksheet(lines, blocks...)) }
	const want = "[1 2; 3 4] rows x,y cols a,b"
	wide := strings.Repeat("1|2\n", 300)
	ft.Run(t, []ft.Example{
		{
			Name: "headings", File: merged("|F||M\n|a|b|a|b\nx|1|2|3|4", "B1:C1", "D1:E1"),
			Want: "[1 2 3 4] rows x cols F a,F b,M a,M b", Note: "joined",
		},
		{Name: "title", File: merged("Trips\n|a|b\nx|1|2\ny|3|4", "A1:C1"), Want: want, Note: `"Trips"`},
		{Name: "side title", File: merged("||a|b\nFrom|x|1|2\n|y|3|4", "A2:A3"), Want: want, Note: `title "From"`},
		{Name: "for looks", File: merged("|a|b\nx|1|2\ny|3|4", "C1:D1", "C2:D2", "A3:A9", "B3:B9", "C3:D9"),
			Want: want},
		{Name: "a number", File: merged("1|2\n3", "B1:B2"), Want: "[1 2; 3 2]", Note: "starting at B1:B2"},
		{Name: "a number across", File: merged("1|2\n3", "A2:B2"), Want: "[1 2; 3 0]", Note: "1 empty cell"},
		{Name: "covered value", File: merged("1|2\n3|4", "B1:B2"), Want: "[1 2; 3 4]",
			Note: "under merged cells, starting at cell B2"},
		{Name: "too much", File: merged(wide, "B1:XFD1048576"), Err: "merged cells cover more than the limit"},
	})
}

func FuzzFormulasAndMerges(f *testing.F) {
	f.Add("|a|=B1&2\nx|1|=SUM(B:B,S!$B$2)\n|=IF(B2>1,ROUND(-C2^2%,1),\"\")|4", "A2:A3", "B1:C1", uint8(0))
	f.Add(`<c><f t="shared" si="0">B2/2</f></c>|<c><f t="shared" si="0"/></c>`+"\n1|2", "A:A", "2:2", uint8(8))
	f.Fuzz(func(t *testing.T, lines, first, second string, flags uint8) {
		ft.CheckRead(t, workbookOf(t, recalculate, worksheet(lines, first, second)), flags)
	})
}
