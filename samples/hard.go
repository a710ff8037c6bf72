package samples

import (
	"math"
	"math/rand/v2"
)

// These samples each put one difficulty in a solver's way.

func outliers(n int, random *rand.Rand) Data {
	faint := map[int]float64{max(5*n/32, 1): 1e-6, 17 * n / 32: 1e-9, 26 * n / 32: 1e-12}
	return dense(n, n, func(i, j int) float64 {
		a := math.Exp(-distance(i, j)/(12*float64(n)/32)) * uniform(random, 0.5, 1)
		if factor, ok := faint[j]; ok {
			a *= factor
		}
		return a * isolation(i, j, 1e-14)
	})
}

func island(n int, _ *rand.Rand) Data {
	return dense(n, n, func(i, j int) float64 {
		if j >= 1 && j < n/2 {
			return 100 * isolation(i, j, 1e-12)
		}
		return isolation(i, j, 1e-12)
	})
}

// islands has a mainland, an island of ⌈∛n⌉ columns, and on that an islet of one. The island moves as a whole, so
// MWUfull solves it apart. The islet then reaches √(s−1)·R in a ball of s columns, so from s = 6 it is beyond the 2R
// at which MWUbasic would stop after one round.
func islands(n int, random *rand.Rand) Data {
	shore := int(math.Ceil(math.Cbrt(float64(n))))
	return dense(n, n, func(i, j int) float64 {
		a := uniform(random, 0.5, 1)
		switch {
		case i < shore && j >= shore:
			return a * 1e-12
		case j < shore && i >= shore:
			return a * 3e-7
		case i == 0 && j != 0:
			return a * 1e-7
		case j == 0 && i != 0:
			return a * 1e-3
		}
		return a
	})
}

// isolation all but cuts the first row and column off from the rest.
func isolation(i, j int, row float64) float64 {
	switch {
	case i == 0 && j != 0:
		return row
	case j == 0 && i != 0:
		return 1e-6
	}
	return 1
}

// stray has one faint column. Any two of the others can swap places, with their rows, so they take equal steps.
func stray(n int, _ *rand.Rand) Data {
	return dense(n, n, func(i, j int) float64 {
		a := 1.0
		if i == j {
			a = 3
		}
		if j == n/3 {
			a /= 100
		}
		return a
	})
}

func positive(n int, random *rand.Rand) Data {
	return dense(n, n, func(_, _ int) float64 { return logNormal(random, 1) })
}

func hessenberg(n int, _ *rand.Rand) Data {
	return dense(n, n, func(i, j int) float64 {
		switch {
		case j == i:
			return 100
		case j >= i-1:
			return 1
		}
		return 0
	})
}

func bottleneck(n int, random *rand.Rand) Data {
	return dense(n, n, func(i, j int) float64 {
		a := uniform(random, 0.5, 1.5)
		switch top, left := i < n/2, j < n/2; {
		case top && !left:
			return a * 1e-2
		case left && !top:
			return a * 1e-6
		}
		return a
	})
}

func triangular(n int, _ *rand.Rand) Data {
	return dense(n, n, func(i, j int) float64 {
		if j < i {
			return 0
		}
		return 1
	})
}

// extreme has left columns that need more than their own rows give, and can
// get it only through entries hundreds of decades too small.
func extreme(n int, random *rand.Rand) Data {
	d := dense(n, n, func(i, j int) float64 {
		a := uniform(random, 0.5, 1.5)
		if i < n/2 {
			a *= 1e200
		}
		if i >= n/2 && j < n/2 {
			a *= 1e-300
		}
		return a
	})
	d.RowTargets = withTotal(vector(n, func(i int) float64 { return 1 + float64(min(i/(n/2), 1)) }), float64(n))
	return d
}

func grid(n int, random *rand.Rand) Data {
	side := int(math.Ceil(math.Sqrt(float64(n))))
	return sparse(n, func(i int, row []int) []int {
		row = append(row, i-side, i, i+side)
		if i%side > 0 {
			row = append(row, i-1)
		}
		if i%side < side-1 {
			row = append(row, i+1)
		}
		return row
	}, func(_, _ int) float64 { return logNormal(random, 1) })
}

// expander adds up ten random permutations.
func expander(n int, random *rand.Rand) Data {
	_, pattern := permuted(n, 10, random)
	return sparse(n, pattern, func(_, _ int) float64 { return logNormal(random, 1) })
}

// permuted returns some random permutations, and the pattern that they make together.
func permuted(n, count int, random *rand.Rand) (permutations [][]int, pattern func(i int, row []int) []int) {
	for range count {
		permutations = append(permutations, random.Perm(n))
	}
	return permutations, func(i int, row []int) []int {
		for _, p := range permutations {
			row = append(row, p[i])
		}
		return row
	}
}
