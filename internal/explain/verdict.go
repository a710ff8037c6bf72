// Package explain puts the engine's findings into sentences, in the user's own
// labels and units. The command line and the visualizer share them.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Report is a verdict in words.
type Report struct {
	Headline string
	Reasons  []string
	Advice   string

	// Remedy, if not nil, is a change that can be made for the user.
	Remedy *Remedy
}

// Remedy is a change to the problem.
type Remedy struct {
	Does  string // as in "drop the empty lines"
	Apply func(*setup.Spec)
}

// Text returns the whole report, a sentence or two per line.
func (r Report) Text() string {
	return strings.TrimSpace(strings.Join(slices.Concat([]string{r.Headline}, r.Reasons, []string{r.Advice}), "\n"))
}

// Verdict says whether the problem can be scaled, and if not, why.
func Verdict(s *setup.Setup) Report {
	switch d := s.Problem.Diagnose(); d.Verdict {
	case engine.Exact:
		r := Report{Headline: "Exactly scalable: finite factors meet the targets."}
		if d.Blocks > 1 {
			r.Reasons = []string{fmt.Sprintf("The matrix falls into %s that share no entries, so each is scaled "+
				"on its own.",
				words.Counted(d.Blocks, "block", "blocks"))}
		}
		return r
	case engine.Limit:
		return limit(s, d)
	default:
		return infeasible(s, d)
	}
}

// Word is a verdict in two or three words.
func Word(v engine.Verdict) string {
	return [...]string{"exactly scalable", "only in the limit", "not scalable"}[v]
}
