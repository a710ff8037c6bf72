package explain

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// Outcome says how a run ended, as a clause that follows the solver's name.
func Outcome(status engine.Status) string {
	switch status {
	case engine.Converged:
		return "converged"
	case engine.IterationLimit:
		return "reached the limit on iterations"
	case engine.Interrupted:
		return "was stopped"
	default:
		return "can make no more progress"
	}
}

// Goal narrates a run's first event.
const Goal = "The goal: rescale rows and columns until every sum meets its target."

// Ending narrates a run's last event.
func Ending(e engine.Event, status engine.Status) string {
	passes, err := words.Count(int(e.Passes)), words.Brief(e.Error)
	if status == engine.Converged && EndedWarm(status, e.Iteration, e.Warm) {
		return fmt.Sprintf("The warm start did all the work: error %s after %s. MWUfull never ran.",
			err, WarmSteps(e.Warm))
	}
	text := fmt.Sprintf("%v %s and %s passes, with error %s.",
		e.Routine(), Course(status, e.Iteration, e.Warm), passes, err)
	if status == engine.Stalled {
		return text + " Rounding, or the diameter, allows no better."
	}
	return text
}

// Sparsified says what the sparsifier did, as a clause that follows its name.
func Sparsified(s engine.Sparsifier) string {
	before, after := words.Count(s.EdgesBefore), words.Count(s.EdgesAfter)
	if s.EdgesAfter == s.EdgesBefore {
		return fmt.Sprintf("keeps all %s edges: at this size and κ, sampling would not pay", before)
	}
	return fmt.Sprintf("keeps %s of %s edges, with %.2f·H ⪯ ∇²f ⪯ %.2f·H", after, before, s.Low, s.High)
}
