package sdd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// grids returns disconnected square grids whose weights drift over the given decades.
func grids(random *rand.Rand, count, side int, decades float64) Graph {
	g := Graph{Vertices: count*side*side + 1} // and one vertex on its own
	for v := range int32(count * side * side) {
		x, y := int(v)%side, int(v)/side%side
		weight := func() float64 {
			return math.Pow(10, decades*(float64(x+y)/float64(2*side)-0.5)+random.NormFloat64())
		}
		if x+1 < side {
			g.List = append(g.List, Edge{v, v + 1, weight()})
		}
		if y+1 < side {
			g.List = append(g.List, Edge{v, v + int32(side), weight()})
		}
	}
	return g
}

func system(random *rand.Rand, g Graph, tolerance float64) System {
	n := g.Vertices
	s := System{Shift: make([]float64, n), B: make([]float64, n), Metric: make([]float64, n), Tolerance: tolerance}
	g.Diagonal(s.Shift)
	s.Shift[n-1] = 1
	for j, d := range s.Shift {
		s.Shift[j] = 1e-6 * d
		s.B[j] = math.Sqrt(d) * random.NormFloat64()
		s.Metric[j] = 1 / d
	}
	return s
}

func residual(g Graph, s System, x []float64) float64 {
	r := make([]float64, len(x))
	g.Apply(r, x)
	for j := range r {
		r[j] += s.Shift[j]*x[j] - s.B[j]
	}
	return norm(r, s.Metric) / norm(s.B, s.Metric)
}

func TestSolveReachesItsTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, side := range []int{1, 2, 5, 60} {
		for _, decades := range []float64{0, 20, 400} {
			g := grids(random, 3, side, decades)
			if side == 1 {
				g.Vertices = 1
			}
			var solver Solver
			solver.Use(g)
			for round := range 3 {
				s := system(random, g, 1e-8)
				x := make([]float64, g.Vertices)
				steps := solver.Solve(t.Context(), x, s)
				if got := residual(g, s, x); !(got < 1e-7) || round > 0 && steps > 100 {
					t.Errorf("side %d, %g decades: residual %g after %d iterations", side, decades, got, steps)
				}
			}
			if _, approximate := solver.factor.(*approximateFactor); side == 60 && decades == 0 && !approximate {
				t.Errorf("a large grid was solved with %T", solver.factor)
			}
		}
	}
}

func TestFactorsInvertWhereTheyAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	grid := grids(random, 2, 6, 200)
	tree := Graph{Vertices: 200}
	for v := int32(1); v < 199; v++ {
		tree.List = append(tree.List, Edge{v, random.Int32N(v), math.Exp(3 * random.NormFloat64())})
	}
	for _, g := range []Graph{grid, tree} {
		s := system(random, g, 0)
		x := make([]float64, g.Vertices)
		var f factor = factorBand(t, g.Network(), s.Shift)
		if g.Vertices == tree.Vertices {
			n := g.Network()
			sampled := newPlan(t.Context(), n, [2]uint64{1, 1}).newFactor()
			sampled.fit(n, s.Shift, nil)
			f = sampled
		}
		f.solve(x, s.B, new([]float64))
		if !(residual(g, s, x) < 1e-8) {
			t.Errorf("%T leaves a residual of %g", f, residual(g, s, x))
		}
	}
}

// A path's Laplacian has the eigenvalues 2 − 2cos(πk/n).
func TestLanczosFindsAPathsGap(t *testing.T) {
	const n = 300
	path := Graph{Vertices: n}
	ones := make([]float64, n)
	floats.AddConst(1, ones)
	for v := range int32(n - 1) {
		path.List = append(path.List, Edge{v, v + 1, 1})
	}
	found, ok := Pencil{
		A: func(dst, v []float64) { copy(dst, v) }, B: path,
		Shift: floats.ScaleTo(make([]float64, n), 1e-13, ones), Metric: ones,
		Deflate: func(v []float64) { floats.AddConst(-floats.Sum(v)/n, v) },
	}.Extremes(t.Context(), new(Solver), 15)
	if want := 2 - 2*math.Cos(math.Pi/n); !ok || math.Abs(1/found.High-want) > 1e-6*want {
		t.Errorf("gap %g, want %g", 1/found.High, want)
	}
}

// mesh is a grid with a hub in each edge.
type mesh struct {
	Graph
	network Network
}

func newMesh(g Graph) mesh { return mesh{g, g.Network()} }

func (m mesh) Network() Network { return m.network }
func (m mesh) Shape() Shape {
	return Shape{Size: m.Vertices, Hubs: 1, Edges: 2 * len(m.List)} // as if its hubs were few
}

func TestALargeMeshIsFactoredByItsClusters(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, decades := range []float64{0, 200} {
		m := newMesh(grids(random, 2, 130, decades))
		var solver Solver
		solver.Use(m)
		s := system(random, m.Graph, 1e-8)
		s.Digits = 8
		x := make([]float64, m.Vertices)
		steps := solver.Solve(t.Context(), x, s)
		if got := residual(m.Graph, s, x); !(got < 1e-7) || steps > 130 || !solver.isCoarse() {
			t.Errorf("%g decades: residual %g after %d iterations; coarse: %v", decades, got, steps, solver.isCoarse())
		}
	}
}

