package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// The shares of ε for the diagonal blocks, and for all the entries that must
// vanish. The latter get most, as the factors grow with every digit denied them.
const (
	diagonalShare  = 0.2
	vanishingShare = 0.75
)

// blocks solves a problem that is scalable only in the limit. The diagonal
// blocks of Lemma C.3 are each exactly scalable, and each has a free constant.
// Those constants can push the entries between blocks as low as one likes.
type blocks struct {
	*diagnosis
	diagonal *instance
	between  []vanishing // by the block of their column
	budget   float64     // the error that they may cause
	half     float64     // what the caller's units add to every log factor
}

type vanishing struct {
	row, col int32
	log      float64 // of the entry
	weight   float64 // the logarithm of its lighter line's target, or 0 if that is less
}

func newBlocks(p *Problem, eps float64) *blocks {
	in, d := p.core, p.diagnosis()
	inside := func(i, j int32) bool { return d.rowBlock[i] == d.colBlock[j] }
	b := &blocks{
		diagnosis: d,
		diagonal:  in.with(in.a.filter(nil, nil, inside)),
		between:   make([]vanishing, 0, d.Vanishing),
		budget:    vanishingShare * min(eps, 1),
		half:      p.logUnit() / 2,
	}
	for i := range int32(len(in.r)) {
		js, stored := in.a.stored.Row(int(i))
		for k, j := range js {
			if !inside(i, j) {
				weight := min(in.logRowTarget(int(i)), in.logColTarget(int(j)), 0)
				b.between = append(b.between, vanishing{i, j, in.a.log(stored[k]), weight})
			}
		}
	}
	slices.SortFunc(b.between, func(p, q vanishing) int { return int(d.colBlock[p.col] - d.colBlock[q.col]) })
	return b
}

// shifts returns what to add to each block's x and take from its log row
// factors, so that no entry between blocks is above exp(level + weight) and the
// largest log factor in magnitude, M, is least.
//
// Each entry bounds the difference of two shifts, and M confines each shift to
// [low − M, high + M]. Carrying the upper bounds forward through the blocks, and
// the lower ones back, gives two solutions. Their mean is one for the least M.
func (b *blocks) shifts(x, logRows []float64, level float64) []float64 {
	low := slices.Repeat([]float64{math.Inf(-1)}, b.Blocks)
	high := slices.Repeat([]float64{math.Inf(1)}, b.Blocks)
	confine := func(block int32, ideal float64) {
		low[block] = max(low[block], ideal)
		high[block] = min(high[block], ideal)
	}
	for i, block := range b.rowBlock {
		confine(block, logRows[i]+b.half)
	}
	for j, block := range b.colBlock {
		confine(block, -x[j]-b.half)
	}
	drop := func(e vanishing) float64 { return e.log + logRows[e.row] + x[e.col] - e.weight - level }
	for _, e := range b.between {
		from, to := b.rowBlock[e.row], b.colBlock[e.col]
		high[to] = min(high[to], high[from]-drop(e))
	}
	for _, e := range slices.Backward(b.between) {
		from, to := b.rowBlock[e.row], b.colBlock[e.col]
		low[from] = max(low[from], low[to]+drop(e))
	}
	for k := range low {
		low[k] = (low[k] + high[k]) / 2
	}
	return low
}

// excess returns what the entries between blocks add to each row and column, in units of the budget.
func (b *blocks) excess(x, logRows, shift []float64) (rows, cols []float64) {
	rows, cols = make([]float64, len(logRows)), make([]float64, len(x))
	logBudget := math.Log(b.budget)
	for _, e := range b.between {
		log := e.log + logRows[e.row] + x[e.col] + shift[b.colBlock[e.col]] - shift[b.rowBlock[e.row]]
		entry := math.Exp(log - logBudget)
		rows[e.row] += entry
		cols[e.col] += entry
	}
	return rows, cols
}

// spent returns the share of the budget that the entries between blocks use once
// the rows are exact again. Along a chain, most of what a column gains from one
// such entry it loses as its own rows make room for the next.
func (b *blocks) spent(p *point, logRows, shift []float64) float64 {
	rows, gained := b.excess(p.x, logRows, shift)
	floats.Div(rows, p.dots)
	lost := make([]float64, len(gained))
	p.frame.k.MulTransVec(new(sparse.Work), lost, rows)
	squares := 0.0
	for j, c := range b.diagonal.c {
		change := gained[j] - lost[j]*p.v[j]
		squares += change / c * change
	}
	return math.Sqrt(squares)
}

// leastShifts searches for the highest level that keeps to the budget. Equal
// shares for all the entries are safe but wasteful: only those on the longest
// chains of blocks come near the level.
func (b *blocks) leastShifts(p *point, logRows []float64) []float64 {
	x := p.x
	over := math.Log(b.budget)
	safe := over - math.Log(2*float64(b.Vanishing))
	best := b.shifts(x, logRows, safe)
	spent := b.spent(p, logRows, best)
	level := safe
	for tries := 0; tries < 8 && (spent < 0.9 || spent > 1); tries++ {
		level += math.Log(0.95 / spent) // the error is nearly proportional to exp(level)
		if !(level > safe && level < over) {
			level = (safe + over) / 2
		}
		shift := b.shifts(x, logRows, level)
		spent = b.spent(p, logRows, shift)
		if spent <= 1 {
			safe = level
			best = shift
		} else {
			over = level
		}
	}
	return best
}

// offset turns a solution of the blocks into log factors for the whole matrix, with exact rows.
func (b *blocks) offset(p *point, logRows []float64) (cols, rows []float64) {
	shift := b.leastShifts(p, logRows)
	excess, _ := b.excess(p.x, logRows, shift)
	cols, rows = slices.Clone(p.x), slices.Clone(logRows)
	for j, block := range b.colBlock {
		cols[j] += shift[block]
	}
	for i, block := range b.rowBlock {
		rows[i] -= shift[block] + math.Log1p(excess[i]*b.budget/b.diagonal.r[i])
	}
	return cols, rows
}

// setVanishingAside starts the run again on the diagonal blocks alone. Events
// and the result still describe the whole matrix.
func (r *Run) setVanishingAside() {
	r.blocks = newBlocks(r.problem, r.options.Epsilon)
	passes := r.obj.passes + 1
	r.obj = newObjective(r.blocks.diagonal)
	r.obj.passes = passes
	r.standAtOrigin()
}
