package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

type numbersReport struct {
	Rows  []float64 `json:"log_row_factors"`
	Cols  []float64 `json:"log_col_factors"`
	Notes []string  `json:"notes"`
}

// column prints n values, one to a line.
func column(n int, value func(k int) string) string {
	var text strings.Builder
	for k := range n {
		text.WriteString(value(k) + "\n")
	}
	return text.String()
}

func TestRoundedTotalsAreReconciled(t *testing.T) {
	third := float64(float32(1.0 / 3))
	for _, c := range []struct {
		rows, cols string
		code       exitCode
		says       string
	}{
		{fmt.Sprintf("%v,%[1]v,%[1]v", third), "0.5,0.5", 0, "float32 explains that, so the row targets"},
		{fmt.Sprintf("%.9g,%.9[1]g,%.9[1]g", third), "0.5,0.5", 0, "float32"},
		{"0.33333334,0.33333334,0.33333334", "0.14285715,0.8571429", 0,
			"float32 explains that, so the column targets"},
		{"0.333251953125,0.333251953125,0.333251953125", "0.5,0.5", 0, "float16"},
		{"0.33333334,0.33333334,0.33333534", "0.5,0.5", 3, "--rescale"},
		{"0.333251953125,0.333251953125,0.3359375", "0.5,0.5", 3, "--rescale"},
		{"0.333333341234,0.333333341234,0.333333341234", "0.5,0.5", 3, "--rescale"},
		{"4000000,4000000,4000001", "6000000,6000000", 3, "--rescale"},
		{"40000.25,40000.25,40000.51", "60000.5,60000.5", 3, "--rescale"},
	} {
		line := "solve - -o - --rows " + c.rows + " --cols " + c.cols
		got := matscale(t, line, "1,1\n1,1\n1,1\n", c.code, c.says)
		if c.code == 0 {
			_, values := readBack(t, "-", got.stdout)
			wantNear(t, []float64{values[0] + values[1], floats.Sum(values)}, []float64{1.0 / 3, 1}, 1e-7)
		}
	}
}

func TestHugeCosts(t *testing.T) {
	const solve = "solve - -o - --kernel 1"
	for _, huge := range []string{"1e9", "1e30", "3.4028235e38", "1e300", "1.7976931348623157e308"} {
		got := matscale(t, solve, strings.ReplaceAll("1 4 M\n3 1 2\nM 2 5\n", "M", huge)+"\n", 0)
		_, values := readBack(t, "-", got.stdout)
		wantNear(t, values, []float64{0.960246, 0.039755, 0, 0.039755, 0.244266, 0.71598, 0, 0.71598, 0.28402}, 1e-5)
	}
	const needed = " --rows 3,1 --cols 2,2 --eps 1e-6"
	_, values := readBack(t, "-", matscale(t, solve+needed, "0,1e9\n0,0\n", 0).stdout)
	wantNear(t, values, []float64{2, 1, 0, 1}, 1e-5)
	matscale(t, solve+needed, "0,1e30\n0,0\n", 3,
		"1 cost of 1e+30 or more, such as entry (1, 2), is taken as forbidden")
	matscale(t, solve, "0,2e15\n9e14,0\n", 1, "entry (1, 2) is too large for --kernel")
	matscale(t, solve, "0,-1e30\n1,0\n", 1, "entry (1, 2) is too large for --kernel")
}

func TestBellsUnderSharpKernels(t *testing.T) {
	const n = 100
	cost := func(i, j int) float64 { return float64((i-j)*(i-j)) / (99 * 99) }
	costs := column(n, func(i int) string {
		return strings.Join(strings.Fields(column(n, func(j int) string { return fmt.Sprint(cost(i, j)) })), ",")
	})
	for _, c := range []struct{ kernel, width, smallestMet float64 }{{0.01, 2, 1e-310}, {1e-5, 3, 1e-8}} {
		bell := func(middle int) (heights []float64, text string) {
			for k := range n {
				heights = append(heights, math.Exp(-math.Pow(float64(k-middle)/c.width, 2)/2))
			}
			floats.Scale(1/floats.Sum(heights), heights)
			return heights, column(n, func(k int) string { return strconv.FormatFloat(heights[k], 'g', -1, 64) })
		}
		rows, rowText := bell(20)
		cols, colText := bell(75)
		inFolder(t, "a.csv", rowText, "b.csv", colText)
		line := fmt.Sprintf("solve - --kernel %g --rows a.csv --cols b.csv -o plan.npy", c.kernel)
		matscale(t, line, costs, 0, "converged")
		_, plan := readBack(t, "plan.npy", "")
		sums := make([]float64, 2*n)
		for k, v := range plan {
			sums[k/n] += v
			sums[n+k%n] += v
		}
		for k, target := range slices.Concat(rows, cols) {
			if math.Abs(sums[k]-target) > 1e-5*max(target, c.smallestMet) {
				t.Errorf("kernel %g, line %d: the sum is %g, not %g", c.kernel, k, sums[k], target)
			}
		}
	}
}

