package cli

import (
	"math"
	"strings"
	"testing"
)

func TestStudyReportsEveryPoint(t *testing.T) {
	const line = "study sample:triangular:8 --algo ras,scaling1 --values 1e-2,1e-3,1e-4 --timeout 0"
	type report struct {
		Solvers []struct {
			Algorithm, Law string
			Exponent       float64
			Points         []struct{ Eps, Passes float64 }
		}
	}
	got := decode[report](t, matscale(t, line+" --json", "", exitDone).stdout)
	if ras := got.Solvers[0]; ras.Law != "power" || math.Abs(ras.Exponent-1) > 0.05 || got.Solvers[1].Law != "log" {
		t.Errorf("the laws are %+v", got)
	}
	alone := matscale(t, "solve sample:triangular:8 --algo scaling1 --eps 1e-3 --json", "", exitDone)
	if want := decode[struct{ Passes float64 }](t, alone.stdout).Passes; got.Solvers[1].Points[1].Passes != want {
		t.Errorf("study counts %+v, and solve %g passes", got.Solvers[1].Points[1], want)
	}
	if csv := matscale(t, line+" --csv", "", exitDone).stdout; strings.Count(csv, ",converged") != 6 {
		t.Errorf("the CSV is\n%s", csv)
	}
	matscale(t, line, "", exitDone, "a digit", "Õ(m + n^(4/3))")
}

func TestStudyRefusesWhatItCannotMeasure(t *testing.T) {
	matscale(t, "study - --vary size", "1,2\n3,4\n", exitUsage, "only a sample")
	matscale(t, "study sample:positive --vary size --values 2.5,4,8", "", exitUsage, "whole number")
	matscale(t, "study sample:positive --algo ras/unbranched", "", exitUsage, "unknown variant")
	matscale(t, "study sample:infeasible", "", exitNotScalable)
}
