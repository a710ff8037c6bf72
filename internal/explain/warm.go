package explain

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// WarmSteps writes a warm start's progress, as in "12 of 480 steps".
func WarmSteps(w engine.WarmProgress) string {
	return words.Count(w.Done) + " of " + words.Counted(w.Steps, "step", "steps")
}

// EndedWarm reports whether a finished run never got past its warm start. A
// problem that was solved from the outset needed none.
func EndedWarm(status engine.Status, iterations int, w engine.WarmProgress) bool {
	if status == engine.Converged {
		return iterations == 0 && w.Done > 0
	}
	return w.Done < w.Steps
}

// Course says how a run ended and how far it had come, as a clause that follows the solver's name.
func Course(status engine.Status, iterations int, w engine.WarmProgress) string {
	if EndedWarm(status, iterations, w) {
		return Outcome(status) + " in its warm start, after " + WarmSteps(w)
	}
	return Outcome(status) + " after " + words.Counted(iterations, "iteration", "iterations")
}

// WarmNote says what it means that a run ended in its warm start, or returns "" if it did not.
func WarmNote(status engine.Status, iterations int, w engine.WarmProgress) string {
	switch {
	case !EndedWarm(status, iterations, w):
		return ""
	case status == engine.Converged:
		return fmt.Sprintf("Scaling3's warm start did all the work, in %s, so MWUfull never ran. "+
			"--warm none skips it.", WarmSteps(w))
	}
	return fmt.Sprintf("Scaling3 ended inside its warm start, after %s, so MWUfull never ran. "+
		"--warm none skips it.", WarmSteps(w))
}
