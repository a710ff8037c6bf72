package stepper

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Rate is a law fitted to the later part of a curve: error ∝ Factorᵏ, or, if
// that fits better, error ∝ k^Power. The other field is 0.
type Rate struct{ Factor, Power float64 }

// Rate fits the last three quarters of the iterations. It reports false if
// there are too few to fit.
func (e Entrant) Rate() (Rate, bool) {
	var ks, logKs, logErrors []float64
	for k, lap := range e.Laps {
		last := e.Laps[len(e.Laps)-1].Iteration
		repeated := k > 0 && e.Laps[k-1].Iteration == lap.Iteration
		if !repeated && lap.Iteration >= max(last/4, 1) && lap.Error > 0 {
			ks = append(ks, float64(lap.Iteration))
			logKs = append(logKs, math.Log(float64(lap.Iteration)))
			logErrors = append(logErrors, math.Log(lap.Error))
		}
	}
	if len(ks) < 2 {
		return Rate{}, false
	}
	if len(ks) > 20 && stat.Correlation(logKs, logErrors, nil) < stat.Correlation(ks, logErrors, nil) {
		_, slope := stat.LinearRegression(logKs, logErrors, nil, false)
		return Rate{Power: slope}, true
	}
	_, slope := stat.LinearRegression(ks, logErrors, nil, false)
	return Rate{Factor: math.Exp(slope)}, true
}
