package canvas

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
)

// Depth is how many colours the terminal has.
type Depth uint8

// The depths, in the order of DepthNames.
const (
	DetectDepth Depth = iota
	NoColor
	Colors16
	Colors256
	TrueColor
)

// Background is the terminal's own.
type Background uint8

// The backgrounds, in the order of BackgroundNames.
const (
	DetectBackground Background = iota
	Dark
	Light
)

// The values of --color and --theme.
var (
	DepthNames      = []string{"auto", "none", "16", "256", "truecolor"}
	BackgroundNames = []string{"auto", "dark", "light"}
)

// ParseDepth reads the value of --color. It also takes "never" and "always".
func ParseDepth(name string) (Depth, error) {
	switch strings.ToLower(name) {
	case "never":
		return NoColor, nil
	case "always":
		return Colors256, nil
	}
	k, err := choose(name, DepthNames)
	return Depth(k), err
}

// ParseBackground reads the value of --theme.
func ParseBackground(name string) (Background, error) {
	k, err := choose(name, BackgroundNames)
	return Background(k), err
}

func choose(name string, names []string) (int, error) {
	if k := slices.Index(names, strings.ToLower(name)); k >= 0 {
		return k, nil
	}
	return 0, fmt.Errorf("choose from %s", strings.Join(names, ", "))
}

// Look is what a theme is made from.
type Look struct {
	Depth      Depth
	Background Background
	ASCII      bool
	NoBraille  bool // fine lines are drawn in half blocks
}

// Theme is a look's styles. Its hues follow Okabe and Ito's palette, and its
// ramp is viridis; both stay distinct with colour blindness.
type Theme struct {
	Look
	Dim, Border, Accent, Contour                Style
	Blue, Sky, Green, Yellow, Orange, Red, Pink Style

	ramp, ground []Color
}

// NewTheme treats what is still undetected as 256 colours on a dark background.
func NewTheme(look Look) *Theme {
	type shade struct{ rgb, index, basic Color }
	pick := func(dark, light shade) Style {
		if look.Background == Light {
			dark = light
		}
		switch look.Depth {
		case NoColor:
			return Style{}
		case Colors16:
			return Style{Fg: indexedColor | dark.basic}
		case TrueColor:
			return Style{Fg: rgbColor | dark.rgb}
		default:
			return Style{Fg: indexedColor | dark.index}
		}
	}
	t := &Theme{
		Look:    look,
		Dim:     pick(shade{0x9aa0ae, 247, 7}, shade{0x5c6270, 241, 8}),
		Border:  pick(shade{0x4a5060, 240, 8}, shade{0xb0b5c0, 249, 8}),
		Contour: pick(shade{0x6581a6, 67, 4}, shade{0x8aa2c0, 110, 4}),
		ground:  ground(look),
		Blue:    pick(shade{0x6f8ff0, 69, 12}, shade{0x2a44b8, 26, 4}),
		Sky:     pick(shade{0x56b4e9, 75, 14}, shade{0x0072b2, 31, 6}),
		Green:   pick(shade{0x2fc79b, 43, 10}, shade{0x007a5a, 29, 2}),
		Yellow:  pick(shade{0xf0e442, 227, 11}, shade{0x7d7400, 100, 3}),
		Orange:  pick(shade{0xf0a928, 214, 3}, shade{0xa86400, 130, 3}),
		Red:     pick(shade{0xff6f3c, 202, 9}, shade{0xc43c00, 160, 1}),
		Pink:    pick(shade{0xe08fc0, 175, 13}, shade{0xa3457d, 132, 5}),
		ramp:    ramp(look.Depth),
	}
	t.Accent = t.Sky
	if look.Depth == NoColor {
		t.Border.Faint, t.Dim.Faint, t.Contour.Faint = true, true, true
	}
	return t
}

const viridis = "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725"

func ramp(depth Depth) (colors []Color) {
	indices := []Color{53, 54, 55, 25, 31, 36, 42, 77, 113, 149, 184, 226}
	switch depth {
	case NoColor:
		return []Color{0}
	case TrueColor:
		var stops []color.Color
		for hex := range strings.FieldsSeq(viridis) {
			stops = append(stops, lipgloss.Color(hex))
		}
		return blend(96, stops...)
	case Colors16:
		indices = []Color{5, 4, 6, 2, 3}
	default:
	}
	for _, index := range indices {
		colors = append(colors, indexedColor|index)
	}
	return colors
}

func blend(steps int, stops ...color.Color) (colors []Color) {
	for _, c := range lipgloss.Blend1D(steps, stops...) {
		r, g, b, _ := c.RGBA()
		colors = append(colors, rgbColor|Color(r>>8<<16|g>>8<<8|b>>8))
	}
	return colors
}

// Shaded reports whether heat is told by glyphs, one per cell, rather than by
// colour in half blocks. Sixteen colours have no reliable order of lightness.
func (t *Theme) Shaded() bool { return t.ASCII || t.Depth == NoColor || t.Depth == Colors16 }

func level[T any](steps []T, heat float64) T {
	if !(heat > 0) {
		return steps[0]
	}
	return steps[int(min(heat, 0.9999)*float64(len(steps)))]
}

// Heat returns the colour of a level from 0 to 1.
func (t *Theme) Heat(heat float64) Color { return level(t.ramp, heat) }

var blockShades, asciiShades = strings.Split("·░▒▓█", ""), strings.Split(".:-=+*#%@", "")

// Shade returns the glyph for a level from 0 to 1. None of them is blank.
func (t *Theme) Shade(heat float64) string {
	if t.ASCII {
		return level(asciiShades, heat)
	}
	return level(blockShades, heat)
}

// Ink colours a Shade, avoiding the end of the ramp that the background would swallow.
func (t *Theme) Ink(heat float64) Style {
	heat = min(max(heat, 0), 1)
	if t.Background == Light {
		return Style{Fg: t.Heat(0.7 * heat)}
	}
	return Style{Fg: t.Heat(0.3 + 0.7*heat)}
}

// OnHeat returns a style for readable text on a level's colour.
func (t *Theme) OnHeat(heat float64) Style {
	switch {
	case t.Depth == NoColor || t.Depth == Colors16:
		return Style{}
	case heat > 0.5:
		return Style{Fg: indexedColor | 16, Bg: t.Heat(heat)}
	}
	return Style{Fg: indexedColor | 231, Bg: t.Heat(heat)}
}
