package engine

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// witnessSize is the number of entries above which a flow's random walks
// through memory cost more than a dozen sweeps.
const witnessSize = 1 << 18

// witnessExact tries to prove exact scalability, in one block, without a flow.
//
// Any positive matrix on the pattern with the right sums is a proof. RAS on
// the pattern of ones gives one whose sums are nearly right. If the entries
// heavier than all that is missing connect every row and column, the remainder
// can be sent along a tree of them, and none turns negative. It gives up as
// soon as RAS slows down.
func (in *instance) witnessExact() bool {
	if in.a.Nonzeros() < witnessSize {
		return false
	}
	a := in.a.stored.Pattern()
	var work sparse.Work
	v := ones(a.Cols)
	dots := make([]float64, a.Rows)
	sums := make([]float64, a.Cols)
	floor := 1e-9 * float64(a.Cols) // well clear of what counts as rounding
	typical := float64(a.Cols) / float64(len(a.Val)) / 2
	tries := 0
	last := 0.0
	for k := 0; tries < 2; k++ {
		a.Sweep(&work, sums, dots, v, in.r, sparse.Divide)
		missing := 0.0
		for j, c := range in.c {
			missing += max(sums[j]*v[j]-c, 0)
		}
		if !inRange(dots) || k >= 3 && !(missing < 0.75*last) {
			return false
		}
		last = missing
		if missing < typical {
			if in.heavyEntriesConnect(v, dots, missing+floor) {
				return true
			}
			tries++
			typical /= 100
		}
		floats.DivTo(v, in.c, sums)
	}
	return false
}

// heavyEntriesConnect reports whether the scaled entries above the threshold
// join all the columns, and reach every row.
func (in *instance) heavyEntriesConnect(v, dots []float64, threshold float64) bool {
	groups := flow.NewGroups(len(v))
	count := len(v)
	lightest := slices.Min(v)
	for i, dot := range dots {
		js, _ := in.a.stored.Row(i)
		least := threshold * dot / in.r[i]
		first := int32(-1)
		for _, j := range js {
			if !(lightest > least || v[j] > least) {
				continue
			}
			if first < 0 {
				first = j
			} else if groups.Join(j, first) {
				count--
			}
			if count == 1 {
				break
			}
		}
		if first < 0 {
			return false
		}
	}
	return count == 1
}
