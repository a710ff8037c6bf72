package cells

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// numbering gives labels their positions in order of appearance.
type numbering struct {
	labels  []string
	byKey   map[string]int32
	byCell  map[cell]int32
	byCells map[string]int32 // by the bits of the cells
	key     []byte
}

func newNumbering() *numbering {
	return &numbering{byKey: map[string]int32{}, byCell: map[cell]int32{}, byCells: map[string]int32{}}
}

func (n *numbering) of(label string) int32 {
	key := naming.Key(label)
	k, ok := n.byKey[key]
	if !ok {
		k = int32(len(n.labels))
		n.byKey[key] = k
		n.labels = append(n.labels, label)
	}
	return k
}

// ofRow numbers the label that these columns give to row i.
func (n *numbering) ofRow(g *Grid, i int, cols []int) int32 {
	if len(cols) > 1 {
		return n.ofJoined(g, i, cols)
	}
	c := g.at(i, cols[0])
	k, ok := n.byCell[c]
	if !ok {
		k = n.of(g.keyLabel(i, cols[0]))
		n.byCell[c] = k
	}
	return k
}

func (n *numbering) ofJoined(g *Grid, i int, cols []int) int32 {
	n.key = n.key[:0]
	for _, j := range cols {
		n.key = binary.LittleEndian.AppendUint64(n.key, uint64(g.at(i, j)))
	}
	k, ok := n.byCells[string(n.key)]
	if !ok {
		parts := make([]string, len(cols))
		for at, j := range cols {
			parts[at] = g.keyLabel(i, j)
		}
		k = n.of(naming.Join(parts))
		n.byCells[string(n.key)] = k
	}
	return k
}

// keyLabel spells a number the same way on every line, although the grid keeps its text only on the first ones.
func (g *Grid) keyLabel(i, j int) string {
	label := g.label(i, j)
	if v, ok := g.roughly(g.at(i, j)); ok && j >= labelCols && !isDigits([]byte(label)) {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return label
}

func (n *numbering) lines() reading.Lines { return reading.Lines{N: len(n.labels), Labels: n.labels} }

// labelPlacer numbers the labels of each side.
type labelPlacer struct {
	job        *reading.Job
	form       *longForm
	rows, cols *numbering
}

func newLabelPlacer(job *reading.Job, l *longForm) *labelPlacer {
	return &labelPlacer{job, l, newNumbering(), newNumbering()}
}

func (p *labelPlacer) place(i int) (row, col int, err error) {
	row = int(p.rows.ofRow(p.form.Grid, i, p.form.row))
	col = int(p.cols.ofRow(p.form.Grid, i, p.form.col))
	return row, col, nil
}

// unite gives both sides one order when they name the same things, so that
// the diagonal is the diagonal, unless the heading says that the columns have their own.
func (p *labelPlacer) unite(batches []*table.Batch) {
	rows, cols := p.rows, p.cols
	isNew := func(label string) bool {
		_, known := rows.byKey[naming.Key(label)]
		return !known
	}
	areAlike := len(rows.labels) == len(cols.labels) && !slices.ContainsFunc(cols.labels, isNew)
	if p.job.Symmetric || areAlike && p.form.name(p.form.col[0]) != naming.OrderedColHeading {
		moved := make([]int32, len(cols.labels))
		for j, label := range cols.labels {
			moved[j] = rows.of(label)
		}
		for _, b := range batches {
			for k, j := range b.Col {
				b.Col[k] = moved[j]
			}
		}
		p.cols = rows
	}
}

func (p *labelPlacer) finish(t *table.Table, batches []*table.Batch) {
	p.unite(batches)
	t.RowLabels = p.rows.labels
	t.ColLabels = slices.Clone(p.cols.labels)
	t.Rows, t.Cols = len(t.RowLabels), len(t.ColLabels)
	noteLookalikes(p.job, slices.Concat(t.RowLabels, t.ColLabels))
}

// noteLookalikes points out what may be one label typed in two ways.
func noteLookalikes(job *reading.Job, labels []string) {
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		key := strings.ToLower(strings.TrimRightFunc(naming.Key(label), unicode.IsPunct))
		if other, ok := seen[key]; ok && naming.Key(other) != naming.Key(label) && len(key) > 1 {
			job.Notef("the labels %s and %s were kept apart; if they are the same, spell them alike",
				message.Quote(other), message.Quote(label))
			return
		}
		seen[key] = label
	}
}
