package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/internal/safelog"
)

// signs are those of a table's two parts, and the powers of the factors that each part takes.
var signs = [2]float64{1, -1}

// signedTable is the positive and the negative part of a table, on the lines that are on.
type signedTable struct {
	parts    [2]*Matrix
	inColumn [2][]bool // whether a part has an entry there
	logUnit  float64   // what 1 among the core's targets is to the caller

	// The log factors of the lines that are off, in the caller's numbering.
	offRows, offCols []float64
}

// NewSignedProblem asks for row sums r and column sums c, of any sign, in the
// table positive − negative, whose two parts may share cells. As in GRAS,
// negative entries are divided by their factors: with t the sum of a row's and
// a column's log factor, their cell becomes positiveᵢⱼ·eᵗ − negativeᵢⱼ·e⁻ᵗ.
// Only Newton and RAS solve it. With nothing negative, it is NewProblem's problem.
//
// A target of 0 switches a line off only if the line lacks one of the two
// signs among the lines that are on. All its cells are then 0, and its log
// factor is -Inf, or +Inf if it is its negative entries that must go.
//
// The error is the Euclidean norm of the columns' misses, each over its column's size: see Scaled.Sizes.
func NewSignedProblem(positive, negative *Matrix, r, c []float64) (*Problem, error) {
	if err := checkSigned(positive, negative, r, c); err != nil {
		return nil, err
	}
	if negative.Nonzeros() == 0 && min(slices.Min(r), slices.Min(c)) >= 0 {
		return NewProblem(positive, r, c)
	}
	p := &Problem{
		matrix:   &Matrix{stored: combine(positive.stored, negative.stored, 1)},
		positive: positive,
		negative: negative,
		r:        slices.Clone(r),
		c:        slices.Clone(c),
		rowTotal: flow.Total(r),
		colTotal: flow.Total(c),
		unit:     1, // the factors are blind to the unit, as it divides both parts too
		symmetry: func() (none sparse.Symmetry) { return none },
	}
	if math.IsInf(floats.Norm(r, 1)+floats.Norm(c, 1), 0) {
		return nil, errors.New("the targets are too large to add up")
	}
	p.prepareProofs()
	if err := p.buildSignedCore(); err != nil {
		return nil, err
	}
	return p, nil
}

// Signed reports whether the problem has negative entries or targets. Its Matrix then holds the magnitudes.
func (p *Problem) Signed() bool { return p.negative != nil }

func checkSigned(positive, negative *Matrix, r, c []float64) error {
	d, n := positive.Dims()
	otherD, otherN := negative.Dims()
	notFinite := func(t float64) bool { return math.IsNaN(t) || math.IsInf(t, 0) }
	switch {
	case d != otherD || n != otherN:
		return fmt.Errorf("the positive part is %d×%d, but the negative part %d×%d", d, n, otherD, otherN)
	case positive.logs || negative.logs:
		return errors.New("a signed table takes values, not logarithms")
	case len(r) != d || len(c) != n:
		return fmt.Errorf("%d row and %d column targets for a %d×%d table", len(r), len(c), d, n)
	case slices.ContainsFunc(r, notFinite) || slices.ContainsFunc(c, notFinite):
		return errors.New("targets must be finite")
	}
	return checkSize(d, n, int64(positive.Nonzeros())+int64(negative.Nonzeros()))
}

