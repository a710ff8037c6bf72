package bed

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/source"
)

// parser gathers bins line by line.
type parser struct {
	bins   []bin
	legacy string // the first chromosome whose name was not UTF-8

	// columns has the fields of the chromosome, the start, the end and any id. It is nil without a header.
	columns []int
}

var (
	remark   = regexp.MustCompile(`^(#|(track|browser)( |$)|sep=.$)`)
	headings = []*regexp.Regexp{
		regexp.MustCompile(`(?i)^(chr(om(osome)?)?|contig|seq)[_ ]?(names?|id)?$`),
		regexp.MustCompile(`(?i)start|begin|^from$`),
		regexp.MustCompile(`(?i)end|stop|^to$`),
		regexp.MustCompile(`(?i)^((bin)?[_ ]?(id|index)|bin|name)$`),
	}
)

func (p *parser) parse(raw []byte, line int) error {
	text := source.FromWindows1252(raw)
	fields := split(text)
	if len(fields) == 0 || remark.MatchString(strings.TrimSpace(text)) || remark.MatchString(fields[0]) {
		return nil
	}
	if p.bins == nil && p.columns == nil && p.takeHeader(fields) {
		return nil
	}
	b, err := p.bin(p.arrange(fields))
	if err != nil {
		return err
	}
	if p.legacy == "" && !utf8.Valid(raw) {
		p.legacy = b.chromosome
	}
	b.line = line
	p.bins = append(p.bins, b)
	return nil
}

// split cuts at tabs, as BED asks, or else at whatever a spreadsheet or a script has put in their place.
func split(line string) []string {
	fields := strings.Fields(line)
	for _, separator := range []string{"\t", ";", ","} {
		if strings.Count(line, separator) >= 2 {
			fields = strings.Split(line, separator)
			break
		}
	}
	for k, field := range fields {
		fields[k] = strings.TrimSpace(strings.Trim(strings.TrimSpace(field), `"`))
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func (p *parser) takeHeader(fields []string) bool {
	var columns []int
	for _, heading := range headings {
		columns = append(columns, slices.IndexFunc(fields, heading.MatchString))
	}
	if slices.Contains(columns[:3], -1) {
		return false
	}
	p.columns = columns
	return true
}

// arrange puts a line's fields in BED's order.
func (p *parser) arrange(fields []string) []string {
	if p.columns == nil {
		return fields
	}
	arranged := make([]string, len(p.columns))
	for k, column := range p.columns {
		if column >= 0 && column < len(fields) {
			arranged[k] = fields[column]
		}
	}
	return arranged
}

func (p *parser) bin(fields []string) (bin, error) {
	switch {
	case len(fields) == 2 && whole(fields[1]) > 0 && p.bins == nil:
		return bin{}, errors.New("this looks like a chromosome and its size; cooler makebins cuts those into bins")
	case len(fields) < 3 || fields[0] == "":
		return bin{}, errors.New("a bin needs a chromosome, a start and an end")
	}
	b := bin{chromosome: naming.Unguard(fields[0]), start: whole(fields[1]), end: whole(fields[2]), id: -1}
	switch {
	case b.start < 0:
		return b, message.Errorf("the start %s is not a whole number, 0 or more", message.Quote(fields[1]))
	case b.end < 0:
		return b, message.Errorf("the end %s is not a whole number, 0 or more", message.Quote(fields[2]))
	case b.end < b.start:
		return b, message.Errorf("the bin ends at %d, before its start at %d", b.end, b.start)
	}
	if len(fields) > 3 {
		b.id = whole(fields[3])
	}
	return b, nil
}

// wholeNumber includes R's 1e+05 and pandas's 100000.0, but not 100.000, whose point may group thousands.
var wholeNumber = regexp.MustCompile(`^\+?\d+(\.00?|(\.\d+)?[eE]\+?\d+)?$`)

// whole returns -1 for what is not a whole number, 0 or more.
func whole(field string) int {
	v, err := strconv.ParseFloat(field, 64)
	if err != nil || !wholeNumber.MatchString(field) || v != math.Floor(v) || v > min(1e15, math.MaxInt) {
		return -1
	}
	return int(v)
}
