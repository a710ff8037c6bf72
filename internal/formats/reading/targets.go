package reading

// Evidence is what the caller knows of the matrix from elsewhere. A side without targets is nil.
type Evidence struct {
	Rows, Cols Targets
	Map        *ContactMap // nil unless the matrix is one
}

// ContactMap is what is known of a square matrix whose rows and columns are the bins of a genome.
type ContactMap struct {
	Bins     int  // 0 if that is not known
	Numbered bool // the bins have ids, which count from First: 0 or 1
	First    int
}

// Targets are the targets of one side, before they are matched to any lines.
type Targets interface {
	// Fit says how well they suit the lines, and how many lines they then ask for.
	Fit(Lines) (fit Fit, n int)
}

// Lines are the rows or the columns of a matrix under one reading.
type Lines struct {
	N      int
	Labels []string // nil when there are none

	Open   bool // the largest index gave N, so empty lines may follow
	Vacant bool // the first line is there only because indices count from 0
}

// Fit is how targets are matched to lines.
type Fit int

// The fits, from the worst to the best.
const (
	Misfit Fit = iota
	ByCount
	ByPosition
	ByLabel
)
