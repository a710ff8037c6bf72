package samples

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

func dense(rows, cols int, entry func(i, j int) float64) Data {
	values := make([]float64, 0, rows*cols)
	for i := range rows {
		for j := range cols {
			values = append(values, entry(i, j))
		}
	}
	return Data{Entries: engine.Entries{Rows: rows, Cols: cols, Values: values}}
}

// sparse builds an n×n matrix. Columns that repeat or fall outside are skipped.
func sparse(n int, columns func(i int, into []int) []int, entry func(i, j int) float64) Data {
	e := engine.Entries{Rows: n, Cols: n, RowStart: make([]int32, n+1)}
	var row []int
	for i := range n {
		row = columns(i, row[:0])
		slices.Sort(row)
		for _, j := range slices.Compact(row) {
			if j >= 0 && j < n {
				e.Col = append(e.Col, int32(j))
				e.Values = append(e.Values, entry(i, j))
			}
		}
		e.RowStart[i+1] = int32(len(e.Col))
	}
	return Data{Entries: e}
}

func uniform(random *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }

func logNormal(random *rand.Rand, sigma float64) float64 {
	return math.Exp(sigma * random.NormFloat64())
}

func vector(n int, value func(k int) float64) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = value(k)
	}
	return v
}

func withTotal(v []float64, total float64) []float64 {
	floats.Scale(total/floats.Sum(v), v)
	return v
}

func distance(i, j int) float64 { return math.Abs(float64(i - j)) }
