package engine

import (
	"math"
	"slices"
)

// vanishingShare of ε is allowed to all the entries that must vanish, together.
const vanishingShare = 0.02

// blocks solves a problem that is scalable only in the limit. The diagonal
// blocks of Lemma C.3 are each exactly scalable, and each has a free constant.
// Those constants can push the entries between blocks as low as one likes.
type blocks struct {
	*diagnosis
	diagonal *instance
	between  []vanishing // by the block of their column
}

type vanishing struct {
	row, col int32
	excess   float64 // the entry's logarithm, less that of its allowance
}

func newBlocks(in *instance, d *diagnosis, eps float64) *blocks {
	inside := func(i, j int32) bool { return d.rowBlock[i] == d.colBlock[j] }
	b := &blocks{diagnosis: d, diagonal: newInstance(in.a.filter(nil, nil, inside), in.r, in.c)}
	allowance := math.Log(vanishingShare * min(eps, 1) / float64(d.Vanishing))
	b.between = make([]vanishing, 0, d.Vanishing)
	for i := range int32(len(in.r)) {
		js, stored := in.a.stored.Row(int(i))
		for k, j := range js {
			if !inside(i, j) {
				excess := in.a.log(stored[k]) - allowance - math.Log(min(in.r[i], in.c[j], 1))
				b.between = append(b.between, vanishing{i, j, excess})
			}
		}
	}
	slices.SortFunc(b.between, func(p, q vanishing) int { return int(d.colBlock[p.col] - d.colBlock[q.col]) })
	return b
}

// shifts lowers each block's columns just enough for the entries that earlier
// blocks' rows have in them: a shortest path through the blocks, in their order.
func (b *blocks) shifts(x, logRows []float64) []float64 {
	shift := make([]float64, b.Blocks)
	for _, e := range b.between {
		from, to := b.rowBlock[e.row], b.colBlock[e.col]
		shift[to] = min(shift[to], shift[from]-(e.excess+logRows[e.row]+x[e.col]))
	}
	middle := slices.Min(shift) / 2 // smaller logarithms keep more digits
	for k := range shift {
		shift[k] -= middle
	}
	return shift
}

// offset turns a solution of the blocks into log factors for the whole matrix.
func (b *blocks) offset(x, logRows []float64) (cols, rows []float64) {
	shift := b.shifts(x, logRows)
	cols, rows = slices.Clone(x), slices.Clone(logRows)
	for j, block := range b.colBlock {
		cols[j] += shift[block]
	}
	for i, block := range b.rowBlock {
		rows[i] -= shift[block]
	}
	return cols, rows
}

// setVanishingAside starts the run again on the diagonal blocks alone. Events
// and the result still describe the whole matrix.
func (r *Run) setVanishingAside() {
	r.blocks = newBlocks(r.obj.instance, r.problem.diagnosis(), r.options.Epsilon)
	passes := r.obj.passes + 1
	r.obj = newObjective(r.blocks.diagonal)
	r.obj.passes = passes
	r.standAtOrigin()
}
