package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// job is a random table with any of the flags that change the problem. Side 0 is the rows.
type job struct {
	size    [2]int
	cells   []float64 // costs under a kernel
	targets [2][]float64
	held    map[int]float64
	unknown int // the side with NaN among its targets, or -1
	nearest int // or -1
	power   float64
	kernel  bool
	round   bool
	sparse  bool
	signed  bool
}

func (j *job) lineOf(side, cell int) int { return [2]int{cell / j.size[1], cell % j.size[1]}[side] }

// newJob takes its targets from another table of the same pattern, so they can be met unless it then moves them.
func newJob(rng *rand.Rand) *job {
	j := &job{size: [2]int{2 + rng.IntN(4), 2 + rng.IntN(4)}, held: map[int]float64{}, power: 1}
	j.unknown, j.nearest = max(rng.IntN(4)-2, -1), max(rng.IntN(5)-3, -1)
	j.sparse = rng.IntN(2) == 0
	switch rng.IntN(6) {
	case 0:
		j.power = 2
	case 1:
		j.kernel = true
	case 2, 3:
		j.signed = true
		j.nearest = -1
	}
	j.round = j.power == 1 && rng.IntN(2) == 0
	j.targets = [2][]float64{make([]float64, j.size[0]), make([]float64, j.size[1])}
	for k := range j.size[0] * j.size[1] {
		row, col := j.lineOf(0, k), j.lineOf(1, k)
		needed := row%j.size[1] == col || col%j.size[0] == row
		value, planted := 0.0, 0.0
		if needed || rng.IntN(2) == 0 {
			value, planted = 0.5+4*rng.Float64(), float64(1+rng.IntN(30))
		}
		if j.signed && rng.IntN(3) == 0 {
			value, planted = -value, -planted
		}
		if !needed && rng.IntN(5) == 0 && (value > 0 || !j.kernel) {
			planted = float64(rng.IntN(9))
			j.held[k] = planted
		}
		j.cells = append(j.cells, value)
		j.targets[0][row] += math.Pow(planted, j.power)
		j.targets[1][col] += math.Pow(planted, j.power)
	}
	for side, targets := range j.targets {
		for k := range targets {
			if side == j.nearest {
				targets[k] += 200 * rng.Float64() * float64(rng.IntN(2))
			}
			if side == j.unknown && rng.IntN(2) == 0 {
				targets[k] = math.NaN()
			}
		}
	}
	return j
}

func (j *job) command() (line, input string) {
	line = "solve - -o - --eps 1e-11"
	for side, name := range []string{"rows", "cols"} {
		var list []string
		for _, target := range j.targets[side] {
			list = append(list, strings.Replace(fmt.Sprint(math.Pow(target, 1/j.power)), "NaN", "NA", 1))
		}
		line += " --" + name + " " + strings.Join(list, ",")
		if side == j.nearest {
			line += " --nearest " + name
		}
	}
	for k, value := range j.held {
		line += fmt.Sprintf(" --hold %d,%d=%g", 1+j.lineOf(0, k), 1+j.lineOf(1, k), value)
	}
	for flag, given := range map[string]bool{" --signed": j.signed, " --norm 2": j.power == 2, " --kernel 1": j.kernel,
		" --round": j.round} {
		if given {
			line += flag
		}
	}
	stored := 0
	for k, value := range j.cells {
		text := strconv.FormatFloat(value, 'g', -1, 64)
		if value == 0 && j.kernel {
			text = "inf"
		}
		switch {
		case !j.sparse && j.lineOf(1, k) == j.size[1]-1:
			input += text + "\n"
		case !j.sparse:
			input += text + ","
		case value != 0:
			input += fmt.Sprintln(1+j.lineOf(0, k), 1+j.lineOf(1, k), text)
			stored++
		}
	}
	if !j.sparse {
		return line + " --format numbers", input
	}
	return line, "%%MatrixMarket matrix coordinate real general\n" + fmt.Sprintln(j.size[0], j.size[1], stored) + input
}

// byHand is RAS as one would write it for such a job. It ends on the side that is not to change.
func (j *job) byHand() []float64 {
	table := slices.Clone(j.cells)
	rest := [2][]float64{slices.Clone(j.targets[0]), slices.Clone(j.targets[1])}
	for k, value := range table {
		if j.kernel && value != 0 {
			value = math.Exp(-value)
		}
		table[k] = math.Pow(value, j.power)
		if held, isHeld := j.held[k]; isHeld {
			table[k] = 0
			rest[0][j.lineOf(0, k)] -= math.Pow(held, j.power)
			rest[1][j.lineOf(1, k)] -= math.Pow(held, j.power)
		}
	}
	first := max(j.nearest, 0)
	for range 200_000 {
		before := slices.Clone(table)
		j.scaleSide(table, rest, first)
		j.scaleSide(table, rest, 1-first)
		if floats.Distance(before, table, 1) < 1e-11 {
			break
		}
	}
	for k, value := range table {
		table[k] = math.Pow(value, 1/j.power) + j.held[k]
	}
	return table
}

