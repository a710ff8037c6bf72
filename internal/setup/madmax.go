package setup

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"
)

// coverage returns each line's sum over the median of those in its chromosome, and the least of these that MAD-max
// lets pass: so many median absolute deviations below their median, on a log scale. Empty lines are in no median.
func (d *draft) coverage(side Side, deviations float64) (shares []float64, least float64) {
	shares = make([]float64, len(d.side(side).on))
	d.eachEntryOn(func(i, j, k int) {
		line := i
		if side == Cols {
			line = j
		}
		shares[line] += float64(d.times(i, j)) * cmplx.Abs(d.Table.Value(k))
	})
	var logs []float64
	for from, to := range d.chromosomes(len(shares)) {
		sums := shares[from:to]
		typical := median(slices.DeleteFunc(slices.Clone(sums), func(sum float64) bool { return sum == 0 }))
		for k, sum := range sums {
			if sum > 0 {
				sums[k] = sum / typical
				logs = append(logs, math.Log(sums[k]))
			}
		}
	}
	middle := median(logs)
	for k, log := range logs {
		logs[k] = math.Abs(log - middle)
	}
	return shares, math.Exp(middle - deviations*median(logs))
}

// chromosomes yields where each begins and ends among n lines.
func (s *Setup) chromosomes(n int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		from := 0
		for to := 1; to <= n; to++ {
			if to < n && s.chromosome(to) == s.chromosome(from) {
				continue
			}
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// median sorts the values. That of none is 0.
func median(values []float64) float64 {
	n := len(values)
	if n == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(n-1)/2] + values[n/2]) / 2
}
