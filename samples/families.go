package samples

import (
	"math"
	"math/rand/v2"
)

// These samples fill the cases of the paper's Tables 1 and 2 that no other stays in at every size.

// hide multiplies each line by a factor between 1/√n and √n, so that factors
// within those bounds are known to undo it.
func hide(d Data, random *rand.Rand) Data {
	factor := func(int) float64 { return math.Pow(float64(d.Rows), uniform(random, -0.5, 0.5)) }
	rows, cols := vector(d.Rows, factor), vector(d.Cols, factor)
	for i, rowFactor := range rows {
		for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
			d.Values[k] *= rowFactor * cols[d.Col[k]]
		}
	}
	return d
}

// overlay adds up five random permutations, whose entries count gives.
func overlay(n int, random *rand.Rand, count func() float64) Data {
	permutations, pattern := permuted(n, 5, random)
	return sparse(n, pattern, func(i, j int) (sum float64) {
		for _, p := range permutations {
			if p[i] == j {
				sum += count()
			}
		}
		return sum
	})
}

// planted hides a sparse matrix whose sums are all equal.
func planted(n int, random *rand.Rand) Data {
	return hide(overlay(n, random, func() float64 { return 1 }), random)
}

// plantedCounts hides a sparse matrix of whole numbers, whose sums are the targets.
func plantedCounts(n int, random *rand.Rand) Data {
	d := overlay(n, random, func() float64 { return float64(1 + random.IntN(9)) })
	d.RowTargets, d.ColTargets = make([]float64, n), make([]float64, n)
	for i := range n {
		for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
			d.RowTargets[i] += d.Values[k]
			d.ColTargets[d.Col[k]] += d.Values[k]
		}
	}
	return hide(d, random)
}

func oneTwoThree(n int) []float64 { return vector(n, func(k int) float64 { return float64(1 + k%3) }) }

func census(n int, random *rand.Rand) Data {
	d := positive(n, random)
	d.RowTargets, d.ColTargets = oneTwoThree(n), oneTwoThree(n)
	random.Shuffle(n, func(a, b int) { d.ColTargets[a], d.ColTargets[b] = d.ColTargets[b], d.ColTargets[a] })
	return d
}

func staircase(n int, random *rand.Rand) Data {
	d := triangular(n, random)
	d.RowTargets, d.ColTargets = oneTwoThree(n), oneTwoThree(n)
	return d
}
