package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
)

func isWorkbook(file *format.File) bool {
	return slices.ContainsFunc(file.Zip.File, func(f *zip.File) bool {
		return strings.EqualFold(f.Name, "xl/workbook.xml")
	})
}

// checkWorksheets finds broken XML, which the library takes for the end of the sheet.
func checkWorksheets(z *zip.Reader) error {
	for _, f := range z.File {
		name := strings.ToLower(f.Name)
		if !strings.HasPrefix(name, "xl/worksheets/") || !strings.HasSuffix(name, ".xml") {
			continue
		}
		in, err := f.Open()
		if err != nil {
			return err
		}
		decoder := xml.NewDecoder(in)
		decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) {
			return charmap.ISO8859_1.NewDecoder().Reader(r), nil
		}
		if err := cmp.Or(skipDocument(decoder), in.Close()); err != nil {
			return err
		}
	}
	return nil
}

func skipDocument(decoder *xml.Decoder) error {
	for {
		_, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func read(job *reading.Job, file *format.File) (g *cells.Grid, err error) {
	if err := checkWorksheets(file.Zip); err != nil {
		return nil, message.Errorf("the workbook is damaged: %w", err)
	}
	// The library indexes by numbers it finds in the file, and a damaged one can make it panic.
	defer func() {
		if recover() != nil {
			g = nil
			err = errors.New("the workbook is damaged")
		}
	}()
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: source.UnpackLimit(file.Size)}
	book, err := excelize.OpenReader(file.Source, options)
	if err != nil {
		return nil, message.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = book.Close() }()
	sheets := book.GetSheetList()
	if job.Sheet == "" {
		return firstSheetOfNumbers(job, book, sheets)
	}
	i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, job.Sheet) })
	n, ok := numeral.ParseDigits([]byte(job.Sheet))
	if i < 0 && ok && n <= len(sheets) {
		i = n - 1
	}
	if i < 0 {
		return nil, message.Errorf("there is no sheet %s, only %s", message.Quote(job.Sheet), message.QuoteList(sheets))
	}
	return readSheet(job, book, sheets[i])
}

// firstSheetOfNumbers passes over cover sheets and hidden ones.
func firstSheetOfNumbers(job *reading.Job, book *excelize.File, sheets []string) (*cells.Grid, error) {
	const enough = 4
	var best *cells.Grid
	chosen := ""
	most := -1
	for _, name := range sheets {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible || most >= enough {
			continue
		}
		g, err := readSheet(job, book, name)
		if err != nil {
			return nil, err
		}
		if n := g.CountNumbers(excelize.MaxColumns); n > most {
			best = g
			chosen = name
			most = n
		}
	}
	if best == nil {
		return nil, errors.New("the workbook has no visible sheet")
	}
	if len(sheets) > 1 {
		job.Notef("read sheet %s of %s; %v picks another",
			message.Quote(chosen), message.QuoteList(sheets), message.Sheet)
	}
	return best, nil
}

func readSheet(job *reading.Job, book *excelize.File, name string) (*cells.Grid, error) {
	g := cells.NewGrid(0, job.Decimal)
	rows, err := book.Rows(name)
	if err == nil {
		err = cmp.Or(readRows(job, g, rows), rows.Error(), rows.Close())
	}
	if err != nil {
		return nil, message.Errorf("sheet %s: %w", message.Quote(name), err)
	}
	return g, nil
}

func readRows(job *reading.Job, g *cells.Grid, rows *excelize.Rows) error {
	for number := 1; rows.Next(); number++ {
		if number > excelize.TotalRows {
			return excelize.ErrMaxRows
		}
		fields, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		for _, field := range fields {
			g.Add([]byte(field))
		}
		if err := cmp.Or(g.EndRow(number), g.CheckFill(), job.Err()); err != nil {
			return err
		}
	}
	return nil
}
