package message

import (
	"errors"
	"io/fs"
	"strconv"
)

// ErrOption matches errors whose fault lies in an option's own text, not in a file.
var ErrOption = errors.New("invalid option")

// failure is a Text that is an error. Being printable, it may hold whatever a library quoted from a file.
type failure struct {
	text      Text
	badOption bool
}

func (f *failure) Error() string        { return f.text.String() }
func (f *failure) Unwrap() error        { return f.text.plain }
func (f *failure) Is(target error) bool { return f.badOption && target == ErrOption }

// Errorf is fmt.Errorf for the arguments of a Text.
func Errorf(format string, args ...any) error { return &failure{text: Textf(format, args...)} }

// BadOptionf is Errorf for an error that matches ErrOption.
func BadOptionf(format string, args ...any) error {
	return &failure{text: Textf(format, args...), badOption: true}
}

// respelled is an error in other words.
type respelled struct {
	text string
	err  error
}

func (r *respelled) Error() string { return r.text }
func (r *respelled) Unwrap() error { return r.err }

// Respell returns err with its options as spell writes them. It keeps nil.
func Respell(err error, spell Speller) error {
	f, ok := err.(*failure) //nolint:errorlint // a failure further down is only a part of the text
	if !ok {
		return err
	}
	return &respelled{f.text.Spell(spell), err}
}

// InFile puts the file's name before an error, unless that is nil.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return Errorf("%s: %w", name, err)
}

// Place is a line or a cell of a file, as an argument of a message.
type Place struct {
	Line, Column int // from 1; Column is 0 for a whole line
	Name         string
}

func (p Place) String() string { return p.Name }

// Line is the place of a whole line.
func Line(line int) Place { return Place{Line: line, Name: "line " + strconv.Itoa(line)} }

// AtLine puts a line's number before an error.
func AtLine(line int, err error) error { return Errorf("%v: %w", Line(line), err) }

// PlaceOf returns the first place that an error names.
func PlaceOf(err error) (Place, bool) {
	for {
		f, ok := errors.AsType[*failure](err)
		if !ok {
			return Place{}, false
		}
		for _, arg := range f.text.args {
			if place, ok := arg.(Place); ok {
				return place, true
			}
		}
		err = f.Unwrap()
	}
}
