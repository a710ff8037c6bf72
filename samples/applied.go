package samples

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// These samples imitate real uses. Their numbers are invented.

func labelled(rows, cols []string, values, r, c []float64) Data {
	d := dense(len(rows), len(cols), func(i, j int) float64 { return values[i*len(cols)+j] })
	d.RowLabels, d.ColLabels = rows, cols
	d.RowTargets, d.ColTargets = r, c
	return d
}

func table(int, *rand.Rand) Data {
	return labelled([]string{"North", "South", "West"}, []string{"Bus", "Car", "Rail"}, []float64{
		6, 3, 1,
		2, 10, 8,
		1, 1, 8,
	}, []float64{30, 40, 30}, []float64{20, 50, 30})
}

func survey(int, *rand.Rand) Data {
	return labelled(
		[]string{"18-24", "25-34", "35-44", "45-54", "55-64", "65+"},
		[]string{"North", "East", "South", "West", "Capital"}, []float64{
			6, 9, 5, 4, 31,
			14, 22, 17, 12, 68,
			25, 31, 29, 20, 54,
			38, 40, 44, 27, 41,
			52, 43, 61, 35, 30,
			71, 49, 88, 46, 24,
		}, []float64{1100, 1750, 1700, 1650, 1600, 2200}, []float64{1700, 2100, 1900, 1500, 2800})
}

func inputOutput(int, *rand.Rand) Data {
	sectors := []string{"Farming", "Mining", "Industry", "Energy", "Building", "Transport", "Services"}
	return labelled(sectors, sectors, []float64{
		310, 0, 920, 5, 12, 0, 85,
		4, 45, 380, 510, 60, 0, 8,
		270, 55, 3900, 90, 1050, 340, 1400,
		95, 30, 410, 480, 20, 110, 390,
		15, 10, 70, 25, 1300, 45, 880,
		60, 40, 520, 35, 150, 610, 470,
		190, 75, 2300, 160, 790, 520, 8200,
	}, []float64{1300, 820, 7400, 2050, 2600, 2130, 13700}, []float64{900, 200, 8700, 1700, 3700, 1900, 12900})
}

func infeasible(int, *rand.Rand) Data {
	return labelled([]string{"North", "East", "South", "West"}, []string{"Rail", "Road", "Sea", "Air"}, []float64{
		9, 0, 0, 0,
		6, 0, 0, 0,
		3, 8, 5, 1,
		2, 7, 4, 3,
	}, []float64{70, 50, 100, 80}, []float64{80, 110, 70, 40})
}

func transport(n int, _ *rand.Rand) Data {
	at := func(k int) float64 { return float64(k) / float64(n-1) }
	bell := func(centre, width float64) []float64 {
		return withTotal(vector(n, func(k int) float64 {
			z := (at(k) - centre) / width
			return math.Exp(-z * z / 2)
		}), 1)
	}
	d := dense(n, n, func(i, j int) float64 { return math.Exp(-(at(i) - at(j)) * (at(i) - at(j)) / 0.002) })
	d.RowTargets, d.ColTargets = bell(0.42, 0.14), bell(0.58, 0.17)
	return d
}

// trips is a gravity model: zones lie along a valley, and jobs gather in its middle.
func trips(n int, random *rand.Rand) Data {
	along := vector(n, func(k int) float64 { return (float64(k) + random.Float64()) / float64(n) })
	across := vector(n, func(int) float64 { return uniform(random, 0, 0.2) })
	d := dense(n, n, func(i, j int) float64 {
		return math.Exp(-12 * math.Hypot(along[i]-along[j], across[i]-across[j]))
	})
	d.RowTargets = vector(n, func(int) float64 { return math.Round(uniform(random, 400, 1600)) })
	d.ColTargets = withTotal(vector(n, func(j int) float64 {
		return logNormal(random, 0.3) / (0.1 + math.Abs(along[j]-0.5))
	}), floats.Sum(d.RowTargets))
	for k := range n {
		d.RowLabels = append(d.RowLabels, fmt.Sprintf("Zone %d", k+1))
	}
	d.ColLabels = d.RowLabels
	return d
}

// hic has contacts that fade with distance, domains along the diagonal, two
// compartments, and a bias for each bin.
func hic(n int, random *rand.Rand) Data {
	bias := vector(n, func(int) float64 { return logNormal(random, 0.9) })
	domain := make([]int, n)
	for k := 1; k < n; k++ {
		domain[k] = domain[k-1]
		if random.Float64() < 8/float64(n) {
			domain[k]++
		}
	}
	d := dense(n, n, func(i, j int) float64 {
		contacts := 3000 / (1 + distance(i, j)) * bias[i] * bias[j] * logNormal(random, 0.15)
		switch {
		case domain[i] == domain[j]:
			contacts *= 3
		case (domain[i]+domain[j])%2 == 1:
			contacts /= 3
		}
		return math.Round(contacts)
	})
	for i := range n {
		for j := range i {
			d.Values[i*n+j] = d.Values[j*n+i]
		}
	}
	return d
}

// precondition is a well-conditioned band whose equations and unknowns each have their own unit.
func precondition(n int, random *rand.Rand) Data {
	unit := func(int) float64 { return math.Pow(10, uniform(random, -2.5, 2.5)) }
	rows, cols := vector(n, unit), vector(n, unit)
	band := func(i int, row []int) []int { return append(row, i-7, i-1, i, i+1, i+7) }
	return sparse(n, band, func(i, j int) float64 {
		if i == j {
			return 5 * rows[i] * cols[j]
		}
		return uniform(random, 0.5, 1) * rows[i] * cols[j]
	})
}
