package visualizer

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

func pausedOnText(t *testing.T, spec setup.Spec, text string, a engine.Algorithm) *driver {
	t.Helper()
	s, err := setup.LoadText(t.Context(), spec, "table", text)
	if err != nil {
		t.Fatal(err)
	}
	return start(t, scene.Opening{Setup: s, Options: engine.Options{Algorithm: a}, Paused: true})
}

func TestEveryTabShowsASignedTable(t *testing.T) {
	const table = "4,-1,0\n0,2,-3\n0,0,5\n"
	for _, targets := range [][2]string{
		{"2,-1,3", "3,1,0"},   // exact
		{"3,-1,2", "3,1,0"},   // only in the limit
		{"4,-2,2", "3,1,0"},   // short
		{"3,3,-2", "4,1,-1"},  // of the wrong sign
		{"-1,-1,0", "0,1,-3"}, // with lines switched off
	} {
		for _, a := range []engine.Algorithm{engine.RAS, engine.Newton} {
			d := pausedOnText(t, setup.Spec{Signed: true, Rows: targets[0], Cols: targets[1]}, table, a)
			for _, size := range [][2]int{{140, 40}, {40, 12}} {
				d.resize(size[0], size[1])
				for key := range strings.FieldsSeq("1 . . . , B B 2 . 3 v v v x v B B 5 6 7 8 a esc s esc") {
					d.keys(key)
					if screen := d.screen(); strings.Contains(screen, "NaN") || strings.Contains(screen, "Inf") {
						t.Fatalf("%v, %v, after %s:\n%s", targets, a, key, screen)
					}
				}
			}
		}
	}
}

func TestANegativeEditMakesTheTableSigned(t *testing.T) {
	d := pausedOnText(t, setup.Spec{Rows: "3,7", Cols: "4,6"}, "1,2\n3,4\n", engine.Scaling3)
	d.keys("3 enter - 1 enter")
	d.see("now signed", "Newton")
	if args := d.scene.Setup.Spec.Args(); !slices.Contains(args, "--signed") {
		t.Errorf("the flags are %v", args)
	}
	d.keys("u")
	if d.scene.Setup.Problem.Signed() {
		t.Error("the table is still signed")
	}
}

func TestTheHeatmapMarksNegativeCells(t *testing.T) {
	const size = 16
	count := func(negatives int) int {
		var text strings.Builder
		for k := range size * size {
			value := 1.5
			if k%(size+1) == 0 && k/size < negatives {
				value = -value
			}
			fmt.Fprint(&text, value, map[bool]string{false: ",", true: "\n"}[k%size == size-1])
		}
		d := pausedOnText(t, setup.Spec{Signed: true}, text.String(), engine.RAS)
		d.resize(80, 30)
		d.keys("3")
		d.see("━ is negative")
		marked := 0
		for line := range strings.Lines(d.screen()) {
			if strings.Contains(line, "━") && strings.Contains(line, "▀") {
				marked++
			}
		}
		return marked
	}
	if few, many := count(3), count(9); many-few != 6 {
		t.Errorf("3 negative cells mark %d rows, and 9 mark %d", few, many)
	}
}
