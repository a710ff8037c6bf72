package canvas

import "charm.land/lipgloss/v2"

// Box is a border with a title.
type Box struct {
	Title   string
	Focused bool
}

// Draw blanks the canvas, draws the border and returns the inside. Focus shows
// as a heavier line, not by colour alone.
func (b Box) Draw(c Canvas) Canvas {
	lines, style, title := lipgloss.RoundedBorder(), c.Border, Style{Bold: true}
	if b.Focused {
		lines, style, title = lipgloss.ThickBorder(), c.Accent, c.Accent.Bolder()
	}
	if c.ASCII {
		lines = lipgloss.ASCIIBorder()
		if b.Focused {
			lines.Top, lines.Bottom = "=", "="
		}
	}
	c.Fill(" ", Style{})
	c.Sub(0, 0, c.W, 1).Fill(lines.Top, style)
	c.Sub(0, c.H-1, c.W, 1).Fill(lines.Bottom, style)
	c.Sub(0, 0, 1, c.H).Fill(lines.Left, style)
	c.Sub(c.W-1, 0, 1, c.H).Fill(lines.Right, style)
	c.Set(0, 0, lines.TopLeft, style)
	c.Set(c.W-1, 0, lines.TopRight, style)
	c.Set(0, c.H-1, lines.BottomLeft, style)
	c.Set(c.W-1, c.H-1, lines.BottomRight, style)
	if c.W > 4 {
		c.Text(1, 0, " "+c.Fit(b.Title, c.W-4)+" ", title)
	}
	return c.Sub(1, 1, c.W-2, c.H-2)
}

// Note writes the first text that fits into the top border, right of the title.
func (b Box) Note(c Canvas, style Style, texts ...string) {
	if text := c.First(c.W-c.Width(b.Title)-7, texts...); text != "" {
		c.Right(c.W-1, 0, " "+text+" ", style)
	}
}

// Footnote writes the first text that fits into a box's bottom border.
func Footnote(c Canvas, style Style, texts ...string) {
	if text := c.First(c.W-4, texts...); text != "" {
		c.Text(1, c.H-1, " "+text+" ", style)
	}
}

// Row is a line of a page.
type Row struct {
	Indent int
	Text   string
	Style  Style

	// Lead is drawn in the indent.
	Lead      string
	LeadStyle Style
}

// Page is text that may be longer than its pane.
type Page []Row

// Add wraps a paragraph onto the page. Only its first row has the lead.
func (p *Page) Add(c Canvas, r Row) {
	lines := c.Wrap(r.Text, c.W-r.Indent)
	if lines == nil {
		lines = []string{""}
	}
	for _, r.Text = range lines {
		*p = append(*p, r)
		r.Lead = ""
	}
}

// Draw shows the page from the given row, and returns the furthest it can scroll.
func (p Page) Draw(c Canvas, scroll int) (limit int) {
	limit = max(len(p)-c.H, 0)
	for y, r := range p[min(max(scroll, 0), limit):] {
		c.Text(0, y, r.Lead, r.LeadStyle)
		c.Text(r.Indent, y, r.Text, r.Style)
	}
	return limit
}
