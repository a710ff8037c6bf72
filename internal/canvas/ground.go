package canvas

import "charm.land/lipgloss/v2"

// ground is quiet enough for lines of every hue to stand out on it.
func ground(look Look) (colors []Color) {
	high, low := "#11131a", "#1f4a6e"
	greys := []Color{233, 234, 235, 236, 237}
	if look.Background == Light {
		high, low = "#fdfdfd", "#b4d4f0"
		greys = []Color{231, 255, 254, 253, 252}
	}
	switch look.Depth {
	case NoColor, Colors16:
		return []Color{0}
	case TrueColor:
		return blend(24, lipgloss.Color(high), lipgloss.Color(low))
	default:
		for _, grey := range greys {
			colors = append(colors, indexedColor|grey)
		}
		return colors
	}
}

// Ground returns the background of a map, from 0 on its heights to 1 in its depths.
func (t *Theme) Ground(depth float64) Color { return level(t.ground, depth) }
