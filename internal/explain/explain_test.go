package explain_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

func load(t *testing.T, table, rows, cols string) *setup.Setup {
	t.Helper()
	s, err := setup.Load(t.Context(), setup.Spec{Input: "-", Rows: rows, Cols: cols}, strings.NewReader(table))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestVerdictNamesTheLinesAndItsRemedyWorks(t *testing.T) {
	for _, c := range []struct {
		table, rows, cols string
		says              string
		remedy            bool
	}{
		{",a,b\nx,1,2\ny,3,4\n", "", "", "Exactly scalable", false},
		{",a,b\nx,1,0\ny,0,4\n", "", "", "2 blocks that share no entries", false},
		{",a,b\nx,1,2\ny,0,4\n", "", "", "entry (x, b) must vanish.\nRow y reaches only column b, and both", true},
		{",a,b\nx,1,2\ny,0,4\n", "1,3", "2,2", "Row y needs 3 but reaches only column b, which takes 2", true},
		{",a,b\nx,1,2\ny,0,4\n", "1,3", "2,2", "Move 1 of target", true},
		{",a,b\nx,1,0\ny,0,4\n", "1,3", "2,2", "its own totals must agree", true},
		{",a,b\nx,1,2\ny,3,4\n", "1,3", "2,2.0000001", "rows total 4 but the columns total 4.0000001", true},
		{",a,b\nx,1,2\ny,0,0\nz,3,4\n", "", "", "Row y needs 1 and has no entries", true},
	} {
		s := load(t, c.table, c.rows, c.cols)
		report := explain.Verdict(s)
		if !strings.Contains(report.Text(), c.says) || (report.Remedy != nil) != c.remedy {
			t.Errorf("%q: want %q and remedy %v, got\n%s", c.table, c.says, c.remedy, report.Text())
		}
		if report.Remedy == nil {
			continue
		}
		mended, err := s.With(report.Remedy.Apply)
		if err == nil && mended.Problem.Diagnose().Verdict == engine.Limit && mended.Changes != nil {
			mended, err = mended.With(explain.Verdict(mended).Remedy.Apply) // the nearest targets leave no room
		}
		if err != nil || mended.Problem.Diagnose().Verdict != engine.Exact {
			t.Errorf("%q: to %s does not help: %v", c.table, report.Remedy.Does, err)
		}
	}
}

// [1 t; t 1] scales to itself over 1+t, whose second singular value is (1−t)/(1+t).
// For t = 0.001 the gap is 0.00399, and a digit takes ln 10/0.004 = 576 iterations.
func TestSpeedQuotesTheGapAndTheCut(t *testing.T) {
	s := load(t, ",a,b\nx,1,0.001\ny,0.001,1\n", "", "")
	c, err := engine.Explain(t.Context(), s.Problem, 1e-8)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Join(explain.Speed(s, c, 1e-8), "\n")
	for _, want := range []string{"0.00399", "580 iterations", "row x with column a: only 0.002 crosses", "newton"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestStandingsPutFinishersFirstAndTheRestByError(t *testing.T) {
	entrant := func(a engine.Algorithm, status engine.Status, passes, err float64) stepper.Entrant {
		lap := stepper.Lap{Progress: engine.Progress{Passes: passes, Error: err}}
		return stepper.Entrant{Algorithm: a, Finished: true, Status: status, Laps: []stepper.Lap{lap}}
	}
	var got []engine.Algorithm
	for _, e := range explain.Standings([]stepper.Entrant{
		{Algorithm: engine.Scaling2},
		entrant(engine.RAS, engine.Interrupted, 1, 0.5),
		entrant(engine.Scaling0, engine.Interrupted, 2, 0.1),
		entrant(engine.Scaling1, engine.Converged, 90, 1e-12),
		entrant(engine.Newton, engine.Converged, 10, 1e-9),
	}, func(lap stepper.Lap) float64 { return lap.Passes }) {
		got = append(got, e.Algorithm)
	}
	want := []engine.Algorithm{engine.Newton, engine.Scaling1, engine.Scaling0, engine.RAS, engine.Scaling2}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTiesShareAPlace(t *testing.T) {
	var order []stepper.Entrant
	for _, ms := range []time.Duration{100, 108, 115, 200} {
		lap := stepper.Lap{Progress: engine.Progress{Passes: float64(ms / 110)}, Elapsed: ms * time.Millisecond}
		order = append(order, stepper.Entrant{Finished: true, Status: engine.Converged, Laps: []stepper.Lap{lap}})
	}
	late := stepper.Entrant{Finished: true, Status: engine.Interrupted, Laps: order[3].Laps}
	order = append(order, late, stepper.Entrant{})
	times := explain.Places(order, func(lap stepper.Lap) float64 { return lap.Elapsed.Seconds() }, explain.SameTime)
	passes := explain.Places(order, func(lap stepper.Lap) float64 { return lap.Passes }, explain.SameCount)
	if got := strings.Join(times, " ") + "| " + strings.Join(passes, " "); got != "=1 =1 3 4 5 | =1 =1 =3 =3 5 " {
		t.Errorf("got %q", got)
	}
}

func TestSpeedSaysWhyADigitMayCostMoreThanTheWholeRun(t *testing.T) {
	s := load(t, "1,2\n3,4\n", "", "")
	for total, want := range map[float64]string{
		9.7e7:   "about 97 million iterations to bring the error down to 1e-08. It gets there before",
		3.14e10: "about 31 billion iterations to bring the error down to 1e-08. Close to the solution",
	} {
		c := engine.Convergence{Gap: 5.6e-10, PerDigit: 4.1e9, Iterations: total, Cut: &engine.Cut{Rows: []int{0}}}
		text := strings.Join(explain.Speed(s, c, 1e-8), " ")
		if !strings.Contains(text, want) || !strings.Contains(text, "about 4.1 billion iterations") {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

func TestFarthestMeasuresFromTheCentreAndNamesTheRealColumn(t *testing.T) {
	e := engine.Event{Delta: []float64{3, -1}, Center: []float64{2.5, 1}, Columns: []int{4, 9}}
	if got := explain.Farthest(e); got != 1 {
		t.Errorf("got column %d", got)
	}
	e.Recursion = true
	if got := explain.Farthest(e); got != 9 {
		t.Errorf("in a recursion, got column %d", got)
	}
}
