package scene

// Tab is a page of the visualizer.
type Tab uint8

// The tabs, in the order of their keys.
const (
	Dashboard Tab = iota
	CodeTab
	MatrixTab
	RaceTab
	DiagnosisTab
	Tabs // their number
)

func (t Tab) String() string {
	return [...]string{"Dashboard", "Code", "Matrix", "Race", "Diagnosis"}[t]
}

// Pane is a bordered part of a tab.
type Pane uint8

// The panes.
const (
	NoPane Pane = iota
	Objective
	Gradient
	Heatmap
	Weights
	Ball
	Code
	Variables
	Guarantees
	Matrix
	Inspector
	Curves
	Standings
	Blocks
	Verdict
)