// scaleSide gives the lines with no target one factor. It divides the negative cells, as GRAS does.
func (j *job) scaleSide(table []float64, rest [2][]float64, side int) {
	open := j.size[side]
	targets := append(slices.Clone(rest[side]), floats.Sum(rest[1-side]))
	for _, target := range rest[side] {
		if !math.IsNaN(target) {
			targets[open] -= target
		}
	}
	if !j.signed {
		targets[open] = max(targets[open], 0)
	}
	group := func(cell int) int {
		if line := j.lineOf(side, cell); !math.IsNaN(targets[line]) {
			return line
		}
		return open
	}
	plus, minus := make([]float64, open+1), make([]float64, open+1)
	for k, value := range table {
		plus[group(k)] += max(value, 0)
		minus[group(k)] -= min(value, 0)
	}
	for k, value := range table {
		g := group(k)
		root := math.Sqrt(targets[g]*targets[g] + 4*plus[g]*minus[g])
		if value > 0 {
			table[k] = value / plus[g] * (root + targets[g]) / 2
		} else if value < 0 {
			table[k] = value / minus[g] * (root - targets[g]) / 2
		}
	}
}

func (j *job) sums(table []float64, side int) []float64 {
	sums := make([]float64, j.size[side])
	for k, value := range table {
		sums[j.lineOf(side, k)] += value
	}
	return sums
}

func TestCombinedJobsAgreeWithRASByHand(t *testing.T) {
	solved := 0
	const jobs = 600
	for seed := range uint64(jobs) {
		j := newJob(rand.New(rand.NewPCG(seed, 16)))
		line, input := j.command()
		var stdout, stderr strings.Builder
		code := run(t.Context(), strings.Fields(line), strings.NewReader(input), &stdout, &stderr)
		if code == exitNotScalable && j.nearest >= 0 && slices.ContainsFunc(j.targets[max(j.unknown, 0)], math.IsNaN) {
			continue // nothing was left for the unknown lines, and some line reaches only those
		}
		if code != exitDone {
			t.Fatalf("matscale %s on\n%s%s", line, input, &stderr)
		}
		solved++
		_, got := readBack(t, "-", stdout.String())
		want := j.byHand()
		if j.round {
			checkRounded(t, got, want)
			checkRounded(t, j.sums(got, 0), j.sums(want, 0))
			checkRounded(t, j.sums(got, 1), j.sums(want, 1))
		} else {
			wantNear(t, got, want, 1e-4)
		}
		if t.Failed() {
			t.Fatalf("matscale %s on\n%s%s", line, input, &stderr)
		}
	}
	if solved < jobs*9/10 {
		t.Errorf("only %d jobs were solved", solved)
	}
}

func checkRounded(t *testing.T, got, exact []float64) {
	t.Helper()
	for k, v := range got {
		if v != math.Floor(exact[k]+1e-7) && v != math.Ceil(exact[k]-1e-7) {
			t.Errorf("%v is not %v rounded", got, exact)
		}
	}
}

func TestLargestEntriesBecomeOne(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 17))
		j := newJob(rng)
		j.kernel = false
		for k := range j.cells {
			j.cells[k] *= math.Exp(100*rng.NormFloat64()) * float64(1-2*rng.IntN(2))
		}
		line, input := j.command()
		_, format, _ := strings.Cut(line, " --format")
		if format != "" {
			format = " --format" + format
		}
		_, got := readBack(t, "-", matscale(t, "solve - -o - --norm inf"+format, input, 0).stdout)
		largest := [2][]float64{make([]float64, j.size[0]), make([]float64, j.size[1])}
		for k, v := range got {
			if v*math.Copysign(1, j.cells[k]) < 0 {
				t.Errorf("seed %d: cell %d changed its sign", seed, k)
			}
			for side := range largest {
				largest[side][j.lineOf(side, k)] = max(largest[side][j.lineOf(side, k)], math.Abs(v))
			}
		}
		wantNear(t, slices.Concat(largest[:]...), slices.Repeat([]float64{1}, j.size[0]+j.size[1]), 1e-8)
	}
}
