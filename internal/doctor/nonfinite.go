package doctor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

const logDomain = "Work in the log domain: keep log u and log v, and add up with logsumexp."

// breakdown returns the step from which the factors cannot be measured.
func (e *exam) breakdown() int {
	// A negative factor can turn positive again, which bisection would miss.
	for step := range min(e.last, 16) {
		if st := e.written(step); st.Form == transcript.Plain && slices.Min(append(e.sample(st), 0)) < 0 {
			return step
		}
	}
	return sort.Search(e.last, func(step int) bool { return !e.usable(step) })
}

// causeOfBreakdown looks for a fault in the steps that led there.
func (e *exam) causeOfBreakdown(step int) *Finding {
	p := e.at(step - 1)
	if p == nil {
		return nil
	}
	if f := e.overshoots(p); f != nil {
		return f
	}
	// The last steps are near the end of the range, where digits are lost.
	if p = e.at(step / 2); p == nil {
		return nil
	}
	if f := cmp.Or(e.solvesAnother(p), e.drifts(p)); f != nil && f.Kind != NonFinite {
		return f
	}
	if step >= 20 && e.s.Problem.Diagnose().Verdict == engine.Limit {
		return e.blameProblem(Limit)
	}
	return nil
}

// flaw is a way for a factor to be of no use. One leads to the next, so the first is nearest to the cause.
type flaw uint8

const (
	negative flaw = iota
	infinite
	zero
	undefined
	sound
)

func flawOf(form transcript.Form, v float64) flaw {
	plain := form == transcript.Plain
	switch {
	case math.IsNaN(v):
		return undefined
	case plain && v < 0:
		return negative
	case plain && v == 0, !plain && v < -1e90:
		return zero
	case math.IsInf(v, 1), !plain && v > 1e90:
		return infinite
	}
	return sound
}

func (e *exam) nonFinite(step int) *Finding {
	st := e.written(step)
	var flawed [sound + 1][2][]int
	for s, values := range (pair{st.Rows, st.Cols}) {
		for k, v := range values {
			if e.targets[s][k] > 0 {
				kind := flawOf(st.Form, v)
				flawed[kind][s] = append(flawed[kind][s], k)
			}
		}
	}
	f := &Finding{
		Kind:     NonFinite,
		Step:     step,
		Headline: "The factors are out of range.",
		Cure:     logDomain + e.gentler(double),
	}
	for kind, lines := range flawed[:sound] {
		s := rows
		if len(lines[rows]) == 0 || len(lines[cols]) > 0 && len(lines[cols]) < len(lines[rows]) {
			s = cols // the fewer have spread to the more
		}
		if len(lines[s]) == 0 {
			continue
		}
		held := formatOf(slices.Concat(e.sample(st), e.sample(e.written(max(step-1, 0)))))
		is := [...]string{"is negative", "has overflowed", "is exactly 0", "is not a number"}[kind]
		f.Headline = "A factor " + is + "."
		f.Evidence = fmt.Sprintf("It begins with %s.", e.lines(s, lines[s]...))
		f.Cure = logDomain + e.gentler(held)
		switch {
		case flaw(kind) == negative:
			f.Cure = "Multiply the factors instead of adding to them, or shorten the step. " + logDomain
			return f
		case st.Form != transcript.Plain:
			f.Cure = "Subtract the largest term before taking exponentials, as logsumexp does, and check " +
				"each logarithm."
		case held != double:
			f.Evidence += fmt.Sprintf(" The numbers are %s, which ends at %s.", held.name, words.Factor(held.logMax()))
		}
		break
	}
	return cmp.Or(e.lostLines(step, flawed[sound]), f)
}

// lostLines finds lines of the matrix that a format cannot hold at all, and whose factors failed at once.
func (e *exam) lostLines(step int, soundLines [2][]int) *Finding {
	if step > 2 {
		return nil
	}
	var tops pair
	for _, s := range sides {
		tops[s] = slices.Repeat([]float64{math.Inf(-1)}, len(e.targets[s]))
	}
	e.each(func(line [2]int, log float64) {
		if e.targets[rows][line[rows]] > 0 && e.targets[cols][line[cols]] > 0 {
			for _, s := range sides {
				tops[s][line[s]] = max(tops[s][line[s]], log)
			}
		}
	})
	values := e.sample(e.written(step))
	for _, f := range []format{double, single, half} {
		if f == half && formatOf(values) != half {
			break // most kernels are beyond float16, so that alone is no evidence
		}
		for _, s := range sides {
			var lost []int
			for k, top := range tops[s] {
				if top > math.Inf(-1) && (top < f.logZero() || top > f.logMax()) {
					lost = append(lost, k)
				}
			}
			if lost == nil || slices.Contains(soundLines[s], lost[0]) {
				continue
			}
			top, does := tops[s][lost[0]], "underflows to 0"
			if top > 0 {
				does = "overflows"
			}
			return &Finding{
				Kind:     NonFinite,
				Step:     step,
				Headline: fmt.Sprintf("A %s of the %s %s in %s.", s.noun(), e.matrixNoun(), does, f.name),
				Evidence: fmt.Sprintf("The largest entry of %s is %s, which %s cannot hold, so its factor is lost. "+
					"In all that affects %s.", e.lines(s, lost[0]), words.Factor(top), f.name, e.lines(s, lost...)),
				Cure: logDomain + e.gentler(f),
			}
		}
	}
	return nil
}

// underflows are the theories that the smallest entries were lost, though no whole line was.
func (e *exam) underflows() (list []theory) {
	least := 0.0
	e.each(func(_ [2]int, log float64) {
		if log > math.Inf(-1) {
			least = min(least, log)
		}
	})
	for _, f := range []format{double, single, half} {
		if least >= f.logNormal() {
			continue
		}
		tiniest := f.logZero() + math.Ln2
		stored := func(log float64) float64 {
			if log >= f.logNormal() {
				return log
			}
			return tiniest + math.Log(math.RoundToEven(math.Exp(log-tiniest)))
		}
		list = append(list, theory{
			Finding: Finding{
				Kind:     NonFinite,
				Headline: fmt.Sprintf("Entries of the %s underflow in %s.", e.matrixNoun(), f.name),
				Evidence: fmt.Sprintf("The factors fit a matrix whose entries below %s are 0.",
					words.Factor(f.logZero())),
				Cure: logDomain + e.gentler(f),
			},
			off: func(s side, x pair) []float64 {
				return e.offBy(s, x[s], e.product(s, x[s.other()], stored), e.logTargets[s])
			},
		})
	}
	return list
}

// gentler offers a regularisation under which a format holds the whole kernel.
func (e *exam) gentler(f format) string {
	finite := slices.DeleteFunc(slices.Clone(e.matrix.Values), func(log float64) bool { return math.IsInf(log, 0) })
	reach := floats.Norm(finite, math.Inf(1)) / -f.logNormal()
	if e.s.Spec.Kernel == 0 || reach <= 1 {
		return ""
	}
	return fmt.Sprintf(" Or raise the regularisation to %s, where %s holds every entry.",
		words.Number(1.1*reach*e.s.Spec.Kernel, 2), f.name)
}

func (e *exam) matrixNoun() string {
	if e.s.Spec.Kernel != 0 {
		return "kernel"
	}
	return "matrix"
}
