package cores_test

import (
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/matscale/matscale/engine/internal/cores"
)

func TestCallersAtOnceEachGetEveryElementOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var callers sync.WaitGroup
	for _, n := range []int{0, 1, 8191, 8192, 50_001, 200_003} {
		callers.Go(func() {
			visits := make([]int, n)
			const rounds = 50
			for range rounds {
				total := cores.Sum(n, func(from, to int) float64 {
					for k := from; k < to; k++ {
						visits[k]++
					}
					return float64(to - from)
				})
				last := cores.Max(n, func(_, to int) float64 { return float64(to) })
				if total != float64(n) || last != float64(n) || cores.All(n, func(_, to int) bool { return to < n }) {
					t.Errorf("%d elements: the sum is %g and the largest %g", n, total, last)
				}
			}
			if slices.ContainsFunc(visits, func(count int) bool { return count != rounds }) {
				t.Errorf("%d elements: some were missed or repeated", n)
			}
		})
	}
	callers.Wait()
}
