package render

import (
	"image"
	"math"
	"unicode/utf8"
)

// shape is a glyph as geometry, measured from its cell's top left corner. Such glyphs join their neighbours and
// need no font.
type shape struct {
	block   image.Rectangle
	density float64 // of the block's ink
	strokes []stroke
}

// stroke is a line with round ends. With one point it is a dot.
type stroke struct {
	width  float64
	points []point
}

type point struct{ x, y float64 }

const (
	thin, heavy = 1, 2
	dotWidth    = 3 // of the 4 between dots: fatter than a font's, so that a curve reads from afar
)

func shapeOf(glyph string) (shape, bool) {
	r, size := utf8.DecodeRuneInString(glyph)
	s, found := shapes[r]
	return s, found && size == len(glyph)
}

var shapes = func() map[rune]shape {
	table := map[rune]shape{}
	addBlocks(table)
	addLines(table)
	addBraille(table)
	return table
}()

func addBlocks(table map[rune]shape) {
	solid := func(x0, y0, x1, y1 int) shape { return shape{block: image.Rect(x0, y0, x1, y1), density: 1} }
	for k := range 8 {
		table['█'-rune(k)] = solid(0, k*cellHeight/8, cellWidth, cellHeight)
		table['█'+rune(k)] = solid(0, 0, cellWidth-k*cellWidth/8, cellHeight)
	}
	table['▀'] = solid(0, 0, cellWidth, cellHeight/2)
	table['▔'] = solid(0, 0, cellWidth, cellHeight/8)
	table['▐'] = solid(cellWidth/2, 0, cellWidth, cellHeight)
	table['▕'] = solid(cellWidth*7/8, 0, cellWidth, cellHeight)
	for k, r := range []rune("░▒▓") {
		table[r] = shape{block: table['█'].block, density: float64(k+1) / 4}
	}
}

func addLines(table map[rune]shape) {
	const midX, midY = cellWidth / 2, cellHeight / 2
	left, right := point{0, midY}, point{cellWidth, midY}
	up, down := point{midX, 0}, point{midX, cellHeight}
	mid := point{midX, midY}
	for pair, paths := range map[string][][]point{ // the thin glyph and the heavy one
		"─━": {{left, right}},
		"│┃": {{up, down}},
		"┌┏": {{right, mid, down}},
		"┐┓": {{left, mid, down}},
		"└┗": {{up, mid, right}},
		"┘┛": {{up, mid, left}},
		"├┣": {{up, down}, {mid, right}},
		"┤┫": {{up, down}, {left, mid}},
		"┬┳": {{left, right}, {mid, down}},
		"┴┻": {{left, right}, {up, mid}},
		"┼╋": {{left, right}, {up, down}},
		"╴╸": {{left, mid}},
		"╶╺": {{mid, right}},
		"╵╹": {{up, mid}},
		"╷╻": {{mid, down}},
		"╌╍": {{{2, midY}, {6, midY}}},
		"┄┅": {{{1.5, midY}, {2.5, midY}}, {{5.5, midY}, {6.5, midY}}},
	} {
		glyphs := []rune(pair)
		table[glyphs[0]] = outline(thin, paths...)
		table[glyphs[1]] = outline(heavy, paths...)
	}
	table['═'] = outline(thin, []point{{0, midY - 2}, {cellWidth, midY - 2}},
		[]point{{0, midY + 2}, {cellWidth, midY + 2}})
	for r, ends := range map[rune][2]point{'╭': {right, down}, '╮': {left, down}, '╰': {right, up}, '╯': {left, up}} {
		bend := point{midX, (midY + ends[1].y) / 2}
		table[r] = outline(thin, append(curve(4, ends[0], mid, bend), ends[1]))
	}
}

func addBraille(table map[rune]shape) {
	places := [8]point{{2, 2}, {2, 6}, {2, 10}, {6, 2}, {6, 6}, {6, 10}, {2, 14}, {6, 14}} // by bit
	for bits := range rune(256) {
		var dots [][]point
		for bit, place := range places {
			if bits>>bit&1 == 1 {
				dots = append(dots, []point{place})
			}
		}
		table[0x2800+bits] = outline(dotWidth, dots...)
	}
}

func outline(width float64, paths ...[]point) (s shape) {
	for _, points := range paths {
		s.strokes = append(s.strokes, stroke{width, points})
	}
	return s
}

// curve returns a Bézier curve as so many straight pieces.
func curve(pieces int, controls ...point) (points []point) {
	for k := range pieces + 1 {
		t := float64(k) / float64(pieces)
		p := append([]point(nil), controls...)
		for n := len(p) - 1; n > 0; n-- {
			for j := range n {
				p[j] = point{p[j].x + t*(p[j+1].x-p[j].x), p[j].y + t*(p[j+1].y-p[j].y)}
			}
		}
		points = append(points, p[0])
	}
	return points
}

// distance is from the stroke's edge, and negative inside it.
func (s stroke) distance(p point) float64 {
	least := math.Inf(1)
	for k, to := range s.points {
		from := s.points[max(k-1, 0)]
		dx, dy := to.x-from.x, to.y-from.y
		along := 0.0
		if from != to {
			along = min(max(((p.x-from.x)*dx+(p.y-from.y)*dy)/(dx*dx+dy*dy), 0), 1)
		}
		least = min(least, math.Hypot(p.x-from.x-along*dx, p.y-from.y-along*dy))
	}
	return least - s.width/2
}
