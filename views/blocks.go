package views

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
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
	f.rowMarks, f.colMarks = explain.Members(rows, s.Setup.Table.Rows), explain.Members(cols, s.Setup.Table.Cols)
}

func (f *figure) legend() string {
	switch {
	case f.flagged != nil:
		return "× must vanish"
	case f.rowMarks != nil && f.s.Diagnosis.Verdict == engine.Infeasible:
		return "marked: the lines at fault"
	case f.rowMarks != nil:
		return "marked: one side of the cut"
	}
	return ""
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

// Blocks shows the matrix in block form, with the lines at fault.
var Blocks = scene.NewPane("blocks", drawBlocks)

func drawBlocks(p *scene.Frame) {
	f, d := wholeFigure(p.Scene), p.Scene.Diagnosis
	f.markFindings()
	if d.Verdict != engine.Exact {
		f.layer = scene.OriginalLayer
	}
	markedFirst := f.rowMarks != nil && f.rowMarks[0] // which moves the fewest lines
	f.rowPlace = blockOrder(f.window.Rows, d.Blocks, d.RowBlock, f.rowMarks, markedFirst)
	f.colPlace = blockOrder(f.window.Cols, d.Blocks, d.ColBlock, f.colMarks, markedFirst)
	f.draw(p.Open("Block form"))
	if d.Blocks > 0 {
		p.Note(words.Counted(d.Blocks, "block", "blocks"))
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
