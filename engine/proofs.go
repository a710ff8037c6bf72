package engine

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// A verdict is sought in three ways, the cheapest first: at sight, by a witness, and by a
// flow, which never fails. They agree, so it does not matter which one found it.

// proofs holds a problem's verdict, once there is one.
type proofs struct {
	atSight func() *diagnosis // with no verdict, it has just the totals and the empty lines
	found   atomic.Pointer[diagnosis]
	turn    chan struct{} // held while a flow runs
}

func (p *Problem) prepareProofs() {
	p.proofs.atSight = sync.OnceValue(p.diagnoseAtSight)
	p.proofs.turn = make(chan struct{}, 1)
}

// plainlyExact holds where the diagonal carries the targets and every entry has a mirror image to
// make up for it. That spares the search for the blocks.
func (p *Problem) plainlyExact() bool { return p.symmetry().FullDiagonal }

// known returns the diagnosis if it takes no more than a look, and otherwise nil.
func (p *Problem) known() *diagnosis {
	p.proofs.atSight()
	return p.proofs.found.Load()
}

func (p *Problem) diagnosis() *diagnosis { return p.diagnoseUntil(context.Background()) }

// diagnoseUntil returns nil if ctx ends first.
func (p *Problem) diagnoseUntil(ctx context.Context) *diagnosis {
	if p.large() && p.mayHaveWitness() {
		p.seekWitness(ctx)
	}
	return p.diagnoseByFlow(ctx)
}

func (p *Problem) diagnoseAtSight() *diagnosis {
	d := &diagnosis{Diagnosis: Diagnosis{RowTotal: p.rowTotal, ColTotal: p.colTotal}}
	if p.Signed() {
		return d
	}
	a := p.core.a.stored
	d.UnequalTotals = !p.totalsAgree()
	switch r, c := p.core.flowTargets(); {
	case d.UnequalTotals:
		p.findEmptyLines(d)
		d.Verdict = Infeasible
		p.proofs.found.Store(d)
	case a.Dense():
		p.settleOneBlock(*d)
	case !sameValues(r, c) || !flow.FullDiagonal(a):
		p.findEmptyLines(d)
	case p.symmetric() || a.SymmetricPattern():
		count, block := flow.SymmetricBlocks(a)
		p.settleBlocks(*d, count, block, block)
	default:
		count, block := flow.DiagonalBlocks(a)
		d.Vanishing = countBetween(a, count, block, block)
		p.settleBlocks(*d, count, block, block)
	}
	return d
}

// diagnoseByFlow returns nil if ctx ends first.
func (p *Problem) diagnoseByFlow(ctx context.Context) *diagnosis {
	if p.known() != nil {
		return p.known()
	}
	if !p.large() { // it takes a moment, so even a run that is cut short gets its verdict
		ctx = context.WithoutCancel(ctx)
	}
	if ctx.Err() != nil {
		return nil
	}
	select {
	case p.proofs.turn <- struct{}{}:
		defer func() { <-p.proofs.turn }()
	case <-ctx.Done():
		return nil
	}
	switch {
	case p.known() != nil:
	case p.Signed():
		p.proofs.found.Store(p.diagnoseSigned(ctx))
	default:
		p.route(ctx)
	}
	return p.known()
}

func (p *Problem) route(ctx context.Context) {
	d := *p.proofs.atSight()
	a := p.core.a.stored
	r, c := p.core.flowTargets()
	routed := flow.Max(ctx, a, r, c)
	if routed == nil {
		return
	}
	if rows, cols := routed.Violations(); rows.Lines != nil || cols.Lines != nil {
		d.Verdict = Infeasible
		d.ShortRows, d.ShortCols = p.certificates(rows, cols)
		p.proofs.found.Store(&d)
		return
	}
	count, rowBlock, colBlock := routed.Blocks()
	d.Vanishing = countBetween(a, count, rowBlock, colBlock)
	p.settleBlocks(d, count, rowBlock, colBlock)
}

func (p *Problem) settleOneBlock(d diagnosis) {
	p.settleBlocks(d, 1, make([]int32, len(p.core.r)), make([]int32, len(p.core.c)))
}

func (p *Problem) settleBlocks(d diagnosis, count int, rowBlock, colBlock []int32) {
	if d.Vanishing > 0 {
		d.Verdict = Limit
	}
	d.Blocks = count
	d.rowBlock, d.colBlock = rowBlock, colBlock
	d.RowBlock, d.ColBlock = p.rows.spreadBlocks(rowBlock), p.cols.spreadBlocks(colBlock)
	p.proofs.found.CompareAndSwap(nil, &d)
}

func countBetween(a *sparse.Matrix, blocks int, rowBlock, colBlock []int32) (count int) {
	for i := 0; i < a.Rows && blocks > 1; i++ {
		js, _ := a.Row(i)
		for _, j := range js {
			if rowBlock[i] != colBlock[j] {
				count++
			}
		}
	}
	return count
}

func (p *Problem) findEmptyLines(d *diagnosis) {
	rows, cols := emptyLines(p.core.a.stored)
	d.EmptyRows, d.EmptyCols = p.rows.number(rows), p.cols.number(cols)
}

func emptyLines(a *sparse.Matrix) (rows, cols []int32) {
	if a.Dense() {
		return nil, nil
	}
	used := make([]bool, a.Cols)
	for i := range a.Rows {
		js, _ := a.Row(i)
		if len(js) == 0 {
			rows = append(rows, int32(i))
		}
		for _, j := range js {
			used[j] = true
		}
	}
	for j, isUsed := range used {
		if !isUsed {
			cols = append(cols, int32(j))
		}
	}
	return rows, cols
}

func (d *diagnosis) hasEmptyLine() bool { return d.EmptyRows != nil || d.EmptyCols != nil }
