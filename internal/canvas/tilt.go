package canvas

import "math"

// Tilt returns the colour of a level from -1 to 1: blue below 0, grey at 0 and
// orange above. It is for themes that are not Shaded.
func (t *Theme) Tilt(tilt float64) Color {
	low, middle, high := Color(0x5a8cff), Color(0x363b47), Color(0xffb02e)
	indices := []Color{75, 68, 61, 60, 237, 94, 130, 172, 214}
	if t.Background == Light {
		low, middle, high = 0x2a55c8, 0xe0e2e8, 0xd06a00
		indices = []Color{26, 69, 111, 153, 254, 223, 215, 208, 166}
	}
	if t.Depth != TrueColor {
		return indexedColor | level(indices, (tilt+1)/2)
	}
	end, share := high, min(math.Abs(tilt), 1)
	if tilt < 0 {
		end = low
	}
	blend := rgbColor
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(middle>>shift&0xff), float64(end>>shift&0xff)
		blend |= Color(from+share*(to-from)) << shift
	}
	return blend
}
