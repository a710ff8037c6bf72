package stepper

import (
	"slices"

	"github.com/matscale/matscale/engine"
)

// verdicts is how an event's checks came out: for each outcome, a bit for each
// lemma. A run has only a few different ones, so a mark keeps just an index.
type verdicts [engine.Fails + 1]uint64

func (v verdicts) has(lemma engine.Lemma, outcome engine.Outcome) bool {
	return int(outcome) < len(v) && v[outcome]>>lemma&1 == 1
}

// countChecks adds an event's checks to the run's totals, and returns the index of their verdicts.
func (r *recorder) countChecks(checks []engine.Check) uint16 {
	var v verdicts
	for _, c := range checks {
		v[c.Outcome] |= 1 << c.Lemma
	}
	k := slices.Index(r.verdicts, v)
	if k < 0 {
		k = len(r.verdicts)
		r.verdicts = append(r.verdicts, v)
		r.totals = append(r.totals, 0)
	}
	r.totals[k]++
	return uint16(k)
}

// Tally counts the events, up to and including a step, at which a lemma was
// checked with the given outcome. Its time does not grow with the run.
func (h History) Tally(lemma engine.Lemma, outcome engine.Outcome, step int) (count int) {
	step = min(step, h.count-1)
	if step < 0 {
		return 0
	}
	last := h.pages[step/pageSize]
	for k, total := range last.before {
		if h.verdicts[k].has(lemma, outcome) {
			count += int(total)
		}
	}
	for k := range step%pageSize + 1 {
		if h.verdicts[last.marks[k].verdicts].has(lemma, outcome) {
			count++
		}
	}
	return count
}
