package stepper

import (
	"context"
	"iter"

	"github.com/matscale/matscale/engine"
)

// NewFrugal keeps so little that nearly every move back is a replay.
func NewFrugal(ctx context.Context, p *engine.Problem, o engine.Options) (*Stepper, error) {
	return solve(ctx, p, o, budget{items: 3})
}

// FollowFrugally is the same for Follow.
func FollowFrugally(
	ctx context.Context, p *engine.Problem, steps iter.Seq[engine.Factors], o engine.Options,
) (*Stepper, error) {
	return follow(ctx, p, steps, o, budget{items: 3})
}
