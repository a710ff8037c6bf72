package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
)

func checkOneStdin(spec setup.Spec, run string) error {
	if spec.Input == "-" && run == "-" {
		return setup.Usagef("INPUT and --run cannot both come from standard input; give one as a file")
	}
	return nil
}

// followRun opens the run that --run names, if any, and waits for its first step, or unless live for its last.
func (a *app) followRun(ctx context.Context, opening *scene.Opening, live bool) (closeRun func(), err error) {
	if opening.RunPath == "" {
		return func() {}, nil
	}
	log, err := transcript.Open(ctx, opening.RunPath, a.stdin, opening.Setup, live)
	if err != nil {
		return nil, err
	}
	closeRun = func() { _ = log.Close() } // only a temporary file is at stake
	steps := transcript.MaxSteps + 1
	if live {
		steps = 1
	}
	a.status.update(func() string { return "waiting for " + log.Name })
	state, err := log.Await(ctx, steps)
	if err == nil && state.Steps == 0 {
		err = cmp.Or(state.Err, fmt.Errorf("%s holds no steps", log.Name))
	}
	if err != nil {
		closeRun()
		return nil, err
	}
	if state.Err != nil && !live {
		a.note(state.Err.Error() + ". The steps before it are kept.")
	}
	opening.Run = log
	return closeRun, nil
}
