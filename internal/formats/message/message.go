// Package message builds the readers' notes and errors. A message keeps its
// arguments, so that each caller can spell the options in it its own way, and
// users' text is never searched for them.
//
// Wrap errors with this package's Errorf: fmt.Errorf would fix their spelling.
package message

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/words"
)

// Text is a sentence whose arguments may be options, settings, a place, and other messages.
type Text struct {
	format string
	args   []any
	plain  error // spelled for a Go program
}

// Textf builds a note, or a part of a message.
func Textf(format string, args ...any) Text {
	return Text{format, args, fmt.Errorf(format, args...)}
}

// String spells the text for a Go program.
func (t Text) String() string { return words.Printable(t.plain.Error()) }

// Sentence is Spell with a capital and a full stop.
func (t Text) Sentence(spell Speller) string {
	return words.Capital(strings.TrimSuffix(t.Spell(spell), ".")) + "."
}

// Spell returns the text, safe for a terminal, with its options as spell writes them.
func (t Text) Spell(spell Speller) string {
	args := slices.Clone(t.args)
	for k, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[k] = spell(arg.To())
		case Setting:
			args[k] = spell(arg)
		case Text:
			args[k] = arg.Spell(spell)
		case error:
			args[k] = Respell(arg, spell)
		}
	}
	return words.Printable(fmt.Errorf(t.format, args...).Error())
}
