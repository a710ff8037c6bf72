package setup

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/words"
)

// Flag is a row of the table that defines the flags, completes their values,
// writes them back as arguments and spells them in the readers' messages.
type Flag struct {
	Name   FlagName
	Usage  string   // a word in back quotes names the value
	Values []string // what a shell offers

	// ForAnyMatrix says that commands without targets take the flag too.
	ForAnyMatrix bool

	// A flag has a Switch if it takes no value, and otherwise a binding.
	Switch func(*Spec) *bool
	binding

	stage  stage
	option message.Option // what the readers call it, if they do
}

// stage orders the arguments of a command line, from the file to the problem.
type stage int

const (
	decoding stage = iota
	shaping
	posing
	editing
)

// binding ties a flag's text to a field of a Spec.
type binding struct {
	set   func(s *Spec, text string) error
	texts func(*Spec) []string // one for each time that the flag has to be given
}

// Set gives the flag a value. It is not for a Switch.
func (f Flag) Set(s *Spec, text string) error { return message.Respell(f.set(s, text), spellOption) }

// value binds a field whose zero value means that the flag was not given. The
// field must print as parse reads it.
func value[T comparable](field func(*Spec) *T, parse func(string) (T, error)) binding {
	return binding{
		set: func(s *Spec, text string) (err error) {
			*field(s), err = parse(text)
			return err
		},
		texts: func(s *Spec) []string {
			var unset T
			if *field(s) == unset {
				return nil
			}
			return []string{fmt.Sprint(*field(s))}
		},
	}
}

// optional binds a field that is nil unless the flag was given, so that a 0 can be told from a default.
func optional[T any](field func(*Spec) **T, parse func(string) (T, error)) binding {
	return binding{
		set: func(s *Spec, text string) error {
			v, err := parse(text)
			*field(s) = &v
			return err
		},
		texts: func(s *Spec) []string {
			if *field(s) == nil {
				return nil
			}
			return []string{fmt.Sprint(**field(s))}
		},
	}
}

func text(field func(*Spec) *string) binding {
	return value(field, func(text string) (string, error) { return text, nil })
}

// list binds a flag that may be repeated.
func list[T fmt.Stringer](field func(*Spec) *[]T, parse func(string) (T, error)) binding {
	return binding{
		set: func(s *Spec, text string) error {
			item, err := parse(text)
			*field(s) = append(*field(s), item)
			return err
		},
		texts: func(s *Spec) (texts []string) {
			for _, item := range *field(s) {
				texts = append(texts, item.String())
			}
			return texts
		},
	}
}

// Args returns the command-line arguments that give this spec.
func (s Spec) Args() []string {
	flags := Flags()
	slices.SortStableFunc(flags, func(a, b Flag) int { return cmp.Compare(a.stage, b.stage) })
	args := []string{s.Input}
	for _, f := range flags {
		if f.Switch == nil {
			for _, text := range f.texts(&s) {
				args = append(args, f.Name.String(), text)
			}
		} else if *f.Switch(&s) {
			args = append(args, f.Name.String())
		}
	}
	return args
}

// spellOption writes a reader's option as the flags that set it.
func spellOption(s message.Setting) string {
	var names []string
	for _, f := range Flags() {
		if f.option == s.Option {
			names = append(names, f.Name.String())
		}
	}
	return strings.TrimSpace(words.List(names) + " " + message.Alternatives(s.Values))
}
