// Package samples generates matscale's built-in problems. All of them are
// synthetic, and the same name and size always give the same numbers.
package samples

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
)

// Sample is a family of problems.
type Sample struct {
	Name    string
	Teaches string
	Solver  engine.Algorithm // the one that shows the point best

	// Size is the default number of rows, which may range from MinSize to MaxSize.
	Size, MinSize, MaxSize int

	build func(n int, random *rand.Rand) Data
}

// Data is one problem. Nil targets mean the defaults of engine.NewProblem.
type Data struct {
	engine.Entries
	RowTargets, ColTargets []float64
	RowLabels, ColLabels   []string
}

const (
	maxDense  = 5000
	maxSparse = 4_000_000
)

var all = []Sample{
	{"outliers", "A few columns lie far from the rest, so MWUfull truncates, cuts and recurses.", engine.Scaling3, 32, 4, maxDense, outliers},
	{"island", "One row and column barely touch the rest, and MWUfull solves them apart.", engine.Scaling3, 32, 4, maxDense, island},
	{"positive", "Every entry is positive and of similar size: easy for every solver.", engine.RAS, 32, 1, maxDense, positive},
	{"hessenberg", "A correction has to pass down a chain, one link per RAS iteration.", engine.Scaling1, 32, 2, maxDense, hessenberg},
	{"bottleneck", "Two halves exchange almost nothing, so RAS crawls.", engine.RAS, 32, 2, maxDense, bottleneck},
	{"transport", "Optimal transport between two bell curves: the plan sharpens into a ridge.", engine.Scaling0, 32, 2, maxDense, transport},
	{"triangular", "Scalable only in the limit: all but the diagonal must vanish.", engine.Scaling2, 32, 2, maxDense, triangular},
	{"table", "A 3×3 table, small enough to scale by hand.", engine.RAS, 3, 3, 3, table},
	{"survey", "Raking: weight a survey's age-by-region counts to match a census.", engine.RAS, 6, 6, 6, survey},
	{"input-output", "Update last year's input-output table to this year's totals.", engine.RAS, 7, 7, 7, inputOutput},
	{"trips", "Share out trips between zones, given how many leave and reach each.", engine.Newton, 24, 2, maxDense, trips},
	{"hic", "A Hi-C-like contact map: scaling removes the stripes that coverage leaves.", engine.KnightRuiz, 96, 4, maxDense, hic},
	{"precondition", "A banded system in mismatched units: scaling restores its condition.", engine.Newton, 48, 2, maxSparse, precondition},
	{"infeasible", "Two regions need more than the only mode they can use will carry.", engine.RAS, 4, 4, 4, infeasible},
	{"extreme", "Entries span 500 decades, so the error rests on a plateau while the factors travel.", engine.Newton, 12, 2, maxDense, extreme},
	{"grid", "A large sparse grid, which a correction takes many RAS iterations to cross.", engine.Newton, 2500, 4, maxSparse, grid},
	{"expander", "Large and sparse but well connected, so RAS is quick at any size.", engine.RAS, 2000, 10, maxSparse, expander},
}

// All returns the samples in the order of the gallery.
func All() []Sample { return slices.Clone(all) }

// Find parses NAME or NAME:SIZE. The size is the default if none is given.
func Find(spec string) (s Sample, size int, err error) {
	name, digits, sized := strings.Cut(spec, ":")
	k := slices.IndexFunc(all, func(s Sample) bool { return s.Name == name })
	if k < 0 {
		names := make([]string, len(all))
		for k, s := range all {
			names[k] = s.Name
		}
		return Sample{}, 0, fmt.Errorf("unknown sample %q; choose from %s", name, strings.Join(names, ", "))
	}
	if s, size = all[k], all[k].Size; sized {
		if size, err = strconv.Atoi(digits); err != nil {
			return Sample{}, 0, fmt.Errorf("the size of sample %s must be a whole number, not %q", name, digits)
		}
	}
	return s, size, s.checkSize(size)
}

func (s Sample) checkSize(n int) error {
	switch {
	case n >= s.MinSize && n <= s.MaxSize:
		return nil
	case s.MinSize == s.MaxSize:
		return fmt.Errorf("sample %s has one size, %d", s.Name, s.Size)
	}
	return fmt.Errorf("the size of sample %s must be from %d to %d, not %d", s.Name, s.MinSize, s.MaxSize, n)
}

// Build generates the problem with n rows.
func (s Sample) Build(n int) (Data, error) {
	if s.build == nil {
		return Data{}, fmt.Errorf("sample %q did not come from All or Find", s.Name)
	}
	if err := s.checkSize(n); err != nil {
		return Data{}, err
	}
	return s.build(n, rand.New(rand.NewPCG(1, 2))), nil
}

// Problem hands the data to the engine.
func (d Data) Problem() (*engine.Problem, error) {
	a, err := engine.NewMatrix(d.Entries)
	if err != nil {
		return nil, err
	}
	return engine.NewProblem(a, d.RowTargets, d.ColTargets)
}
