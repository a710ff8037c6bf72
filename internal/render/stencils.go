package render

import (
	"image"
	"image/color"
	"slices"

	"codeberg.org/go-fonts/dejavu/dejavusansmono"
	"codeberg.org/go-fonts/dejavu/dejavusansmonobold"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"github.com/matscale/matscale/internal/canvas"
)

const standIn = '\ufffd'

// penned are the program's own symbols that the font lacks.
var penned = map[string]shape{
	"ℓ": outline(1.1, slices.Concat(
		curve(12, point{1.2, 10.4}, point{7.5, 6}, point{6.6, 2.4}, point{5, 2.6}),
		curve(12, point{5, 2.6}, point{2.6, 2.8}, point{1, 15.5}, point{6.8, 11}),
	)),
	"⪯": outline(1.1,
		curve(8, point{7, 4}, point{5, 7}, point{1, 7}),
		curve(8, point{7, 10}, point{5, 7}, point{1, 7}),
		[]point{{1, 12}, {7, 12}},
	),
}

// stencils makes the mask of each glyph once. A mask's origin is its cell's top left corner.
type stencils struct {
	scale         int
	regular, bold font.Face
	made          map[canvas.Cell]*image.Alpha
	missing       []string
}

func newStencils(scale int) (s *stencils, err error) {
	open := func(data []byte) (font.Face, error) {
		f, err := opentype.Parse(data)
		if err != nil {
			return nil, err
		}
		return opentype.NewFace(f, &opentype.FaceOptions{Size: fontSize * float64(scale), DPI: 72})
	}
	s = &stencils{scale: scale, made: map[canvas.Cell]*image.Alpha{}}
	if s.regular, err = open(dejavusansmono.TTF); err != nil {
		return nil, err
	}
	s.bold, err = open(dejavusansmonobold.TTF)
	return s, err
}

func (s *stencils) of(cell canvas.Cell) *image.Alpha {
	key := canvas.Cell{Glyph: cell.Glyph, Width: cell.Width, Bold: cell.Bold}
	if mask := s.made[key]; mask != nil {
		return mask
	}
	mask := image.NewAlpha(image.Rect(0, 0, cell.Width*cellWidth*s.scale, cellHeight*s.scale).Inset(-2 * s.scale))
	s.made[key] = mask
	if drawn, found := shapeOf(cell.Glyph); found {
		s.trace(mask, drawn)
	} else if drawn, found := penned[cell.Glyph]; found {
		s.trace(mask, drawn)
	} else {
		s.letter(mask, cell)
	}
	return mask
}

// trace covers each pixel by how far it lies inside a stroke.
func (s *stencils) trace(mask *image.Alpha, drawn shape) {
	scale := float64(s.scale)
	for y := mask.Rect.Min.Y; y < mask.Rect.Max.Y; y++ {
		for x := mask.Rect.Min.X; x < mask.Rect.Max.X; x++ {
			centre, cover := point{(float64(x) + 0.5) / scale, (float64(y) + 0.5) / scale}, 0.0
			for _, line := range drawn.strokes {
				cover = max(cover, 0.5-line.distance(centre)*scale)
			}
			mask.SetAlpha(x, y, color.Alpha{uint8(0xff * min(cover, 1))})
		}
	}
}

// letter draws a character and its marks, which the font places within the same cell.
func (s *stencils) letter(mask *image.Alpha, cell canvas.Cell) {
	face, runes := s.faceFor(cell)
	if face == nil {
		if !slices.Contains(s.missing, cell.Glyph) {
			s.missing = append(s.missing, cell.Glyph)
		}
		face = s.regular
		runes = []rune{standIn}
	}
	origin := fixed.P((cell.Width-1)*cellWidth*s.scale/2, int(baseline*float64(s.scale)))
	for _, r := range runes {
		d := font.Drawer{Dst: mask, Src: image.Opaque, Face: face, Dot: origin}
		d.DrawString(string(r))
	}
}

// faceFor returns a face that has all of a glyph, composed or in parts, or else nil.
func (s *stencils) faceFor(cell canvas.Cell) (font.Face, []rune) {
	faces := []font.Face{s.regular}
	if cell.Bold {
		faces = []font.Face{s.bold, s.regular}
	}
	for _, face := range faces {
		lacks := func(r rune) bool {
			_, found := face.GlyphAdvance(r)
			return !found
		}
		for _, form := range []norm.Form{norm.NFC, norm.NFD} {
			if runes := []rune(form.String(cell.Glyph)); !slices.ContainsFunc(runes, lacks) {
				return face, runes
			}
		}
	}
	return nil, nil
}
