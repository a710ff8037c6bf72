package engine

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// MaxExactPermanent is the largest n for which Permanent gives the exact value.
const MaxExactPermanent = 20

// PermanentBounds brackets a permanent by natural logarithms.
type PermanentBounds struct {
	// Both are -Inf when the permanent is 0. LogLower alone is -Inf when the
	// scaling stopped too early to prove anything.
	LogLower, LogUpper float64

	// Exact is the permanent, up to rounding, or nil above MaxExactPermanent.
	Exact *big.Float

	// Status and Error describe the scaling behind the bounds.
	Status Status
	Error  float64
}

// Permanent bounds the permanent of a square matrix by its capacity,
// cap = inf exp(f) for unit targets: n!/nⁿ·cap ≤ per ≤ cap.
//
// The bounds hold however inexact the scaling is. Any x has cap ≤ exp(f(x)).
// And with column sums s, the scaled matrix is at least 1 − ‖s−1‖₁/2 times a
// doubly stochastic one, or Hall's condition would fail for the remainder
// (after Linial, Samorodnitsky and Wigderson, 2000).
func Permanent(ctx context.Context, a *Matrix, o Options) (PermanentBounds, error) {
	d, n := a.Dims()
	if d != n {
		return PermanentBounds{}, fmt.Errorf("only a square matrix has a permanent, and this one is %d×%d", d, n)
	}
	p, err := NewProblem(a, nil, nil)
	if err != nil {
		return PermanentBounds{}, err
	}
	if p.Diagnose().Verdict == Infeasible {
		return PermanentBounds{LogLower: math.Inf(-1), LogUpper: math.Inf(-1), Exact: new(big.Float)}, nil
	}
	// Vanishing entries lie on no perfect matching, so it does not matter
	// whether the run has set them aside.
	r, err := solve(ctx, p, o)
	if err != nil {
		return PermanentBounds{}, err
	}
	size := float64(n)
	f := r.obj.value(r.at)
	rounding := 1e-15 * (size + math.Abs(f) + floats.Norm(r.at.x, 1))
	logFactorial, _ := math.Lgamma(size + 1)
	kept := math.Log1p(-min(floats.Norm(r.at.grad, 1)/2, 1))
	b := PermanentBounds{
		LogLower: f + logFactorial - size*math.Log(size) + size*kept - rounding,
		LogUpper: f + rounding,
		Status:   r.status,
		Error:    r.at.err,
	}
	if n <= MaxExactPermanent {
		r, err = solve(context.WithoutCancel(ctx), p, Options{MaxIterations: 1000})
		if err != nil {
			return PermanentBounds{}, err
		}
		b.Exact = exactPermanent(r.obj.a, r.obj.logRowFactors(r.at), r.at.x)
	}
	return b, nil
}

// exactPermanent sums over sets of columns, so no term is ever subtracted, as
// in Ryser's formula it would be. Factors rounded to powers of two keep the
// sums in range and leave integers exact.
func exactPermanent(a *Matrix, logRows, logCols []float64) *big.Float {
	n := len(logRows)
	exponent := 0
	power := func(log float64) int { return int(math.Round(log / math.Ln2)) }
	scaled := make([]float64, n*n)
	for i := range n {
		exponent -= power(logRows[i]) + power(logCols[i])
		js, stored := a.stored.Row(i)
		for k, j := range js {
			shift := power(logRows[i]) + power(logCols[j])
			if a.logs {
				scaled[i*n+int(j)] = math.Exp(stored[k] + float64(shift)*math.Ln2)
			} else {
				scaled[i*n+int(j)] = math.Ldexp(stored[k], shift)
			}
		}
	}
	ways := make([]float64, 1<<n) // to match the first |set| rows to the set
	ways[0] = 1
	for set := uint(1); set < 1<<n; set++ {
		row := scaled[(bits.OnesCount(set)-1)*n:]
		for rest := set; rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			ways[set] += row[j] * ways[set&^(1<<j)]
		}
	}
	return new(big.Float).SetMantExp(big.NewFloat(ways[1<<n-1]), exponent)
}
