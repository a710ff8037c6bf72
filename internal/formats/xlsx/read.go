package xlsx

import (
	"cmp"
	"errors"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

func read(job *reading.Job, file *format.File) (*cells.Grid, error) {
	b, err := openBook(job, file.Zip)
	if err != nil {
		return nil, err
	}
	choose := b.namedSheet
	if job.Sheet == "" {
		choose = b.firstSheetOfNumbers
	}
	s, err := choose()
	if err != nil {
		return nil, err
	}
	g, err := b.grid(s)
	if err != nil {
		return nil, message.Errorf("sheet %s: %w", message.Quote(s.name), err)
	}
	return g, nil
}

func (b *book) names(holds func(*sheet) bool) (names []string) {
	for _, s := range b.sheets {
		if holds(s) {
			names = append(names, s.name)
		}
	}
	return names
}

func (b *book) allNames() string {
	return message.QuoteList(b.names(func(*sheet) bool { return true }))
}

func (b *book) namedSheet() (*sheet, error) {
	s := b.find(b.job.Sheet)
	n, _ := numeral.ParseDigits([]byte(b.job.Sheet))
	if s == nil && n >= 1 && n <= len(b.sheets) {
		s = b.sheets[n-1]
	}
	if s == nil {
		return nil, message.Errorf("there is no sheet %s, only %s", message.Quote(b.job.Sheet), b.allNames())
	}
	if s.hidden {
		b.job.Notef("sheet %s is hidden in the workbook", message.Quote(s.name))
	}
	return s, b.load(s)
}

// firstSheetOfNumbers passes over cover sheets and hidden ones.
func (b *book) firstSheetOfNumbers() (*sheet, error) {
	const enough = 4
	var best *sheet
	most := -1
	for _, s := range b.sheets {
		if s.hidden || most >= enough {
			continue
		}
		if err := b.load(s); err != nil {
			return nil, err
		}
		if n := s.countNumbers(enough); n > most {
			best = s
			most = n
		}
	}
	if best == nil {
		return nil, errors.New("the workbook has no visible sheet")
	}
	if len(b.sheets) > 1 {
		b.job.Notef("read sheet %s of %s; %v picks another", message.Quote(best.name), b.allNames(), message.Sheet)
	}
	if hidden := b.names(func(s *sheet) bool { return s.hidden }); hidden != nil {
		b.job.Notef("passed over %s: %s",
			message.Count(len(hidden), "hidden sheet", "hidden sheets"), message.QuoteList(hidden))
	}
	return best, nil
}

// countNumbers takes a pending formula for a number, and stops at enough.
func (s *sheet) countNumbers(enough int) (n int) {
	for _, c := range s.cellsIn(everywhere) {
		if c.pending != nil || c.isNumber() {
			n++
		}
		if n == enough {
			break
		}
	}
	return n
}

// grid uses the sheet up.
func (b *book) grid(s *sheet) (*cells.Grid, error) {
	for _, step := range []func(*sheet) error{b.settleFormulas, b.checkErrorValues, b.fillMerged} {
		if err := step(s); err != nil {
			return nil, err
		}
	}
	b.noteHidden(s)
	g := cells.NewGrid(0, b.job.Decimal)
	for k, r := range s.rows {
		next := int32(0)
		for _, c := range r.cells {
			for ; next < c.col; next++ {
				g.Add(nil)
			}
			g.Add([]byte(c.text))
			next++
		}
		s.rows[k].cells = nil
		if err := cmp.Or(g.EndRow(r.index+1), g.CheckFill(), b.job.Err()); err != nil {
			return nil, err
		}
	}
	return g, nil
}
