package setup

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/words"
)

// Change is a target that Spec.Nearest moved, in the user's units.
type Change struct {
	Line     int
	From, To float64
}

func (d *draft) listChanges(side Side, given []float64) {
	for _, over := range d.overdrawn {
		given[over.Line] = over.From
	}
	for k, target := range d.side(side).targets {
		held := d.HeldIn(side, k)
		if math.Abs(target-given[k]) > equalTotals*target && !d.Unknown(side, k) {
			d.Changes = append(d.Changes, Change{k, d.root(given[k] + held), d.root(target + held)})
		}
	}
	if d.Changes != nil {
		d.notef("%s", d.TellChanges())
	}
}

// TellChanges lists the largest of Changes, which must not be empty.
func (s *Setup) TellChanges() string {
	const most = 8
	side := s.Spec.Nearest
	largest := slices.SortedStableFunc(slices.Values(s.Changes), func(a, b Change) int {
		return cmp.Compare(math.Abs(b.To-b.From), math.Abs(a.To-a.From))
	})
	var items []string
	for _, c := range largest[:min(len(largest), most)] {
		from, to := words.Distinct(c.From, c.To)
		items = append(items, fmt.Sprintf("%s %s from %s to %s", side.Noun(), s.Label(side, c.Line), from, to))
	}
	if more := len(largest) - most; more > 0 {
		items = append(items, words.Count(more)+" more by less, which --json lists")
	}
	return "The targets could not be met, so the nearest that can were taken: " + words.List(items) + "."
}
