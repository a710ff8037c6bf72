package matrixfile

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/matscale/matscale/internal/words"
)

// labelKey makes labels that look the same compare equal.
func labelKey(label string) string {
	return norm.NFKC.String(strings.Join(strings.Fields(words.Printable(label)), " "))
}

// numbering gives labels their positions in order of appearance.
type numbering struct {
	labels []string
	byKey  map[string]int32
	byCell map[cell]int32
}

func newNumbering() *numbering {
	return &numbering{byKey: map[string]int32{}, byCell: map[cell]int32{}}
}

func (n *numbering) of(label string) int32 {
	key := labelKey(label)
	k, ok := n.byKey[key]
	if !ok {
		k = int32(len(n.labels))
		n.byKey[key], n.labels = k, append(n.labels, label)
	}
	return k
}

func (n *numbering) ofCell(g *grid, i, j int) int32 {
	k, ok := n.byCell[g.at(i, j)]
	if !ok {
		k = n.of(g.label(i, j))
		n.byCell[g.at(i, j)] = k
	}
	return k
}

// labelPlacer numbers the labels of each side.
type labelPlacer struct {
	*reader
	frame      *frame
	columns    tripletColumns
	rows, cols *numbering
}

func (p *labelPlacer) place(i int) (row, col int, err error) {
	return int(p.rows.ofCell(p.frame.grid, i, p.columns.row)), int(p.cols.ofCell(p.frame.grid, i, p.columns.col)), nil
}

// finish gives both sides one order when they name the same things, so that
// the diagonal is the diagonal.
func (p *labelPlacer) finish(t *Table, batches []*batch) {
	rows, cols := p.rows, p.cols
	isNew := func(label string) bool { _, ok := rows.byKey[labelKey(label)]; return !ok }
	if p.Symmetric || len(rows.labels) == len(cols.labels) && !slices.ContainsFunc(cols.labels, isNew) {
		moved := make([]int32, len(cols.labels))
		for j, label := range cols.labels {
			moved[j] = rows.of(label)
		}
		for _, b := range batches {
			for k, j := range b.col {
				b.col[k] = moved[j]
			}
		}
		cols = rows
	}
	t.RowLabels, t.ColLabels = rows.labels, slices.Clone(cols.labels)
	t.Rows, t.Cols = len(t.RowLabels), len(t.ColLabels)
	p.noteLookalikes(slices.Concat(t.RowLabels, t.ColLabels))
}

// noteLookalikes points out what may be one label typed in two ways.
func (r *reader) noteLookalikes(labels []string) {
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		key := strings.ToLower(strings.TrimRightFunc(labelKey(label), unicode.IsPunct))
		if other, ok := seen[key]; ok && labelKey(other) != labelKey(label) && len(key) > 1 {
			r.notes.add("the labels " + quote(other) + " and " + quote(label) + " were kept apart; if they are the same, spell them alike")
			return
		}
		seen[key] = label
	}
}
