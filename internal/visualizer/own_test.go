package visualizer

import (
	"math"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/transcript"
)

// sinkhorn logs a plain loop on 1,1 / 1,9, which tests the columns that it has just scaled.
func sinkhorn(t *testing.T, steps int, last ...transcript.Step) scene.Opening {
	t.Helper()
	log := transcript.NewLog("mine", 2, 2)
	v := []float64{1, 1}
	var all []transcript.Step
	for range steps {
		u := []float64{1 / (v[0] + v[1]), 1 / (v[0] + 9*v[1])}
		v = []float64{1 / (u[0] + u[1]), 1 / (u[0] + 9*u[1])}
		all = append(all, transcript.Step{Rows: u, Cols: v, Claimed: true})
	}
	for _, step := range append(all, last...) {
		if err := log.Add(step); err != nil {
			t.Fatal(err)
		}
	}
	log.End(nil)
	return scene.Opening{Setup: load(t, "1,1\n1,9\n"), Run: log, Options: engine.Options{Algorithm: engine.Scaling3}}
}

func TestAnOwnRunIsShownOnEveryTab(t *testing.T) {
	d := start(t, sinkhorn(t, 5))
	d.resize(140, 40)
	d.see("Your solver", "[not converged]", "claimed", "exact RAS", "! Step")
	// The loop is RAS, so it agrees with the ghost, which is measured half an iteration later.
	for step := 1; step < 4; step++ {
		own, ghost := d.scene.History.Mark(step).Error, d.scene.Ghost
		if !(ghost.Mark(step+1).Error < own && own < ghost.Mark(step-1).Error) {
			t.Errorf("at step %d the error is %g, and exact RAS has %g", step, own, ghost.Mark(step).Error)
		}
	}
	for keys, want := range map[string]string{"2": "afresh", "4": "yours", "5": "Your run", "6 v": "Your solver"} {
		d.keys(keys)
		d.see(want)
	}
	d.keys("2")
	d.see("╭ Your solver")
	d.keys("3 7 8 1 g right")
	d.see("Step 1: the true error", "your solver says 0")
	d.keys("a up enter")
	d.see("Knight-Ruiz")
	d.keys("a down enter")
	d.see("Your solver")
}

func TestThePicturesEndBeforeANonFiniteStep(t *testing.T) {
	broken := transcript.Step{Rows: []float64{math.Inf(1), 1}, Cols: []float64{0, math.NaN()}}
	for _, steps := range []int{0, 3} {
		d := start(t, sinkhorn(t, steps, broken))
		if timeline := strings.Split(d.screen(), "\n")[d.chrome().timeline.Y]; steps > 0 &&
			!strings.Contains(timeline, "!") {
			t.Errorf("the finding is not on the timeline: %s", timeline)
		}
		d.keys("1 2 3 4 6 7 5")
		d.see("Your run", "! Step")
		if steps > 0 && d.scene.Event.Iteration != steps-1 {
			t.Errorf("the cursor is at step %d", d.scene.Event.Iteration)
		}
	}
}

func TestTheGhostGrowsWithTheRun(t *testing.T) {
	opening := sinkhorn(t, 1)
	opening.Setup = load(t, "1,1\n0,1\n") // on which RAS is slow
	s := start(t, opening).scene
	grown, fresh := ownGhost{scene: s}, ownGhost{scene: s}
	defer grown.close()
	defer fresh.close()
	early := grown.upTo(t.Context(), 12)
	late, want := grown.upTo(t.Context(), 40), fresh.upTo(t.Context(), 40)
	if early.Len() != 13 || late.Len() != 41 || late.Mark(40) != want.Mark(40) {
		t.Errorf("%d and then %d steps, ending in %+v, not %+v",
			early.Len(), late.Len(), late.Mark(late.Len()-1), want.Mark(40))
	}
}
