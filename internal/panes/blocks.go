package panes

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// markFindings points at whatever is most in the way: the lines that prove
// infeasibility, else the entries that must vanish, else the bottleneck.
func (f *figure) markFindings() {
	s := f.s
	var rows, cols []int
	switch d := s.Diagnosis; {
	case d.EmptyRows != nil || d.EmptyCols != nil:
		rows, cols = d.EmptyRows, d.EmptyCols
	case d.ShortRows != nil:
		c, _ := explain.Shortest(d)
		rows, cols = c.Rows, c.Cols
	case d.Verdict == engine.Limit:
		f.flagged = explain.Vanishing(s.Setup)
		return
	case s.Convergence != nil && explain.Bottlenecked(*s.Convergence):
		rows, cols = s.Convergence.Cut.Rows, s.Convergence.Cut.Cols
	default:
		return
	}
	f.rowMarks, f.colMarks = s.Setup.Members(setup.Rows, rows), s.Setup.Members(setup.Cols, cols)
}

func (f *figure) legend() string {
	switch {
	case f.flagged != nil:
		return "× must vanish"
	case f.rowMarks != nil && f.s.Diagnosis.Verdict == engine.Infeasible:
		return "marked: the lines at fault"
	case f.rowMarks != nil:
		return "marked: one side of the bottleneck"
	}
	return ""
}

// blockOfEach puts the lines that have no target in the block of the one that stands for them.
func blockOfEach(s *setup.Setup, side setup.Side, block []int32) []int32 {
	each := slices.Clone(block)
	for k := range each {
		each[k] = block[s.Leader(side, k)]
	}
	return each
}

// blockOrder places lines by their block, with the marked ones together. A
// counting sort keeps that quick enough to do for every picture.
func blockOrder(n, blocks int, block []int32, marks []bool, markedFirst bool) []int {
	key := func(k int) (key int) {
		if block != nil {
			key = 2 * int(block[k]+1)
		}
		if marks != nil && marks[k] != markedFirst {
			key++
		}
		return key
	}
	next, place := make([]int, 2*blocks+3), make([]int, n)
	for k := range n {
		next[key(k)+1]++
	}
	for k := 1; k < len(next); k++ {
		next[k] += next[k-1]
	}
	for k := range n {
		place[k] = next[key(k)]
		next[key(k)]++
	}
	return place
}

// blocks lists the diagonal blocks as they are placed. A matrix of one block is split by its marks.
func (f *figure) blocks(rowBlock, colBlock []int32) []outline {
	d := f.s.Diagnosis
	blocks := make([]outline, max(d.Blocks, 2))
	group := func(k int, block []int32, marks []bool) int {
		switch {
		case d.Blocks > 1:
			return int(block[k])
		case block != nil && block[k] < 0:
			return -1
		case marks != nil && marks[k]:
			return 1
		}
		return 0
	}
	extend := func(first, count *int, place int) {
		if *count == 0 || place < *first {
			*first = place
		}
		*count++
	}
	for i, place := range f.rowPlace {
		if k := group(i, rowBlock, f.rowMarks); k >= 0 {
			extend(&blocks[k].Top, &blocks[k].Rows, place)
		}
	}
	for j, place := range f.colPlace {
		if k := group(j, colBlock, f.colMarks); k >= 0 {
			extend(&blocks[k].Left, &blocks[k].Cols, place)
		}
	}
	blocks[1].marked = d.Blocks <= 1
	return slices.DeleteFunc(blocks, func(b outline) bool { return b.Rows == 0 || b.Cols == 0 })
}

// largest keeps as many blocks as a pane's height has room to outline, in the order of their rows.
func largest(blocks []outline, height int) []outline {
	if 2*len(blocks) >= height {
		blocks = slices.DeleteFunc(blocks, func(b outline) bool { return b.Rows+b.Cols == 2 })
		slices.SortStableFunc(blocks, func(a, b outline) int { return b.Rows + b.Cols - a.Rows - a.Cols })
		blocks = blocks[:min(len(blocks), height/6)]
	}
	slices.SortFunc(blocks, func(a, b outline) int { return a.Top - b.Top })
	return blocks
}

// Blocks shows the matrix in block form, with the lines at fault.
var Blocks = scene.NewPane("blocks", drawBlocks)

func drawBlocks(p *scene.Frame) {
	f, d := wholeFigure(p.Scene), p.Scene.Diagnosis
	f.markFindings()
	if d.Verdict != engine.Exact {
		f.layer = scene.OriginalLayer
	}
	markedFirst := f.rowMarks != nil && f.rowMarks[0] // which moves the fewest lines
	rowBlock := blockOfEach(p.Scene.Setup, setup.Rows, d.RowBlock)
	colBlock := blockOfEach(p.Scene.Setup, setup.Cols, d.ColBlock)
	f.rowPlace = blockOrder(f.window.Rows, d.Blocks, rowBlock, f.rowMarks, markedFirst)
	f.colPlace = blockOrder(f.window.Cols, d.Blocks, colBlock, f.colMarks, markedFirst)
	c := p.Open("Block form")
	outlined := drawOutlined(c, *f, largest(f.blocks(rowBlock, colBlock), c.H))
	switch count := words.Counted(d.Blocks, "block", "blocks"); {
	case d.Blocks > 1 && outlined == 0:
		p.Note(count+", too small to outline", count)
	case d.Blocks > 1 && outlined < d.Blocks:
		p.Note(count+", "+words.Count(outlined)+" outlined", count)
	case d.Blocks > 0:
		p.Note(count)
	}
	switch legend := f.legend(); {
	case slices.IsSorted(f.rowPlace) && slices.IsSorted(f.colPlace):
		p.Footnote(legend)
	case legend == "":
		p.Footnote("lines reordered")
	default:
		p.Footnote(legend+" · lines reordered", legend)
	}
}
