package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

type permanentReport struct {
	LogLower *float64    `json:"log_lower"`
	LogUpper *float64    `json:"log_upper"`
	Exact    json.Number `json:"exact,omitempty"`
	Status   string      `json:"status"`
	Error    float64     `json:"error"`
}

func (a *app) permanentCommand() *cobra.Command {
	var spec setup.Spec
	var how solver
	var asJSON bool
	cmd := &cobra.Command{
		Use: "permanent INPUT", Short: "Bound the permanent of a non-negative matrix", Args: oneInput,
		Long: fmt.Sprintf("Bound the permanent by the capacity: n!/nⁿ·cap ≤ per ≤ cap. "+
			"The bounds hold even if the scaling stops early. Up to n = %d the exact value is given too.",
			engine.MaxExactPermanent),
		Example: "  matscale permanent sample:positive:12",
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			spec.Norm = 1 // so that signs are refused below, not dropped with a note
			if err := how.validate(); err != nil {
				return err
			}
			s, err := a.loadMatrix(cmd.Context(), spec)
			if err != nil {
				return err
			}
			a.passNotes(s)
			if err := s.RequireNonNegative(); err != nil {
				return fmt.Errorf("%w, and these bounds need non-negative entries", err)
			}
			ctx, cancel := how.limit(cmd.Context())
			defer cancel()
			how.Progress = a.status.solving
			b, err := engine.Permanent(ctx, s.Matrix, how.Options)
			if err != nil {
				return fmt.Errorf("%s: %w", s.Name, err)
			}
			if asJSON {
				err = a.printJSON(permanentReport{
					LogLower: finite(b.LogLower),
					LogUpper: finite(b.LogUpper),
					Exact:    json.Number(exactText(b.Exact)),
					Status:   statusName(b.Status),
					Error:    b.Error,
				})
			} else {
				err = a.print(permanentText(b))
			}
			return cmp.Or(err, finished(b.Status))
		},
	}
	f := cmd.Flags()
	jsonFlag(f, &asJSON)
	how.algorithmFlag(f, engine.Newton)
	how.limitFlags(f)
	how.timeoutFlag(f, "stop scaling after this `TIME`")
	readingFlags(f, &spec)
	return cmd
}

func exactText(exact *big.Float) string {
	switch {
	case exact == nil:
		return ""
	case exact.IsInt() && exact.MantExp(nil) <= 53:
		return exact.Text('f', 0)
	}
	return exact.Text('g', -1)
}

func permanentText(b engine.PermanentBounds) string {
	if math.IsInf(b.LogUpper, -1) {
		return "The permanent is 0: the nonzero entries hold no perfect matching."
	}
	bound := func(name string, log float64) []string {
		if math.IsInf(log, -1) {
			return []string{name, "0", "(the scaling stopped too early to prove more)"}
		}
		return []string{name, words.Exp(log, 7), fmt.Sprintf("(log %.9g)", log)}
	}
	rows := [][]string{bound("lower bound", b.LogLower), bound("upper bound", b.LogUpper)}
	if b.Exact != nil {
		rows = append(rows, []string{"permanent", exactText(b.Exact), ""})
	}
	return strings.TrimSpace(columns(rows, func(int) bool { return false }))
}
