package render_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"go/scanner"
	"go/token"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
)

type textRun struct {
	X      int     `xml:"x,attr"`
	Y      float64 `xml:"y,attr"`
	Length int     `xml:"textLength,attr"`
	Fill   string  `xml:"fill,attr"`
	Text   string  `xml:",chardata"`
}

func parseSVG(t *testing.T, film render.Film) (title string, runs []textRun) {
	t.Helper()
	var svg struct {
		Title string    `xml:"title"`
		Runs  []textRun `xml:"g>text"`
	}
	_, content, _ := save(t, "a.svg", film)
	if err := xml.Unmarshal(content, &svg); err != nil {
		t.Fatal(err)
	}
	return svg.Title, svg.Runs
}

// screens has blocks, shades, braille and every kind of colour among them.
func screens(t *testing.T) (films []render.Film) {
	for _, opening := range []scene.Opening{
		{},
		{Tab: scene.LandscapeTab, Look: canvas.Look{Background: canvas.Light}},
		{Tab: scene.WeightsTab, Look: canvas.Look{Depth: canvas.Colors256}},
		{Tab: scene.CodeTab, Look: canvas.Look{Depth: canvas.Colors16}},
		{Look: canvas.Look{Depth: canvas.NoColor}},
	} {
		films = append(films, shoot(t, opening, scene.Shot{}))
	}
	return films
}

func isDrawn(r rune) bool { return r >= 0x2500 && r <= 0x259f || r>>8 == 0x28 }

func TestEveryLetterOfAnSVGIsTextInItsCell(t *testing.T) {
	for _, film := range screens(t) {
		c := film.Frames[0].Cells
		found := map[image.Point]string{}
		_, runs := parseSVG(t, film)
		for _, run := range runs {
			letters := []rune(run.Text)
			if run.Length != 8*len(letters) {
				t.Errorf("%q is stretched to %d", run.Text, run.Length)
			}
			for k, r := range letters {
				if r != ' ' {
					found[image.Pt(run.X/8+k, int(run.Y)/16)] = string(r) + run.Fill
				}
			}
		}
		for y := range c.H {
			for x := range c.W {
				cell, want := c.Cell(x, y), ""
				if r := []rune(cell.Glyph)[0]; r != ' ' && !isDrawn(r) {
					want = fmt.Sprintf("%s#%02x%02x%02x", cell.Glyph, cell.Ink.R, cell.Ink.G, cell.Ink.B)
				}
				if got := found[image.Pt(x, y)]; got != want {
					t.Fatalf("cell %d,%d is %q, want %q", x, y, got, want)
				}
			}
		}
	}
}

func TestLabelsStayWholeAndStayTextInAnSVG(t *testing.T) {
	labels := append([]string{"North", "New York", "東京 East", "Zoe\u0308"}, markup...)
	film := lettered(append(labels, "a\x1b[31m\xff\x00\uffffb")...)
	film.Title = markup[1] + "\x1b\xff"
	title, runs := parseSVG(t, film)
	if title != markup[1]+"\ufffd\ufffd" || len(runs) != len(labels)+1 {
		t.Fatalf("the title is %q, and the runs are %v", title, runs)
	}
	for k, label := range labels {
		if runs[k].Text != label || runs[k].Length != 8*film.Frames[0].Cells.Width(label) {
			t.Errorf("%q became %+v", label, runs[k])
		}
	}
}

