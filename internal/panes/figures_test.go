package panes

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// The first row of the sample is 6, 3, 1 with target 30, and the columns then add up to 25, 32 and 43.
func TestTableShowsEntriesSumsAndTargets(t *testing.T) {
	var rows []string
	for _, row := range drawn(sceneAt(t, "table", engine.RAS, "start"), Heatmap, 60, 9) {
		rows = append(rows, strings.Join(strings.Fields(strings.Trim(row, "│")), " "))
	}
	for _, want := range []string{"North 3 18 9 3 30 30", "sum 25 32 43", "target 20 50 30"} {
		if !slices.ContainsFunc(rows, func(row string) bool { return strings.HasPrefix(row, want) }) {
			t.Errorf("no %q in\n%s", want, strings.Join(rows, "\n"))
		}
	}
}

func TestPooledHessianIsTheGradientsDerivative(t *testing.T) {
	s := sceneAt(t, "trips:7", engine.RAS, "iteration=2")
	f := wholeFigure(s)
	f.layer = scene.HessianLayer
	axis := chart.Axis{Count: 7, Pixels: 7}
	pooled := f.pool(axis, axis)
	for k := range 7 {
		const h = 1e-6
		x := slices.Clone(s.Event.X)
		x[k] += h
		moved, err := s.Setup.Problem.Scale(x)
		if err != nil {
			t.Fatal(err)
		}
		for j := range 7 {
			want := (moved.ColSums[j] - s.Scaled.ColSums[j]) / h
			size, entry := math.Pow(10, pooled.at(j, k)), hessianAt(s, j, k)
			if !(math.Abs(size/math.Abs(want)-1) < 1e-3 && math.Abs(entry/want-1) < 1e-3) {
				t.Errorf("(%d, %d): pooled %g and inspected %g, want %g", j, k, size, entry, want)
			}
		}
	}
}

func TestAClickOnTheCursorFindsItsCell(t *testing.T) {
	s := sceneAt(t, "positive:14", engine.RAS, "start")
	for cell := range 14 * 14 {
		s.MoveCursor(cell/14, cell%14)
		x, y := -1, -1
		for k, row := range drawn(s, Matrix, 60, 24) {
			if before, _, found := strings.Cut(row, "▼"); found {
				x = len([]rune(before))
			}
			if strings.Contains(row, "▶") {
				y = k
			}
		}
		if row, col, ok := CellAt(canvas.New(60, 24, plain), s, x, y); !ok || row*14+col != cell {
			t.Fatalf("the cursor on cell %d is drawn at (%d, %d), which is cell (%d, %d)", cell, x, y, row, col)
		}
	}
}

func TestResamplingKeepsBothEndsOfTheCurve(t *testing.T) {
	s := sceneAt(t, "hessenberg", engine.RAS, "done")
	errors := func(span stepper.Span) (float64, float64) { return span.MinError, span.MaxError }
	values, _ := resample(s.History, s.History.Len(), scene.ByPasses, s.Event.Passes, 30, errors)
	if len(values) != 30 || values[0] != s.History.Mark(0).Error || values[29] != s.Event.Error {
		t.Errorf("a run from %g to %g became %v", s.History.Mark(0).Error, s.Event.Error, values)
	}
}
