package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/words"
)

// Title says what is measured against what.
func (q Question) Title() string {
	against := [...]string{"the tolerance ε", "the size n", "MWUfull's ρ", "MWU's K", "the box's half-width R"}
	return words.Capital(q.Count.String()) + " against " + against[q.Vary]
}

// Label writes one of the variable's values.
func (q Question) Label(value float64) string {
	if q.Vary == Eps {
		return strings.Replace(strings.Replace(fmt.Sprintf("%.1e", value), ".0e", "e", 1), "e-0", "e-", 1)
	}
	return words.Number(value, 4)
}

// Amount writes a cost.
func (q Question) Amount(cost float64) string {
	if q.Count == Seconds {
		return words.Number(cost, 2)
	}
	return words.Count(int(cost))
}

// Cell writes a point for a table.
func (q Question) Cell(p Point) string {
	return [...]string{"…", q.Amount(p.Costs[q.Count]), "no time", "stalled"}[p.Status]
}

func (q Question) symbol() string {
	if q.Vary == Eps {
		return "(1/ε)"
	}
	return q.Vary.Symbol()
}

// Formula writes a law, as in "(1/ε)^0.50" or "log n".
func (q Question) Formula(fit Fit) string {
	switch {
	case fit.Law == NoLaw:
		return "–"
	case fit.Law == Power:
		return fmt.Sprintf("%s^%.2f", q.symbol(), fit.Exponent)
	case math.Abs(fit.Exponent) < 0.02:
		return "level"
	case fit.Slope < 0:
		return "−log " + q.symbol()
	}
	return "log " + q.symbol()
}

// Pace writes what one more digit of ε, or a doubling of another variable, costs.
func (q Question) Pace(fit Fit) string {
	step, unit := math.Ln2, " a doubling"
	if q.Vary == Eps {
		step, unit = math.Ln10, " a digit"
	}
	switch added := fit.Slope * step; {
	case fit.Law == NoLaw:
		return "–"
	case fit.uneven:
		return "uneven"
	case fit.Law == Power:
		return "×" + words.Number(math.Exp(fit.Exponent*step), 2) + unit
	case math.Abs(added) < 0.05 && q.Count != Seconds:
		return "the same"
	case math.Abs(added) < 10 && q.Count != Seconds:
		return fmt.Sprintf("%+.1f", added) + unit
	case added < 0:
		return "−" + q.Amount(-added) + unit
	default:
		return "+" + q.Amount(added) + unit
	}
}

// Allowance writes the growth that the paper's bound allows over the points measured.
func (f Findings) Allowance(s Series) string {
	proved, ok := f.Proved(s)
	switch {
	case !ok:
		return "–"
	case math.Abs(proved) < 0.005:
		return "logs only"
	}
	return f.Formula(Fit{Law: Power, Exponent: proved})
}

// Verdict says in a sentence whether a solver's law agrees with the paper's bound.
func (f Findings) Verdict(s Series) string {
	fit, points := f.Fit(s), f.Fitted(s)
	switch converged := slices.ContainsFunc(s.Points, func(p Point) bool { return p.Status == Converged }); {
	case fit.uneven:
		return fmt.Sprintf("%v follows neither law: its cost changes too unevenly over these points.", s.Entrant)
	case fit.Law != NoLaw:
	case slices.ContainsFunc(s.Points, func(p Point) bool { return p.Status == Waiting }):
		return fmt.Sprintf("%v is being measured.", s.Entrant)
	case converged && len(points) == 0:
		return fmt.Sprintf("%v takes no %v here.", s.Entrant, f.Count)
	default:
		return fmt.Sprintf("%v has %s to fit, and a law needs three.", s.Entrant,
			words.Counted(len(points), "point", "points"))
	}
	lead := fmt.Sprintf("%v costs %s. ", s.Entrant, f.Pace(fit))
	proved, ok := f.Proved(s)
	switch {
	case f.Vary != Eps && f.Vary != Size:
		return lead + "The paper fixes " + f.Vary.Symbol() + ", so it has no bound to compare."
	case !ok && s.fromPaper():
		return lead + "The paper's bound for it needs a warm start."
	case !ok:
		return lead + "The paper proves no bound for it."
	}
	bound := "the paper's " + f.Bound(s.Entrant).Time.String() + " time"
	if f.Count == Rounds || f.Count == Iterations {
		bound = fmt.Sprintf("the paper's %v %v", f.allowedCost(s), f.Count)
	}
	return lead + f.agreement(fit, proved, points, bound)
}