func decode(t *testing.T, content []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// wantShapes probes each blank, block, line and braille cell where Unicode says that it has ink, or none.
func wantShapes(t *testing.T, picture image.Image, c canvas.Canvas) {
	t.Helper()
	scale := float64(picture.Bounds().Dx()) / float64(8*c.W+16)
	for y := range c.H {
		for x := range c.W {
			cell := c.Cell(x, y)
			probe := func(across, down float64, inked bool) {
				want := cell.Paper
				if inked {
					want = cell.Ink
				}
				got := picture.At(int(scale*8*(float64(x+1)+across)), int(scale*(8+16*(float64(y)+down))))
				if color.RGBAModel.Convert(got) != want {
					t.Fatalf("%q at %d,%d has %v at %g,%g, want %v", cell.Glyph, x, y, got, across, down, want)
				}
			}
			switch r := []rune(cell.Glyph)[0]; {
			case r == ' ':
				probe(0.5, 0.5, false)
			case r == '▀':
				probe(0.5, 0.45, true)
				probe(0.5, 0.55, false)
			case r >= '▁' && r <= '▇':
				probe(0.5, 1-float64(r-'▀')/8+0.04, true)
				probe(0.5, 1-float64(r-'▀')/8-0.04, false)
			case r >= '▉' && r <= '▏':
				probe(float64('▐'-r)/8-0.06, 0.5, true)
				probe(float64('▐'-r)/8+0.06, 0.5, false)
			case r == '─' || r == '│':
				probe(0.15, 0.5, r == '─')
				probe(0.5, 0.2, r == '│')
			case r>>8 == 0x28:
				for k, dot := range "14253678" { // in reading order
					probe(0.25+float64(k%2)/2, 0.125+float64(k/2)/4, r>>(dot-'1')&1 == 1)
				}
			}
		}
	}
}

func TestAPNGHasTheCanvasesShapesAndColours(t *testing.T) {
	for _, film := range screens(t) {
		_, content, notes := save(t, "a.png", film)
		picture := decode(t, content)
		if picture.Bounds().Dx() < 1920 || len(notes) > 0 {
			t.Errorf("the picture is %v, with the notes %q", picture.Bounds(), notes)
		}
		wantShapes(t, picture, film.Frames[0].Cells)
	}
}

// ownGlyphs returns every character beyond ASCII in the strings of the packages that draw or word something.
func ownGlyphs(t *testing.T) (glyphs []rune) {
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		path = filepath.ToSlash(path)
		isLesson := strings.Contains(path, "/tour/") && strings.HasSuffix(path, ".md")
		isCode := strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go")
		if err != nil || !isCode && !isLesson || strings.Contains(path, "/formats/") {
			return err
		}
		source, err := os.ReadFile(path)
		if isLesson {
			glyphs = append(glyphs, []rune(string(source))...)
			return err
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
			if text, err := strconv.Unquote(literal); err == nil {
				glyphs = append(glyphs, []rune(text)...)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(glyphs)
	return slices.DeleteFunc(slices.Compact(glyphs), func(r rune) bool {
		return r <= '~' || !unicode.IsPrint(r) || unicode.IsMark(r) || r == unicode.ReplacementChar
	})
}

func TestAPNGTellsAllTheProgramsGlyphsApart(t *testing.T) {
	glyphs := ownGlyphs(t)
	if !slices.Contains(glyphs, '⪯') {
		t.Fatalf("the search found only %q", string(glyphs))
	}
	lines := []string{" ", "x", "x\u0304"}
	for _, r := range glyphs {
		lines = append(lines, string(r))
	}
	_, content, notes := save(t, "a.png", lettered(lines...))
	if len(notes) > 0 {
		t.Error(notes)
	}
	picture, seen := decode(t, content), map[string]string{}
	scale := picture.Bounds().Dx() / (8*60 + 16)
	for k, glyph := range lines {
		var pixels []byte
		for y := range 16 * scale {
			for x := range 8 * scale {
				red, _, _, _ := picture.At(8*scale+x, (8+16*k)*scale+y).RGBA()
				pixels = append(pixels, byte(red>>8))
			}
		}
		if twin, found := seen[string(pixels)]; found {
			t.Errorf("%q looks like %q", glyph, twin)
		}
		seen[string(pixels)] = glyph
	}
}

func TestAPNGOwnsUpToWhatItsFontLacks(t *testing.T) {
	_, content, notes := save(t, "a.png", lettered("東京"))
	_, blank, _ := save(t, "a.png", lettered(""))
	if len(notes) != 1 || !strings.Contains(notes[0], "東 京") || !strings.Contains(notes[0], ".svg") {
		t.Errorf("the notes are %q", notes)
	}
	if bytes.Equal(content, blank) {
		t.Error("nothing stands in")
	}
}
