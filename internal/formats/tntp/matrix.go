package tntp

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
)

// matrix has a row and a column for each zone.
func (t *trips) matrix() (*table.Table, error) {
	if len(t.flows.Re) == 0 {
		return nil, errors.New("the trip table has no flows")
	}
	m, position, err := t.placeZones()
	if err != nil {
		return nil, err
	}
	if err := table.CheckSparseSize(m.Rows, m.Cols, len(t.flows.Re)); err != nil {
		return nil, err
	}
	for k := range t.flows.Re {
		t.flows.Row[k] = position[t.flows.Row[k]]
		t.flows.Col[k] = position[t.flows.Col[k]]
	}
	t.compareTotal()
	t.job.Describef("a TNTP trip table, with origins as rows and destinations as columns")
	return m, t.job.Assemble(m, []*table.Batch{&t.flows}, table.General)
}

// placeZones puts zones 1 to n at their positions. Any other numbers are labels.
func (t *trips) placeZones() (m *table.Table, position map[int32]int32, err error) {
	ids := slices.Sorted(maps.Keys(t.seen))
	last := ids[len(ids)-1]
	n := cmp.Or(t.zones, int(last))
	position = map[int32]int32{}
	if ids[0] > 0 && int(last) <= n {
		for _, id := range ids {
			position[id] = id - 1
		}
		if len(ids) < n {
			t.job.Notef("the file names only %d of its %d zones; the others have empty rows and columns", len(ids), n)
		}
		return &table.Table{Rows: n, Cols: n}, position, nil
	}
	outside := last
	if ids[0] == 0 {
		outside = 0
	}
	if t.zones > 0 && len(ids) > n {
		return nil, nil, message.AtLine(t.seen[outside],
			message.Errorf("zone %d is not one of the %d that the file states", outside, n))
	}
	labels := make([]string, len(ids))
	for k, id := range ids {
		position[id] = int32(k)
		labels[k] = strconv.Itoa(int(id))
	}
	t.job.Notef("zone %d on line %d is not from 1 to %d, so the numbers of the %d zones named were read as labels",
		outside, t.seen[outside], n, len(ids))
	return &table.Table{Rows: len(ids), Cols: len(ids), RowLabels: labels, ColLabels: slices.Clone(labels)}, position,
		nil
}

// compareTotal allows for the digits that the stated total leaves out.
func (t *trips) compareTotal() {
	if t.total == "" {
		return
	}
	sum := 0.0
	for _, v := range t.flows.Re {
		sum += v
	}
	stated, err := t.number(t.total)
	_, decimals, _ := strings.Cut(strings.ReplaceAll(t.total, ",", "."), ".")
	slack := math.Pow10(-len(decimals))/2 + 1e-6*math.Abs(stated)
	if err != nil || !(math.Abs(sum-stated) <= slack) {
		t.job.Notef("the flows sum to %.10g, but the file states a total of %s; it may be cut off or edited",
			sum, message.Quote(t.total))
	}
}
