package views

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Variables lists the solver's scalars.
var Variables = scene.NewPane("variables", needsRun("Variables", drawVariables))

func drawVariables(p *scene.Frame) {
	c := p.Open("Variables").Padded()
	fields, wide := scalars(p.Scene), bounds(p)
	const columnWidth = 19
	across := max((c.W+1)/columnWidth, 1)
	rows := (len(fields) + across - 1) / across
	for k, f := range fields {
		cell := c.Sub(k%across*(c.W+1)/across, k/across, (c.W+1)/across-1, 1)
		cell.Line(max(cell.Text(0, 0, f.name, c.Dim)+1, 8), 0, f.value, canvas.Style{Bold: true})
	}
	if rows+len(wide) < c.H {
		rows++
	}
	for k, f := range wide {
		c.Line(c.Text(0, rows+k, f.name, c.Dim)+1, rows+k, f.value, canvas.Style{})
	}
	if rows+len(wide) > c.H {
		p.Footnote("tab, then z, shows all", "tab z: all")
	}
}

// scalars lists the variables that the solver has at this event.
func scalars(s *scene.Scene) []field {
	e := s.Event
	miss, _ := s.Miss()
	v := e.Vars
	fields := []field{{"f", words.Number(e.Objective, 7)}, {"error", words.Brief(miss)}}
	if e.Round > 0 {
		fields = append(fields, field{"round", fmt.Sprintf("%d of %d", e.Round, e.Rounds)})
	}
	if e.Routine() == engine.RoutineMWUFull {
		fields = append(fields, field{"|S|", strconv.Itoa(v.Cuts)})
	}
	// Steps in or near the box are measured in its half-width, as on the dashboard.
	if e.Weights != nil || e.Kind == engine.KindDescend {
		for _, length := range []field{
			{"‖δ−α‖∞", explain.Boxes(v.Reach, v)},
			{"cap", explain.Boxes(v.Cap, v)},
			{"average", explain.Boxes(v.Average, v)},
		} {
			if length.value != "0R" {
				fields = append(fields, length)
			}
		}
	} else if v.Reach > 0 {
		fields = append(fields, field{"‖δ‖∞", words.Brief(v.Reach)})
	}
	for _, scalar := range []struct {
		name  string
		value float64
	}{
		{"max w", v.MaxWeight},
		{"model", v.Model},
		{"ball σ", v.Multiplier},
		{"⟨∇,v⟩", v.Slope},
		{"vᵀHv", v.Curvature},
		{"step", v.StepLength},
		{"Δf", v.Change},
		{"τ", v.Tau},
		{"α", v.Rate},
		{"s", v.Damping},
		{"inner", float64(v.InnerSteps)},
		{"R", v.Radius},
		{"K", v.K},
		{"ρ", v.Rho},
		{"η", v.Eta},
		{"passes", math.Round(e.Passes)},
	} {
		if scalar.value != 0 {
			fields = append(fields, field{scalar.name, words.Brief(scalar.value)})
		}
	}
	return fields
}

// bounds sets the run's own ‖x‖∞ beside what the paper allows.
func bounds(p *scene.Frame) []field {
	e, d := p.Scene.Event, p.Scene.Diameters
	fields := []field{{"‖x‖∞", words.Brief(e.Vars.Norm)}}
	if n := e.Vars.Diameter; n > 0 {
		shifted := len(slices.DeleteFunc(slices.Clone(e.Center), func(alpha float64) bool { return alpha == 0 }))
		fields[0].value += fmt.Sprintf(" within N = %s; box^N shifts %s",
			words.Brief(n), words.Counted(shifted, "column", "columns"))
	} else {
		fields[0].value += "; no N is set, so box^N is centred on 0"
	}
	bound := func(lemma string, value float64, applies bool) {
		if applies {
			fields = append(fields, field{lemma, "some solution has ‖x‖∞ ≤ " + words.Brief(value)})
		}
	}
	verdict := p.Scene.Diagnosis.Verdict
	bound("Lemma 3.2(1)", d.Positive, d.Positive > 0 && verdict == engine.Exact)
	bound("Lemma 3.2(2)", d.Exact, d.Positive == 0 && verdict == engine.Exact)
	bound("Lemma 3.3   ", d.Limit, verdict != engine.Infeasible)
	if s := e.Vars.Sparsifier; s.High > 0 {
		fields = append(fields, field{"sparsifier", explain.Sparsified(s)})
	}
	return fields
}
