package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
)

const workbookPart = "xl/workbook.xml"

// book is a workbook, whose sheets are parsed when they are first needed.
type book struct {
	job     *reading.Job
	parts   map[string]*zip.File
	sheets  []*sheet
	strings []string

	// recalculates is set by programs that write formulas without computing them.
	recalculates bool
}

// partsOf indexes an archive by names in lower case.
func partsOf(z *zip.Reader) map[string]*zip.File {
	parts := map[string]*zip.File{}
	for _, f := range z.File {
		parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	return parts
}

func openBook(job *reading.Job, z *zip.Reader) (*book, error) {
	b := &book{job: job, parts: partsOf(z)}
	var workbook struct {
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var relations struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := cmp.Or(
		b.parse(workbookPart, func(d *xml.Decoder) error { return d.Decode(&workbook) }),
		b.parse("xl/_rels/workbook.xml.rels", func(d *xml.Decoder) error { return d.Decode(&relations) }))
	if err != nil {
		return nil, err
	}
	b.recalculates = isTrue(workbook.Calculation.OnLoad)
	targets := map[string]string{}
	stringsPart := "xl/sharedstrings.xml"
	for _, r := range relations.List {
		targets[r.ID] = partName(r.Target)
		if strings.HasSuffix(r.Type, "/sharedStrings") {
			stringsPart = targets[r.ID]
		}
	}
	for _, s := range workbook.Sheets {
		hidden := s.State != "" && s.State != "visible"
		b.sheets = append(b.sheets, &sheet{name: s.Name, part: targets[s.ID], hidden: hidden})
	}
	if b.parts[stringsPart] == nil {
		return b, nil
	}
	return b, b.parse(stringsPart, b.readStrings)
}

func partName(target string) string {
	target = strings.ToLower(strings.ReplaceAll(target, `\`, "/"))
	if !path.IsAbs(target) {
		target = "/xl/" + target
	}
	return path.Clean(target)[1:]
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (b *book) parse(part string, use func(*xml.Decoder) error) error {
	f := b.parts[part]
	if f == nil {
		return message.Errorf("the workbook is damaged: it lacks its part %s", message.Quote(part))
	}
	in, err := f.Open()
	if err == nil {
		decoder := xml.NewDecoder(in)
		decoder.CharsetReader = decodeCharset
		err = cmp.Or(use(decoder), in.Close())
	}
	if err != nil {
		return message.Errorf("the workbook is damaged: %w", err)
	}
	return nil
}

func decodeCharset(name string, r io.Reader) (io.Reader, error) {
	charset, _ := source.LookupEncoding(name) // its error speaks of an option
	if charset == nil {
		return nil, message.Errorf("the character set %s is not known", message.Quote(name))
	}
	return charset.NewDecoder().Reader(r), nil
}

// elements visits the start of each element that visit does not consume.
func (b *book) elements(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = cmp.Or(visit(start), b.job.Err())
		}
		if err != nil {
			return err
		}
	}
}

func (b *book) readStrings(d *xml.Decoder) error {
	return b.elements(d, func(start xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		var text richText
		err := d.DecodeElement(&text, &start)
		b.strings = append(b.strings, text.String())
		return err
	})
}

// richText is plain, or in runs of different styles.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

// A character that XML cannot hold is written as in _x000D_.
var escaped = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func (t richText) String() string {
	return escaped.ReplaceAllStringFunc(t.Plain+strings.Join(t.Runs, ""), func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern admits only hexadecimal digits
		return string(rune(r))
	})
}

// find returns the sheet with a name, or nil.
func (b *book) find(name string) *sheet {
	for _, s := range b.sheets {
		if strings.EqualFold(s.name, name) {
			return s
		}
	}
	return nil
}
