package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
)

type studyReport struct {
	Vary    string          `json:"vary,omitempty"`
	Count   string          `json:"count,omitempty"`
	Regime  string          `json:"regime,omitempty"`
	Solvers []studiedSolver `json:"solvers"`
	obstacle
}

type studiedSolver struct {
	Algorithm string         `json:"algorithm"`
	Points    []studiedPoint `json:"points"`
	Law       *string        `json:"law"`
	Exponent  *float64       `json:"exponent"`
	Bound     string         `json:"bound,omitempty"`
	Proved    *float64       `json:"proved_exponent"`
}

type studiedPoint struct {
	Value      float64 `json:"value"`
	Eps        float64 `json:"eps"`
	Size       int     `json:"size"`
	Passes     float64 `json:"passes"`
	Rounds     int     `json:"rounds"`
	Iterations int     `json:"iterations"`
	Seconds    float64 `json:"seconds"`
	Status     string  `json:"status"`
}

func newStudyReport(f study.Findings) studyReport {
	report := studyReport{Vary: f.Vary.String(), Count: f.Count.String(), Regime: f.Regime.String()}
	for _, s := range f.Series {
		solver := studiedSolver{Algorithm: s.String()}
		for _, p := range s.Points {
			solver.Points = append(solver.Points, studiedPoint{
				Value:      p.Value,
				Eps:        p.Eps,
				Size:       p.Rows,
				Passes:     p.Costs[study.Passes],
				Rounds:     int(p.Costs[study.Rounds]),
				Iterations: int(p.Costs[study.Iterations]),
				Seconds:    p.Costs[study.Seconds],
				Status:     p.Status.String(),
			})
		}
		if fit := f.Fit(s); fit.Law != study.NoLaw {
			solver.Law = new(fit.Law.String())
			solver.Exponent = &fit.Exponent
		}
		if time := f.Bound(s.Entrant).Time; time != nil {
			solver.Bound = time.String()
		}
		if proved, ok := f.Proved(s); ok {
			solver.Proved = &proved
		}
		report.Solvers = append(report.Solvers, solver)
		report.Explanation = append(report.Explanation, f.Verdict(s))
	}
	if losses := f.Losses(); losses != "" {
		report.Explanation = append(report.Explanation, losses)
	}
	return report
}

// studyCSV needs no quotes, as none of the user's text is in it.
func studyCSV(f study.Findings) string {
	lines := []string{"algorithm,value,eps,size,passes,rounds,iterations,seconds,status"}
	for _, s := range newStudyReport(f).Solvers {
		for _, p := range s.Points {
			lines = append(lines, fmt.Sprintf("%s,%g,%g,%d,%g,%d,%d,%g,%s",
				s.Algorithm, p.Value, p.Eps, p.Size, p.Passes, p.Rounds, p.Iterations, p.Seconds, p.Status))
		}
	}
	return strings.Join(lines, "\n")
}

// studyTables prints Markdown. It has no budget, so that every machine gets the same figures.
func (a *app) studyTables(ctx context.Context, o engine.Options) error {
	lines := []string{
		"| Case and family | Solver | Bound on time | 1/ε: measured | proved | n: measured | proved |",
		"|---|---|---|--:|--:|--:|--:|",
	}
	for _, family := range study.Families() {
		byEps, bySize, err := a.studyFamily(ctx, family, o)
		if err != nil {
			return err
		}
		name := fmt.Sprintf("%v: `%s`", family.Regime, family.Sample)
		for k, s := range byEps.Series {
			row := slices.Concat([]string{name, s.String(), byEps.Bound(s.Entrant).Time.String()},
				exponents(byEps, s), exponents(bySize, bySize.Series[k]))
			lines = append(lines, "| "+strings.Join(row, " | ")+" |")
			name = ""
		}
	}
	return a.print(strings.Join(lines, "\n"))
}

func (a *app) studyFamily(
	ctx context.Context, family study.Family, o engine.Options,
) (byEps, bySize study.Findings, err error) {
	sizes, full := []float64{16, 32, 64, 128}, study.Entrant{Algorithm: engine.Scaling3, Variant: study.AfterScaling2}
	switch family.Regime.Case {
	case bounds.Bounded:
		sizes = []float64{256, 512, 1024, 2048, 4096}
	case bounds.General: // the tables give this case the other warm start
		sizes = []float64{8, 16, 32, 64}
		full.Variant = study.Plain
	default:
	}
	s, err := setup.Load(ctx, setup.Spec{Input: fmt.Sprintf("%s%s:%g", setup.SamplePrefix, family.Sample, sizes[1])},
		nil)
	if err != nil {
		return byEps, bySize, err
	}
	o.Epsilon = 1e-3
	run := func(vary study.Variable, values []float64) (study.Findings, error) {
		plan, err := study.NewPlan(study.Question{Vary: vary, Values: values, Entrants: []study.Entrant{
			{Algorithm: engine.RAS}, {Algorithm: engine.Scaling0}, {Algorithm: engine.Scaling1},
			{Algorithm: engine.Scaling2}, full,
		}}, s, o)
		if err != nil {
			return study.Findings{}, err
		}
		found, err := plan.Run(ctx, 0, a.showStudy)
		return found, cmp.Or(err, ctx.Err())
	}
	if byEps, err = run(study.Eps, []float64{1e-2, 1e-3, 1e-4, 1e-5}); err != nil {
		return byEps, bySize, err
	}
	bySize, err = run(study.Size, sizes)
	return byEps, bySize, err
}

// exponents writes the measured one and the proved one.
func exponents(f study.Findings, s study.Series) []string {
	cells := []string{"–", "–"}
	switch fit := f.Fit(s); fit.Law {
	case study.Log:
		cells[0] = fmt.Sprintf("log (%.2f)", fit.Exponent)
	case study.Power:
		cells[0] = fmt.Sprintf("%.2f", fit.Exponent)
	default:
	}
	if proved, ok := f.Proved(s); ok {
		cells[1] = fmt.Sprintf("%.2f", proved)
	}
	return cells
}
