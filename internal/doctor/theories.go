package doctor

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

const update = "u = r/(A·v) and then v = c/(Aᵀ·u)"

// theories lists the updates that people write by mistake, fitted to p. Those with nothing to fit come first.
func (e *exam) theories(p *point) []theory {
	return slices.Concat(e.mixUps(), e.conventions(p), e.underflows(), e.otherTargets(p), e.guards(p),
		e.otherKernels(p))
}

func elsewhere(off equations, headline, evidence, cure string) theory {
	return theory{Finding{Kind: WrongFixedPoint, Headline: headline, Evidence: evidence, Cure: cure}, off}
}

// crossed is the update in which each side takes the product and the targets of the side given for it.
func (e *exam) crossed(products, targets [2]side) equations {
	return func(s side, x pair) []float64 {
		return e.offBy(s, x[s], e.product(products[s], x[s.other()], same), e.logTargets[targets[s]])
	}
}

// mixUps are the confusions of rows with columns, which only a square matrix lets pass.
func (e *exam) mixUps() []theory {
	if e.matrix.Rows != e.matrix.Cols {
		return nil
	}
	right, swapped := [2]side{rows, cols}, [2]side{cols, rows}
	cure := "Compute " + update + "."
	list := []theory{
		elsewhere(e.crossed(right, swapped), "The row and column targets are swapped.",
			"The rows are scaled to the columns' targets, and the columns to the rows'.", cure),
		elsewhere(e.crossed(swapped, right), "The matrix is transposed.",
			"The factors scale Aᵀ to the targets, not A. The code may read it in the other order, or u and v "+
				"be exchanged.", cure),
		elsewhere(e.crossed(swapped, swapped), "The factors are exchanged, as for the transposed problem.",
			"With u for the columns and v for the rows, they fit the targets.",
			"Exchange u and v where they are written."),
	}
	for _, s := range sides {
		both := [2]side{s, s}
		list = append(list,
			elsewhere(e.crossed(both, right), "One update uses the transposed matrix by mistake.",
				fmt.Sprintf("Both multiply by %s, so the %s factors are wrong.", [...]string{"A", "Aᵀ"}[s],
					s.other().noun()), cure),
			elsewhere(e.crossed(right, both), fmt.Sprintf("Both sides are scaled to the %s targets.", s.noun()),
				fmt.Sprintf("The %s targets are never used.", s.other().noun()), cure))
	}
	return list
}

// conventions are other meanings of a kernel's factors.
func (e *exam) conventions(p *point) []theory {
	if e.s.Spec.Kernel == 0 {
		return nil
	}
	relative := func(s side, x pair) []float64 {
		for _, t := range sides {
			x[t] = floats.AddTo(make([]float64, len(x[t])), x[t], e.logTargets[t])
		}
		return e.truth(s, x)
	}
	list := []theory{elsewhere(relative, "The potentials are relative to the product of the targets, a⊗b.",
		"They fit once each entry is also multiplied by its row's and its column's target, so the total differs.",
		"Write f + ε·log a and g + ε·log b, where ε is the regularisation and a and b are the targets.")}
	switch reg := e.s.Spec.Kernel; e.written(p.step).Form {
	case transcript.Potentials:
		list = append(list, elsewhere(e.powered(1, reg), "The potentials are really logarithms of factors.",
			"They fit when they are not divided by the regularisation.", "Write them as log_u and log_v."))
	case transcript.Logs:
		list = append(list, elsewhere(e.powered(1, 1/reg), "The logarithms are really potentials.",
			"They fit once they are divided by the regularisation.", "Write them as f and g."))
	case transcript.Plain:
	}
	return list
}

// powered is the update for the entries and the factors raised to powers.
func (e *exam) powered(entries, factors float64) equations {
	return func(s side, x pair) []float64 {
		times := func(log float64) float64 { return log * factors }
		product := e.product(s, mapped(x[s.other()], times), func(log float64) float64 {
			if math.IsInf(log, -1) {
				return log
			}
			return log * entries
		})
		return e.offBy(s, mapped(x[s], times), product, e.logTargets[s])
	}
}

// otherTargets are the given targets or uniform ones, brought to the total that p has.
func (e *exam) otherTargets(p *point) []theory {
	total := floats.LogSumExp(floats.AddTo(make([]float64, e.matrix.Rows), p.off[rows], e.logTargets[rows]))
	wanted := floats.LogSumExp(e.logTargets[rows])
	if !(math.Abs(total) < 1e6) {
		return nil
	}
	aim := func(uniform ...side) equations {
		return func(s side, x pair) []float64 {
			targets := mapped(e.logTargets[s], func(log float64) float64 {
				if slices.Contains(uniform, s) {
					return total - math.Log(float64(e.countOn(s)))
				}
				return log + total - wanted
			})
			return e.offBy(s, x[s], e.product(s, x[s.other()], same), targets)
		}
	}
	cure := "Give the code the targets and the " + e.matrixNoun() + " as they are, or multiply u by " +
		ratio(wanted-total) + "."
	if math.Abs(total) < 1e-3 {
		cure = "The targets seem to be normalised to a total of 1. " + cure
	}
	list := []theory{
		elsewhere(aim(), fmt.Sprintf("It scales to a different total: %s instead of %s.", words.Exp(total, 6),
			words.Exp(wanted, 6)),
			"Every sum is "+ratio(total-wanted)+" times its target.", cure),
		elsewhere(aim(rows, cols), "It scales to uniform targets, not the given ones.",
			"All rows are scaled to one sum, and so are all columns.", "Compute "+update+", with the given r and c."),
	}
	for _, s := range sides {
		list = append(list, elsewhere(aim(s), "It scales the "+s.noun()+"s to uniform targets, not the given ones.",
			"All "+s.noun()+"s are scaled to one sum.", "Compute "+update+", with the given r and c."))
	}
	return list
}

