package engine_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// plant gives row i the columns that reach names. Its targets are the sums of the entries' amounts.
func plant(n int, reach func(i int) []int32, entry func(i int, j int32) (value, amount float64)) samples.Data {
	d := samples.Data{
		Entries:    engine.Entries{Rows: n, Cols: n, RowStart: []int32{0}},
		RowTargets: make([]float64, n), ColTargets: make([]float64, n),
	}
	for i := range n {
		for _, j := range slices.Sorted(slices.Values(reach(i))) {
			value, amount := entry(i, j)
			d.Col = append(d.Col, j)
			d.Values = append(d.Values, value)
			d.RowTargets[i] += amount
			d.ColTargets[j] += amount
		}
		d.RowStart = append(d.RowStart, int32(len(d.Col)))
	}
	return d
}

// band has shuffled rows that reach a few neighbouring columns.
func band(random *rand.Rand, n, reach int, planted func() float64) samples.Data {
	middle := random.Perm(n)
	neighbours := func(i int) (js []int32) {
		for j := max(middle[i]-reach, 0); j <= min(middle[i]+reach, n-1); j++ {
			js = append(js, int32(j))
		}
		return js
	}
	return plant(n, neighbours, func(i int, j int32) (value, amount float64) {
		amount = planted()
		if int(j) == middle[i] {
			amount++
		}
		return math.Exp(random.NormFloat64()), amount
	})
}

func unevenChain(seed uint64, n int) samples.Data {
	random := rand.New(rand.NewPCG(seed, 3))
	return band(random, n, 1, func() float64 { return math.Exp(random.NormFloat64()) })
}

// byAugmenting routes whole targets one unit at a time. It returns what is left
// over, and the entries that no such routing could use.
func byAugmenting(d samples.Data) (shortfall, vanishing int) {
	n := d.Rows
	room := make([]map[int]int, 2*n+2) // rows, columns, the source and the sink
	for v := range room {
		room[v] = map[int]int{}
	}
	source, sink := 2*n, 2*n+1
	for i := range n {
		room[source][i] = int(d.RowTargets[i])
		room[n+i][sink] = int(d.ColTargets[i])
		shortfall += int(d.RowTargets[i])
		for _, j := range d.Col[d.RowStart[i]:d.RowStart[i+1]] {
			room[i][n+int(j)] = math.MaxInt32
		}
	}
	path := func(from, to int) (via []int, found bool) {
		via = slices.Repeat([]int{-1}, len(room))
		via[from] = from
		for queue := []int{from}; len(queue) > 0 && via[to] < 0; queue = queue[1:] {
			for v, left := range room[queue[0]] {
				if left > 0 && via[v] < 0 {
					via[v] = queue[0]
					queue = append(queue, v)
				}
			}
		}
		return via, via[to] >= 0
	}
	for via, found := path(source, sink); found; via, found = path(source, sink) {
		shortfall--
		for v := sink; v != source; v = via[v] {
			room[via[v]][v]--
			room[v][via[v]]++
		}
	}
	clear(room[source])
	clear(room[sink])
	for i := range n {
		for _, j := range d.Col[d.RowStart[i]:d.RowStart[i+1]] {
			if _, onCycle := path(n+int(j), i); !onCycle {
				vanishing++
			}
		}
	}
	return shortfall, vanishing
}

func TestVerdictsOnLongPatternsMatchAugmentingPaths(t *testing.T) {
	seen := map[engine.Verdict]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 4))
		reach := 1 + random.IntN(2)
		d := band(random, 130*reach, reach, func() float64 { return float64(random.IntN(2)) })
		for range random.IntN(4) { // move some of the targets far
			from := random.IntN(d.Cols)
			moved := d.ColTargets[from] - 1
			d.ColTargets[from] -= moved
			d.ColTargets[random.IntN(d.Cols)] += moved
		}
		if seed%3 == 0 { // or make room for every entry
			d = band(random, 130*reach, reach, func() float64 { return float64(1 + random.IntN(2)) })
		}
		shortfall, vanishing := byAugmenting(d)
		got := must(d.Problem()).Diagnose()
		seen[got.Verdict]++
		switch {
		case shortfall > 0 && got.Verdict == engine.Infeasible:
			byRows, byCols := got.ShortRows, got.ShortCols
			short := []float64{byRows.RowTotal - byRows.ColTotal, byCols.ColTotal - byCols.RowTotal}
			if !near(short, []float64{float64(shortfall), float64(shortfall)}, 1e-9) {
				t.Errorf("seed %d: short by %v, want %d", seed, short, shortfall)
			}
		case shortfall > 0 || got.Verdict == engine.Infeasible || got.Vanishing != vanishing:
			t.Errorf("seed %d: %v with %d vanishing; want %d short and %d", seed, got.Verdict, got.Vanishing,
				shortfall, vanishing)
		}
	}
	if len(seen) < 3 {
		t.Errorf("too few of some verdict: %v", seen)
	}
}

