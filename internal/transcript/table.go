package transcript

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
)

// The first headings of our own tables.
const (
	traceHeading   = "step"
	factorsHeading = "side"
)

// ownHeading recognises a table of ours, also after a spreadsheet or R has saved it again.
func ownHeading(in *bufio.Reader) (heading string, separator rune) {
	ahead, _ := in.Peek(len(`"step" , "ite`))
	text := strings.NewReplacer(`"`, "", " ", "").Replace(strings.ToLower(string(ahead)))
	for _, separator := range ",\t;" {
		first, second, _ := strings.Cut(text, string(separator))
		if first == traceHeading && strings.HasPrefix(second, "ite") ||
			first == factorsHeading && strings.HasPrefix(second, "ind") {
			return first, separator
		}
	}
	return "", 0
}

// row gives the cell under a heading, and "" if there is none.
type row func(heading string) string

// table reads what trace --csv or --factors wrote.
func (r *reader) table(sc *scanner, heading string, separator rune) error {
	if heading == traceHeading {
		return r.eachRow(sc, separator, r.eventRow)
	}
	r.whole.Store(true)
	sides := map[string]map[int]float64{"row": {}, "col": {}}
	if err := r.eachRow(sc, separator, func(cell row) error { return r.factorRow(cell, sides) }); err != nil {
		return err
	}
	if err := r.checkLengths(naming{rows: "row", cols: "col"}, len(sides["row"]), len(sides["col"])); err != nil {
		return fmt.Errorf("the side %w", err)
	}
	rows, rowErr := inOrder("row", sides["row"])
	cols, colErr := inOrder("col", sides["col"])
	if err := errors.Join(rowErr, colErr); err != nil {
		return err
	}
	return r.log.Add(Step{Form: Logs, Rows: rows, Cols: cols})
}

func (r *reader) eachRow(sc *scanner, separator rune, use func(row) error) error {
	in := csv.NewReader(sc.in)
	in.Comma = separator
	in.TrimLeadingSpace = separator != '\t'
	in.FieldsPerRecord = -1
	var header []string
	line := 0
	for {
		r.text.renew()
		cells, err := in.Read()
		broken, isBroken := errors.AsType[*csv.ParseError](err)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case isBroken:
			return message.AtLine(sc.line-1+broken.StartLine, broken.Err)
		case err != nil:
			return message.AtLine(sc.line+line, err)
		}
		line, _ = in.FieldPos(0)
		switch {
		case header == nil:
			for _, cell := range cells {
				header = append(header, strings.ToLower(strings.TrimSpace(cell)))
			}
		case strings.TrimSpace(strings.Join(cells, "")) == "":
		case len(cells) != len(header):
			err = fmt.Errorf("there are %d headings, and this has %s",
				len(header), message.Count(len(cells), "cell", "cells"))
		default:
			err = use(func(heading string) string {
				k := slices.Index(header, heading)
				switch {
				case k < 0:
					return ""
				case separator == ';' && heading != "x": // semicolons go with decimal commas
					return strings.TrimSpace(strings.Replace(cells[k], ",", ".", 1))
				}
				return strings.TrimSpace(cells[k])
			})
		}
		if err == nil && header[0] == factorsHeading && !slices.Contains(header, "log_factor") {
			err = errors.New(`there is no column "log_factor"`)
		}
		if err != nil {
			return message.AtLine(sc.line-1+line, err)
		}
	}
}

func (r *reader) eventRow(cell row) error {
	if cell("kind") == lastEvent {
		r.whole.Store(true)
	}
	if cell("x") == "" {
		return r.event(nil, nil)
	}
	sc := &scanner{in: bufio.NewReader(strings.NewReader(cell("x")))}
	x, err := sc.vector(r.cols)
	if err != nil {
		return err
	}
	claim := &vector{}
	claim.add([]byte(cell("error")), 0)
	return r.event(x, claim)
}

func (r *reader) factorRow(cell row, sides map[string]map[int]float64) error {
	logs := sides[cell("side")]
	if logs == nil {
		return fmt.Errorf(`the side is %s, and must be "row" or "col"`, message.Quote(cell("side")))
	}
	index, err := strconv.Atoi(cell("index"))
	if err != nil {
		return fmt.Errorf("the index %s is not a whole number", message.Quote(cell("index")))
	}
	if _, seen := logs[index]; seen {
		return fmt.Errorf("%s %d is given twice", cell("side"), index)
	}
	if len(logs) == max(r.rows, r.cols) {
		return fmt.Errorf("there are more factors than a %d×%d matrix has", r.rows, r.cols)
	}
	text := cell("log_factor")
	if text == "" { // the line is off
		logs[index] = math.Inf(-1)
		return nil
	}
	if logs[index], err = numeral.ParseFloat([]byte(text)); err != nil {
		return fmt.Errorf("the log factor %s is not a number", message.Quote(text))
	}
	return nil
}

// inOrder lists a side's factors, which count from 0 or from 1 as the file of their matrix did.
func inOrder(side string, logs map[int]float64) ([]float64, error) {
	base := 1
	if _, found := logs[0]; found {
		base = 0
	}
	values := make([]float64, len(logs))
	for k := range values {
		log, found := logs[k+base]
		if !found {
			return nil, fmt.Errorf("%s %d has no factor", side, k+base)
		}
		values[k] = log
	}
	return values, nil
}
