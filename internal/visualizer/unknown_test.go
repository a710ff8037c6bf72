package visualizer

import (
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
)

func pausedOnFreeColumns(t *testing.T) *driver {
	t.Helper()
	return pausedOnText(t, setup.Spec{Rows: "400,377", Cols: "100,NA,NA"}, "1,2,3\n4,5,6\n", engine.Scaling3)
}

func TestFreeLinesStayInTheirBlock(t *testing.T) {
	d := pausedOnFreeColumns(t)
	d.keys("5")
	d.see("1 block")
	if screen := d.screen(); strings.Contains(screen, "reordered") {
		t.Errorf("a line was moved out of the only block:\n%s", screen)
	}
}

func TestTheEditorOffersNoNumberForAFreeTarget(t *testing.T) {
	d := pausedOnFreeColumns(t)
	d.keys("3 right T")
	d.see("Edit the target of column 2")
	if text := d.dialog.(*form).fields[0].text(); text != "" {
		t.Errorf("the editor offers %q", text)
	}
	d.keys("7 0 enter")
	if target := d.scene.Setup.Target(setup.Cols, 2); target != 607 {
		t.Errorf("the last column is left %g, want 607", target)
	}
}

func TestNoColumnIsHeaviestAmongEqualWeights(t *testing.T) {
	d := pausedOnFreeColumns(t)
	d.keys("c")
	d.see("every column has weight 1")
}
