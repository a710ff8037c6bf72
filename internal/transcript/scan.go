package transcript

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
)

// scanner reads JSON as numerical programs write it, with NaN and Infinity, which encoding/json refuses.
// It keeps no more than it is asked to, and never reads beyond the value at hand.
type scanner struct {
	in    *bufio.Reader
	line  int
	err   error // that ended the input
	token []byte
}

const (
	endOfInput = -1
	deepest    = 60
	longest    = 2000 // bytes kept of a string or a number
)

// next consumes one byte.
func (s *scanner) next() int {
	if s.err != nil {
		return endOfInput
	}
	c, err := s.in.ReadByte()
	if err != nil {
		s.err = err
		return endOfInput
	}
	return int(c)
}

// back undoes next.
func (s *scanner) back(c int) {
	if c != endOfInput {
		_ = s.in.UnreadByte() // it cannot fail after ReadByte
	}
}

// peek passes over white space, and returns the byte after it without consuming that.
func (s *scanner) peek() int {
	for {
		switch c := s.next(); c {
		case '\n':
			s.line++
		case ' ', '\t', '\r':
		default:
			s.back(c)
			if c != 0xef || !s.skip("\ufeff") { // files that were joined have a byte-order mark each
				return c
			}
		}
	}
}

func (s *scanner) skip(text string) bool {
	if ahead, _ := s.in.Peek(len(text)); string(ahead) != text {
		return false
	}
	_, _ = s.in.Discard(len(text)) // buffered, so it cannot fail
	return true
}

// take consumes c if it comes next.
func (s *scanner) take(c int) bool { return s.peek() == c && s.next() == c }

// unexpected says what stands in the place of what is wanted.
func (s *scanner) unexpected(wanted string) error {
	switch c := s.peek(); {
	case c == '\'':
		return errors.New("JSON has no single quotes; in Python, print json.dumps of the dictionary")
	case c != endOfInput:
		ahead, _ := s.in.Peek(s.in.Buffered())
		ahead, _, _ = bytes.Cut(ahead, []byte("\n"))
		if bytes.IndexByte(ahead, 0) >= 0 {
			return errors.New("this is not text in UTF-8, nor in UTF-16 with a byte-order mark")
		}
		return fmt.Errorf("expected %s, but found %s", wanted, message.Quote(string(bytes.TrimSpace(ahead))))
	case errors.Is(s.err, io.EOF):
		return fmt.Errorf("the run is cut off where %s should follow", wanted)
	}
	return s.err
}

// list calls item for each element up to the closing bracket. The opening one has been consumed.
func (s *scanner) list(closing int, item func() error) error {
	if s.take(closing) {
		return nil
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if s.take(closing) {
			return nil
		}
		if !s.take(',') {
			return s.unexpected(fmt.Sprintf("a comma or %c", closing))
		}
	}
}

// members calls value at the value of each key. The opening brace has been consumed.
func (s *scanner) members(value func(key string) error) error {
	return s.list('}', func() error {
		if !s.take('"') {
			return s.unexpected("a key in double quotes")
		}
		if err := s.quoted(); err != nil {
			return err
		}
		key := string(s.token)
		if !s.take(':') {
			return s.unexpected("a colon")
		}
		return value(key)
	})
}

// quoted reads the rest of a string into token. No key or number needs an escape, so they stay as they are.
func (s *scanner) quoted() error {
	s.token = s.token[:0]
	escaped := false
	for {
		c := s.next()
		switch {
		case c == endOfInput:
			return s.unexpected("a closing quote")
		case c == '\n':
			return errors.New("the line ends inside quotes")
		case c == '"' && !escaped:
			return nil
		case len(s.token) <= longest:
			s.token = append(s.token, byte(c))
		}
		escaped = c == '\\' && !escaped
	}
}

// bare reads a number or a word into token.
func (s *scanner) bare() {
	s.token = s.token[:0]
	for len(s.token) <= longest {
		c := s.next()
		if c <= ' ' || strings.IndexByte(`,:[]{}"'`, byte(c)) >= 0 {
			s.back(c)
			return
		}
		s.token = append(s.token, byte(c))
	}
}

// vector is a value of any kind, seen as numbers.
type vector struct {
	values []float64 // the first ones
	length int
	last   float64

	null    bool   // it is null, and not in a list
	listed  bool   // it is a list
	wide    uint64 // a bit for each depth at which a list has several elements
	rounded bool   // a number was beyond float64
	fault   error  // why it is no vector, which matters only if it is used as one
}

// vector reads any value, and keeps at most so many of its numbers.
func (s *scanner) vector(keep int) (*vector, error) {
	v := &vector{listed: s.peek() == '['}
	err := s.value(v, keep, 0)
	if v.fault == nil && bits.OnesCount64(v.wide) > 1 {
		v.fault = errors.New("is a matrix, and must be a vector; write one object for each step")
	}
	return v, err
}

func (s *scanner) value(v *vector, keep, depth int) error {
	switch {
	case depth > deepest:
		return fmt.Errorf("the brackets are nested more than %d deep", deepest)
	case s.take('['):
		elements := 0
		return s.list(']', func() error {
			elements++
			if elements > 1 {
				v.wide |= 1 << depth
			}
			return s.value(v, keep, depth+1)
		})
	case s.take('{'):
		v.fault = errors.New("holds an object, and must hold numbers")
		return s.members(func(string) error { return s.value(v, 0, depth+1) })
	case s.take('"'):
		err := s.quoted()
		v.add(s.token, keep)
		return err
	}
	s.bare()
	if len(s.token) == 0 || s.err != nil && depth > 0 {
		return s.unexpected("a value")
	}
	v.null = depth == 0 && string(s.token) == "null"
	if !v.add(s.token, keep) && string(s.token) != "true" && string(s.token) != "false" {
		return fmt.Errorf("%s is not a number", message.Quote(string(s.token)))
	}
	return nil
}

// add reports whether the text is a number.
func (v *vector) add(text []byte, keep int) bool {
	x, err := numeral.ParseFloat(text)
	switch {
	case err == nil && len(text) <= longest:
	case errors.Is(err, numeral.ErrRange):
		x, _ = strconv.ParseFloat(string(text), 64) // infinite, or 0
		v.rounded = true
	case string(text) == "null", string(text) == "NA", strings.EqualFold(string(text), "-nan"):
		x = math.NaN()
	default:
		if v.fault == nil {
			v.fault = fmt.Errorf("holds %s, which is not a number", message.Quote(string(text)))
		}
		return false
	}
	if v.length < keep {
		v.values = append(v.values, x)
	}
	v.length++
	v.last = x
	return true
}
