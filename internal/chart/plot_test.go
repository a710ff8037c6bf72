package chart_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
)

func lines(c canvas.Canvas) []string { return strings.Split(ansi.Strip(c.String()), "\n") }

// ticksOf reads the labels of the y axis, from the top.
func ticksOf(c canvas.Canvas) (rows []int, values []float64) {
	for y, line := range lines(c) {
		if label, _, found := strings.Cut(line, "┤"); found {
			v, _ := strconv.ParseFloat(strings.TrimSpace(label), 64)
			rows, values = append(rows, y), append(values, v)
		}
	}
	return rows, values
}

func TestTicksAreEvenlySpacedAndTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 400 {
		c := canvas.New(30, 5+random.IntN(30), canvas.NewTheme(canvas.Look{}))
		lo := float64(random.IntN(20) - 15)
		hi := lo + 1 + 14*random.Float64()
		g := chart.NewPlot(c, c, lo, hi)
		place := math.Log10
		if trial%2 == 0 {
			g.DecadeTicks()
		} else {
			g.LinearTicks()
			place = func(v float64) float64 { return v }
		}
		rows, values := ticksOf(c)
		if len(rows) < 2 {
			t.Fatalf("%g to %g has too few ticks:\n%s", lo, hi, c)
		}
		perRow := (place(values[0]) - place(values[1])) / float64(rows[1]-rows[0])
		for k, row := range rows {
			if row != rows[0]+k*(rows[1]-rows[0]) || g.Row(place(values[k])) != row {
				t.Fatalf("%g to %g has a tick out of place:\n%s", lo, hi, c)
			}
		}
		for _, v := range []float64{lo, hi} {
			if want := float64(rows[0]) + (place(values[0])-v)/perRow; math.Abs(float64(g.Row(v))-want) > 0.501 {
				t.Fatalf("%g is drawn on row %d, not %g:\n%s", v, g.Row(v), want, c)
			}
		}
	}
}

func TestEveryCurveIsNamedEvenWhereTheEndsCoincide(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 100 {
		curves := chart.Curves{Goal: 1e-8}
		for k := range 7 {
			end := chart.Point{X: float64(100 + 400*random.IntN(3)), Y: math.Pow(1e-5, float64(1+random.IntN(3)))}
			curves.Series = append(curves.Series, chart.Series{
				Name:   fmt.Sprintf("solver-%d", k),
				Points: []chart.Point{{X: 0, Y: 1}, {X: 1, Y: 1}, end},
				Front:  k == 2,
			})
		}
		c := canvas.New(80, 11+random.IntN(20), canvas.NewTheme(canvas.Look{}))
		curves.Draw(c, c.Sub(1, 0, c.W-2, c.H-1))
		for _, s := range curves.Series {
			if strings.Count(ansi.Strip(c.String()), s.Name) != 1 {
				t.Fatalf("%s is not named once:\n%s", s.Name, c)
			}
		}
	}
}

func TestACurveEndsAtItsLastValue(t *testing.T) {
	c := canvas.New(80, 21, canvas.NewTheme(canvas.Look{}))
	points := []chart.Point{{X: 1, Y: 1}, {X: 1e4, Y: 1e-4}, {X: 100, Y: 1e-2}}
	chart.Curves{Series: []chart.Series{{Name: "a", Points: points}}}.Draw(c, c.Sub(1, 0, c.W-2, c.H-1))
	for _, line := range lines(c) {
		if before, _, found := strings.Cut(line, "●"); found {
			label := strings.Index(lines(c)[c.H-1], " 100 ") + 2
			if !strings.Contains(before, "1e-2┤") || len([]rune(before)) != label {
				t.Errorf("the end is not at (100, 1e-2):\n%s", c)
			}
			return
		}
	}
	t.Errorf("no end is marked:\n%s", c)
}