func (p *Problem) buildSignedCore() error {
	d := len(p.r)
	off := switchOff(p.positive, p.negative, slices.Concat(p.r, p.c))
	on := func(off []float64) lines {
		index := slices.DeleteFunc(sparse.Identity(len(off)), func(k int32) bool { return off[k] != 0 })
		return lines{index: index, count: len(off)}
	}
	p.rows, p.cols = on(off[:d]), on(off[d:])
	switch {
	case len(p.rows.index) == 0:
		return fmt.Errorf("%w: targets of 0 switch off every row", ErrNotScalable)
	case len(p.cols.index) == 0:
		return fmt.Errorf("%w: targets of 0 switch off every column", ErrNotScalable)
	}
	restrict := func(a *Matrix) *Matrix {
		if p.rows.all() && p.cols.all() {
			return a
		}
		return a.filter(p.rows.index, p.cols.index, func(_, _ int32) bool { return true })
	}
	a := restrict(p.matrix)
	r, c := p.rows.pick(p.r), p.cols.pick(p.c)

	// The unit only keeps sums in range, which cells that cancel may push far above the targets.
	gross := floats.Norm(r, 1) + floats.Norm(c, 1)
	unit := max(gross/2/float64(len(c)), 1e-100*maxAbs(a.stored.Val), math.SmallestNonzeroFloat64)
	if gross == 0 {
		unit = maxAbs(a.stored.Val)
	}
	surplus := 0.0
	if p.signedTotalsAgree() && gross > 0 { // exactly, or f would fall for ever along (1, …, 1)
		surplus = (p.rowTotal - p.colTotal) / gross
	}
	for side, targets := range [][]float64{r, c} {
		for k, target := range targets {
			targets[k] = (target - signs[side]*surplus*math.Abs(target)) / unit
			if target != 0 && math.Abs(targets[k]) < leastTarget {
				return fmt.Errorf("the target %g is too many orders of magnitude below the rest of the table", target)
			}
		}
	}
	table := &signedTable{
		parts:   [2]*Matrix{restrict(p.positive), restrict(p.negative)},
		logUnit: safelog.Of(unit),
		offRows: off[:d],
		offCols: off[d:],
	}
	for k, part := range table.parts {
		table.inColumn[k] = slices.Repeat([]bool{true}, len(c))
		_, empty := emptyLines(part.stored)
		for _, j := range empty {
			table.inColumn[k][j] = false
		}
	}
	p.core = &instance{a: a, r: r, c: c, signed: table}
	return nil
}

// signedTotalsAgree allows for the rounding of targets that cancel.
func (p *Problem) signedTotalsAgree() bool {
	return math.Abs(p.rowTotal-p.colTotal) <= flow.Tolerance*max(floats.Norm(p.r, 1), floats.Norm(p.c, 1))
}

// switchOff returns the log factor of each line that is off, and 0 for the
// others, with the rows first. A line that goes may leave another with one sign.
func switchOff(positive, negative *Matrix, targets []float64) []float64 {
	off := make([]float64, len(targets))
	if !slices.Contains(targets, 0) {
		return off
	}
	type crossing struct{ line, part int32 }
	d, _ := positive.Dims()
	counts := make([][2]int, len(targets))
	crossings := make([][]crossing, len(targets)) // between lines whose target is 0
	for part, a := range [2]*Matrix{positive, negative} {
		for i := range int32(d) {
			js, _ := a.stored.Row(int(i))
			for _, j := range js {
				j += int32(d)
				counts[i][part]++
				counts[j][part]++
				if targets[i] == 0 && targets[j] == 0 {
					crossings[i] = append(crossings[i], crossing{j, int32(part)})
					crossings[j] = append(crossings[j], crossing{i, int32(part)})
				}
			}
		}
	}
	var queue []int32
	examine := func(line int32) {
		count := counts[line]
		if targets[line] != 0 || off[line] != 0 || min(count[0], count[1]) > 0 {
			return
		}
		off[line] = math.Inf(-1)
		if count[1] > 0 {
			off[line] = math.Inf(1)
		}
		queue = append(queue, line)
	}
	for line := range int32(len(targets)) {
		examine(line)
	}
	for len(queue) > 0 {
		gone := queue[0]
		queue = queue[1:]
		for _, other := range crossings[gone] {
			counts[other.line][other.part]--
			examine(other.line)
		}
	}
	return off
}

// combine returns a + sign·b, on the union of their patterns.
func combine(a, b *sparse.Matrix, sign float64) *sparse.Matrix {
	start := make([]int32, a.Rows+1)
	col := make([]int32, 0, len(a.Val)+len(b.Val))
	val := make([]float64, 0, len(a.Val)+len(b.Val))
	for i := range a.Rows {
		js, as := a.Row(i)
		ks, bs := b.Row(i)
		for len(js)+len(ks) > 0 {
			j := int32(a.Cols)
			if len(js) > 0 {
				j = js[0]
			}
			if len(ks) > 0 {
				j = min(j, ks[0])
			}
			v := 0.0
			if len(js) > 0 && js[0] == j {
				v += as[0]
				js, as = js[1:], as[1:]
			}
			if len(ks) > 0 && ks[0] == j {
				v += sign * bs[0]
				ks, bs = ks[1:], bs[1:]
			}
			col = append(col, j)
			val = append(val, v)
		}
		start[i+1] = int32(len(col))
	}
	return sparse.NewCSR(a.Rows, a.Cols, start, col, val)
}
