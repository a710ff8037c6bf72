package study

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/matscale/matscale/internal/bounds"
)

// Law is the shape of a cost's growth in x, which is 1/ε or else the variable itself.
type Law uint8

// The laws.
const (
	NoLaw Law = iota // too few points
	Power            // cost ∝ x^Exponent
	Log              // cost = a + Slope·ln x
)

func (l Law) String() string { return [...]string{"", "power", "log"}[l] }

// Fit is the law that fits some points better.
type Fit struct {
	Law Law

	// Exponent is the slope of log cost against log x, under either law.
	Exponent float64
	Slope    float64

	uneven bool // some point is over three times the law's value, or under a third of it
}

// leastPoints can tell two laws of two parameters apart.
const leastPoints = 3

// FitLaw takes positive xs and costs. Both laws are judged by their relative misses.
func FitLaw(xs, costs []float64) Fit {
	if len(xs) < leastPoints {
		return Fit{}
	}
	logXs, logCosts, weights := logs(xs), logs(costs), make([]float64, len(xs))
	for k, cost := range costs {
		weights[k] = 1 / (cost * cost)
	}
	scale, exponent := stat.LinearRegression(logXs, logCosts, nil, false)
	base, slope := line(logXs, costs, weights)
	var powerMiss, logMiss float64
	powerFit := Fit{Law: Power, Exponent: exponent, Slope: slope}
	logFit := Fit{Law: Log, Exponent: exponent, Slope: slope}
	far := func(ratio float64) bool { return ratio > 3 || ratio < 1.0/3 }
	for k, cost := range costs {
		byPower, byLog := math.Exp(scale+exponent*logXs[k])/cost, (base+slope*logXs[k])/cost
		powerMiss = math.Hypot(powerMiss, byPower-1)
		logMiss = math.Hypot(logMiss, byLog-1)
		powerFit.uneven = powerFit.uneven || far(byPower)
		logFit.uneven = logFit.uneven || far(byLog)
	}
	// Where the cost hardly grows, the two differ by less than a count's steps, and the milder is taken.
	if logMiss <= powerMiss+1e-12 || math.Abs(exponent) < 0.25 && logMiss < 3*powerMiss {
		return logFit
	}
	return powerFit
}

// line is weighted least squares. Gonum's takes the weights for counts, and fails when they add up to less than 1.
func line(xs, ys, weights []float64) (base, slope float64) {
	meanX, meanY := stat.Mean(xs, weights), stat.Mean(ys, weights)
	var covariance, variance float64
	for k, w := range weights {
		covariance += w * (xs[k] - meanX) * (ys[k] - meanY)
		variance += w * (xs[k] - meanX) * (xs[k] - meanX)
	}
	slope = covariance / variance
	return meanY - slope*meanX, slope
}

func logs(values []float64) []float64 {
	all := make([]float64, len(values))
	for k, v := range values {
		all[k] = math.Log(v)
	}
	return all
}

// X returns a value's place on the axis, along which the problem gets harder.
func (q Question) X(value float64) float64 {
	if q.Vary == Eps {
		return 1 / value
	}
	return value
}

// Fitted returns the points that a law is fitted to.
func (f Findings) Fitted(s Series) (points []Point) {
	for _, p := range s.Points {
		if p.Status == Converged && p.Costs[f.Count] > 0 {
			points = append(points, p)
		}
	}
	return points
}

func (f Findings) fit(s Series, cost func(Point) float64) Fit {
	var xs, costs []float64
	for _, p := range f.Fitted(s) {
		xs = append(xs, f.X(p.Value))
		costs = append(costs, cost(p))
	}
	return FitLaw(xs, costs)
}

// Fit returns the law of a series.
func (f Findings) Fit(s Series) Fit {
	return f.fit(s, func(p Point) float64 { return p.Costs[f.Count] })
}

// Allowed returns the paper's bound at a point, in the study's count and with
// no constant. It is 0 where the paper gives none, as it does not for ρ, K or R.
func (f Findings) Allowed(s Series, p Point) float64 {
	if f.Vary != Eps && f.Vary != Size {
		return 0
	}
	return f.allowedCost(s).At(p.Size, p.Eps)
}

func (f Findings) allowedCost(s Series) bounds.Cost {
	b := f.Bound(s.Entrant)
	return [...]bounds.Cost{b.Passes, b.Rounds, b.Iterations, b.Time}[f.Count]
}

// Proved returns the exponent with which the paper's bound grows over the same points.
func (f Findings) Proved(s Series) (exponent float64, ok bool) {
	points := f.Fitted(s)
	if len(points) < leastPoints || f.Allowed(s, points[0]) == 0 {
		return 0, false
	}
	exponent = f.fit(s, func(p Point) float64 { return f.Allowed(s, p) }).Exponent
	return math.Round(exponent*1e6)/1e6 + 0, true
}
