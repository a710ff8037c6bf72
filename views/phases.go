package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// stage is a word in the phase bar.
type stage struct {
	name   string
	style  canvas.Style
	active bool
}

func stages(t *canvas.Theme, s *scene.Scene) []stage {
	e := s.Event
	kind := func(kinds ...engine.Kind) bool { return slices.Contains(kinds, e.Kind) }
	moving := kind(engine.KindIterate, engine.KindReject)
	style := phaseStyle(t, e.Phase)
	switch s.Options.Algorithm {
	case engine.Scaling3:
		all := []stage{
			{"warm start", t.Orange, e.Phase == engine.PhaseWarmStart},
			{"MWUfull", t.Sky, e.Phase == engine.PhaseMWUFull && !kind(engine.KindTruncate)},
			{"truncation", t.Red, kind(engine.KindTruncate)},
			{"MWUbasic", t.Green, e.Phase == engine.PhaseMWUBasic},
		}
		if s.Options.Warm == engine.WarmNone {
			return all[1:]
		}
		if e.Phase != engine.PhaseWarmStart {
			all[0].name += " ✓"
		}
		return all
	case engine.Scaling1, engine.Scaling2:
		inner := map[engine.Algorithm]string{engine.Scaling1: "MWUbasic", engine.Scaling2: "box descent"}[s.Options.Algorithm]
		modelling := kind(engine.KindStart, engine.KindModel)
		return []stage{{"model", style, modelling}, {inner, style, !modelling && !moving}, {"move", style, moving}}
	case engine.Scaling0:
		tail := e.Phase == engine.PhaseDescent
		return []stage{
			{"couple", style, kind(engine.KindStart, engine.KindCouple)}, {"gradient", style, kind(engine.KindGradient) || tail},
			{"mirror", style, moving && !tail}, {"restart", t.Red, kind(engine.KindRestart)},
		}
	case engine.RAS:
		return []stage{{"rows", style, !kind(engine.KindColumns)}, {"columns", t.Sky, kind(engine.KindColumns)}}
	case engine.Newton:
		all := []stage{
			{"blocks", t.Yellow, kind(engine.KindBlocks)}, {"RAS", t.Orange, e.Phase == engine.PhaseRAS && !kind(engine.KindBlocks)},
			{"CG solve", t.Green, kind(engine.KindSolve)}, {"line search", t.Sky, e.Phase == engine.PhaseNewton && moving},
		}
		if s.Diagnosis.Verdict != engine.Limit {
			return all[1:]
		}
		return all
	default:
		return []stage{{"CG solve", t.Green, !moving}, {"move", style, moving}}
	}
}

// PhaseBar shows the solver's stages, the active one in brackets and reverse video.
func PhaseBar(c canvas.Canvas, s *scene.Scene) {
	if !s.Running() {
		c.Line(1, 0, s.Report.Headline, c.Red.Bolder())
		return
	}
	all, x := stages(c.Theme, s), 1
	for k, st := range all {
		switch {
		case st.active && !s.Done():
			x = c.Text(x, 0, "["+st.name+"]", st.style.Bolder().Reversed())
		case c.W < 72:
			continue
		default:
			x = c.Text(x, 0, " "+st.name+" ", c.Dim)
		}
		if k < len(all)-1 && c.W >= 72 {
			x = c.Text(x, 0, c.First(c.W/36, " › ", "›"), c.Border)
		}
	}

	e := s.Event
	iteration, err := "iteration "+words.Count(e.Iteration), fmt.Sprintf("error %.1e", e.Error)
	parts := []string{iteration, err}
	if e.Round > 0 {
		parts = []string{iteration, fmt.Sprintf("round %d/%d", e.Round, e.Rounds), err}
	}
	style, long := canvas.Style{}, strings.Join(parts, " · ")
	short := strings.NewReplacer("iteration", "it", "round ", "").Replace(long)
	options := []string{long, short, strings.Replace(iteration, "iteration", "it", 1) + " · " + err, err}
	if s.Done() {
		if style = c.Red; s.Status == engine.Converged {
			style = c.Green
		}
		outcome := "[" + s.Status.String() + "]"
		style, options = style.Bolder(), []string{outcome + " " + long, outcome + " " + err, outcome}
	}
	c.Right(c.W-1, 0, c.First(c.W-x-2, options...), style)
}
