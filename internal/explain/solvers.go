package explain

import (
	"github.com/matscale/matscale/engine"
)

// Algorithms lists every solver, the usually quick ones first.
func Algorithms() []engine.Algorithm {
	return []engine.Algorithm{
		engine.Newton, engine.KnightRuiz, engine.Scaling3, engine.Scaling1, engine.Scaling2, engine.Scaling0, engine.RAS,
	}
}

// Title is an algorithm's name in running text.
func Title(a engine.Algorithm) string {
	return [...]string{"Newton", "RAS", "Scaling0", "Scaling1", "Scaling2", "Scaling3", "Knight-Ruiz"}[a]
}

// HasProfile reports whether the algorithm is one of the paper's.
func HasProfile(a engine.Algorithm) bool { return a >= engine.Scaling0 && a <= engine.Scaling3 }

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
