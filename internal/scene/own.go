package scene

import (
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/doctor"
	"github.com/matscale/matscale/internal/transcript"
)

// Yours stands for the user's own solver among the racers and the paths. The engine does not know it.
const Yours = engine.Algorithm(math.MaxUint8)

// SolverName is an algorithm's name in a table or on a curve.
func SolverName(a engine.Algorithm) string {
	if a == Yours {
		return "yours"
	}
	return a.String()
}

// Own is the user's own run. Its Log is nil while one of the engine's solvers is on screen.
type Own struct {
	Log *transcript.Log

	// These arrive from the background, and follow a run that is still being written.
	State  transcript.State
	Report *doctor.Report
	Failed string // why there will be no Report
}

// Following reports whether the run on screen is the user's own.
func (s *Scene) Following() bool { return s.Own.Log != nil }

// Findings returns those so far, with the root cause first.
func (o Own) Findings() []doctor.Finding {
	if o.Report == nil {
		return nil
	}
	return o.Report.Findings
}

// Claim returns the error that the solver claimed at a step, if it did.
func (o Own) Claim(step int) (claim float64, ok bool) {
	if step < 0 || step >= len(o.State.Claims) {
		return 0, false
	}
	claim = math.Abs(o.State.Claims[step])
	return claim, claim < math.MaxFloat64
}

// Summary says in a sentence how the run stands.
func (o Own) Summary() string {
	switch {
	case o.Failed != "":
		return "The run could not be examined: " + o.Failed + "."
	case o.Report == nil:
		return "Examining the run…"
	case len(o.Report.Findings) > 0:
		return o.Report.Findings[0].Headline
	case !o.State.Ended:
		return "Nothing is wrong so far. More steps may come."
	}
	return "Nothing is wrong: the last step meets the tolerance."
}
