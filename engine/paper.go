package engine

import "math"

// paperSolver is what the paper's four solvers have in common.
type paperSolver struct {
	*Run
	params   parameters
	diameter float64 // N, which Scaling1 and Scaling3 raise
}

func newPaperSolver(r *Run) paperSolver {
	params := newParameters(r.obj.instance, r.options)
	return paperSolver{Run: r, params: params, diameter: params.diameter}
}

func (s *paperSolver) describe(v Vars) Vars {
	if !math.IsInf(s.diameter, 0) {
		v.Diameter = s.diameter
	}
	return v
}
