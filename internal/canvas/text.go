package canvas

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/displaywidth"

	"github.com/matscale/matscale/internal/words"
)

func isWide(glyph string) bool {
	r, _ := utf8.DecodeRuneInString(glyph)
	return (r < 0x2500 || r > 0x259f) && r>>8 != 0x28 && displaywidth.Rune(r) == 2
}

// joiner reports whether terminals disagree on how r combines with its
// neighbours, as in composed emoji and flags. Leaving it out keeps the layout.
func joiner(r rune) bool {
	return unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Me, unicode.Zl, unicode.Zp) ||
		r >= 0x1f3fb && r <= 0x1f3ff || r >= 0x1160 && r <= 0x11ff
}

// glyphs yields each character of s, with its combining marks, and its width. A words.Key counts as one.
func (t *Theme) glyphs(s string) iter.Seq2[string, int] {
	if t.ASCII {
		s = toASCII(s)
	}
	return func(yield func(string, int) bool) {
		for len(s) > 0 {
			if name, rest, isKey := words.CutKey(s); isKey {
				if !yield(words.Key(name), t.Width(name)+2) {
					return
				}
				s = rest
				continue
			}
			r, size := utf8.DecodeRuneInString(s)
			for size < len(s) && s[size] >= utf8.RuneSelf {
				mark, markSize := utf8.DecodeRuneInString(s[size:])
				if !unicode.Is(unicode.Mn, mark) || joiner(mark) {
					break
				}
				size += markSize
			}
			glyph, width := s[:size], 1
			s = s[size:]
			switch {
			case r >= ' ' && r <= '~':
			case joiner(r):
				continue
			case r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.M, unicode.Regional_Indicator):
				glyph = "?"
			default:
				width = displaywidth.Rune(r)
				if width == 0 {
					continue
				}
			}
			if !yield(glyph, width) {
				return
			}
		}
	}
}

// Width returns the cells that s takes.
func (t *Theme) Width(s string) (total int) {
	for _, width := range t.glyphs(s) {
		total += width
	}
	return total
}

// Fit shortens s to at most width cells, marking the cut.
func (t *Theme) Fit(s string, width int) string {
	if t.Width(s) <= width {
		return s
	}
	if width < 1 {
		return ""
	}
	kept, _ := t.split(s, width-1)
	if t.ASCII {
		return kept + "~"
	}
	return kept + "…"
}

// split cuts s after at most width cells.
func (t *Theme) split(s string, width int) (head, tail string) {
	var parts [2]strings.Builder
	side := 0
	for glyph, cells := range t.glyphs(s) {
		width -= cells
		if width < 0 {
			side = 1
		}
		parts[side].WriteString(glyph)
	}
	return parts[0].String(), parts[1].String()
}

// Wrap breaks s into lines of at most width cells, at spaces where it can.
func (t *Theme) Wrap(s string, width int) (lines []string) {
	width = max(width, 2)
	line, used := "", 0
	for word := range strings.FieldsSeq(s) {
		cells := t.Width(word)
		if used > 0 && used+1+cells <= width {
			line, used = line+" "+word, used+1+cells
			continue
		}
		if used > 0 {
			lines = append(lines, line)
		}
		for ; cells > width; cells = t.Width(word) {
			if name, rest, isKey := words.CutKey(word); isKey && t.Width(name)+2 > width {
				word = "[" + name + "]" + rest // a cap cannot be split, but its text can
			}
			line, word = t.split(word, width)
			lines = append(lines, line)
		}
		line, used = word, cells
	}
	if used > 0 {
		lines = append(lines, line)
	}
	return lines
}

// Text draws s from (x, y), and returns the x after it. It is safe for any text.
func (c Canvas) Text(x, y int, s string, style Style) int {
	for glyph, width := range c.glyphs(s) {
		if name, _, isKey := words.CutKey(glyph); isKey {
			c.keyCap(x, y, name)
		} else if width == 1 {
			c.put(x, y, glyph, style)
		} else if c.inside(x, y) && c.inside(x+1, y) {
			c.put(x+1, y, " ", style)
			c.put(x, y, glyph, style)
			c.cells[y*c.stride+x+1].glyph = ""
		}
		x += width
	}
	return x
}

// Line draws s from (x, y), shortened to the canvas.
func (c Canvas) Line(x, y int, s string, style Style) int {
	return c.Text(x, y, c.Fit(s, c.W-x), style)
}

// Right draws s so that it ends before x, and returns where it starts.
func (c Canvas) Right(x, y int, s string, style Style) int {
	x -= c.Width(s)
	c.Text(x, y, s, style)
	return x
}

// Centre draws s in the middle of row y.
func (c Canvas) Centre(y int, s string, style Style) {
	s = c.Fit(s, c.W)
	c.Text((c.W-c.Width(s))/2, y, s, style)
}

// Paragraph wraps s from the top of the canvas, and returns the rows it needs.
func (c Canvas) Paragraph(s string, style Style) int {
	lines := c.Wrap(s, c.W)
	for y, line := range lines[:min(len(lines), c.H)] {
		if y == c.H-1 && len(lines) > c.H {
			line += " " + lines[y+1]
		}
		c.Line(0, y, line, style)
	}
	return len(lines)
}

// First returns the first of the texts that fits in width, or "".
func (t *Theme) First(width int, texts ...string) string {
	for _, text := range texts {
		if t.Width(text) <= width {
			return text
		}
	}
	return ""
}
