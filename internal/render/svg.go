package render

import (
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/matscale/matscale/internal/canvas"
)

const fontFamily = "'DejaVu Sans Mono',Menlo,Consolas,'Liberation Mono',monospace"

func writeSVG(out io.Writer, film Film) error {
	body := drawing(film.Frames[0].Cells)
	if len(film.Frames) > 1 {
		body = animation(film.Frames)
	}
	_, err := io.WriteString(out, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+
		svgElement(film.Frames, "<title>"+escape(film.Title)+"</title>\n", body))
	return err
}

// svgElement has room for any of the frames, and holds the body in a group of its own, which comes last.
func svgElement(frames []Frame, head, body string) string {
	width, height := extent(frames...)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">
%s<rect width="%[1]d" height="%[2]d" fill="%[4]s"/>
<g transform="translate(%[5]d %[5]d)" font-family="%s" font-size="%.2f">
%s</g>
</svg>
`, width, height, head, hex(frames[0].Cells.Paper()), margin, fontFamily, fontSize, body)
}

// animation shows the frames in turn. A viewer that does not animate, or is asked not to, shows the first.
func animation(frames []Frame) string {
	var total, start time.Duration
	for _, f := range frames {
		total += f.Hold
	}
	var style, groups strings.Builder
	visibility := "visible"
	for k, f := range frames {
		fmt.Fprintf(&style, "#f%d{animation:f%[1]d %.3fs step-end infinite}", k, total.Seconds())
		fmt.Fprintf(&style, "@keyframes "+
			"f%d{0%%{visibility:hidden}%.3f%%{visibility:visible}%.3f%%,to{visibility:hidden}}\n",
			k, 100*start.Seconds()/total.Seconds(), 100*(start+f.Hold).Seconds()/total.Seconds())
		fmt.Fprintf(&groups, "<g id=\"f%d\" visibility=\"%s\">\n%s</g>\n", k, visibility, drawing(f.Cells))
		start += f.Hold
		visibility = "hidden"
	}
	return "<style>@media not (prefers-reduced-motion:reduce){\n" + style.String() + "}</style>\n" + groups.String()
}

// drawing returns the elements that draw a canvas.
func drawing(c canvas.Canvas) string {
	var papers, blocks fills
	var lines strokes
	var text strings.Builder
	for y := range c.H {
		for x := range c.W {
			cell, corner := c.Cell(x, y), image.Pt(x*cellWidth, y*cellHeight)
			if cell.Paper != c.Paper() {
				papers.add(cell.Paper, image.Rect(0, 0, cellWidth, cellHeight).Add(corner))
			}
			s, _ := shapeOf(cell.Glyph)
			if !s.block.Empty() {
				blocks.add(canvas.Mix(cell.Paper, cell.Ink, s.density), s.block.Add(corner))
			}
			for _, line := range s.strokes {
				lines.add(cell.Ink, line, corner)
			}
		}
		for x := 0; x < c.W; {
			x = writeRun(&text, c, x, y)
		}
	}
	return `<g shape-rendering="crispEdges">` + "\n" + papers.String() + blocks.String() + "</g>\n" +
		`<g fill="none" stroke-linecap="round" stroke-linejoin="round">` + "\n" + lines.String() + "</g>\n" +
		text.String()
}

func isLetter(cell canvas.Cell) bool {
	_, drawn := shapeOf(cell.Glyph)
	return cell.Width > 0 && cell.Glyph != " " && !drawn
}

// writeRun writes the words of one style that start at a cell, if any do, and returns the x to go on from. The
// run is stretched to its cells, which keeps any font on the grid.
func writeRun(out *strings.Builder, c canvas.Canvas, x, y int) (end int) {
	first := c.Cell(x, y)
	if !isLetter(first) {
		return x + 1
	}
	continues := func(x int) bool {
		if x >= c.W {
			return false
		}
		cell := c.Cell(x, y)
		return isLetter(cell) && cell.Ink == first.Ink && cell.Bold == first.Bold
	}
	var run strings.Builder
	for end = x; continues(end) || continues(end+1) && c.Cell(end, y).Glyph == " "; end += c.Cell(end, y).Width {
		run.WriteString(c.Cell(end, y).Glyph)
	}
	weight := ""
	if first.Bold {
		weight = ` font-weight="bold"`
	}
	fmt.Fprintf(out, `<text x="%d" y="%g" textLength="%d" fill="%s"%s>%s</text>`+"\n",
		x*cellWidth, float64(y*cellHeight)+baseline, (end-x)*cellWidth, hex(first.Ink), weight, escape(run.String()))
	return end
}

// groups keeps lists by key, in the order that the keys first came.
type groups[K comparable, V any] struct {
	keys  []K
	lists map[K][]V
}

func (g *groups[K, V]) append(key K, value V) {
	if g.lists == nil {
		g.lists = map[K][]V{}
	}
	if g.lists[key] == nil {
		g.keys = append(g.keys, key)
	}
	g.lists[key] = append(g.lists[key], value)
}

// fills makes one path of each colour's rectangles.
type fills struct {
	groups[color.RGBA, image.Rectangle]
}

func (f *fills) add(ink color.RGBA, r image.Rectangle) {
	if list := f.lists[ink]; list != nil {
		if last := &list[len(list)-1]; last.Max == image.Pt(r.Min.X, r.Max.Y) && last.Min.Y == r.Min.Y {
			last.Max = r.Max
			return
		}
	}
	f.append(ink, r)
}

func (f *fills) String() string {
	var out strings.Builder
	for _, ink := range f.keys {
		fmt.Fprintf(&out, `<path fill="%s" d="`, hex(ink))
		var at image.Point
		for _, r := range f.lists[ink] {
			fmt.Fprintf(&out, "m%d %dh%dv%dh-%[3]dz", r.Min.X-at.X, r.Min.Y-at.Y, r.Dx(), r.Dy())
			at = r.Min
		}
		out.WriteString("\"/>\n")
	}
	return out.String()
}

type pen struct {
	ink   color.RGBA
	width float64
}

// strokes makes one path of each pen's lines.
type strokes struct{ groups[pen, []point] }

func (s *strokes) add(ink color.RGBA, line stroke, corner image.Point) {
	var points []point
	for _, p := range line.points {
		points = append(points, point{hundredths(p.x) + float64(corner.X), hundredths(p.y) + float64(corner.Y)})
	}
	key := pen{ink, line.width}
	if list := s.lists[key]; list != nil && len(points) == 2 {
		last := list[len(list)-1]
		if len(last) == 2 && last[1] == points[0] && last[0].y == points[1].y && last[1].y == points[1].y {
			last[1] = points[1]
			return
		}
	}
	s.append(key, points)
}

func (s *strokes) String() string {
	var out strings.Builder
	for _, key := range s.keys {
		fmt.Fprintf(&out, `<path stroke="%s" stroke-width="%g" d="`, hex(key.ink), key.width)
		var at point
		for _, points := range s.lists[key] {
			command := "m"
			for _, p := range points {
				out.WriteString(command + number(p.x-at.x) + " " + number(p.y-at.y))
				command = "l"
				at = p
			}
			if len(points) == 1 { // some viewers skip a line of no length
				out.WriteString("h.01")
				at.x += 0.01
			}
		}
		out.WriteString("\"/>\n")
	}
	return out.String()
}

func hundredths(v float64) float64 { return math.Round(100*v) / 100 }

func number(v float64) string { return strconv.FormatFloat(hundredths(v), 'f', -1, 64) }

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// escape also replaces what XML cannot hold.
func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder never fails
	return out.String()
}
