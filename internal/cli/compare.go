package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

type compareReport struct {
	Verdict string     `json:"verdict"`
	Profile string     `json:"profile"`
	Solvers []standing `json:"solvers"`
	Notes   []string   `json:"notes"`
	obstacle
}

type standing struct {
	Algorithm  string  `json:"algorithm"`
	Status     string  `json:"status"`
	Iterations int     `json:"iterations"`
	Passes     float64 `json:"passes"`
	Seconds    float64 `json:"seconds"`
	Error      float64 `json:"error"`
}

func (a *app) compareCommand() *cobra.Command {
	var spec setup.Spec
	var asJSON bool
	var chosen []engine.Algorithm
	how := solver{timeout: 5 * time.Second}
	cmd := &cobra.Command{
		Use: "compare INPUT", Short: "Run the solvers side by side", Args: oneInput,
		Long: `Run the solvers one after another, each within a time budget. The exit code is 4 if none converges.

They are placed by time. Times within 10% or 0.05 ms share a place, marked =.`,
		Example: `  matscale compare sample:hessenberg:200
  matscale compare my.mtx --algo ras,newton --timeout 30s --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			if err := how.validate(); err != nil {
				return err
			}
			s, err := a.load(cmd.Context(), spec)
			var field []stepper.Entrant
			if err == nil {
				err = checkSolvers(s, chosen...)
			}
			if err == nil {
				if chosen == nil {
					chosen = solvers.AlgorithmsFor(s.Problem)
				}
				field, err = stepper.Race(cmd.Context(), s.Problem, how.Options, chosen, how.timeout, a.showRace)
			}
			report := compareReport{
				Verdict: engine.Infeasible.String(),
				Profile: how.Profile.String(),
				Solvers: []standing{},
				Notes:   []string{},
			}
			if errors.Is(err, engine.ErrNotScalable) {
				report.obstacle = obstacleOf(s, err)
				return a.refuse(report.Explanation, asJSON, report)
			} else if err != nil {
				return err
			}
			report.Verdict = s.Problem.Diagnose().Verdict.String()
			return a.printStandings(report, explain.Standings(field, scene.Time.Of), asJSON)
		},
	}
	f := cmd.Flags()
	jsonFlag(f, &asJSON)
	flag(f, &chosen, "algo", "all", func(text string) ([]engine.Algorithm, error) {
		for name := range strings.SplitSeq(text, ",") {
			algorithm, err := engine.ParseAlgorithm(strings.TrimSpace(name))
			if err != nil {
				return nil, err
			}
			chosen = append(chosen, algorithm)
		}
		return chosen, nil
	}, "the `SOLVERS`, separated by commas")
	how.limitFlags(f)
	how.timeoutFlag(f, "each solver's `TIME`; 0 for no limit")
	how.paperFlags(f)
	problemFlags(f, &spec)
	return cmd
}

func (a *app) showRace(field []stepper.Entrant) {
	k := slices.IndexFunc(field, func(e stepper.Entrant) bool { return !e.Finished })
	if k >= 0 && len(field[k].Laps) > 0 {
		a.status.update(func() string {
			lap := explain.Last(field[k])
			return fmt.Sprintf("%v, %s: error %.2e", field[k].Algorithm, reached(lap.Progress), lap.Error)
		})
	}
}

func (a *app) printStandings(report compareReport, order []stepper.Entrant, asJSON bool) (err error) {
	rows := [][]string{{"solver", "result", "iterations", "passes", "time", "error", "fitted rate", "place"}}
	places := scene.Time.Places(order)
	for k, e := range order {
		lap := explain.Last(e)
		report.Solvers = append(report.Solvers, standing{
			Algorithm:  e.Algorithm.String(),
			Status:     statusName(e.Status),
			Iterations: lap.Iteration,
			Passes:     lap.Passes,
			Seconds:    lap.Elapsed.Seconds(),
			Error:      lap.Error,
		})
		if note := explain.WarmNote(e.Status, lap.Iteration, lap.Warm); note != "" {
			report.Notes = append(report.Notes, note)
		}
		rows = append(rows, []string{
			e.Algorithm.String(), explain.Standing(e), words.Count(lap.Iteration), words.Count(int(lap.Passes)),
			words.Duration(lap.Elapsed), fmt.Sprintf("%.1e", lap.Error), explain.Rate(e), places[k],
		})
	}
	if asJSON {
		err = a.printJSON(report)
	} else {
		text := columns(rows, func(k int) bool { return k >= 2 && k != 6 })
		if note := explain.RaceNote(order); note != "" {
			text += "\n" + note
		}
		err = a.print(text)
	}
	return cmp.Or(err, finished(order[0].Status))
}
