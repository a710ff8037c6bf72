package matrixfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/words"
)

// ErrOption matches errors whose fault lies in a flag's own text, not in a file.
var ErrOption = errors.New("invalid option")

type badOption string

func (e badOption) Error() string { return string(e) }
func (e badOption) Unwrap() error { return ErrOption }

// fileError names the file, and makes whatever a library quoted from it printable.
type fileError struct {
	name string
	err  error
}

func (e *fileError) Error() string { return words.Printable(e.name + ": " + e.err.Error()) }
func (e *fileError) Unwrap() error { return e.err }

func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &fileError{name, err}
}

func atLine(line int, err error) error { return fmt.Errorf("line %d: %w", line, err) }

// quote shows user text in a message, shortened.
func quote(s string) string {
	const most = 40
	n := 0
	for i := range s {
		if n++; n > most {
			s = s[:i] + "..."
			break
		}
	}
	return `"` + words.Printable(s) + `"`
}

// quoteList shows the first few of names.
func quoteList(names []string) string {
	const most = 5
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}

// count gives "1 row" or "2 rows".
func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "y"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// notes collects what the user should know about how a file was read.
type notes []string

func (n *notes) add(note string) { *n = append(*n, words.Printable(note)) }

// lineName names row or column i by its label, or as the file counted it.
func (t *Table) lineName(labels []string, i int) string {
	if labels != nil && labels[i] != "" {
		return quote(labels[i])
	}
	return strconv.Itoa(i + t.base())
}

func (t *Table) entryName(i, j int) string {
	return "row " + t.lineName(t.RowLabels, i) + ", column " + t.lineName(t.ColLabels, j)
}

func (t *Table) base() int {
	if t.ZeroBased {
		return 0
	}
	return 1
}
