package views

import (
	"fmt"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/scene/scenetest"
)

var plain = canvas.NewTheme(canvas.Look{Depth: canvas.NoColor})

func textOf(c canvas.Canvas) string { return ansi.Strip(c.String()) }

func TestAClickOnATimelineMarkFindsItsEvent(t *testing.T) {
	s := scenetest.At(t, "outliers", engine.Scaling3, "done")
	c := canvas.New(70, 1, plain)
	Timeline(c, s)
	found := 0
	for x, glyph := range []rune(textOf(c)) {
		if want, ok := map[rune]engine.Kind{'▲': engine.KindTruncate, '◆': engine.KindRecurse}[glyph]; ok {
			found++
			if got := s.History.Mark(StepAt(c.W, s, x)).Kind; got != want {
				t.Errorf("%c at %d leads to a %v", glyph, x, got)
			}
		}
	}
	if found < 2 {
		t.Errorf("too few marks in %s", textOf(c))
	}
}

func TestAClickOnATabFindsIt(t *testing.T) {
	s := scenetest.At(t, "table", engine.RAS, "start")
	for _, width := range []int{80, 140} {
		c := canvas.New(width, 1, plain)
		Header(c, s, scene.CodeTab)
		row := textOf(c)
		for tab := range scene.Tabs {
			x := len([]rune(row[:strings.LastIndex(row, " "+tab.Key())])) + 1
			if got, ok := TabAt(width, scene.CodeTab, x); !ok || got != tab {
				t.Errorf("in %q, column %d leads to %v, not %v", row, x, got, tab)
			}
		}
	}
}

func TestEightTabsLeaveRoomForTheSubject(t *testing.T) {
	names := strings.Fields("Dashboard Code Matrix Race Diagnosis Landscape Weights Lab")
	for open, name := range names {
		for width, want := range map[int]string{80: name, 140: "7 Weights  8 Lab"} {
			text := strings.Join(fitTabs(names, width, open), "")
			if !strings.Contains(text, want) || !strings.Contains(text, "8") || width-len(text) < subjectWidth {
				t.Errorf("at %d columns: %q", width, text)
			}
		}
	}
}

func TestThePhaseBarNamesTheSideThatIsOff(t *testing.T) {
	s := scenetest.At(t, "table", engine.RAS, "columns")
	s.Solver.Stages = func(*scene.Scene) []scene.Stage { return nil }
	_, miss, err := s.Setup.Problem.Measure(*s.Event.Factors)
	if err != nil {
		t.Fatal(err)
	}
	if s.Scaled, err = s.Setup.Problem.Apply(*s.Event.Factors); err != nil {
		t.Fatal(err)
	}
	bar := canvas.New(80, 1, plain)
	PhaseBar(bar, s)
	if want := fmt.Sprintf("rows off: error %.1e", miss); !strings.Contains(textOf(bar), want) {
		t.Errorf("no %q in %q", want, textOf(bar))
	}
}
