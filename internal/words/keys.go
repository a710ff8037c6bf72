package words

import "strings"

// A key's name stands between control characters. Printable removes those from labels, and no path can hold a NUL,
// so users' text cannot pass for a key, and a back quote in it stays a back quote.
const (
	keyOpen  = "\x00\x0e"
	keyClose = "\x0f"
)

// literal takes only a constant from another package, and so never a user's text.
type literal string

// Key marks a key's name, which has no spaces, for a canvas to draw as a key cap.
func Key(name string) string { return keyOpen + name + keyClose }

// Keyed marks each word in back quotes as a key, as in "Press `f` to ".
func Keyed(text literal) string {
	parts := strings.Split(string(text), "`")
	for k := 1; k < len(parts); k += 2 {
		parts[k] = Key(parts[k])
	}
	return strings.Join(parts, "")
}

// CutKey splits off the key that text starts with, if it does.
func CutKey(text string) (name, rest string, found bool) {
	inner, opened := strings.CutPrefix(text, keyOpen)
	if !opened {
		return "", text, false
	}
	name, rest, found = strings.Cut(inner, keyClose)
	if !found || Printable(name) != name {
		return "", text, false
	}
	return name, rest, true
}
