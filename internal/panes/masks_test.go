package panes

import (
	"regexp"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

func TestMaskedBinsSayWhy(t *testing.T) {
	const folder = "../cli/testdata/hic/"
	spec := setup.Spec{Input: folder + "pixels.tsv", Bins: folder + "bins.bed", HiC: true}
	problem, err := setup.Load(t.Context(), spec, nil)
	formattest.Must(t, err)
	s := &scene.Scene{Solver: &scene.Solver{}}
	s.Subject, err = scene.NewSubject(problem, s.Epsilon())
	formattest.Must(t, err)
	s.Scaled, err = problem.Problem.Scale(make([]float64, problem.Table.Cols))
	formattest.Must(t, err)
	shows := func(pane scene.Pane, w, h int, pattern string) {
		t.Helper()
		text := strings.Join(drawn(s, pane, w, h), "\n")
		if !regexp.MustCompile(strings.ReplaceAll(pattern, " ", `[\s│]+`)).MatchString(text) {
			t.Errorf("no %q in\n%s", pattern, text)
		}
	}
	shows(Verdict, 60, 50, `fewer than 10 entries`)
	for bin, says := range map[int]string{
		0:  "chr1:0-1000 masked empty",
		7:  `chr1:7000-8000 masked low sum ÷ median [\d.]+% needs [\d.]+%`,
		12: "chr1:12000-13000 masked too thin entries 1 needs 10",
		2:  "fate in no sum row chr1:2000-3000 factor",
	} {
		s.Viewport.Row = bin
		s.Viewport.Col = 3
		shows(Inspector, 24, 20, says)
	}
}
