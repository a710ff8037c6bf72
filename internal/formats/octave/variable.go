package octave

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
)

// variable is what the lines before a variable's values declare.
type variable struct {
	name, kind string
	line       int
	shape      []int
	entries    int  // of a sparse matrix
	byColumn   bool // the order of the values, or the orientation of a permutation
	members    int  // how many of the variables that follow lie inside this one
}

// rank orders variables by how likely each is to be the one that is wanted.
type rank int

const (
	notNumbers rank = iota
	scalar
	manyDimensions
	vector
	matrix
)

func (v *variable) is(word string) bool { return slices.Contains(strings.Fields(v.kind), word) }

func (v *variable) isRange() bool { return strings.HasSuffix(v.kind, "range") }

func (v *variable) rank() rank {
	switch {
	case v.isRange():
		return vector
	case v.kind == "bool", v.is("scalar") && !v.is("struct"):
		return scalar
	case !v.is("matrix"):
		return notNumbers
	case len(v.shape) > 2:
		return manyDimensions
	case len(v.shape) < 2: // damaged, which reading it will say
		return matrix
	case v.shape[0]*v.shape[1] <= 1:
		return scalar
	case slices.Contains(v.shape, 1):
		return vector
	}
	return matrix
}

// readHeader starts at a variable's name, and stops at its first value.
func readHeader(l *lines) (*variable, error) {
	v := &variable{line: l.number}
	_, v.name = l.keyword()
	for l.next(); l.inVariable(); l.next() {
		key, value := l.keyword()
		if key == "" && v.rank() != notNumbers {
			break
		}
		if err := v.declare(l, key, value); err != nil {
			return nil, message.AtLine(l.number, err)
		}
	}
	if v.kind == "cell" {
		v.members = 1
		for _, n := range v.shape {
			v.members = min(v.members*n, table.MaxEntries)
		}
	}
	return v, nil
}

func (v *variable) declare(l *lines, key, value string) (err error) {
	var n int
	switch key {
	case "#type":
		v.kind = strings.TrimPrefix(value, "global ")
	case "#rows", "#columns":
		n, err = count(value)
		v.shape = append(v.shape, n)
	case "#size":
		n, err = count(value)
		v.shape = []int{n, n}
	case "#nnz":
		v.entries, err = count(value)
	case "#orient":
		v.byColumn = value == "c"
	case "#ndims":
		v.byColumn = true
		l.next()
		for word := range strings.FieldsSeq(l.text) {
			if n, err = count(word); err != nil {
				return err
			}
			v.shape = append(v.shape, n)
		}
	case "#length":
		n, err = count(value)
		if strings.HasSuffix(v.kind, "string") {
			l.skipText(n)
		} else {
			v.members = n
		}
	}
	return err
}

func count(word string) (int, error) {
	n, ok := numeral.ParseDigits([]byte(word))
	if !ok || n > table.MaxEntries {
		return 0, message.Errorf("%s is not a size from 0 to %d", message.Quote(word), table.MaxEntries)
	}
	return n, nil
}
