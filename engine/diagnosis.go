package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// Verdict says whether the targets can be met (Proposition 2.2).
type Verdict uint8

// The verdicts.
const (
	Exact      Verdict = iota // by finite factors
	Limit                     // to any ε, but only as some entries vanish
	Infeasible                // by no factors
)

func (v Verdict) String() string { return nameOf(v, []string{"exact", "limit", "infeasible"}) }

// Diagnosis is what the pattern and the targets decide before any iteration.
// Totals within 1e-12 of each other, relatively, count as equal. Its slices
// are shared and must not be changed.
//
// In a signed problem, a negative entry leads from its column to its row. So
// it has ColBlock[j] ≤ RowBlock[i], and a certificate's rows also include all
// that its columns reach. A line is empty if no entry has its target's sign.
type Diagnosis struct {
	Verdict Verdict

	// RowTotal and ColTotal add up the targets. When UnequalTotals is set,
	// there are no certificates.
	RowTotal, ColTotal float64
	UnequalTotals      bool

	// EmptyRows and EmptyCols have a positive target and no entry in a line
	// that is on.
	EmptyRows, EmptyCols []int

	// ShortRows proves infeasibility with rows that need more than the columns
	// they reach can take. ShortCols proves the same from the other side.
	ShortRows, ShortCols *Certificate

	// Unless infeasible, the matrix has this many diagonal blocks (Lemma C.3).
	// Every entry has RowBlock[i] ≤ ColBlock[j], and must vanish where the two
	// differ. A line that is off has block -1.
	Blocks             int
	RowBlock, ColBlock []int32
	Vanishing          int
}

// Certificate is a set of rows and columns with the totals of their targets.
type Certificate struct {
	Rows, Cols         []int
	RowTotal, ColTotal float64
}

// diagnosis adds the blocks in the numbering of the problem's core.
type diagnosis struct {
	Diagnosis
	rowBlock, colBlock []int32
}

// Diagnose returns the verdict, by maximum flow and strong components. It is
// computed once.
func (p *Problem) Diagnose() Diagnosis { return p.diagnosis().Diagnosis }

// DiagnoseContext is Diagnose, but gives up if ctx ends while a large problem is being worked on.
func (p *Problem) DiagnoseContext(ctx context.Context) (Diagnosis, error) {
	if d := p.diagnoseUntil(ctx); d != nil {
		return d.Diagnosis, nil
	}
	return Diagnosis{}, ctx.Err()
}

// Verdict returns the verdict that DiagnoseContext would. It leaves out the blocks, and so can take less work.
func (p *Problem) Verdict(ctx context.Context) (Verdict, error) {
	if p.plainlyExact() {
		return Exact, nil
	}
	d, err := p.DiagnoseContext(ctx)
	return d.Verdict, err
}

// checkNoEmptyLine returns an error for a problem on which f is not defined,
// or has a coordinate that moves nothing.
func (p *Problem) checkNoEmptyLine() error {
	switch d := p.diagnosis(); {
	case !d.hasEmptyLine():
		return nil
	case p.Signed():
		return fmt.Errorf("%w: a row or column has no entry of its target's sign", ErrNotScalable)
	}
	return fmt.Errorf("%w: a row or column with a positive target has no entries", ErrNotScalable)
}

func (p *Problem) certificates(rows, cols flow.Violation) (shortRows, shortCols *Certificate) {
	// A shortfall can be plain among small lines and lost in rounding among
	// the large ones opposite. Its complement is the proof from that side.
	d, n := len(p.core.r), len(p.core.c)
	if isEmpty(rows) {
		rows = flow.Violation{Lines: complement(cols.Crossing, d), Crossing: complement(cols.Lines, n)}
	}
	if isEmpty(cols) {
		cols = flow.Violation{Lines: complement(rows.Crossing, n), Crossing: complement(rows.Lines, d)}
	}
	return p.certificate(rows.Lines, rows.Crossing), p.certificate(cols.Crossing, cols.Lines)
}

func isEmpty(v flow.Violation) bool { return v.Lines == nil && v.Crossing == nil }

func (p *Problem) certificate(rows, cols []int32) *Certificate {
	total := func(targets []float64, list []int) float64 {
		picked := make([]float64, len(list))
		for k, line := range list {
			picked[k] = targets[line]
		}
		return flow.Total(picked)
	}
	c := &Certificate{Rows: p.rows.number(rows), Cols: p.cols.number(cols)}
	c.RowTotal, c.ColTotal = total(p.r, c.Rows), total(p.c, c.Cols)
	return c
}

func complement(sorted []int32, n int) []int32 {
	return slices.DeleteFunc(sparse.Identity(n), func(k int32) bool {
		_, found := slices.BinarySearch(sorted, k)
		return found
	})
}
