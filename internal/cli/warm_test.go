package cli

import (
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestARunThatEndsInItsWarmStartSaysSo(t *testing.T) {
	const easy, endless = " sample:positive --algo scaling3 --eps 0.5",
		" sample:extreme --algo scaling3 --profile paper"
	matscale(t, "solve"+easy, "", 0, "converged in its warm start, after ", " of 8 steps", "did all the work")
	matscale(t, "compare"+easy, "", 0, "converged*", "\n* in its warm start, after ")
	matscale(t, "solve"+endless+" --timeout 1ns", "", 4, "was stopped in its warm start", "ended inside")
	matscale(t, "compare"+endless+" --timeout 1ns", "", 4, "out of time*")
	for _, command := range []string{"solve", "compare"} {
		notes := func(args string) string {
			out := matscale(t, command+args+" --json", "", 0).stdout
			return strings.Join(decode[struct{ Notes []string }](t, out).Notes, " ")
		}
		if !strings.Contains(notes(easy), "did all the work") {
			t.Errorf("%s has the notes %q", command, notes(easy))
		}
		for _, args := range []string{" sample:positive --algo scaling3", " sample:positive:1 --algo scaling3"} {
			if notes(args) != "" {
				t.Errorf("%s%s has the notes %q", command, args, notes(args))
			}
		}
	}
}

func TestProgressCountsTheWarmStartFirst(t *testing.T) {
	for want, p := range map[string]engine.Progress{
		"warm start 12/4,800": {Warm: engine.WarmProgress{Done: 12, Steps: 4800}},
		"iteration 2":         {Iteration: 2, Warm: engine.WarmProgress{Done: 8, Steps: 8}},
	} {
		if got := reached(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
