package cells

import (
	"slices"
	"strings"
	"unicode"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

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
	key := naming.Key(label)
	k, ok := n.byKey[key]
	if !ok {
		k = int32(len(n.labels))
		n.byKey[key] = k
		n.labels = append(n.labels, label)
	}
	return k
}

func (n *numbering) ofCell(g *Grid, i, j int) int32 {
	k, ok := n.byCell[g.at(i, j)]
	if !ok {
		k = n.of(g.label(i, j))
		n.byCell[g.at(i, j)] = k
	}
	return k
}

// labelPlacer numbers the labels of each side.
type labelPlacer struct {
	job        *reading.Job
	frame      *frame
	columns    tripletColumns
	rows, cols *numbering
}

func (p *labelPlacer) place(i int) (row, col int, err error) {
	row = int(p.rows.ofCell(p.frame.Grid, i, p.columns.row))
	col = int(p.cols.ofCell(p.frame.Grid, i, p.columns.col))
	return row, col, nil
}

// finish gives both sides one order when they name the same things, so that
// the diagonal is the diagonal.
func (p *labelPlacer) finish(t *table.Table, batches []*table.Batch) {
	rows, cols := p.rows, p.cols
	isNew := func(label string) bool {
		_, known := rows.byKey[naming.Key(label)]
		return !known
	}
	if p.job.Symmetric || len(rows.labels) == len(cols.labels) && !slices.ContainsFunc(cols.labels, isNew) {
		moved := make([]int32, len(cols.labels))
		for j, label := range cols.labels {
			moved[j] = rows.of(label)
		}
		for _, b := range batches {
			for k, j := range b.Col {
				b.Col[k] = moved[j]
			}
		}
		cols = rows
	}
	t.RowLabels = rows.labels
	t.ColLabels = slices.Clone(cols.labels)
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