func TestNegligibleMissesAreNamed(t *testing.T) {
	// The light corner can meet its targets only in the limit, which RAS steps approach slowly.
	const line = "solve - --algo ras --rows 1,1e-40,1e-40 --cols 1,1e-40,1e-40"
	const corner = "1,0,0\n0,1,1\n0,0,1\n"
	const says = "those of columns 2 and 3, each at most 1e-40 of the total. Among the others the worst miss is"
	matscale(t, line, corner, 0, "converged", says)
	report := decode[numbersReport](t, matscale(t, line+" --json", corner, 0).stdout)
	if !strings.Contains(strings.Join(report.Notes, " "), says) {
		t.Errorf("the notes are %q", report.Notes)
	}
	if got := matscale(t, "solve sample:table", "", 0); strings.Contains(got.stdout, "negligible") {
		t.Error(got.stdout)
	}
}

func TestSymmetricInputGivesSymmetricOutput(t *testing.T) {
	var upper strings.Builder
	for i := range 5 {
		fmt.Fprintf(&upper, "%d\t%d\t%d\n", i+1, i+1, 10*i%11+41)
		for j := i + 1; j < 5; j++ {
			fmt.Fprintf(&upper, "%d\t%d\t%d\n", i+1, j+1, (7*i+3*j)%11+1)
		}
	}
	for _, flags := range []string{
		"", "--algo ras", "--algo scaling3", "--algo ras --max-iter 3 --eps 0.02", "--norm 2", "--kernel 9",
		"--rows 1,0,2,3,4 --cols 1,0,2,3,4",
	} {
		_, values := readBack(t, "-", matscale(t, "solve - -o - --symmetric "+flags, upper.String(), 0).stdout)
		for k, v := range values {
			if v != values[k%5*5+k/5] {
				t.Fatalf("with %q the result is %v", flags, values)
			}
		}
	}

	const saddle = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 3\n2 2 2\n"
	report := decode[numbersReport](t, matscale(t, "solve - --json", saddle, 0).stdout)
	x := report.Rows
	wantNear(t, report.Cols, x, 0)
	wantNear(t, []float64{3 * math.Exp(x[0]+x[1]), 2 * math.Exp(2*x[1])}, []float64{1, 0}, 1e-8)
}

func TestBalanceNotesNegativeEntries(t *testing.T) {
	_, values := readBack(t, "-", matscale(t, "balance - -o -", "0,-9\n4,0\n", 0, "negative").stdout)
	wantNear(t, values, []float64{0, -6, 6, 0}, 1e-7)
	const accounts = ",Act,Tax,Hh\nAct,0,0,96\nTax,-4,0,10\nHh,100,6,0\n"
	report := decode[numbersReport](t, matscale(t, "balance - --json", accounts, 0).stdout)
	if !strings.Contains(strings.Join(report.Notes, " "), "negative") {
		t.Errorf("the notes are %q", report.Notes)
	}
}

func TestOneSidesTargetsOnly(t *testing.T) {
	const says = "No column targets were given, so each column gets an equal share, 66.6667."
	got := matscale(t, "solve - -o - --rows 120,80", ",oak,ash,elm\nNorth,2,5,9\nSouth,3,6,7\n", 0, says)
	_, v := readBack(t, "-", got.stdout)
	wantNear(t, []float64{floats.Sum(v[:3]), v[0] + v[3], v[1] + v[4]}, []float64{120, 200.0 / 3, 200.0 / 3}, 1e-5)
}

func TestAKernelThatIsSymmetricUpToRoundingIsReadWithoutDoubt(t *testing.T) {
	const kernel = "1,0.6,0.1,0.01\n0.6,1,0.6000000000000001,0.1\n0.1,0.6,1,0.6\n0.01,0.1,0.6,1\n"
	if got := matscale(t, "check -", kernel, exitDone, "no header"); strings.Contains(got.stderr, "may also be") {
		t.Errorf("the first row and column are offered as labels: %s", got.stderr)
	}
}

func TestTransportGivesItsCostAndPotentials(t *testing.T) {
	type report struct {
		Transport struct {
			Cost float64
			F, G []float64
		}
	}
	// By symmetry the plan is p, 1−p / 1−p, p, with p/(1−p) = e². The third route is forbidden, and its column off.
	costs := [][]float64{{-1, 0}, {0, -1}}
	out := matscale(t, "solve - --kernel 0.5 --rows 1,1 --cols 1,1,0 --json", "-1,0,inf\n0,-1,7\n", exitDone)
	got, p := decode[report](t, out.stdout).Transport, 1/(1+math.Exp(-2))
	plan := []float64{got.Cost}
	for i, row := range costs {
		for j, cost := range row {
			plan = append(plan, math.Exp((got.F[i]+got.G[j]-cost)/0.5))
		}
	}
	wantNear(t, plan, []float64{-2 * p, p, 1 - p, 1 - p, p}, 1e-7)
}

// The time is up before the verdict is begun, so nothing here depends on speed.
func TestALargeVerdictObeysTheTimeLimit(t *testing.T) {
	const problem = " sample:expander:20000 --set r1=2 --set r2=0.5 --set r3=0.5 --timeout 1ns"
	for _, command := range []string{"check", "solve", "solve --algo ras", "solve --nearest cols"} {
		matscale(t, command+problem, "", exitUnfinished)
		got := decode[checkReport](t, matscale(t, command+problem+" --json", "", exitUnfinished).stdout)
		if got.Verdict != "unknown" {
			t.Errorf("%s: the verdict is %q", command, got.Verdict)
		}
	}
	matscale(t, "trace"+problem, "", exitUnfinished, "stopped before it was known")
	matscale(t, "check sample:infeasible --timeout 1ns", "", exitNotScalable) // a small one takes only a moment
}
