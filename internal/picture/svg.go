//go:build unix

package main

import (
	"fmt"
	"html"
	"image/color"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
)

const (
	columns, rows = 132, 38
	cellW, cellH  = 8, 16
	frameSeconds  = 3
	ink, paper    = "#dcdce0", "#15161c"
)

// strokes draws line glyphs from a cell's centre, so that they join whatever the font.
var strokes = map[string]string{
	"─": "m-4 0h8", "━": "m-4 0h8m0 1h-8", "═": "m-4 -1.5h8m0 3h-8", "╌": "m-2 0h4", "│": "m0 -8v16",
	"┤": "h-4m4 -8v16",
	"╭": "m4 0q-4 0 -4 4v4", "╮": "m-4 0q4 0 4 4v4", "╰": "m4 0q-4 0 -4 -4v-4", "╯": "m-4 0q4 0 4 -4v-4",
}

func hex(c color.Color, otherwise string) string {
	if c == nil {
		return otherwise
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

// layer gathers the shapes of each colour into one path.
type layer struct {
	colors []string
	paths  map[string]string
}

func (l *layer) add(color, path string) {
	if l.paths == nil {
		l.paths = map[string]string{}
	}
	if l.paths[color] == "" {
		l.colors = append(l.colors, color)
	}
	l.paths[color] += path
}

func (l *layer) draw(attribute string) (out string) {
	for _, color := range l.colors {
		out += fmt.Sprintf("<path %s=%q d=%q/>\n", attribute, color, l.paths[color])
	}
	return out
}

func frame(screen *vt.Emulator) string {
	var backs, blocks, lines layer
	var text strings.Builder
	for row := range screen.Height() {
		for col := range screen.Width() {
			cell, x, y := screen.CellAt(col, row), col*cellW, row*cellH
			box := func(top, height int) string { return fmt.Sprintf("M%d %dh%dv%dh-%[3]dz", x, y+top, cellW, height) }
			fg, bg := hex(cell.Style.Fg, ink), hex(cell.Style.Bg, paper)
			if cell.Style.Attrs&uv.AttrReverse != 0 {
				fg, bg = bg, fg
			}
			if bg != paper {
				backs.add(bg, box(0, cellH))
			}
			switch glyph := cell.Content; {
			case glyph == " " || glyph == "":
			case glyph == "▀":
				blocks.add(fg, box(0, cellH/2))
			case glyph >= "▁" && glyph <= "█":
				height := int([]rune(glyph)[0]-'▀') * cellH / 8
				blocks.add(fg, box(cellH-height, height))
			case strokes[glyph] != "":
				lines.add(fg, fmt.Sprintf("M%d %d%s", x+cellW/2, y+cellH/2, strokes[glyph]))
			default:
				weight := ""
				if cell.Style.Attrs&uv.AttrBold != 0 {
					weight = ` font-weight="bold"`
				}
				fmt.Fprintf(&text, `<text x="%d" y="%d" fill=%q%s>%s</text>`, x+cellW/2, y+12, fg, weight,
					html.EscapeString(glyph))
			}
		}
		text.WriteByte('\n')
	}
	return fmt.Sprintf(`<g shape-rendering="crispEdges">
%s%s</g>
<g fill="none" stroke-width="1.2">
%s</g>
%s`, backs.draw("fill"), blocks.draw("fill"), lines.draw("stroke"), text.String())
}

// animation shows the frames in turn. A viewer that does not animate shows the first.
func animation(frames []string) string {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 %d %d"
font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="13" text-anchor="middle">
<style>.frame{animation:turn %ds step-end infinite}@keyframes turn{0%%{opacity:1}%.3f%%,100%%{opacity:0}}</style>
<rect x="-8" y="-8" width="%[1]d" height="%[2]d" rx="8" fill=%[5]q/>
`, columns*cellW+16, rows*cellH+16, frameSeconds*len(frames), 100/float64(len(frames)), paper)
	for k, frame := range frames {
		fmt.Fprintf(&out, "<g class=\"frame\" opacity=\"%d\" style=\"animation-delay:%ds\">\n%s</g>\n", 1-min(k, 1),
			frameSeconds*k, frame)
	}
	return out.String() + "</svg>\n"
}
