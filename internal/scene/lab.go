package scene

import "github.com/matscale/matscale/internal/study"

// Lab is the Lab tab's state.
type Lab struct {
	Question study.Question
	Selected int  // among the series
	Bare     bool // no bound is drawn, as no table is there to explain it

	// Findings has no series until the study has begun.
	Findings study.Findings
	Refused  string // why there is no study
}

// Cleared keeps the question and drops the answer.
func (l Lab) Cleared() Lab {
	return Lab{Question: l.Question, Selected: l.Selected, Bare: l.Bare}
}

// Chosen returns the selected series. There must be one.
func (l Lab) Chosen() study.Series { return l.Findings.Series[l.Selected%len(l.Findings.Series)] }