func (f Findings) agreement(fit Fit, proved float64, points []Point, bound string) string {
	// One factor of log x passes for a power of about this much, over these points.
	first, last := math.Log(f.X(points[0].Value)), math.Log(f.X(points[len(points)-1].Value))
	oneLog := math.Log(max(last, 1)/max(first, 1)) / (last - first)
	switch excess := fit.Exponent - proved; {
	case proved < 0.005 && fit.Law == Log, math.Abs(excess) <= 0.1:
		return "That agrees with " + bound + "."
	case excess < 0:
		return "That is well under " + bound + ", which is a limit for the worst case."
	case excess <= 2*oneLog:
		return "That is above the power in " + bound + ", by no more than the logarithms that Õ hides."
	case f.Vary == Size && (f.Count == Passes || f.Count == Seconds) && f.Options.Sparsify == 0:
		return "That is above " + bound + ", which counts on a sparse Hessian and a near-linear solver."
	}
	return "That is above " + bound + " over this range. Õ hides logarithms and constants, so a short " +
		"range can neither prove the bound nor refute it."
}

// Losses says where the paper's methods lose to the others, or is empty if they did not meet.
func (f Findings) Losses() string {
	var sentences []string
	met := false
	for _, rival := range f.Series {
		if rival.fromPaper() || f.Count == Rounds || f.Count == Iterations { // those do not compare across solvers
			continue
		}
		var won []string
		compared := 0
		for k, p := range rival.Points {
			best, entered := f.bestOfPaper(k)
			if !entered || p.Status == Waiting || p.Status != Converged && math.IsInf(best, 1) {
				continue
			}
			compared++
			if p.Status == Converged && p.Costs[f.Count] < best {
				won = append(won, f.Label(p.Value))
			}
		}
		met = met || compared > 0
		switch {
		case len(won) == 0:
		case len(won) == compared:
			sentences = append(sentences, rival.String()+" at every point")
		default:
			sentences = append(sentences, fmt.Sprintf("%v at %s = %s", rival.Entrant, f.Vary.Symbol(),
				strings.Join(won, ", ")))
		}
	}
	switch {
	case !met:
		return ""
	case sentences == nil:
		return "One of the paper's methods is the cheapest at every point."
	}
	return "The paper's methods all lose to " + strings.Join(sentences, ", and to ") + "."
}

// bestOfPaper returns the least cost of the paper's solvers at a point, once all of them have it.
func (f Findings) bestOfPaper(k int) (best float64, entered bool) {
	best = math.Inf(1)
	for _, s := range f.Series {
		switch p := s.Points[k]; {
		case !s.fromPaper():
		case p.Status == Waiting:
			return best, false
		case p.Status == Converged:
			best = min(best, p.Costs[f.Count])
			entered = true
		default:
			entered = true
		}
	}
	return best, entered
}

// Caveat says what the bounds are, and which theorems cover the runs.
func (p Plan) Caveat() string {
	text := fmt.Sprintf("Bounds are the worst case of %v, for m nonzeros and targets that total h.", p.Regime)
	if p.Options.Profile == engine.Practical {
		text += " They are proved for the paper's constants, and these runs use practical ones."
	}
	return text
}

// Headline states the paper's main result.
func Headline() string {
	return fmt.Sprintf("The paper's headline is %v, with only logarithms of 1/ε: scaling3/scaling2 on unit targets "+
		"and bounded factors, as in sample:planted.", bounds.Headline())
}
