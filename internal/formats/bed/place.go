package bed

import (
	"slices"
	"strconv"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/table"
)

// Place gives t a row and a column for each bin, with the bin's label. Lines that name bins go by their names, and
// others by their order.
func (b *Bins) Place(t *table.Table) (notes []message.Text, err error) {
	labels := make([]string, len(b.bins))
	for k, bin := range b.bins {
		labels[k] = bin.label()
	}
	sparse := t.RowStart != nil
	labelled := t.RowLabels != nil || t.ColLabels != nil
	switch {
	case !labelled && sparse:
		err = b.checkIDs()
		notes = b.noteLongTail(t)
	case !labelled, slices.Equal(t.RowLabels, labels) && slices.Equal(t.ColLabels, labels):
	case sparse || b.names(t):
		err = b.placeByName(t)
	default:
		notes = append(notes, message.Textf("the table's labels gave way to the bins of %s, taken in order", b.name))
	}
	if err == nil {
		err = b.checkShape(t)
	}
	if err != nil {
		return nil, err
	}
	t.RowLabels = labels
	t.ColLabels = labels
	return notes, nil
}

func (b *Bins) checkShape(t *table.Table) error {
	if n := len(b.bins); t.Rows != n || t.Cols != n {
		return message.Errorf("%s lists %s, but the matrix is %d by %d; both must be of one genome and one resolution",
			b.name, message.Count(n, "bin", "bins"), t.Rows, t.Cols)
	}
	return nil
}

// noteLongTail doubts the bins if over a tenth of them lie past the last pixel, as those of a finer map would.
func (b *Bins) noteLongTail(t *table.Table) []message.Text {
	if len(t.Col) == 0 {
		return nil
	}
	used := 1 + max(t.RowOf(len(t.Col)-1), int(slices.Max(t.Col)))
	if n := len(b.bins); 10*used < 9*n {
		return []message.Text{message.Textf("the pixels reach only %d of the %d bins in %s; "+
			"check that both are of one genome and one resolution", used, n, b.name)}
	}
	return nil
}

// checkIDs refuses ids that are not the positions by which a list of pixels is read.
func (b *Bins) checkIDs() error {
	first := min(b.bins[0].id, 1)
	for k, bin := range b.bins {
		if b.ids && bin.id != first+k {
			return message.InFile(b.name, message.AtLine(bin.line, message.Errorf(
				"the id is %d, where %d is due; give all the bins in the order of their ids, or leave that column out",
				bin.id, first+k)))
		}
	}
	return nil
}

// positions finds a bin by its label, or by the three columns that name it in a joined list of pixels.
func (b *Bins) positions() map[string]int {
	position := make(map[string]int, 2*len(b.bins))
	for k, bin := range b.bins {
		position[bin.label()] = k
		position[naming.Join([]string{bin.chromosome, strconv.Itoa(bin.start), strconv.Itoa(bin.end)})] = k
	}
	return position
}

// names reports whether a table's rows and columns are both labelled as these bins are.
func (b *Bins) names(t *table.Table) bool {
	position := b.positions()
	isBin := func(label string) bool {
		_, known := position[label]
		return known
	}
	return slices.ContainsFunc(t.RowLabels, isBin) && slices.ContainsFunc(t.ColLabels, isBin)
}

func (b *Bins) placeByName(t *table.Table) error {
	position := b.positions()
	for _, label := range slices.Concat(t.RowLabels, t.ColLabels) {
		if _, known := position[label]; !known {
			return message.Errorf("the matrix names %s, which is not among the bins of %s, such as %s",
				message.Quote(label), b.name, message.Quote(b.bins[0].label()))
		}
	}
	if t.RowTargets != nil {
		return message.Errorf("%v needs a table whose lines are the bins of %s, in order", message.Margins, b.name)
	}
	batch := table.NewBatch(len(t.Real))
	for e := range t.Stored {
		batch.Add(position[t.RowLabels[e.Row]], position[t.ColLabels[e.Col]], e.Value)
	}
	t.Rows = len(b.bins)
	t.Cols = len(b.bins)
	if t.Assemble([]*table.Batch{batch}, table.General) > 0 {
		return message.Errorf("the matrix names a bin of %s in two of its rows or columns", b.name)
	}
	return nil
}