// withTail adds rows and two columns to an expander, whose last row reaches both new columns.
func withTail(n int32, rows ...[]int32) samples.Data {
	d := sample(fmt.Sprint("expander:", n))
	d.Col = append(d.Col, n, n+1)
	d.RowStart[n] += 2
	for _, row := range rows {
		d.Col = append(d.Col, row...)
		d.RowStart = append(d.RowStart, int32(len(d.Col)))
	}
	d.Rows, d.Cols = int(n)+len(rows), int(n)+2
	d.Values = slices.Repeat([]float64{1}, len(d.Col))
	d.Values[d.RowStart[n]-1], d.Values[d.RowStart[n]-2] = 1e-14, 1e-14 // so Newton does not wait for them to vanish
	return d
}

// At these sizes a witness is sought first, which must never be found where there is none.
func TestVerdictsDoNotDependOnWhoAsksFirst(t *testing.T) {
	for _, n := range []int32{1000, 30_000} {
		t.Run(fmt.Sprint(n), func(t *testing.T) { askInBothOrders(t, n) })
	}
}

func askInBothOrders(t *testing.T, n int32) {
	t.Helper()
	for name, c := range map[string]struct {
		data samples.Data
		want engine.Verdict
	}{
		"expander":      {sample(fmt.Sprint("expander:", n)), engine.Exact},
		"chain":         {unevenChain(1, int(n)*3/2), engine.Exact},
		"tied tail":     {withTail(n, []int32{0, n}, []int32{1, n + 1}), engine.Exact},
		"tight tail":    {withTail(n, []int32{n}, []int32{1, n + 1}), engine.Limit},
		"crowded tail":  {withTail(n, []int32{n, n + 1}, []int32{n, n + 1}, []int32{n, n + 1}), engine.Infeasible},
		"separate tail": {withTail(n, []int32{n, n + 1}, []int32{n, n + 1}), engine.Limit},
	} {
		diagnosed, solvedFirst := must(c.data.Problem()), must(c.data.Problem())
		if got := diagnosed.Diagnose().Verdict; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		want, wantErr := engine.Solve(t.Context(), diagnosed, engine.Options{})
		got, err := engine.Solve(t.Context(), solvedFirst, engine.Options{})
		if (err == nil) != (wantErr == nil) || !slices.Equal(got.LogColFactors, want.LogColFactors) ||
			!reflect.DeepEqual(solvedFirst.Diagnose(), diagnosed.Diagnose()) {
			t.Errorf("%s: solving first gives another answer or verdict (%v, %v)", name, err, wantErr)
		}
	}
}

func TestALargeVerdictGivesUpAndCanBeAskedForAgain(t *testing.T) {
	p := must(unevenChain(2, 45_000).Problem())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.DiagnoseContext(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	for _, a := range []engine.Algorithm{engine.Newton, engine.RAS} {
		r, err := engine.Solve(ctx, p, engine.Options{Algorithm: a})
		if err != nil || r.Status != engine.Interrupted || !finite(r.LogRowFactors...) {
			t.Errorf("%v: got %v, %v", a, r.Status, err)
		}
	}
	if d, err := p.DiagnoseContext(t.Context()); err != nil || d.Verdict != engine.Exact {
		t.Errorf("got %v, %v", d.Verdict, err)
	}
}

// Passes are counted, not timed.
func TestWorkHardlyGrowsWithSize(t *testing.T) {
	for name, build := range map[string]func(n int) samples.Data{
		"chain": func(n int) samples.Data { return unevenChain(3, n) },
		"grid": func(n int) samples.Data {
			s, _, _ := samples.Find("grid")
			return must(s.Build(n))
		},
	} {
		for _, n := range []int{22_500, 90_000} {
			r := must(engine.Solve(t.Context(), must(build(n).Problem()), engine.Options{}))
			if r.Status != engine.Converged || r.Passes > 450 {
				t.Errorf("%s of %d: %v after %d iterations and %.0f passes", name, n, r.Status, r.Iterations, r.Passes)
			}
		}
	}
}

// Solves that chase rounding would go on to factor an expander, which costs far more than its products.
func TestAnEpsilonBelowRoundingBuildsNoFactor(t *testing.T) {
	all := events(t, sample("expander:5000"), engine.Options{Epsilon: 1e-30})
	factored := slices.ContainsFunc(all, func(e engine.Event) bool { return e.Vars.Factored })
	if last := all[len(all)-1]; factored || last.Error > 1e-13 {
		t.Errorf("factored: %v; error %g", factored, last.Error)
	}
}

// A fork shares its factor with the run, which goes on to fit it anew.
func TestLargeRunsRepeatOnAnyCoresAndFromAnyFork(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, d := range map[string]samples.Data{"grid": sample("grid:22500"), "chain": unevenChain(4, 20_000)} {
		runtime.GOMAXPROCS(1)
		run := must(engine.NewRun(must(d.Problem()), engine.Options{}))
		var forks []*engine.Run
		for range run.Events(t.Context()) {
			if fork, _ := run.Fork(); fork != nil {
				forks = append(forks, fork)
			}
		}
		runtime.GOMAXPROCS(3)
		var together sync.WaitGroup
		for _, k := range []int{0, len(forks) - 4, len(forks) - 3, len(forks) - 2} {
			together.Go(func() {
				if rest := slices.Collect(forks[k].Events(t.Context())); rest == nil ||
					!reflect.DeepEqual(forks[k].Result(), run.Result()) {
					t.Errorf("%s: fork %d ends elsewhere", name, k)
				}
			})
		}
		together.Wait()
	}
}

func TestSymmetricComponentsAreItsBlocks(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 5))
		n := 2 + random.IntN(30)
		d := samples.Data{Entries: engine.Entries{Rows: n, Cols: n, Values: make([]float64, n*n)}}
		for k := range n {
			i, j := random.IntN(n), random.IntN(n)
			d.Values[k*n+k], d.Values[i*n+j], d.Values[j*n+i] = 1, 1, 1
		}
		got := must(d.Problem()).Diagnose()
		joined := slices.Clone(d.Values)
		for via := range n { // Warshall's closure
			for k := range joined {
				joined[k] = max(joined[k], joined[k/n*n+via]*joined[via*n+k%n])
			}
		}
		for k := range joined {
			together := got.RowBlock[k/n] == got.ColBlock[k%n]
			if together != (joined[k] > 0) || int(slices.Max(got.RowBlock)) != got.Blocks-1 {
				t.Fatalf("seed %d: %d blocks, %v", seed, got.Blocks, got.RowBlock)
			}
		}
	}
}

