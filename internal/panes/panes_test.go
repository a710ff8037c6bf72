package panes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// wordsOf returns a pane's text with single spaces, and no side borders.
func wordsOf(s *scene.Scene, pane scene.Pane, w, h int) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.Join(drawn(s, pane, w, h), " "), "│", " ")), " ")
}

func mustShow(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

// sceneOf shows an n×n matrix with its rows exact.
func sceneOf(t *testing.T, n int, entry func(i, j int) float64) *scene.Scene {
	t.Helper()
	var file strings.Builder
	fmt.Fprintf(&file, "%%%%MatrixMarket matrix array real general\n%d %d\n", n, n)
	for k := range n * n {
		fmt.Fprintln(&file, entry(k%n, k/n))
	}
	problem, err := setup.Load(t.Context(), setup.Spec{Input: "-"}, strings.NewReader(file.String()))
	if err != nil {
		t.Fatal(err)
	}
	s := new(scene.Scene)
	if s.Subject, err = scene.NewSubject(problem, s.Epsilon()); err != nil {
		t.Fatal(err)
	}
	s.Scaled = s.Start
	return s
}

// By hand: X is 30/10, 40/20 and 30/10, and the columns then sum to 25, 32 and 43, so Y is 20/25, 50/32 and 30/43.
func TestAfterTheColumnStepTheRowsAreOff(t *testing.T) {
	s := sceneAt(t, "table", engine.RAS, "columns")
	var err error
	if s.Scaled, err = s.Setup.Problem.Apply(*s.Event.Factors); err != nil {
		t.Fatal(err)
	}
	mustShow(t, wordsOf(s, Heatmap, 80, 9), "rows off", "X 0.8 1.562 0.6977 Y", "North 3 14.4 14.06 2.093 30.56 30",
		"South 2 3.2", "sum 20 50 30")

	_, want, err := s.Setup.Problem.Measure(*s.Event.Factors)
	if got, side := s.Miss(); err != nil || side != setup.Rows || math.Abs(got/want-1) > 1e-12 {
		t.Errorf("the miss is %g on side %v, want %g; %v", got, side, want, err)
	}
	mustShow(t, wordsOf(s, Gradient, 80, 9), "rows off "+words.Brief(want))
}

func TestTheTallestBarsOfYAreOverTheFaintColumns(t *testing.T) {
	rows := drawn(sceneAt(t, "outliers", engine.Newton, "done"), Heatmap, 45, 12)
	bars := []rune(rows[1])[3:35]
	if bars[26] != '▇' || bars[26] <= bars[17] || bars[17] <= bars[5] || bars[5] <= bars[6] || bars[0] != '▁' {
		t.Errorf("Y is drawn as %s", string(bars))
	}
}

func TestPoolingHidesNoDarkLineAndNoLoneEntry(t *testing.T) {
	const n = 120
	random := rand.New(rand.NewPCG(5, 5))
	for range 10 {
		// Dark columns lie in most bins, so no bin stands out from its neighbours.
		first := random.IntN(10)
		lines := sceneOf(t, n, func(_, j int) float64 {
			if j%10 == first && j < 100 {
				return 1e-9
			}
			return 1 + random.Float64()
		})
		faint, bright := random.IntN(n*n/3), n*n-1-random.IntN(n*n/3)
		lone := sceneOf(t, n, func(i, j int) float64 {
			return (1 + random.Float64()) * math.Pow(10, map[int]float64{faint: -2, bright: 2}[i*n+j])
		})
		axis := chart.Axis{Count: n, Pixels: 12}
		for k, log := range wholeFigure(lines).pool(axis, axis).logs {
			if dark := k%12 < 10; dark != (log < -9) {
				t.Fatalf("bin %d shows 10^%g", k, log)
			}
		}
		binOf := func(k int) int { return k/n/10*12 + k%n/10 }
		for k, log := range wholeFigure(lone).pool(axis, axis).logs {
			if (k == binOf(faint)) != (log < -3.5) || (k == binOf(bright)) != (log > -1) {
				t.Fatalf("bin %d shows 10^%g, with entry %d faint and %d bright", k, log, faint, bright)
			}
		}
	}
}

func TestAnIslandKeepsItsDarkLinesAndItsBrightCorner(t *testing.T) {
	for _, sample := range []string{"island", "outliers"} {
		s := sceneAt(t, sample, engine.Newton, "done")
		for pixels := 4; pixels <= 32; pixels++ {
			p := wholeFigure(s).pool(chart.Axis{Count: 32, Pixels: pixels}, chart.Axis{Count: 32, Pixels: 16})
			if p.at(0, 0) < -0.01 || slices.Max(p.logs[1:16]) > -6 || p.at(pixels-1, 0) > -6 || p.at(2, 2) < -3 {
				t.Errorf("%s in %d rows begins %.1f", sample, pixels, p.logs[:16])
			}
		}
	}
}

func TestBeforeAndAfterShareOneScale(t *testing.T) {
	mustShow(t, wordsOf(sceneAt(t, "table", engine.RAS, "start"), BeforeAfter, 120, 10),
		"North 6 3 1 10 30 North 3 18 9 3 30 30", "sum 9 14 17 sum 25 32 43")

	// Scaling divides every entry by 2000, so one scale from 1e-4 to 100 puts the result at its middle.
	s := sceneOf(t, 20, func(int, int) float64 { return 100 })
	row := drawn(s, BeforeAfter, 80, 16)[8]
	if before, after := []rune(row)[18], []rune(row)[54]; before != '█' || after != '▒' {
		t.Errorf("100 is drawn as %c, and 0.05 as %c, in %s", before, after, row)
	}
}

func TestEachBlockIsOutlinedAroundItsOwnEntries(t *testing.T) {
	s := sceneOf(t, 5, func(i, j int) float64 {
		if i%2 != j%2 {
			return 0
		}
		return 1
	})
	rows := drawn(s, Blocks, 70, 16)
	inside := map[string]int{}
	for _, row := range rows {
		if parts := strings.Split(row, "│"); len(parts) == 5 {
			for _, entry := range strings.Fields(parts[2]) {
				inside[entry]++
			}
		}
	}
	if len(inside) != 2 || inside["0.3333"] != 9 || inside["0.5"] != 4 {
		t.Errorf("the outlines hold %v in\n%s", inside, strings.Join(rows, "\n"))
	}
}

func TestStepsPutEachEventAtItsOwnPlace(t *testing.T) {
	s := sceneAt(t, "outliers", engine.Scaling3, "step=100")
	s.Display.Axis = scene.BySteps
	rows := drawn(s, Gradient, 100, 12)
	label, _, _ := strings.Cut(rows[11], " 100 ")
	for _, row := range rows {
		if before, _, found := strings.Cut(row, "●"); found && len([]rune(before)) == len([]rune(label))+2 {
			return
		}
	}
	t.Errorf("the cursor is not over step 100:\n%s", strings.Join(rows, "\n"))
}

func TestGuaranteesListOnlyWhatTheRunHasMet(t *testing.T) {
	s := sceneAt(t, "island", engine.Scaling1, "round && iteration=2")
	rounds := 0
	for step := range s.Event.Step + 1 {
		if s.History.Mark(step).Kind == engine.KindRound {
			rounds++
		}
	}
	check := s.Event.Checks[slices.IndexFunc(s.Event.Checks, func(c engine.Check) bool {
		return c.Lemma == engine.BallValue
	})]
	text := wordsOf(s, Guarantees, 100, 20)
	want := fmt.Sprintf("✓ the ball's step beats the box %.4g ≤ %.4g %d 0 0", check.Left, check.Right, rounds)
	mustShow(t, text, want)
	if strings.Contains(text, engine.FullAverage.String()) {
		t.Errorf("Scaling1 never meets MWUfull's lemma: %s", text)
	}
}

func TestEveryLemmaHasAStatement(t *testing.T) {
	for lemma := range engine.Lemma(64) {
		named := !strings.Contains(lemma.String(), "("+strconv.Itoa(int(lemma))+")")
		reported := named && lemma != engine.InsideBall
		if reported != slices.ContainsFunc(statements, func(s statement) bool { return s.lemma == lemma }) {
			t.Errorf("%v is missing from the statements, or from the engine", lemma)
		}
	}
}

func TestNoPooledCellStraddlesAnOutline(t *testing.T) {
	for first := 1; first < 60; first += 2 {
		s := sceneOf(t, 60, func(i, j int) float64 {
			if (i < first) != (j < first) {
				return 0
			}
			return 1
		})
		rows, shade := drawn(s, Blocks, 40, 14), "·░▒▓█"
		for _, row := range rows {
			parts := strings.Split(string([]rune(row)[1:29]), "│") // less the border and the legend
			if len(parts) == 3 && strings.ContainsAny(parts[0]+parts[2], shade) {
				t.Fatalf("with a block of %d, entries lie outside it:\n%s", first, strings.Join(rows, "\n"))
			}
		}
		mustShow(t, rows[0], "2 blocks ╮")
	}
}
