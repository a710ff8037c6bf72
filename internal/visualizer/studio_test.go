package visualizer

import (
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

func rowsOf(c canvas.Canvas) (rows []string) {
	for y := range c.H {
		rows = append(rows, rowText(c, y))
	}
	return rows
}

func filmOf(t *testing.T, opening scene.Opening, shot scene.Shot, budget float64) render.Film {
	t.Helper()
	s := newStudio(t.Context(), opening, shot)
	s.budget = budget
	if err := s.shoot(); err != nil {
		t.Fatal(err)
	}
	return s.film
}

func TestAStillIsTheScreenWithoutItsHints(t *testing.T) {
	for _, tab := range []scene.Tab{scene.Dashboard, scene.DiagnosisTab, scene.LandscapeTab, scene.WeightsTab} {
		opening := scene.Opening{
			Setup:   load(t, "outliers"),
			Options: engine.Options{Algorithm: engine.Scaling3},
			Look:    canvas.Look{Depth: canvas.TrueColor},
			Tab:     tab,
			At:      90,
		}
		d := start(t, opening)
		screen := strings.Split(d.screen(), "\n")
		still := filmOf(t, opening, scene.Shot{Width: 100, Height: 29, AtGiven: true}, filmWork).Frames[0].Cells
		for y, row := range rowsOf(still) {
			if row != strings.TrimRight(screen[y], " ") && !d.chrome().timeline.Contains(0, y) || still.H != 29 {
				t.Fatalf("row %d of %d on %v is\n%s\nwant\n%s", y, still.H, tab, row, screen[y])
			}
		}
	}
}

func TestAThinnedRunKeepsEveryKindOfEventAndItsEnd(t *testing.T) {
	opening := scene.Opening{Setup: load(t, "outliers"), Options: engine.Options{Algorithm: engine.Scaling1}}
	film := filmOf(t, opening, scene.Shot{Take: scene.WholeRun, Width: 60, Height: 20}, filmWork)
	run, err := engine.NewRun(opening.Setup.Problem, opening.Options)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[engine.Kind]bool{}
	for e := range run.Events(t.Context()) {
		kept := slices.ContainsFunc(film.Frames, func(f render.Frame) bool {
			return f.Place == "step "+words.Count(e.Step)
		})
		if !seen[e.Kind] && !kept {
			t.Errorf("the first %v, at step %d, is left out", e.Kind, e.Step)
		}
		seen[e.Kind] = true
	}
	if len(film.Frames) != maxFrames || len(film.Notes) != 1 || !strings.Contains(film.Notes[0], "thinned") {
		t.Errorf("there are %d frames, and the notes are %q", len(film.Frames), film.Notes)
	}

	var held time.Duration
	for k, f := range film.Frames[:len(film.Frames)-1] {
		held += f.Hold
		if film.Frames[k+1].Told == f.Told {
			continue
		}
		if held < max(2*time.Second, time.Duration(len(strings.Fields(f.Told)))*time.Second/4) {
			t.Errorf("%q is gone after %v", f.Told, held)
		}
		held = 0
	}
}

func TestAnEndlessRunIsCutShortAndSaysSo(t *testing.T) {
	opening := scene.Opening{Setup: load(t, "triangular"), Options: engine.Options{Algorithm: engine.RAS}}
	for _, take := range []scene.Take{scene.OneMoment, scene.WholeRun} {
		film := filmOf(t, opening, scene.Shot{Take: take, Width: 60, Height: 20}, 1e7)
		last := film.Frames[len(film.Frames)-1]
		if len(film.Notes) == 0 || !strings.HasSuffix(film.Notes[0], "only to "+last.Place+".") {
			t.Errorf("it ends at %s, with the notes %q", last.Place, film.Notes)
		}
	}
}

func TestALessonsFilmHasItsPagesAndTimeToReadThem(t *testing.T) {
	opening := scene.Opening{Lesson: 1, Look: canvas.Look{Depth: canvas.TrueColor}}
	film := filmOf(t, opening, scene.Shot{Take: scene.OneLesson, Width: 100, Height: 29}, filmWork)
	d := start(t, opening)
	for k, f := range film.Frames {
		said := strings.Fields(f.Text)
		d.see(append(said, film.Title)...)
		if len(said) < 5 || f.Hold < time.Duration(len(said))*time.Second/3 {
			t.Errorf("page %d holds %q for %v", k+1, f.Text, f.Hold)
		}
		d.keys("enter")
	}
	if strings.Contains(d.screen(), film.Title) {
		t.Errorf("the lesson goes on after %d pages", len(film.Frames))
	}
}

func TestWritingPicturesInTrueColour(t *testing.T) {
	t.Chdir(t.TempDir())
	d := start(t, scene.Opening{Setup: load(t, "table"), Look: canvas.Look{Depth: canvas.NoColor}, Paused: true})
	d.keys("w right right right enter")
	d.see("Wrote table-screen.svg")
	svg, _ := os.ReadFile("table-screen.svg")
	if !strings.Contains(string(svg), ">North<") || !strings.Contains(string(svg), "#56b4e9") || d.theme.Sky.Fg != 0 {
		t.Errorf("the picture lacks a label or its colours:\n%s", svg)
	}

	d.keys("w left enter")
	d.see("Wrote table-run.html")
	d.keys("tab w left down a.csv enter")
	d.see("must end in .svg or .png")
	d.keys("esc w left down a.png enter")
	d.see("Wrote a.png")
	content, _ := os.ReadFile("a.png")
	size, err := png.DecodeConfig(strings.NewReader(string(content)))
	pane := d.snapshot().focused
	if err != nil || pane.W == 100 || size.Width*(16*pane.H+16) != size.Height*(8*pane.W+16) {
		t.Errorf("a pane of %v became %+v: %v", pane.Rect, size, err)
	}
}

func TestThinningKeepsRareEventsThatNoSentenceIsAbout(t *testing.T) {
	d := paused(t, "bottleneck", engine.RAS)
	d.keys("c")
	h := d.scene.History
	const opening, hit = 5003, 7001
	steps := thin(h, []*telling{{to: h.Len() - 1}}, opening,
		func(_ stepper.History, step int) bool { return step == hit })
	firstMove := 0
	for h.Mark(firstMove).Kind != engine.KindIterate {
		firstMove++
	}
	for _, step := range []int{0, firstMove, opening, hit, h.Len() - 1} {
		if !slices.Contains(steps, step) || len(steps) != maxFrames {
			t.Errorf("%d of %d steps are kept, and step %d must be one", len(steps), h.Len(), step)
		}
	}
}
