// Package glossary defines the words and symbols of the screen, each with one meaning, and finds them in a text.
package glossary

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/matscale/matscale/internal/words"
)

// Term is an entry of the glossary.
type Term struct {
	Name    string
	Meaning string

	// Spellings are all the forms that a text may use. One in lower case also stands for its capitalised form,
	// unless it is a single letter.
	Spellings []string
}

// Terms returns the glossary, in an order in which it can be read.
func Terms() []Term { return slices.Clone(terms) }

// In returns the terms that a text uses, in the glossary's order. It looks for each spelling as spell writes it.
func In(text string, spell func(string) string) []Term {
	return slices.DeleteFunc(Terms(), func(t Term) bool {
		return !slices.ContainsFunc(t.Spellings, func(s string) bool { return uses(text, spell(s)) })
	})
}

// Index returns where a text first uses the term, or -1.
func (t Term) Index(text string) int {
	first := -1
	for _, s := range t.Spellings {
		if at := index(text, s); at >= 0 && (first < 0 || at < first) {
			first = at
		}
	}
	return first
}

func uses(text, spelling string) bool { return index(text, spelling) >= 0 }

func index(text, spelling string) int {
	forms := []string{spelling}
	if c := spelling[0]; len(spelling) > 2 && c >= 'a' && c <= 'z' {
		forms = append(forms, strings.ToUpper(spelling[:1])+spelling[1:])
	}
	for at := range text {
		for _, form := range forms {
			if strings.HasPrefix(text[at:], form) && standsAlone(text[:at], form, text[at+len(form):]) {
				return at
			}
		}
	}
	return -1
}

// standsAlone tells a term from a part of a longer word or symbol, and from a key of the same name.
func standsAlone(before, form, after string) bool {
	left, _ := utf8.DecodeLastRuneInString(before)
	right, _ := utf8.DecodeRuneInString(after)
	marked := strings.HasSuffix(before+form+string(right), words.Key(form))
	drawn := left == '[' && right == ']' && len(form) == 1
	return !marked && !drawn && !unicode.IsLetter(left) && !unicode.IsLetter(right) && !unicode.IsDigit(right)
}
