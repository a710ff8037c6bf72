package matrixfile

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
)

func isWorkbook(z *zip.Reader) bool {
	return slices.ContainsFunc(z.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, "xl/workbook.xml") })
}

// checkWorksheets finds broken XML, which the library takes for the end of the sheet.
func checkWorksheets(z *zip.Reader) error {
	for _, f := range z.File {
		if name := strings.ToLower(f.Name); !strings.HasPrefix(name, "xl/worksheets/") || !strings.HasSuffix(name, ".xml") {
			continue
		}
		in, err := f.Open()
		if err != nil {
			return err
		}
		decoder := xml.NewDecoder(in)
		decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return charmap.ISO8859_1.NewDecoder().Reader(r), nil }
		if err := cmp.Or(skipDocument(decoder), in.Close()); err != nil {
			return err
		}
	}
	return nil
}

func skipDocument(decoder *xml.Decoder) error {
	for {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (r *reader) readXLSX(s *source, z *zip.Reader) (g *grid, err error) {
	if err := checkWorksheets(z); err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	// The library indexes by numbers it finds in the file, and a damaged one can make it panic.
	defer func() {
		if recover() != nil {
			g, err = nil, errors.New("the workbook is damaged")
		}
	}()
	book, err := excelize.OpenReader(s, excelize.Options{RawCellValue: true, UnzipSizeLimit: unpackLimit(s.size)})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = book.Close() }()
	sheets := book.GetSheetList()
	if r.Sheet == "" {
		return r.firstSheetOfNumbers(book, sheets)
	}
	i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, r.Sheet) })
	if n, ok := parseDigits([]byte(r.Sheet)); i < 0 && ok && n <= len(sheets) {
		i = n - 1
	}
	if i < 0 {
		return nil, fmt.Errorf("there is no sheet %s, only %s", quote(r.Sheet), quoteList(sheets))
	}
	return r.readSheet(book, sheets[i])
}

// firstSheetOfNumbers passes over cover sheets and hidden ones.
func (r *reader) firstSheetOfNumbers(book *excelize.File, sheets []string) (*grid, error) {
	const enough = 4
	var best *grid
	chosen, most := "", -1
	for _, name := range sheets {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible || most >= enough {
			continue
		}
		g, err := r.readSheet(book, name)
		if err != nil {
			return nil, err
		}
		if n := g.tally(area{0, g.rows.n, 0, excelize.MaxColumns})[kindNumber]; n > most {
			best, chosen, most = g, name, n
		}
	}
	if best == nil {
		return nil, errors.New("the workbook has no visible sheet")
	}
	if len(sheets) > 1 {
		r.notes.add("read sheet " + quote(chosen) + " of " + quoteList(sheets) + "; --sheet picks another")
	}
	return best, nil
}

func (r *reader) readSheet(book *excelize.File, name string) (*grid, error) {
	g := &grid{mark: r.Decimal}
	rows, err := book.Rows(name)
	if err == nil {
		err = cmp.Or(r.readRows(g, rows), rows.Error(), rows.Close())
	}
	if err != nil {
		return nil, fmt.Errorf("sheet %s: %w", quote(name), err)
	}
	return g, nil
}

func (r *reader) readRows(g *grid, rows *excelize.Rows) error {
	for number := 1; rows.Next(); number++ {
		if number > excelize.TotalRows {
			return excelize.ErrMaxRows
		}
		fields, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		for _, field := range fields {
			g.add([]byte(field))
		}
		if err := cmp.Or(g.endRow(number), checkFill(g.cells.n, g.filled), r.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}
