package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/samples"
)

type sampleReport struct {
	Name    string `json:"name"`
	Size    int    `json:"size"`
	Solver  string `json:"solver"`
	Teaches string `json:"teaches"`
}

func (a *app) samplesCommand() *cobra.Command {
	var path string
	var margins, asJSON bool
	cmd := &cobra.Command{
		Use: "samples [NAME[:N]]", Short: "List the samples, or write one out",
		Long: "List the built-in problems, or write one out with N rows. All of them are synthetic. " +
			"As an INPUT, write sample:NAME[:N].",
		Example: `  matscale samples
  matscale samples grid:90000 -o grid.mtx
  matscale samples survey --margins -o survey.csv`,
		Args: cobra.MaximumNArgs(1), ValidArgs: sampleNames(""),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 && path != "" {
				return setup.Usagef("name the sample to write, as in: matscale samples survey -o %s", path)
			}
			if len(args) == 0 {
				return a.listSamples(samples.All(), asJSON)
			}
			name := strings.TrimPrefix(args[0], setup.SamplePrefix)
			if path != "" {
				return a.writeSample(name, path, margins)
			}
			sample, size, err := samples.Find(name)
			if err != nil {
				return setup.UsageError{Err: err}
			}
			sample.Size = size
			return a.listSamples([]samples.Sample{sample}, asJSON)
		},
	}
	f := cmd.Flags()
	f.StringVarP(&path, "output", "o", "", outputUsage())
	f.BoolVar(&margins, "margins", false, "add the sample's targets as a last column and row")
	jsonFlag(f, &asJSON)
	return cmd
}

func (a *app) listSamples(list []samples.Sample, asJSON bool) error {
	rows := [][]string{{"name", "rows", "watch with", "what it shows"}}
	var reports []sampleReport
	for _, s := range list {
		rows = append(rows, []string{s.Name, strconv.Itoa(s.Size), s.Solver.String(), s.Teaches})
		reports = append(reports, sampleReport{s.Name, s.Size, s.Solver.String(), s.Teaches})
	}
	if asJSON {
		return a.printJSON(map[string][]sampleReport{"samples": reports})
	}
	return a.print(columns(rows, func(k int) bool { return k == 1 }))
}

func (a *app) writeSample(name, path string, margins bool) error {
	out := outputs{matrix: path}
	if err := out.check(setup.Spec{}); err != nil {
		return err
	}
	t, err := setup.SampleTable(name)
	switch {
	case err != nil:
		return err
	case margins && t.RowTargets == nil:
		return setup.Usagef("sample %s has no targets of its own to add", name)
	case margins && t.Rows*t.Cols > mostBordered:
		return setup.Usagef("--margins writes every zero, and sample %s is too large for that", name)
	case margins:
		t = withMargins(t)
	case t.RowTargets != nil:
		a.note(fmt.Sprintf("Sample %s has targets of its own. Add --margins to write them too, and again to read "+
			"them.",
			name))
	}
	return formats.WriteFile(path, a.stdout, t)
}

const mostBordered = 1 << 25

// withMargins borders a table with its targets.
func withMargins(t *table.Table) *table.Table {
	total := floats.SumCompensated(t.RowTargets)
	cols := t.ColTargets
	if cols == nil {
		cols = slices.Repeat([]float64{total / float64(t.Cols)}, t.Cols)
	}
	wide := &table.Table{Rows: t.Rows + 1, Cols: t.Cols + 1}
	for i, row := range slices.Collect(slices.Chunk(t.Dense().Real, t.Cols)) {
		wide.Real = append(append(wide.Real, row...), t.RowTargets[i])
	}
	wide.Real = append(append(wide.Real, cols...), total)
	if t.RowLabels != nil {
		wide.RowLabels = slices.Concat(t.RowLabels, []string{"Total"})
		wide.ColLabels = slices.Concat(t.ColLabels, []string{"Total"})
	}
	return wide
}
