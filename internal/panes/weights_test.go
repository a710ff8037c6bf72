package panes

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// cellOf returns where a text first stands.
func cellOf(t *testing.T, rows []string, text string) (x, y int) {
	t.Helper()
	for y, row := range rows {
		if before, _, found := strings.Cut(row, text); found {
			return len([]rune(before)), y
		}
	}
	t.Fatalf("no %q in\n%s", text, strings.Join(rows, "\n"))
	return 0, 0
}

func TestTheGapAndTheCapAreDrawnWhereTheSolverHasThem(t *testing.T) {
	for _, until := range []string{"cut", "recurse", "truncate"} {
		s := sceneAt(t, "outliers", engine.Scaling3, until)
		e := s.Event
		var sizes []float64
		for _, delta := range e.Delta {
			sizes = append(sizes, math.Abs(delta)/e.Vars.Radius)
		}
		slices.Sort(sizes)
		slices.Reverse(sizes)
		count := len(e.Columns)

		rows := drawn(s, Steps, 140, 32)
		zero, _ := cellOf(t, rows, "▇")
		right, gapRow := cellOf(t, rows, "▶")
		left, _ := cellOf(t, rows, "◀")
		perBox := float64(right+1-zero) / sizes[count-1]
		if gapRow != 2+count || math.Abs(float64(left-zero)-perBox*sizes[count]) > 1 {
			t.Errorf("%s: the gap is not between %g and %g:\n%s",
				until, sizes[count], sizes[count-1], strings.Join(rows, "\n"))
		}
		cellOf(t, rows[gapRow:gapRow+1], "gap "+inBoxes(sizes[count-1]-sizes[count]))
		for k, j := range e.Columns {
			cellOf(t, rows[2+k:3+k], " "+strconv.Itoa(j+1)+" ▇")
		}
		if e.Kind == engine.KindTruncate {
			limit := e.Vars.Cap / e.Vars.Radius
			if x, _ := cellOf(t, rows, "▒"); math.Abs(float64(x-zero)-perBox*limit) > 1 {
				t.Errorf("the clipped part does not start at the cap:\n%s", strings.Join(rows, "\n"))
			}
			cellOf(t, rows, "counts as "+inBoxes(limit))
		}
	}
}

func TestARecursionShowsItsAnswer(t *testing.T) {
	s := sceneAt(t, "outliers", engine.Scaling3, "splice")
	e := s.Event
	cellOf(t, drawn(s, Steps, 80, 16), inBoxes(math.Abs(e.Delta[e.Columns[0]])/e.Vars.Radius)+" alone")
}

// In the sample stray, column 5 strays and the others take equal steps.
func TestTheBallsMarksAreAtTheSolversSteps(t *testing.T) {
	for until, glyph := range map[string]string{"round": "●", "return": averageGlyph} {
		s := sceneAt(t, "stray", engine.Scaling1, until)
		b := &ballPicture{s: s, call: s.Call, ball: s.Call.Ball()}
		b.frame(canvas.New(138, 28, plain))
		e := s.Event
		wantX, wantY := b.at(e.Delta[4]/e.Vars.Radius, math.Abs(e.Delta[0])/e.Vars.Radius).Cell()
		if x, y := cellOf(t, drawn(s, Ball, 140, 32), glyph); x != wantX+1 || y != wantY+1 {
			t.Errorf("%s is at (%d, %d), want (%d, %d)", glyph, x, y, wantX+1, wantY+1)
		}
		if until == "return" && e.Round < 5 {
			t.Errorf("the average walks in for only %d rounds", e.Round)
		}
	}
}

func TestTheHeaviestColumnIsNamedUnderItsBand(t *testing.T) {
	s := sceneAt(t, "outliers", engine.Scaling3, "reweight && maxweight>6")
	e := s.Event
	j := slices.Index(e.Weights, e.Vars.MaxWeight)
	rows := drawn(s, Weights, 80, 32)
	axis, left := chart.ColumnAxis(0, len(e.Weights), 78)
	x, y := cellOf(t, rows, "↑")
	if x != 1+left+axis.Middle(j) || []rune(rows[y-1])[x] != '█' {
		t.Errorf("column %d is not marked as the heaviest:\n%s", j+1, strings.Join(rows, "\n"))
	}
	cellOf(t, rows[y:y+1], "column "+strconv.Itoa(j+1))
	cellOf(t, rows, "average "+inBoxes(e.Vars.Average/e.Vars.Radius))
}

func TestTheWeightsPanesFitAnySize(t *testing.T) {
	for _, at := range [][2]string{
		{"outliers", "truncate"}, {"outliers", "mwu-basic"}, {"outliers", "splice"}, {"outliers", "done"},
		{"hessenberg:2", "done"}, {"grid:700", "reweight"},
	} {
		s := sceneAt(t, at[0], engine.Scaling3, at[1])
		for _, pane := range []scene.Pane{Weights, Steps, Ball} {
			for size := range 20 * 16 {
				s.WhatIf = float64(size % 3)
				text := strings.Join(drawn(s, pane, size%20*(1+size%20/5), size/20), "")
				if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
					t.Fatalf("%v: %s", at, text)
				}
			}
		}
	}
}

func TestARecursionSpreadsOutItsOwnColumns(t *testing.T) {
	s := sceneAt(t, "islands", engine.Scaling3, "return")
	text := wordsOf(s, Weights, 60, 20)
	mustShow(t, text, "1 2 3 4 5 6 column", "column 1 is heaviest")
	mustShow(t, wordsOf(s, Steps, 60, 20), "MWUfull's round 1")
}

func TestSharesAddUpTheSteps(t *testing.T) {
	s := sceneAt(t, "stray", engine.Scaling1, "return")
	sum := 0.0
	for _, r := range s.Call.Rounds() {
		sum += math.Abs(r.Step.Across)
	}
	mustShow(t, wordsOf(s, Shares, 80, 20), "column 5", words.Brief(sum)+"R", words.Brief(s.Call.Latest.Vars.MaxWeight))
}

func TestFFallsTowardsACutAndIsFlatTowardsARecursion(t *testing.T) {
	for until, steep := range map[string]bool{"cut": true, "recurse": false} {
		s := sceneAt(t, "outliers", engine.Scaling3, until)
		changes, steepest := alongOutliers(s.Setup.Problem, s.Call.Root(), 5)
		if share := -changes[4] / steepest; share > 1 || share > 0.3 != steep || !steep && share > 0.01 {
			t.Errorf("at a %s, f falls by %g of the most that it could", until, share)
		}
	}
}
