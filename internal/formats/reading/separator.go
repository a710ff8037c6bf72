package reading

import (
	"slices"
	"strings"
	"unicode"

	"github.com/matscale/matscale/internal/formats/message"
)

// Separator is the character between the fields of a text file.
type Separator byte

// The separators that are found without being given.
const (
	AnySeparator Separator = 0
	Comma        Separator = ','
	Semicolon    Separator = ';'
	Tab          Separator = '\t'
	Bar          Separator = '|'
	Spaces       Separator = ' ' // any run of spaces and tabs
)

var namedSeparators = []Separator{Comma, Semicolon, Tab, Bar, Spaces}

// SeparatorNames lists the separators that have names.
func SeparatorNames() []string { return []string{"comma", "semicolon", "tab", "bar", "space"} }

func (s Separator) String() string {
	if k := slices.Index(namedSeparators, s); k >= 0 {
		return SeparatorNames()[k]
	}
	if s == AnySeparator {
		return "auto"
	}
	return string(rune(s))
}

// ParseSeparator reads a separator's name, or the character itself.
func ParseSeparator(name string) (Separator, error) {
	k := slices.Index(SeparatorNames(), strings.TrimSuffix(strings.ToLower(name), "s"))
	switch {
	case k >= 0:
		return namedSeparators[k], nil
	case name == "", name == "auto":
		return AnySeparator, nil
	case name == `\t`, name == "\t":
		return Tab, nil
	case len(name) == 1 && name[0] >= ' ' && name[0] <= '~' && !strings.ContainsAny(name, `".+-`) &&
		!unicode.In(rune(name[0]), unicode.Letter, unicode.Digit):
		return Separator(name[0]), nil
	}
	return AnySeparator, message.BadOptionf("%v %s is not one of %s, or a sign such as : that no number holds",
		message.Separator, message.Quote(name), strings.Join(SeparatorNames(), ", "))
}