// shuffled moves row i to rowTo[i], and column j to to[j].
func shuffled(d samples.Data, rowTo, to []int) samples.Data {
	from := make([]int, len(rowTo))
	for old, k := range rowTo {
		from[k] = old
	}
	mixed := samples.Data{Entries: engine.Entries{Rows: d.Rows, Cols: d.Cols, RowStart: []int32{0}}}
	for _, i := range from {
		row := map[int32]float64{}
		for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
			row[int32(to[d.Col[k]])] = d.Values[k]
		}
		for _, j := range slices.Sorted(maps.Keys(row)) {
			mixed.Col = append(mixed.Col, j)
			mixed.Values = append(mixed.Values, row[j])
		}
		mixed.RowStart = append(mixed.RowStart, int32(len(mixed.Col)))
	}
	return mixed
}

// A large matrix whose lines are out of order is renumbered inside, which must never show.
func TestRenumberingStaysInside(t *testing.T) {
	const n = 40_000
	random := rand.New(rand.NewPCG(6, 6))
	order := random.Perm(n)
	grid := shuffled(sample("grid:40000"), order, order)
	apart := shuffled(sample("grid:40000"), order, random.Perm(n))
	apart.RowTargets, apart.ColTargets = slices.Repeat([]float64{1}, n), slices.Repeat([]float64{1}, n)
	grid.RowTargets = slices.Repeat([]float64{1}, n)
	grid.RowTargets[7] = 0
	grid.ColTargets = grid.RowTargets
	for name, d := range map[string]samples.Data{"grid": grid, "apart": apart, "chain": unevenChain(5, n)} {
		p := must(d.Problem())
		all := events(t, d, engine.Options{Vectors: true})
		r := must(engine.Solve(t.Context(), p, engine.Options{}))
		shown := must(p.Scale(all[len(all)-1].X))
		rows, cols := make([]float64, n), make([]float64, n)
		for i := range n {
			row := maps.Collect(shown.Row(i))
			for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
				j := int(d.Col[k])
				entry := d.Values[k] * math.Exp(r.LogRowFactors[i]+r.LogColFactors[j])
				if math.Abs(row[j]-entry) > 1e-6 {
					t.Fatalf("%s: entry (%d, %d) is %g, but is shown as %g", name, i, j, entry, row[j])
				}
				rows[i] += entry
				cols[j] += entry
			}
		}
		if !near(rows, d.RowTargets, 1e-6) || !near(cols, d.ColTargets, 1e-6) || !near(shown.ColSums, cols, 1e-6) {
			t.Errorf("%s: the sums are off", name)
		}

		d.RowTargets, d.ColTargets = slices.Clone(d.RowTargets), slices.Clone(d.ColTargets)
		d.RowTargets[11] += 1000
		d.ColTargets[int(d.Col[d.RowStart[11]]+n/2)%n] += 1000
		short := must(d.Problem()).Diagnose().ShortRows
		if short == nil || !slices.Contains(short.Rows, 11) || !slices.IsSorted(short.Cols) ||
			!slices.Contains(short.Cols, int(d.Col[d.RowStart[11]])) {
			t.Errorf("%s: the certificate is %+v", name, short)
		}
	}
}