func ring(n, strands int32) Graph {
	g := Graph{Vertices: int(n)}
	for k := range strands * n {
		g.List = append(g.List, Edge{k % n, (k + 1) % n, 1})
	}
	return g
}

// A ring is factored exactly, also when it is cut into slabs, so its plan must fit any weights.
func TestAPlanFitsOtherWeights(t *testing.T) {
	const strands = 5 // one would have too few cycles to be cut
	if cuts := fitsExactly(t, rand.New(rand.NewPCG(4, 4)), ring(5000, strands)).cuts; len(cuts) < 3 {
		t.Errorf("the cuts are %v", cuts)
	}
}

func TestABareRingIsFactoredExactly(t *testing.T) {
	fitsExactly(t, rand.New(rand.NewPCG(4, 4)), ring(20_000, 1))
}

// Two copies of a tree, joined at every vertex, are the graph of a matrix whose pattern is that tree.
func TestABranchingLadderIsFactoredExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	const n = 10_000
	ladder := Graph{Vertices: 2 * n, List: []Edge{{0, n, 1}}}
	for v := int32(1); v < n; v++ {
		parent := random.Int32N(v)
		ladder.List = append(ladder.List, Edge{v, parent, 1}, Edge{n + v, n + parent, 1}, Edge{v, n + v, 1})
	}
	fitsExactly(t, random, ladder)
}

// fitsExactly plans a factor of g, and then gives g other weights.
func fitsExactly(t *testing.T, random *rand.Rand, g Graph) *approximateFactor {
	t.Helper()
	f := newPlan(t.Context(), g.Network(), [2]uint64{}).newFactor()
	for k := range g.List {
		g.List[k].W = math.Exp(3 * random.NormFloat64())
	}
	s := system(random, g, 0)
	f.fit(g.Network(), s.Shift, nil)
	x := make([]float64, g.Vertices)
	f.solve(x, s.B, new([]float64))
	if got := residual(g, s, x); !(got < 1e-8) {
		t.Errorf("residual %g", got)
	}
	return f
}

func factorBand(t *testing.T, n Network, shift []float64) *bandFactor {
	f := &bandFactor{band: newBand(n.K.Cols, n.K.Width)}
	f.form(n)
	if !f.eliminate(t.Context(), shift) {
		t.Fatal("the elimination gave up")
	}
	return f
}

// randomBand has rows of every density, whose entries lie within reach of the diagonal.
func randomBand(random *rand.Rand, rows, cols, reach int) *sparse.Matrix {
	start := []int32{0}
	var col []int32
	var val []float64
	for i := range rows {
		middle := i * cols / rows
		density := []float64{1, 1, 1, 0.6, 0.1}[random.IntN(5)]
		for j := max(middle-reach, 0); j <= min(middle+reach, cols-1); j++ {
			if random.Float64() < density {
				col = append(col, int32(j))
				val = append(val, math.Exp(2*random.NormFloat64()))
			}
		}
		start = append(start, int32(len(col)))
	}
	return sparse.NewCSR(rows, cols, start, col, val)
}

func TestABandOfAnyWidthIsFactoredExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, size := range [][3]int{
		{1, 1, 0}, {9, 9, 0}, {50, 50, 1}, {50, 41, 5}, {70, 90, 6}, {90, 61, 9}, {13, 13, 13},
		{99, 102, 30}, {40, 301, 300},
	} {
		k := randomBand(random, size[0], size[1], size[2])
		shift, b, x := make([]float64, k.Cols), make([]float64, k.Cols), make([]float64, k.Cols)
		for j := range b {
			shift[j] = 1e-3 * random.Float64()
			b[j] = random.NormFloat64()
		}
		factorBand(t, Plain(k), shift).solve(x, b, nil)

		// A hub stands at the weighted mean of its neighbours, and pulls each towards it.
		got := floats.MulTo(make([]float64, k.Cols), shift, x)
		for i := range k.Rows {
			js, ws := k.Row(i)
			mean := 0.0
			for at, j := range js {
				mean += ws[at] * x[j] / floats.Sum(ws)
			}
			for at, j := range js {
				got[j] += ws[at] * (x[j] - mean)
			}
		}
		if !floats.EqualApprox(got, b, 1e-7) {
			t.Errorf("%v: off by %g", size, floats.Distance(got, b, math.Inf(1)))
		}
	}
}

func TestSolveEndsAtTheModelsError(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	g := grids(random, 1, 60, 0)
	s := system(random, g, 1e-12)
	for _, share := range []float64{1e-8, 1e-4, 1e6} {
		var solver Solver
		solver.Use(g)
		x := make([]float64, g.Vertices)
		s.ModelError = 0
		solver.Solve(t.Context(), x, s)
		s.ModelError = share * norm(s.B, s.Metric) / floats.Dot(x, s.B)
		clear(x)
		solver.Solve(t.Context(), x, s)
		if got, want := residual(g, s, x), min(share, 0.1); got > want || got < want/20 {
			t.Errorf("with a model that is off by %g, the residual is %g", share, got)
		}
	}
}
