package engine

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
)

// Any positive matrix on the pattern with the right sums proves that the targets can be met
// exactly. A converged answer is such a matrix, so a large problem that is easy needs no flow.

// witnessSize is the number of entries below which the flow takes only a moment.
const witnessSize = 1 << 17

func (p *Problem) wantsWitness() bool {
	a := p.core.a.stored
	if len(a.Val) < witnessSize || p.Signed() || p.core.lifted() || p.known() != nil {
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
	borneOut := func() bool {
		d := p.diagnoseByFlow(ctx)
		return d == nil || d.Verdict == Exact
	}
	r := newRun(p, o)
	r.onTrust(ctx, 4, func(doubtful bool) bool { return !doubtful || borneOut() })
	if p.known() == nil {
		r.testify()
	}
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

func (in *instance) heavyEntriesConnect(p *point, threshold float64) bool {
	groups := flow.NewGroups(len(p.v))
	count := len(p.v)
	for i, dot := range p.dots {
		js, ks := p.frame.k.Row(i)
		if count == 1 && in.r[i] > threshold*float64(len(js)) { // so its largest entry is heavy
			continue
		}
		least := threshold * dot / in.r[i]
		first := int32(-1)
		for k, j := range js {
			switch {
			case !(ks[k]*p.v[j] > least):
			case first < 0:
				first = j
			case groups.Join(j, first):
				count--
			}
		}
		if first < 0 {
			return false
		}
	}
	return count == 1
}
