package visualizer

import (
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
