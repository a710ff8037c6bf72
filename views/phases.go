package views

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// PhaseBar shows the solver's stages, the active one in brackets and reverse video.
func PhaseBar(c canvas.Canvas, s *scene.Scene) {
	if !s.Running() && s.Following() {
		c.Line(1, 0, s.Own.Summary(), c.Red.Bolder())
		return
	}
	if !s.Running() {
		c.Line(1, 0, s.Report.Headline, c.Red.Bolder())
		return
	}
	all := s.Solver.Stages(s)
	x := 1
	for k, st := range all {
		switch {
		case st.Active && !s.Done():
			x = c.Text(x, 0, "["+st.Name+"]", c.Tint(st.Hue).Bolder().Reversed())
		case c.W < 72:
			continue
		default:
			x = c.Text(x, 0, " "+st.Name+" ", c.Dim)
		}
		if k < len(all)-1 && c.W >= 72 {
			x = c.Text(x, 0, c.First(c.W/36, " › ", "›"), c.Border)
		}
	}
	drawProgress(c.Sub(x+1, 0, c.W-x-2, 1), s)
}

// warming reports whether the run is in its warm start, or has ended there.
func warming(s *scene.Scene) bool {
	e := s.Event
	if s.Done() {
		return explain.EndedWarm(s.Status, e.Iteration, e.Warm)
	}
	return e.Phase == engine.PhaseWarmStart
}

// drawProgress gives the iteration and the error, in as many words as fit.
func drawProgress(c canvas.Canvas, s *scene.Scene) {
	e := s.Event
	size, _ := s.Miss()
	iteration, err := "iteration "+words.Count(e.Iteration), fmt.Sprintf("error %.1e", size)
	if side, _ := panes.SideOff(s); side != "" {
		err = side + ": " + err
	}
	parts := []string{iteration, err}
	if e.Round > 0 {
		parts = []string{iteration, fmt.Sprintf("round %d/%d", e.Round, e.Rounds), err}
	}
	style, long := canvas.Style{}, strings.Join(parts, " · ")
	short := strings.NewReplacer("iteration", "it", "round ", "").Replace(long)
	options := []string{long, short, strings.Replace(iteration, "iteration", "it", 1) + " · " + err, err}
	if warming(s) {
		steps := words.Count(e.Warm.Done) + "/" + words.Count(e.Warm.Steps)
		long = "warm start " + steps + " · " + err
		options = []string{long, steps + " · " + err, steps, err}
	}
	if s.Done() {
		style = c.Red.Bolder()
		if s.Status == engine.Converged {
			style = c.Green.Bolder()
		}
		outcome := "[" + s.Status.String() + "]"
		if s.Following() && s.Status != engine.Converged {
			outcome = "[not converged]"
		}
		options = []string{outcome + " " + long, outcome + " " + err, outcome}
		if warming(s) {
			options[1] = outcome + " in the warm start"
		}
	}
	c.Right(c.W, 0, c.First(c.W, options...), style)
}
