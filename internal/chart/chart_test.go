package chart_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
)

func TestCrossingLinesBothStayWhole(t *testing.T) {
	for look, want := range map[canvas.Look]string{
		{}:                "⠀⢸⠀\n⠒⢺⠒",
		{NoBraille: true}: " █ \n▀█▀",
		{ASCII: true}:     " | \n-|-",
	} {
		c := canvas.New(3, 2, canvas.NewTheme(look))
		dots := chart.NewDots(c)
		dots.Line(chart.Point{X: -1e9, Y: 1.3}, chart.Point{X: 1e9, Y: 1.3}, chart.Stroke{})
		dots.Line(chart.Point{X: 1.7, Y: -4}, chart.Point{X: 1.7, Y: 9}, chart.Stroke{})
		dots.Line(chart.Point{X: math.NaN()}, chart.Point{X: math.Inf(1)}, chart.Stroke{})
		if got := ansi.Strip(c.String()); got != strings.ReplaceAll(want, "⠀", " ") {
			t.Errorf("%+v draws\n%s", look, got)
		}
	}
}

func TestContoursOfAConeAreWholeCircles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		centre := chart.Point{X: 18 + 4*random.Float64(), Y: 9 + 2*random.Float64()}
		distance := func(a, b chart.Point) float64 { return math.Hypot(a.X-b.X, chart.CellAspect*(a.Y-b.Y)) }
		radii, lengths := []float64{5, 15}, make([]float64, 2)
		field := chart.NewField(40, 20, func(p chart.Point) float64 { return distance(p, centre) })
		for s := range field.Contours(radii) {
			lengths[s.Level] += distance(s.From, s.To)
			if math.Abs(distance(s.From, centre)-radii[s.Level]) > 0.05 {
				t.Fatalf("%+v is not on its circle about %v", s, centre)
			}
		}
		for k, radius := range radii {
			if math.Abs(lengths[k]/(2*math.Pi*radius)-1) > 0.01 {
				t.Fatalf("the circle of radius %g is %g long", radius, lengths[k])
			}
		}
	}
}

func TestSqueezeKeepsTheDigitsThatFit(t *testing.T) {
	for _, c := range []struct {
		value float64
		width int
		want  string
	}{
		{233_930, 5, "2.3e5"}, {233_930, 4, "2e5"}, {-98_765, 5, "-1e5"}, {1768, 5, "1768"},
		{0.018, 4, ".018"}, {3e15, 3, "e15"},
	} {
		if got := chart.Squeeze(c.value, c.width); got != c.want {
			t.Errorf("%g in %d cells is %q, want %q", c.value, c.width, got, c.want)
		}
	}
}
