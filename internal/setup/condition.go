package setup

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/internal/formats/table"
)

// MaxConditionSize is the most rows or columns that Condition takes a dense
// SVD of. A complex matrix counts twice.
const MaxConditionSize = 2500

// Condition returns the 2-norm condition numbers before and after scaling,
// over the lines that are on. A singular matrix gives +Inf.
func (s *Setup) Condition(f Factors) (before, after float64, err error) {
	rows, cols := renumber(f.Rows), renumber(f.Cols)
	size := max(len(rows), len(cols))
	if s.Table.Imag != nil {
		size *= 2
	}
	if size > MaxConditionSize {
		return 0, 0, fmt.Errorf("condition numbers are computed up to %d rows and columns (half that if complex)",
			MaxConditionSize)
	}
	var both sync.WaitGroup
	ones := Factors{make([]float64, len(f.Rows)), make([]float64, len(f.Cols))}
	both.Go(func() { before = conditionOf(s.unrounded(ones), rows, cols) })
	after = conditionOf(s.unrounded(f), rows, cols)
	both.Wait()
	return before, after, nil
}

// renumber maps the lines that are on to 0, 1, …
func renumber(logs []float64) map[int]int {
	number := map[int]int{}
	for k, log := range logs {
		if !math.IsInf(log, 0) {
			number[k] = len(number)
		}
	}
	return number
}

func conditionOf(t *table.Table, rows, cols map[int]int) float64 {
	d, n := len(rows), len(cols)
	copies := 1
	if t.Imag != nil { // [Re −Im; Im Re] has the same singular values, twice
		copies = 2
	}
	dense := mat.NewDense(copies*d, copies*n, nil)
	for row, i := range rows {
		for k, to := t.Span(row); k < to; k++ {
			j, on := cols[t.Column(k)]
			if !on {
				continue
			}
			if math.IsInf(t.Real[k], 0) { // a kernel beyond the range of a float64
				return math.Inf(1)
			}
			dense.Set(i, j, t.Real[k])
			if copies == 2 {
				dense.Set(d+i, n+j, t.Real[k])
				dense.Set(i, n+j, -t.Imag[k])
				dense.Set(d+i, j, t.Imag[k])
			}
		}
	}
	var svd mat.SVD
	if !svd.Factorize(dense, mat.SVDNone) || math.IsNaN(svd.Cond()) {
		return math.Inf(1)
	}
	return svd.Cond()
}
