package panes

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
	fields := scalars(p.Scene)
	const columnWidth = 19
	across := max((c.W+1)/columnWidth, 1)
	rows := (len(fields) + across - 1) / across
	for k, f := range fields {
		cell := c.Sub(k%across*(c.W+1)/across, k/across, (c.W+1)/across-1, 1)
		cell.Line(max(cell.Text(0, 0, f.name, c.Dim)+1, 8), 0, f.value, canvas.Style{Bold: true})
	}
	page := boundsPage(c, p.Scene, false)
	if rows+len(page) > c.H {
		page = boundsPage(c, p.Scene, true)
	}
	if rows+len(page) < c.H {
		rows++
	}
	if page.Draw(c.Below(rows), 0) > 0 {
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

// boundsPage sets the run's own ‖x‖∞ beside what the paper allows. It wraps, as half a claim may be a false one.
func boundsPage(c canvas.Canvas, s *scene.Scene, briefly bool) (page canvas.Page) {
	e := s.Event
	fields := []field{{"‖x‖∞", words.Brief(e.Vars.Norm)}}
	switch n := e.Vars.Diameter; {
	case n > 0 && briefly:
		fields[0].value += ", N = " + words.Brief(n)
	case n > 0:
		shifted := len(slices.DeleteFunc(slices.Clone(e.Center), func(alpha float64) bool { return alpha == 0 }))
		fields[0].value += fmt.Sprintf(", with N = %s, which shifts the box in %s",
			words.Brief(n), words.Counted(shifted, "column", "columns"))
	case !briefly:
		fields[0].value += ", with no N to bound it"
	}
	fields = append(fields, diameterClaims(s)...)
	if thin := e.Vars.Sparsifier; thin.High > 0 {
		fields = append(fields, field{"sparsifier", explain.Sparsified(thin)})
	}
	for _, f := range fields {
		indent := c.Width(f.name) + 1
		if c.W < 40 && indent > 6 { // the name takes a row of its own
			page.Add(c, canvas.Row{Text: f.name, Style: c.Dim})
			page.Add(c, canvas.Row{Text: f.value, Indent: 1})
			continue
		}
		page.Add(c, canvas.Row{Lead: f.name, LeadStyle: c.Dim, Indent: indent, Text: f.value})
	}
	return page
}

// diameterClaims says what Section 3 promises for this problem.
func diameterClaims(s *scene.Scene) []field {
	d, verdict := s.Diameters, s.Diagnosis.Verdict
	var exact field
	switch {
	case verdict == engine.Infeasible:
		return nil
	case s.Setup.Problem.Signed():
		return []field{{"paper", "no bound covers a signed table"}}
	case verdict == engine.Limit:
		exact = field{"Lemma 3.2   ", "no bound: there is no exact solution"}
	case d.Positive > 0:
		exact = field{"Lemma 3.2(1)", "some solution has ‖x‖∞ ≤ " + words.Brief(d.Positive)}
	case math.IsInf(d.Exact, 1):
		exact = field{"Lemma 3.2(2)", "no bound: no common unit makes the targets whole"}
	default:
		exact = field{"Lemma 3.2(2)", "some solution has ‖x‖∞ ≤ " + words.Brief(d.Exact)}
	}
	near := "some point with error ≤ ε has ‖x‖∞ ≤ " + words.Brief(d.Limit) + ", taking 1 for the hidden constant"
	return []field{exact, {"Lemma 3.3   ", near}}
}
