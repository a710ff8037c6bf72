package canvas

// Hue names one of a theme's colours, for tables that exist before any theme does.
type Hue uint8

// The hues.
const (
	Sky Hue = iota
	Blue
	Green
	Yellow
	Orange
	Red
	Pink
	Ink // the terminal's own
)

// Tint returns the style of a hue.
func (t *Theme) Tint(h Hue) Style {
	return [...]Style{t.Sky, t.Blue, t.Green, t.Yellow, t.Orange, t.Red, t.Pink, {}}[h]
}
