package scene

// Shot says which pictures to take of an Opening.
type Shot struct {
	Take          Take
	Width, Height int  // in cells; 0 for the usual size
	Pane          Pane // nil for the screen
	AtGiven       bool // Opening.At holds even if it is 0
}

// Take is a choice of moments.
type Take uint8

// The takes.
const (
	OneMoment Take = iota
	EachBreakpoint
	WholeRun
	OneLesson
	WholeTour // from the opening's lesson on
)

// Size returns the size in cells. The usual ones fill a 16:9 slide, and a lone pane gets larger letters.
func (s Shot) Size(presenting bool) (width, height int) {
	switch {
	case s.Width > 0:
		return s.Width, s.Height
	case s.Take == OneLesson || s.Take == WholeTour:
		return 104, 28
	case s.Pane != nil || presenting:
		return 88, 24
	}
	return 128, 35
}
