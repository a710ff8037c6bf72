package xlsx

import (
	"errors"
	"strconv"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/xlsx/formula"
)

// The limits are stated in docs/input.md.
const (
	maxChain = 5000
	maxSteps = 100_000_000 // cells looked at, and characters read or made
)

var (
	errCycle = errors.New("it depends on itself")
	errChain = message.Errorf("it waits on a chain of more than %d other formulas", maxChain)
	errSteps = message.Errorf("the formulas take more than the limit of %d steps", maxSteps)
)

// pending is a formula whose result has to be computed.
type pending struct {
	formula.Formula
	state state
	err   error
}

type state uint8

const (
	waiting state = iota
	running
	done
)

// causeError names the cell where a computation failed, for the cells that depend on it.
type causeError struct {
	cell *cell
	name string
	err  error
}

func (e *causeError) Error() string { return "it needs " + e.name + ", where " + e.err.Error() }

// calculator computes each pending formula once, after those that it refers to.
type calculator struct {
	*book
	steps, chain int
}

// compute gives a pending cell its value.
func (k *calculator) compute(s *sheet, c *cell) error {
	p := c.pending
	switch {
	case p == nil:
		return nil
	case p.state == done:
		return p.err
	case p.state == running:
		return errCycle
	case k.chain > maxChain:
		return errChain
	}
	if err := k.spend(len(p.Text)); err != nil {
		return err
	}
	p.state = running
	k.chain++
	v, err := p.Compute(func(ref formula.Reference, visit func(formula.Value)) error { return k.visit(s, ref, visit) })
	k.chain--
	k.steps += len(v.Text)
	p.state = done
	if cause, ok := errors.AsType[*causeError](err); ok && cause.cell == c {
		err = cause.err
	}
	p.err = err
	c.kind = v.Kind
	c.text = v.Text
	if v.Kind == formula.Number || v.Kind == formula.Boolean {
		c.text = strconv.FormatFloat(v.Number, 'g', -1, 64)
	}
	return err
}

func (k *calculator) spend(steps int) error {
	k.steps += steps
	if k.steps > maxSteps {
		return errSteps
	}
	return k.job.Err()
}

func (k *calculator) visit(from *sheet, ref formula.Reference, visit func(formula.Value)) error {
	s, err := k.sheetOf(from, ref)
	if err != nil {
		return err
	}
	for i, c := range s.cellsIn(ref.Area) {
		v, err := k.valueOf(s, c)
		if _, named := errors.AsType[*causeError](err); err != nil && !named {
			name := cellName(i, int(c.col))
			if ref.Sheet != "" {
				name += " of sheet " + message.Quote(s.name)
			}
			err = &causeError{c, name, err}
		}
		if err != nil {
			return err
		}
		k.steps += 1 + len(v.Text)
		visit(v)
	}
	return nil
}

// sheetOf readies the sheet that a reference points into.
func (k *calculator) sheetOf(s *sheet, ref formula.Reference) (*sheet, error) {
	if ref.Sheet != "" {
		k.steps += len(k.sheets)
		s = k.find(ref.Sheet)
	}
	if s == nil {
		return nil, message.Errorf("there is no sheet %s", message.Quote(ref.Sheet))
	}
	if err := k.load(s); err != nil {
		return nil, err
	}
	for _, block := range s.arrays {
		if overlap(block, ref.Area) {
			return nil, errArray(block)
		}
	}
	return s, k.spend(len(s.arrays) + len(s.rowsIn(ref.Area)))
}

func (k *calculator) valueOf(s *sheet, c *cell) (formula.Value, error) {
	if err := k.compute(s, c); err != nil {
		return formula.Value{}, err
	}
	if c.kind == formula.Text || c.kind == formula.Error {
		return formula.Value{Kind: c.kind, Text: c.text}, nil
	}
	x, err := numeral.ParseFloat([]byte(c.text))
	if err != nil {
		return formula.Value{}, message.Errorf("%s %w", message.Quote(c.text), err)
	}
	return formula.Value{Kind: c.kind, Number: x}, nil
}