// ratio writes e^log so that it can be told from 1.
func ratio(log float64) string {
	return words.Exp(log, 4+int(min(max(-math.Log10(math.Abs(log)), 0), 12)))
}

// guards are constants that keep a denominator from 0. The line that falls shortest of its target gives the constant.
func (e *exam) guards(p *point) (list []theory) {
	var padded []theory // last, as they can have the same fixed point, and are rarer
	states := []*point{p}
	if before := e.at(p.step - 1); before != nil {
		states = append(states, before)
	}
	for _, s := range sides {
		for _, partner := range states {
			off := e.truth(s, p.x.with(s.other(), partner.x[s.other()]))
			k := floats.MinIdx(off)
			denominator := e.logTargets[s][k] - p.x[s][k]
			added := denominator + math.Log(-math.Expm1(off[k]))
			if !(math.Abs(added)+e.span(partner) < 1e6) {
				continue
			}
			plus := func(log float64) float64 { return floats.LogSumExp([]float64{log, added}) }
			atLeast := func(log float64) float64 { return max(log, denominator) }
			constant := "A constant of about " + words.Exp(added, 2) + " is added to the denominators."
			const cure = "Remove the constant. If a denominator can reach 0, work in the log domain."
			padded = append(padded, e.padded(added-floats.LogSumExp(partner.x[s.other()])))
			list = append(list,
				elsewhere(e.guarded(plus, plus), constant, "The factors fit u = r/(A·v + δ) and v = c/(Aᵀ·u + δ).",
					cure),
				elsewhere(e.guarded(plus, same), constant, "The row factors fit u = r/(A·v + δ).", cure),
				elsewhere(e.guarded(same, plus), constant, "The column factors fit v = c/(Aᵀ·u + δ).", cure),
				elsewhere(e.guarded(atLeast, atLeast),
					"The denominators are kept above a constant of about "+words.Exp(denominator, 2)+".",
					"The factors fit u = r/max(A·v, δ) and v = c/max(Aᵀ·u, δ).", cure))
		}
	}
	return append(list, padded...)
}

// padded is the theory that e^added is added to every entry, zeros too.
func (e *exam) padded(added float64) theory {
	off := func(s side, x pair) []float64 {
		extra := added + floats.LogSumExp(x[s.other()])
		plus := func(log float64) float64 { return floats.LogSumExp([]float64{log, extra}) }
		return e.guarded(plus, plus)(s, x)
	}
	return elsewhere(off, "A constant of about "+words.Exp(added, 2)+" is added to the "+e.matrixNoun()+".",
		"The factors fit A + δ, which acts like a constant added to the denominators.",
		"Remove the constant. If entries underflow, work in the log domain.")
}

// guarded is the update with the logarithms of the rows' and the columns' denominators changed.
func (e *exam) guarded(change ...func(float64) float64) equations {
	return func(s side, x pair) []float64 {
		return e.offBy(s, x[s], mapped(e.product(s, x[s.other()], same), change[s]), e.logTargets[s])
	}
}

// otherKernels fit the regularisation to each side's sums.
func (e *exam) otherKernels(p *point) (list []theory) {
	if e.s.Spec.Kernel == 0 {
		return nil
	}
	at := func(power float64) equations { return e.powered(power, 1) }
	if e.written(p.step).Form == transcript.Potentials {
		at = func(power float64) equations { return e.powered(power, power) }
	}
	for _, s := range sides {
		for _, guess := range []float64{1, 8} { // a sum is convex in the power, so it may meet its target twice
			power := secant(func(power float64) []float64 { return at(power)(s, p.x) }, guess)
			reg := e.s.Spec.Kernel / power
			t := elsewhere(at(power), "It uses a regularisation of "+number(reg)+", not "+number(e.s.Spec.Kernel)+".",
				"The factors fit that kernel. Costs that were rescaled, as by their largest, have the same effect.",
				"Compute the kernel as exp(−cost/"+words.Number(e.s.Spec.Kernel, 6)+"), or change --kernel.")
			if reg < 0 {
				t.Headline = "The costs have the wrong sign in the kernel."
				t.Evidence = "The factors fit exp(+cost/" + number(-reg) + ")."
			}
			list = append(list, t)
		}
	}
	return list
}

// secant looks near t for the least squares of the residuals.
func secant(residuals func(t float64) []float64, t float64) float64 {
	step := -0.01
	old := residuals(t)
	for k := 0; k < 16 && math.Abs(step) > 1e-13; k++ {
		t += step
		next := residuals(t)
		change := floats.SubTo(old, next, old)
		step *= -floats.Dot(change, next) / floats.Dot(change, change)
		old = next
	}
	return t
}
