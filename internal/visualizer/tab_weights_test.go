package visualizer

import (
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestTheWeightsTabLeadsToItsPanes(t *testing.T) {
	d := paused(t, "outliers", engine.RAS)
	d.keys("7")
	d.see("has no weights")

	d = paused(t, "outliers", engine.Scaling3)
	d.resize(80, 24)
	d.keys("7")
	d.see("first round")
	d.keys("enter")
	d.see("MWU weights", "round 1")
	d.keys("tab")
	d.see("Box and ball", "MWU weights")
	d.keys("tab tab")
	d.see("Steps by size", "MWU weights")
	d.resize(140, 40)
	d.see("Box and ball", "Steps by size", "MWU weights")
}

func TestAWhatIfIsNoPartOfTheRun(t *testing.T) {
	d := paused(t, "stray", engine.Scaling1)
	d.keys("7 enter enter")
	before, call := d.screen(), d.scene.Call
	d.keys("up up")
	d.see("Not in the run")
	model := d.scene.Slice(call)
	if across, _ := model.Lowest(call.Ball().Reweighted(d.scene.WhatIf)); across > 0.9*model.Best.Across {
		t.Errorf("more weight moves the best step from %g only to %g", model.Best.Across, across)
	}
	for _, keys := range []string{"down down", "down right left"} {
		d.keys(keys)
		if d.scene.WhatIf != 0 {
			t.Errorf("after %s the weight %g is still tried", keys, d.scene.WhatIf)
		}
		if keys == "down down" && d.screen() != before {
			t.Errorf("the screen has changed to\n%s", d.screen())
		}
	}
}
