package market

import (
	"bytes"
	"errors"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
)

// cursor walks text that ends in a line feed, which stops every scan.
type cursor struct {
	text []byte
	at   int
}

func (c *cursor) skipSpace() (next byte) {
	for c.text[c.at] == ' ' || c.text[c.at] == '\t' || c.text[c.at] == '\r' {
		c.at++
	}
	return c.text[c.at]
}

func (c *cursor) word() []byte {
	c.skipSpace()
	rest := c.text[c.at:]
	n := 0
	for rest[n] > ' ' || rest[n] != ' ' && rest[n] != '\n' && rest[n] != '\t' && rest[n] != '\r' {
		n++
	}
	c.at += n
	return rest[:n]
}

// index reads a position from 0 to size, and returns one less. A file may use only one of the two ends.
func (c *cursor) index(side string, size int) (int32, error) {
	word := c.word()
	n, ok := numeral.ParseDigits(word)
	if !ok {
		if len(word) == 0 {
			return 0, message.Errorf("the line ends before the %s index", side)
		}
		n = -1
		if v, err := numeral.ParseFloat(word); err == nil && numeral.IsIndex(v) {
			n = int(v)
		}
	}
	if n < 0 || n > size {
		return 0, message.Errorf("the %s index %s is not a whole number from 1 to %d",
			side, message.Quote(string(word)), size)
	}
	return int32(n - 1), nil
}

func (c *cursor) number() (float64, error) {
	word := c.word()
	if len(word) == 0 {
		return 0, errors.New("the line ends before the value")
	}
	v, err := numeral.ParseFloat(word)
	if errors.Is(err, numeral.ErrNotNumber) {
		// Fortran writes 1.5D+03.
		if at := bytes.IndexAny(word, "dD"); at > 0 {
			v, err = numeral.ParseFloat(slices.Concat(word[:at], []byte("e"), word[at+1:]))
		}
	}
	if err != nil {
		return 0, message.Errorf("%s %w", message.Quote(string(word)), err)
	}
	return v, nil
}

func (c *cursor) endLine() error {
	if next := c.skipSpace(); next == '%' {
		c.at += bytes.IndexByte(c.text[c.at:], '\n')
	} else if next != '\n' {
		return message.Errorf("%s is one field more than the banner declares", message.Quote(string(c.word())))
	}
	c.at++
	return nil
}
