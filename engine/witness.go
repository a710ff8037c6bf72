package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/vector"
)

// Any positive matrix on the pattern with the right sums proves that the targets can be met
// exactly. A converged answer is such a matrix, so a problem that is easy needs no flow.

// These count entries.
const (
	trustSize = 1 << 11 // below it, the flow costs less than an easy solve
	largeSize = 1 << 17 // below it, the flow is too quick to be worth interrupting
)

func (p *Problem) large() bool { return p.core.a.Nonzeros() >= largeSize }

// worthTrusting holds where a flow may well cost more than Newton does.
func (p *Problem) worthTrusting() bool {
	return p.core.a.Nonzeros() >= trustSize && p.mayHaveWitness()
}

func (p *Problem) mayHaveWitness() bool {
	a := p.core.a.stored
	if p.Signed() || p.core.lifted() || p.known() != nil {
		return false
	}
	for i := range a.Rows {
		if js, _ := a.Row(i); len(js) == 1 { // most patterns that fall into blocks have such a row
			return false
		}
	}
	return !p.proofs.atSight().hasEmptyLine()
}

// seekWitness gives RAS a few steps on the pattern's own ones, which are easier to scale than the entries.
func (p *Problem) seekWitness(ctx context.Context) {
	r := newRun(p, Options{Algorithm: RAS, Epsilon: 1e-10})
	r.obj = newObjective(p.core.with(&Matrix{stored: p.core.a.stored.Pattern()}))
	tryBelow := float64(len(p.core.c)) / float64(p.core.a.Nonzeros()) // a typical entry
	r.onTrust(ctx, 3, func(doubtful bool) (goOn bool) {
		if missing := r.at.missing(); missing < tryBelow/2 {
			r.testify()
			tryBelow = missing / 50
		}
		return !doubtful && p.known() == nil
	})
}

// solveOnTrust runs Newton as if the verdict were Exact, so that its answer may be the witness.
// It returns nil if the verdict turns out otherwise.
func (p *Problem) solveOnTrust(ctx context.Context, o Options) *Run {
	r := newRun(p, o)
	borneOut := func() bool {
		if p.known() == nil {
			r.testify()
		}
		d := p.diagnoseByFlow(ctx)
		return d == nil || d.Verdict == Exact
	}
	r.onTrust(ctx, 4, func(doubtful bool) bool { return !doubtful || borneOut() })
	if !borneOut() {
		return nil
	}
	return r
}

// onTrust runs r with no verdict. After each iteration it asks whether to go on, and says
// whether a flow is the better hope: the run is long, or so many iterations have not halved the error.
func (r *Run) onTrust(ctx context.Context, patience int, goOn func(doubtful bool) bool) {
	most := 4 * patience
	var mark Progress // where the error last halved
	report := r.options.Progress
	r.options.Progress = func(now Progress) {
		if report != nil {
			report(now)
		}
		if mark.Iteration == 0 || now.Error < mark.Error/2 {
			mark = now
		}
		if !goOn(now.Iteration-mark.Iteration >= patience || now.Iteration >= most) {
			r.end(Interrupted)
		}
	}
	r.execute(ctx, nil)
	r.options.Progress = report
}

// missing returns the total that would have to move for the columns to be exact.
func (p *point) missing() float64 { return floats.Norm(p.grad, 1) / 2 }

// testify settles the verdict if the current point is a witness. Its sums are only nearly right.
// But if the entries heavier than all that is missing connect every row and column, then
// the remainder can be sent along a tree of them, and none turns negative.
func (r *Run) testify() {
	floor := 10 * flow.Tolerance * float64(len(r.at.x)) // well clear of what counts as rounding
	if r.blocks == nil && r.obj.heavyEntriesConnect(r.at, r.at.missing()+floor) {
		r.problem.settleOneBlock(*r.problem.proofs.atSight())
	}
}

// heavyEntriesConnect first grows one group from row 0, which on most patterns takes in every
// column. Only the rows that it could not reach in their turn need a union-find forest.
func (in *instance) heavyEntriesConnect(p *point, threshold float64) bool {
	lowest, _ := vector.Bounds(p.v) // spares most entries a look at their column
	var columns []int32
	heavy := func(i int) []int32 {
		js, ks := p.frame.k.Row(i)
		least := threshold * p.dots[i] / in.r[i]
		columns = columns[:0]
		for k, j := range js {
			if ks[k]*lowest > least || ks[k]*p.v[j] > least {
				columns = append(columns, j)
			}
		}
		return columns
	}
	reached := make([]bool, len(p.v))
	var later []int
	for i := range p.dots {
		switch js := heavy(i); {
		case len(js) == 0:
			return false
		case i == 0 || slices.ContainsFunc(js, func(j int32) bool { return reached[j] }):
			for _, j := range js {
				reached[j] = true
			}
		default:
			later = append(later, i)
		}
	}
	groups, apart := flow.NewGroups(len(reached)), len(reached)
	first := int32(slices.Index(reached, true))
	for j, isReached := range reached {
		if isReached {
			groups[j] = first
			apart--
		}
	}
	for k := 0; k < len(later) && apart > 0; k++ {
		js := heavy(later[k])
		for _, j := range js[1:] {
			if groups.Join(js[0], j) {
				apart--
			}
		}
	}
	return apart == 0
}
