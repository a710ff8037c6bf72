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
	{
		Name: "outliers", build: outliers, Solver: engine.Scaling3,
		Size: 32, MinSize: 4, MaxSize: maxDense,
		Teaches: "A few columns lie far from the rest, so MWUfull truncates, cuts and recurses.",
	},
	{
		Name: "island", build: island, Solver: engine.Scaling3,
		Size: 32, MinSize: 4, MaxSize: maxDense,
		Teaches: "One row and column barely touch the rest, and MWUfull solves them apart.",
	},
	{
		Name: "positive", build: positive, Solver: engine.RAS,
		Size: 32, MinSize: 1, MaxSize: maxDense,
		Teaches: "Every entry is positive and of similar size: easy for every solver.",
	},
	{
		Name: "hessenberg", build: hessenberg, Solver: engine.Scaling1,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "A correction has to pass down a chain, one link per RAS iteration.",
	},
	{
		Name: "bottleneck", build: bottleneck, Solver: engine.RAS,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "Two halves exchange almost nothing, so RAS crawls.",
	},
	{
		Name: "transport", build: transport, Solver: engine.Scaling0,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "Optimal transport between two bell curves: the plan sharpens into a ridge.",
	},
	{
		Name: "triangular", build: triangular, Solver: engine.Scaling2,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "Scalable only in the limit: all but the diagonal must vanish.",
	},
	{
		Name: "table", build: table, Solver: engine.RAS,
		Size: 3, MinSize: 3, MaxSize: 3,
		Teaches: "A 3×3 table, small enough to scale by hand.",
	},
	{
		Name: "survey", build: survey, Solver: engine.RAS,
		Size: 6, MinSize: 6, MaxSize: 6,
		Teaches: "Raking: weight a survey's age-by-region counts to match a census.",
	},
	{
		Name: "input-output", build: inputOutput, Solver: engine.RAS,
		Size: 7, MinSize: 7, MaxSize: 7,
		Teaches: "Update last year's input-output table to this year's totals.",
	},
	{
		Name: "trips", build: trips, Solver: engine.Newton,
		Size: 24, MinSize: 2, MaxSize: maxDense,
		Teaches: "Share out trips between zones, given how many leave and reach each.",
	},
	{
		Name: "hic", build: hic, Solver: engine.KnightRuiz,
		Size: 96, MinSize: 4, MaxSize: maxDense,
		Teaches: "A Hi-C-like contact map: scaling removes the stripes that coverage leaves.",
	},
	{
		Name: "precondition", build: precondition, Solver: engine.Newton,
		Size: 48, MinSize: 2, MaxSize: maxSparse,
		Teaches: "A banded system in mismatched units: scaling restores its condition.",
	},
	{
		Name: "infeasible", build: infeasible, Solver: engine.RAS,
		Size: 4, MinSize: 4, MaxSize: 4,
		Teaches: "Two regions need more than the only mode they can use will carry.",
	},
	{
		Name: "extreme", build: extreme, Solver: engine.Newton,
		Size: 12, MinSize: 2, MaxSize: maxDense,
		Teaches: "Entries span 500 decades, so the error rests on a plateau while the factors travel.",
	},
	{
		Name: "grid", build: grid, Solver: engine.Newton,
		Size: 2500, MinSize: 4, MaxSize: maxSparse,
		Teaches: "A large sparse grid, which a correction takes many RAS iterations to cross.",
	},
	{
		Name: "expander", build: expander, Solver: engine.RAS,
		Size: 2000, MinSize: 10, MaxSize: maxSparse,
		Teaches: "Large and sparse but well connected, so RAS is quick at any size.",
	},
	{
		Name: "bowl", build: bowl, Solver: engine.RAS,
		Size: 3, MinSize: 3, MaxSize: 3,
		Teaches: "With three columns the whole of f can be drawn: here it is a round bowl.",
	},
	{
		Name: "valley", build: valley, Solver: engine.RAS,
		Size: 3, MinSize: 3, MaxSize: 3,
		Teaches: "f is a long valley: RAS creeps along it, the coupling overshoots, Newton goes straight.",
	},
	{
		Name: "cliff", build: cliff, Solver: engine.Scaling2,
		Size: 3, MinSize: 3, MaxSize: 3,
		Teaches: "f starts as a flat slope, so its quadratic model holds only inside a small box.",
	},
	{
		Name: "bottomless", build: bottomless, Solver: engine.RAS,
		Size: 3, MinSize: 3, MaxSize: 3,
		Teaches: "No scaling exists, so f has no minimum and the path never ends.",
	},
	{
		Name: "stray", build: stray, Solver: engine.Scaling1,
		Size: 12, MinSize: 2, MaxSize: maxDense,
		Teaches: "One column strays and the rest are alike, so the picture of the ball is exact.",
	},
	{
		Name: "islands", build: islands, Solver: engine.Scaling3,
		Size: 128, MinSize: 4, MaxSize: maxDense,
		Teaches: "Several columns barely touch the rest, and MWUbasic takes some rounds to solve them apart.",
	},
	{
		Name: "planted", build: planted, Solver: engine.Scaling3,
		Size: 256, MinSize: 8, MaxSize: maxSparse,
		Teaches: "Sparse, with factors known to be moderate: the case of the paper's headline.",
	},
	{
		Name: "planted-counts", build: plantedCounts, Solver: engine.Scaling3,
		Size: 256, MinSize: 8, MaxSize: maxSparse,
		Teaches: "The same with whole-number targets that differ.",
	},
	{
		Name: "census", build: census, Solver: engine.RAS,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "Positive, with whole-number targets that differ.",
	},
	{
		Name: "staircase", build: staircase, Solver: engine.Scaling1,
		Size: 32, MinSize: 2, MaxSize: maxDense,
		Teaches: "Triangular, with targets that differ: the hardest case of the paper's Table 2.",
	},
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
	s = all[k]
	size = s.Size
	if sized {
		size, err = strconv.Atoi(digits)
		if err != nil {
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
