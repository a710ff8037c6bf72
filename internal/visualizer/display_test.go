package visualizer

import (
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
)

func TestTheDisplayOutlastsARestartAndIsReopened(t *testing.T) {
	d := paused(t, "survey", engine.RAS)
	d.keys("B x r")
	d.resize(140, 40)
	d.see("before: A", "after: X·A·Y", " steps ")
	if line := shellLine(d.commandArgs()); !strings.Contains(line, "--before-after --axis steps") {
		t.Errorf("the command is %s", line)
	}
	again := start(t, scene.Opening{Setup: d.scene.Setup, Display: d.scene.Display, Paused: true})
	again.keys("3")
	again.see("before: A")
	again.keys("B")
	again.see("Scaled matrix")
}

func TestBeforeAndAfterFitsEverySize(t *testing.T) {
	for k, input := range awkwardInputs {
		d := paused(t, input, engine.RAS)
		for _, keys := range []string{"1 B x right", "tab tab", "3 ]", "5"} {
			d.keys(keys)
			for size := range 12 {
				d.resize(20+11*size+k, 8+(5*size+k)%33)
			}
		}
	}
}

func TestTheSolversPaneHasSevenRowsOnASmallScreen(t *testing.T) {
	d := paused(t, "outliers", engine.Scaling3)
	d.resize(80, 24)
	if p := d.panes()[1]; p.pane != panes.Inside || p.H-2 < 7 {
		t.Errorf("%s has %d rows", p.pane.Name(), p.H-2)
	}
}

func TestTheDiagnosisNeverSendsTheReaderToItself(t *testing.T) {
	for _, input := range awkwardInputs {
		d := start(t, scene.Opening{Setup: load(t, input), Tab: scene.DiagnosisTab, Paused: true})
		for _, key := range []string{"", "f"} {
			d.keys(key)
			if text := strings.Join(strings.Fields(d.screen()), " "); strings.Contains(text, "ress 5") {
				t.Errorf("for %q:\n%s", input, d.screen())
			}
		}
	}
}
