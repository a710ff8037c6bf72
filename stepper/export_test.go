package stepper

import (
	"context"

	"github.com/matscale/matscale/engine"
)

// NewFrugal keeps so little that nearly every move back is a replay.
func NewFrugal(ctx context.Context, p *engine.Problem, o engine.Options) (*Stepper, error) {
	return newStepper(ctx, p, o, budget{items: 3})
}
