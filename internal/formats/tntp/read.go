package tntp

import (
	"cmp"
	"errors"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

var (
	metadata   = regexp.MustCompile(`^<([^>]*)>\s*(.*)`)
	originLine = regexp.MustCompile(`(?i)^origin\s*(\S*)(.*)`)

	errNetwork = errors.New("this is a TNTP network, which lists links; give its trip table, " +
		"whose name usually ends in _trips.tntp")
)

// trips is a trip table as far as it has been read.
type trips struct {
	job   *reading.Job
	line  int
	zones int // as stated, or 0
	total string

	network bool
	origin  int           // -1 before the first
	seen    map[int32]int // the first line of each zone
	flows   table.Batch   // by the zones' own numbers
}

func read(job *reading.Job, file *format.File) (*table.Table, error) {
	t := &trips{job: job, origin: -1, seen: map[int32]int{}}
	for {
		raw, err := source.ReadLine(file.Reader)
		if errors.Is(err, io.EOF) {
			return t.matrix()
		}
		t.line++
		if err == nil {
			err = t.parseLine(string(raw))
		}
		if err != nil {
			return nil, message.AtLine(t.line, err)
		}
	}
}

func (t *trips) parseLine(line string) (err error) {
	line, _, _ = strings.Cut(line, "~")
	line = strings.Trim(line, " \t\r\x1a\u00a0") // DOS ends a file with ctrl+Z
	if m := metadata.FindStringSubmatch(line); m != nil {
		return t.parseMetadata(strings.ToUpper(m[1]), m[2])
	}
	if m := originLine.FindStringSubmatch(line); m != nil {
		if t.origin, err = t.zone(m[1]); err != nil {
			return err
		}
		line = m[2]
	}
	for item := range strings.SplitSeq(line, ";") {
		if err := t.parseFlow(strings.TrimSpace(item)); err != nil {
			return err
		}
	}
	return nil
}

func (t *trips) parseMetadata(key, value string) error {
	if t.origin >= 0 && key == "NUMBER OF ZONES" {
		return errors.New("a second trip table starts here; keep one in each file")
	}
	switch key {
	case "NUMBER OF ZONES":
		t.zones, _ = numeral.ParseDigits([]byte(value))
		if t.zones == 0 {
			return message.Errorf("%s cannot be the number of zones", message.Quote(value))
		}
	case "TOTAL OD FLOW":
		t.total = value
	case "NUMBER OF LINKS", "NUMBER OF NODES":
		t.network = true
	}
	return nil
}

func (t *trips) parseFlow(item string) error {
	switch {
	case item == "":
		return nil
	case t.origin < 0 && t.network:
		return errNetwork
	case t.origin < 0:
		return message.Errorf(`expected a line such as "Origin 1", found %s`, message.Quote(item))
	}
	at := strings.IndexAny(item, ":,")
	if at < 0 {
		return message.Errorf(`expected a destination and a flow, as in "2 : 10.0;", found %s`, message.Quote(item))
	}
	destination, err := t.zone(strings.TrimSpace(item[:at]))
	if err != nil {
		return err
	}
	flow, err := t.number(strings.TrimSpace(item[at+1:]))
	if err != nil {
		return err
	}
	t.flows.Add(t.origin, destination, complex(flow, 0))
	return t.job.CheckValue(flow)
}

func (t *trips) zone(word string) (int, error) {
	n, ok := numeral.ParseDigits([]byte(word))
	if !ok || n > math.MaxInt32 {
		return 0, message.Errorf("%s is not the number of a zone", message.Quote(word))
	}
	t.seen[int32(n)] = cmp.Or(t.seen[int32(n)], t.line)
	return n, nil
}

func (t *trips) number(word string) (float64, error) {
	v, err := numeral.ParseFloat([]byte(word))
	if t.job.Decimal != numeral.AnyMark {
		v, err = numeral.ParseWritten(word, t.job.Decimal)
	}
	switch {
	case err == nil:
		return v, nil
	case t.job.Decimal == numeral.AnyMark && numeral.ReadBothWays(word).IsNumber() && strings.Contains(word, ","):
		return 0, message.Errorf("%s has a comma; say which is the decimal mark with %v",
			message.Quote(word), message.Decimal)
	}
	return 0, message.Errorf("%s %w", message.Quote(word), err)
}
