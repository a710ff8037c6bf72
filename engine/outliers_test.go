package engine

import (
	"slices"
	"testing"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// With ρ = 100, line 6 asks for a gap of 15, from at least 25 down to at most 50.
func TestLine6HasThreeConditions(t *testing.T) {
	r := referenceRun(t, 1, referenceX)
	r.params.rho = 100
	u := r.newMWU(r.buildModel(0), 4, 0.1, 1)
	for _, c := range []struct {
		delta []float64
		want  []int
	}{
		{[]float64{0, 25, 10, -30}, []int{3, 1}},
		{[]float64{0, 25, 10.5, -30}, nil},
		{[]float64{0, 24.5, 0, -30}, nil},
		{[]float64{50, 65, 45, -40}, []int{1}},
		{[]float64{50.5, 70, 45, -40}, nil},
	} {
		u.delta = c.delta
		if got := u.outliers(); !slices.Equal(got, c.want) {
			t.Errorf("δ = %v sets %v apart, want %v", c.delta, got, c.want)
		}
	}
}

// Where δ minimises over a ball about 0, line 6's gap makes |⟨∇,v⟩| at least
// half of line 9's curvature, so the slope alone decides. Only a δ that is put
// in by hand shows the second half of line 9 at work.
func TestLine9RecursesOnlyWhereSlopeAndCurvatureAreBothSmall(t *testing.T) {
	const eps = DefaultEpsilon / (4 * 4 * 4) // ε/(Nn³)
	for _, c := range []struct {
		slope, curvature float64
		wantCut          bool
	}{
		{1.9 * eps, 3.9 * eps, false},
		{1.9 * eps, 4.1 * eps, true},
		{2.1 * eps, 3.9 * eps, true},
	} {
		r := referenceRun(t, 1, referenceX)
		m := r.buildModel(0)
		m.grad = []float64{-c.slope, 1, -1, c.slope}
		m.h = sdd.Graph{Vertices: 4, List: []sdd.Edge{{U: 0, V: 1, W: c.curvature}, {U: 1, V: 2, W: 1}}}
		u := r.newMWU(m, 4, 0.1, 1)
		u.delta = []float64{20, 0, 0, 0}
		if cut := u.handleOutliers([]int{0}, make([]float64, 4), make([]float64, 4)); cut != c.wantCut {
			t.Errorf("slope %gε and curvature %gε: cut is %v", c.slope/eps, c.curvature/eps, cut)
		}
	}
}
