package panes

import (
	"math"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/terrain"
	"github.com/matscale/matscale/internal/words"
)

func surveyed(t *testing.T, sample, until string) *scene.Scene {
	t.Helper()
	s := sceneAt(t, sample, engine.RAS, until)
	s.Race.Racers = []*scene.Solver{{Algorithm: engine.RAS}}
	var err error
	if s.Landscape.Survey, err = terrain.NewSurvey(t.Context(), s.Setup.Problem, s.Options); err != nil {
		t.Fatal(err)
	}
	return s
}

// Each piece of a contour must have its level of the true f within a quarter of a cell.
func TestContoursLieAtTheirLevelsOfF(t *testing.T) {
	for _, sample := range []string{"bowl", "valley", "bottomless", "triangular:3", "trips:8"} {
		l, err := newLandscape(canvas.New(90, 30, plain), surveyed(t, sample, "start"))
		if err != nil {
			t.Fatal(err)
		}
		met := map[int]bool{}
		for piece := range l.heights().Contours(l.levels) {
			met[piece.Level] = true
			low, high := math.Inf(1), math.Inf(-1)
			for _, by := range []chart.Point{{}, {X: 0.25}, {X: -0.25}, {Y: 0.25}, {Y: -0.25}} {
				f := l.survey.Height(l.spot(chart.Point{X: piece.From.X + by.X, Y: piece.From.Y + by.Y}))
				low, high = min(low, f), max(high, f)
			}
			if level := l.levels[piece.Level]; level < low || level > high {
				t.Fatalf("%s: the contour of %g is drawn where f is %g to %g", sample, level, low, high)
			}
		}
		if len(met) < 6 {
			t.Errorf("%s has %d contours", sample, len(met))
		}
	}
}

func TestTheMarksAreWhereTheirPointsAre(t *testing.T) {
	s := surveyed(t, "valley", "iterate && iteration=3")
	x := s.Event.X
	wanted := map[string]terrain.Spot{"●": {Across: x[0] - x[2], Up: x[1] - x[2]}, "✚": *s.Landscape.Survey.Minimum}
	rows := drawn(s, Landscape, 120, 36)
	for glyph, want := range wanted {
		nearest := math.Inf(1)
		for y, row := range rows {
			before, _, found := strings.Cut(row, glyph)
			cell := chart.Point{X: float64(len([]rune(before))) + 0.5, Y: float64(y) + 0.5}
			spot, onMap := SpotAt(canvas.New(120, 36, plain), s, func(chart.Point) chart.Point { return cell })
			if found && onMap {
				nearest = min(nearest, spot.Distance(want))
			}
		}
		if nearest > 0.12 {
			t.Errorf("%s is %g from %v in\n%s", glyph, nearest, want, strings.Join(rows, "\n"))
		}
	}
}

func TestThePathEndsAtTheCursor(t *testing.T) {
	s := surveyed(t, "valley", "start")
	l, _ := newLandscape(canvas.New(90, 30, plain), s)
	l.drawPaths()
	if later := l.point(l.survey.Trail.Stops[1].Spot); l.paths.Drawn(later.Cell()) {
		t.Error("the path runs ahead of the cursor")
	}
	s.Moment = surveyed(t, "valley", "iterate").Moment
	l, _ = newLandscape(l.c, s)
	l.drawPaths()
	if reached := l.point(l.survey.Trail.Stops[1].Spot); !l.paths.Drawn(reached.Cell()) {
		t.Error("the path does not reach the cursor")
	}
}

// At x = 0 the first column of the cliff adds up to 0.5/9.5 + 0.3/8.3 + 0.4/8.4 = 0.136.
func TestTheLegendGivesTheSlopeAndBothFalls(t *testing.T) {
	s := surveyed(t, "cliff", "start")
	model, _ := s.Landscape.Survey.ModelAt(terrain.Spot{})
	for radius, verdict := range map[float64]string{0.5: "They agree", 4: "They part", 8: "The model lies"} {
		s.Landscape.Radius = radius
		trial := s.Landscape.Survey.Try(model, radius)
		text := strings.Join(strings.Fields(strings.Join(drawn(s, Landscape, 140, 36), " ")), " ")
		for _, want := range []string{
			"promises a fall " + words.Brief(trial.Promised), "s " + words.Brief(math.Abs(trial.Real)), verdict,
			"0.136 1 -0.864",
		} {
			if !strings.Contains(text, want) {
				t.Errorf("R = %g: no %q in %s", radius, want, text)
			}
		}
	}
}
