package xlsx

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/xlsx/formula"
)

// loader fills a sheet from its XML.
type loader struct {
	*book
	sheet   *sheet
	decoder *xml.Decoder
	col     int                        // of the last cell
	shared  map[string]formula.Formula // by their index, as seen from cell A1
}

// storedCell is a "c" element.
type storedCell struct {
	Value   *string  `xml:"v"`
	Inline  richText `xml:"is"`
	Formula *struct {
		Text  string `xml:",chardata"`
		Type  string `xml:"t,attr"`
		Index string `xml:"si,attr"`
		Block string `xml:"ref,attr"`
	} `xml:"f"`
}

func (b *book) load(s *sheet) error {
	if s.loaded {
		return nil
	}
	s.rows = nil
	err := b.parse(s.part, func(d *xml.Decoder) error {
		l := &loader{book: b, sheet: s, decoder: d, shared: map[string]formula.Formula{}}
		return b.elements(d, l.element)
	})
	if err != nil {
		return message.Errorf("sheet %s: %w", message.Quote(s.name), err)
	}
	s.loaded = true
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func wholeAttribute(e xml.StartElement, name string) int {
	n, _ := numeral.ParseDigits([]byte(attribute(e, name)))
	return n
}

func (l *loader) element(e xml.StartElement) error {
	s := l.sheet
	switch e.Name.Local {
	case "row":
		return l.startRow(e)
	case "c":
		return l.addCell(e)
	case "col":
		if isTrue(attribute(e, "hidden")) {
			hidden := everywhere
			hidden.Left = wholeAttribute(e, "min") - 1
			hidden.Right = wholeAttribute(e, "max")
			s.hiddenCols = append(s.hiddenCols, hidden)
		}
	case "mergeCell":
		if a, ok := formula.ParseArea(attribute(e, "ref")); ok {
			s.merged = append(s.merged, a)
		}
	case "controls", "oleObjects", "extLst": // their anchors have a "row" and a "col" too
		return l.decoder.Skip()
	}
	return nil
}

func (l *loader) startRow(e xml.StartElement) error {
	s := l.sheet
	last := 0
	if len(s.rows) > 0 {
		last = s.rows[len(s.rows)-1].index + 1
	}
	number := cmp.Or(wholeAttribute(e, "r"), last+1)
	if number < last || number > formula.MaxRows {
		return message.Errorf("row %d is out of order, or beyond the last row of a worksheet", number)
	}
	if number > last {
		s.rows = append(s.rows, row{index: number - 1, hidden: isTrue(attribute(e, "hidden"))})
	}
	l.col = -1
	return nil
}

func (l *loader) addCell(e xml.StartElement) error {
	var stored storedCell
	if err := l.decoder.DecodeElement(&stored, &e); err != nil {
		return err
	}
	l.col++
	name := attribute(e, "r")
	if name != "" {
		a, _ := formula.ParseArea(name)
		l.col = a.Right - 1
	}
	if len(l.sheet.rows) == 0 || l.col < 0 || l.col >= formula.MaxColumns {
		return message.Errorf("the cell %s lies outside the worksheet", message.Quote(name))
	}
	r := &l.sheet.rows[len(l.sheet.rows)-1]
	c, err := l.value(stored, attribute(e, "t"))
	if err != nil {
		return message.Errorf("%v: %w", place(r.index, l.col), err)
	}
	if stored.Formula != nil {
		c.pending = l.pendingFormula(stored, c, r.index)
	}
	if c.isEmpty() {
		return nil
	}
	at, found := slices.BinarySearchFunc(r.cells, c, byColumn)
	if found {
		return message.Errorf("%v is stored twice", place(r.index, l.col))
	}
	r.cells = slices.Insert(r.cells, at, c)
	return nil
}

func byColumn(a, b cell) int { return cmp.Compare(a.col, b.col) }

func (l *loader) value(stored storedCell, kind string) (cell, error) {
	c := cell{col: int32(l.col), kind: formula.Text}
	if stored.Value != nil {
		c.text = *stored.Value
	}
	switch kind {
	case "", "n":
		c.kind = formula.Number
		c.text = strings.TrimSpace(c.text)
	case "b":
		c.kind = formula.Boolean
	case "e":
		c.kind = formula.Error
	case "inlineStr":
		c.text = cmp.Or(stored.Inline.String(), c.text)
	case "s":
		k, ok := numeral.ParseDigits([]byte(strings.TrimSpace(c.text)))
		if ok && k < len(l.strings) {
			c.text = l.strings[k]
		} else if c.text != "" {
			return c, message.Errorf("there is no shared text %s", message.Quote(c.text))
		}
	}
	return c, nil
}

// pendingFormula returns nil if the formula's saved result can be trusted.
func (l *loader) pendingFormula(stored storedCell, c cell, i int) *pending {
	f := formula.Formula{Text: stored.Formula.Text}
	switch index := stored.Formula.Index; {
	case stored.Formula.Type != "shared":
	case f.Text != "":
		l.shared[index] = formula.Formula{Text: f.Text, Down: -i, Right: -l.col}
	default:
		f = l.shared[index]
		f.Down += i
		f.Right += l.col
	}
	emptyText := c.kind == formula.Text && stored.Value != nil && !l.recalculates
	x, err := numeral.ParseFloat([]byte(c.text))
	placeholder := l.recalculates && err == nil && x == 0
	if !placeholder && (c.text != "" || emptyText) {
		return nil
	}
	block, ok := formula.ParseArea(stored.Formula.Block)
	if ok && stored.Formula.Type != "shared" && block != oneCell(i, l.col) {
		l.sheet.arrays = append(l.sheet.arrays, block)
		return &pending{Formula: f, state: done, err: errArray(block)}
	}
	return &pending{Formula: f}
}

func errArray(block reading.Area) error {
	return message.Errorf("one unsaved array formula fills %s", areaName(block))
}
