package xlsx

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// A sheet's size in Excel, and the cells that are worth writing. They are stated in docs/input.md.
const sheetRows, sheetCols, mostWritten = 1 << 20, 1 << 14, 10_000_000

func checkWrite(t *table.Table) error {
	switch {
	case t.Rows >= sheetRows || t.Cols >= sheetCols || t.Rows*t.Cols > mostWritten:
		return message.Errorf("%d by %d is too large for a worksheet; write .csv or .mtx", t.Rows, t.Cols)
	case t.Imag != nil:
		return message.Errorf("a worksheet holds no complex numbers; write .csv or .mtx")
	case slices.ContainsFunc(t.Real, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }):
		return message.Errorf("a worksheet holds no infinite values; write .csv or .npy")
	}
	return nil
}

func write(w *bufio.Writer, t *table.Table) {
	t = t.Dense()
	rows, cols := t.WrittenNames(func(label string) string { return strings.TrimSpace(words.Printable(label)) })
	border := cells.SafeBorder(t, rows, cols)
	writeWorkbook(w, func(s *sheetWriter) {
		if border.Labels {
			s.texts(border.Corner)
		}
		if border.Labels || t.ColLabels != nil {
			s.texts(cols...)
			s.endRow()
		}
		for i, name := range rows {
			if border.Labels {
				s.texts(name)
			}
			s.numbers(t.Real[i*t.Cols:][:t.Cols]...)
			s.endRow()
		}
	})
}

// writeFactors has the columns of the CSV. A factor beyond float64 is text.
func writeFactors(w *bufio.Writer, t *table.Table, logRows, logCols []float64) {
	writeWorkbook(w, func(s *sheetWriter) {
		s.texts("side", "index", "label", "factor", "log_factor")
		s.endRow()
		s.factors("row", t.Base(), t.RowLabels, logRows)
		s.factors("col", t.Base(), t.ColLabels, logCols)
	})
}

func (s *sheetWriter) factors(side string, base int, labels []string, logs []float64) {
	for k, log := range logs {
		label := ""
		if labels != nil {
			label = labels[k]
		}
		s.texts(side)
		s.numbers(float64(k + base))
		s.texts(label)
		switch {
		case math.IsInf(log, 0): // masked; a workbook has no number for an infinite factor
		case math.Abs(log) < 700:
			s.numbers(math.Exp(log), log)
		default:
			s.texts(words.Exp(log, -1))
			s.numbers(log)
		}
		s.endRow()
	}
}

// sheetWriter fills a sheet cell by cell. It leaves errors to the writer under the archive.
type sheetWriter struct {
	*bufio.Writer
	row, col int
}

func (s *sheetWriter) cell(attributes, content string) {
	if s.col == 0 {
		format.Put(s.Writer, fmt.Appendf(nil, `<row r="%d">`, s.row+1))
	}
	if content != "" {
		place := reading.ColumnName(s.col) + strconv.Itoa(s.row+1)
		format.Put(s.Writer, fmt.Appendf(nil, `<c r="%s"%s>%s</c>`, place, attributes, content))
	}
	s.col++
}

func (s *sheetWriter) numbers(values ...float64) {
	for _, v := range values {
		s.cell("", "<v>"+string(numeral.AppendFloat(nil, v))+"</v>")
	}
}

// looksEscaped is what a spreadsheet would turn into another character.
var looksEscaped = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// texts writes cells of the text type, which no spreadsheet runs, whatever they begin with.
func (s *sheetWriter) texts(texts ...string) {
	for _, text := range texts {
		if text == "" {
			s.cell("", "")
			continue
		}
		if naming.Unguard(text) != text { // reading takes one apostrophe off
			text = "'" + text
		}
		var escaped strings.Builder
		_ = xml.EscapeText(&escaped, []byte(looksEscaped.ReplaceAllString(words.Printable(text), "_x005F$0")))
		s.cell(` t="inlineStr"`, "<is><t>"+escaped.String()+"</t></is>")
	}
}

func (s *sheetWriter) endRow() {
	format.Put(s.Writer, []byte("</row>"))
	s.row++
	s.col = 0
}

const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = schemas + "spreadsheetml/2006/main"
	relationSpace = schemas + "officeDocument/2006/relationships"
	officeType    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

func relation(kind, target string) string {
	return `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		`<Relationship Id="rId1" Type="` + relationSpace + "/" + kind + `" Target="` + target + `"/></Relationships>`
}

// fixedParts make the least workbook that has one sheet.
var fixedParts = [][2]string{
	{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + officeType + `sheet.main+xml"/>` +
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + officeType + `worksheet+xml"/></Types>`},
	{"_rels/.rels", relation("officeDocument", "xl/workbook.xml")},
	{"xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml")},
	{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relationSpace + `">` +
		`<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`},
}

func writeWorkbook(w io.Writer, fill func(*sheetWriter)) {
	archive := zip.NewWriter(w)
	for _, part := range fixedParts {
		format.PutMember(archive, part[0], func(w *bufio.Writer) { format.Put(w, []byte(xml.Header+part[1])) })
	}
	format.PutMember(archive, "xl/worksheets/sheet1.xml", func(w *bufio.Writer) {
		format.Put(w, []byte(xml.Header+`<worksheet xmlns="`+mainSpace+`"><sheetData>`))
		fill(&sheetWriter{Writer: w})
		format.Put(w, []byte("</sheetData></worksheet>"))
	})
	_ = archive.Close()
}
