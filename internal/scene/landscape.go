package scene

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/terrain"
)

// Landscape is the Landscape tab's state.
type Landscape struct {
	LandscapeView

	// These arrive from the background.
	Survey  *terrain.Survey
	Rivals  []terrain.Trail // the other solvers' paths
	Refused string          // why there will be no Survey
}

// LandscapeView is what the user has chosen to see there.
type LandscapeView struct {
	Overlay Overlay
	Radius  float64       // of the box; 0 hides the box and the model
	Zoom    int           // each level halves the window
	Probe   *terrain.Spot // nil follows the run
}

// The ranges of a LandscapeView.
const (
	MinBoxRadius = 1.0 / 64
	MaxBoxRadius = 64
	MinMapZoom   = -3
	MaxMapZoom   = 12
)

// Overlay says whose paths are drawn beside the run's own.
type Overlay uint8

// The overlays.
const (
	OwnPath Overlay = iota
	ThreePaths
	AllPaths
	Overlays // their number
)

var overlayNames = []string{"own", "three", "all"}

// ShownRivals returns the paths that the overlay asks for.
func (l Landscape) ShownRivals() []terrain.Trail {
	three := []engine.Algorithm{engine.RAS, engine.Scaling0, engine.Newton}
	return slices.DeleteFunc(slices.Clone(l.Rivals), func(t terrain.Trail) bool {
		return l.Overlay == OwnPath || l.Overlay == ThreePaths && !slices.Contains(three, t.Algorithm)
	})
}

// String writes what ParseLandscapeView reads.
func (v LandscapeView) String() string {
	parts := []string{"paths=" + overlayNames[v.Overlay]}
	if v.Radius != 0 {
		parts = append(parts, fmt.Sprint("box=", v.Radius))
	}
	if v.Zoom != 0 {
		parts = append(parts, fmt.Sprint("zoom=", v.Zoom))
	}
	if v.Probe != nil {
		parts = append(parts, fmt.Sprintf("probe=%g:%g", v.Probe.Across, v.Probe.Up))
	}
	return strings.Join(parts, ",")
}

// ParseLandscapeView reads any of paths=own|three|all, box=R, zoom=LEVEL and probe=ACROSS:UP, joined by commas.
func ParseLandscapeView(text string) (v LandscapeView, err error) {
	for part := range strings.SplitSeq(strings.ToLower(text), ",") {
		name, value, _ := strings.Cut(strings.TrimSpace(part), "=")
		if err := v.set(name, value); err != nil {
			return LandscapeView{}, err
		}
	}
	return v, nil
}

func (v *LandscapeView) set(name, value string) (err error) {
	switch name {
	case "paths":
		k := slices.Index(overlayNames, value)
		if k < 0 {
			return errors.New("paths must be own, three or all")
		}
		v.Overlay = Overlay(k)
	case "box":
		v.Radius, err = strconv.ParseFloat(value, 64)
		if err != nil || !(v.Radius >= MinBoxRadius && v.Radius <= MaxBoxRadius) {
			return fmt.Errorf("box must be a number from %g to %d", MinBoxRadius, MaxBoxRadius)
		}
	case "zoom":
		v.Zoom, err = strconv.Atoi(value)
		if err != nil || v.Zoom < MinMapZoom || v.Zoom > MaxMapZoom {
			return fmt.Errorf("zoom must be a whole number from %d to %d", MinMapZoom, MaxMapZoom)
		}
	case "probe":
		first, second, _ := strings.Cut(value, ":")
		across, errAcross := strconv.ParseFloat(first, 64)
		up, errUp := strconv.ParseFloat(second, 64)
		if errAcross != nil || errUp != nil || !(math.Hypot(across, up) < 1e12) {
			return errors.New("probe must be two numbers, as in probe=1.5:-2")
		}
		v.Probe = &terrain.Spot{Across: across, Up: up}
	default:
		return errors.New("write any of paths=three, box=0.5, zoom=2 and probe=1:-2, joined by commas")
	}
	return nil
}
