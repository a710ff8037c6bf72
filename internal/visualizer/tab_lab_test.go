package visualizer

import (
	"regexp"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestTheLabMeasuresTheMatrixOnScreen(t *testing.T) {
	d := paused(t, "table", engine.RAS)
	d.keys("8")
	d.see("Passes against the tolerance", "ras costs +")
	d.keys("down")
	d.see("scaling0 costs")
	d.keys("x")
	d.see("Rounds against")
	d.keys("v")
	d.see("Only a sample that has sizes")

	d = paused(t, "infeasible", engine.RAS)
	d.keys("8")
	d.see("no run would ever finish")
}

func TestANarrowLabKeepsTheHardestPoint(t *testing.T) {
	d := paused(t, "table", engine.RAS)
	d.resize(70, 24)
	d.keys("8")
	heading := regexp.MustCompile(`ε = .*`).FindString(d.screen())
	if !strings.Contains(heading, "1e-2") || !strings.Contains(heading, "1e-6") || strings.Contains(heading, "1e-5") {
		t.Errorf("the table's heading is %q", heading)
	}
}
