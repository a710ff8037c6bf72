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

// An entry this far below the others, as a logarithm, takes nothing from their share.
const mostExtraDrop = 5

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
	from, to int32   // their blocks
	links    int32   // in the longest chain of blocks through it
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
				b.between = append(b.between, vanishing{
					row: i, col: j, from: d.rowBlock[i], to: d.colBlock[j], log: in.a.log(stored[k]), weight: weight,
				})
			}
		}
	}
	slices.SortFunc(b.between, func(p, q vanishing) int { return int(p.to - q.to) })
	b.countLinks()
	return b
}

// countLinks sets each entry's links.
func (b *blocks) countLinks() {
	before, after := make([]int32, b.Blocks), make([]int32, b.Blocks)
	for _, e := range b.between {
		before[e.to] = max(before[e.to], before[e.from]+1)
	}
	for k, e := range slices.Backward(b.between) {
		after[e.from] = max(after[e.from], after[e.to]+1)
		b.between[k].links = before[e.from] + 1 + after[e.to]
	}
}

// shifts returns what to add to each block's x and take from its log row
// factors, so that no entry between blocks is above exp(level + weight − crowd) and the
// largest log factor in magnitude, M, is least.
//
// Each entry bounds the difference of two shifts, and M confines each shift to
// [low − M, high + M]. Carrying the upper bounds forward through the blocks, and
// the lower ones back, gives two solutions. Their mean is one for the least M.
func (b *blocks) shifts(x, logRows, crowds []float64, level float64) []float64 {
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
	drops := make([]float64, len(b.between))
	for k, e := range b.between {
		drops[k] = e.log + logRows[e.row] + x[e.col] - e.weight - level + crowds[k]
	}
	b.carry(low, high, drops)

	// A chain with room to spare shares it among its entries. That leaves M as it
	// is, and the budget to the chains that decide M.
	width := slices.Max(floats.SubTo(make([]float64, b.Blocks), low, high))
	for k, e := range b.between {
		room := width + high[e.from] - low[e.to] - drops[k]
		drops[k] += clamp(room/float64(e.links), 0, mostExtraDrop)
	}
	b.carry(low, high, drops)

	floats.Add(low, high)
	floats.Scale(0.5, low)
	return low
}

// carry tightens the bounds until each entry's two blocks are at least its drop apart.
func (b *blocks) carry(low, high, drops []float64) {
	for k, e := range b.between {
		high[e.to] = min(high[e.to], high[e.from]-drops[k])
	}
	for k, e := range slices.Backward(b.between) {
		low[e.from] = max(low[e.from], low[e.to]+drops[k])
	}
}

// excess returns what the entries between blocks add to each row and column, in units of the budget.
func (b *blocks) excess(x, logRows, shift []float64) (rows, cols []float64) {
	rows, cols = make([]float64, len(logRows)), make([]float64, len(x))
	logBudget := math.Log(b.budget)
	for _, e := range b.between {
		log := e.log + logRows[e.row] + x[e.col] + shift[e.to] - shift[e.from]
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

// crowds returns the logarithm of how many entries near the level share a line
// with each. Their errors add up, so they must share one allowance.
func (b *blocks) crowds(x, logRows []float64, level float64) []float64 {
	crowds := make([]float64, len(b.between))
	rows, cols := b.excess(x, logRows, b.shifts(x, logRows, crowds, level))
	for k, e := range b.between {
		crowds[k] = clamp(math.Log(max(rows[e.row], cols[e.col])*b.budget)-level-e.weight, 0, mostExtraDrop)
	}
	return crowds
}

// leastShifts searches for the highest level that keeps to the budget. Equal
// shares for all the entries are safe but wasteful: only those on the longest
// chains of blocks come near the level.
func (b *blocks) leastShifts(p *point, logRows []float64) []float64 {
	x := p.x
	over := math.Log(b.budget)
	safe := over - math.Log(2*float64(b.Vanishing))
	crowds := b.crowds(x, logRows, safe)
	best := b.shifts(x, logRows, crowds, safe)
	spent := b.spent(p, logRows, best)
	level := safe
	for tries := 0; tries < 8 && (spent < 0.9 || spent > 1); tries++ {
		level += math.Log(0.95 / spent) // the error is nearly proportional to exp(level)
		if !(level > safe && level < over) {
			level = (safe + over) / 2
		}
		shift := b.shifts(x, logRows, crowds, level)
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
