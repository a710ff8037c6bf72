package sparse

import (
	"sync"

	"github.com/matscale/matscale/engine/internal/cores"
)

// When a vector outgrows the cache and the columns jump about in it, every
// entry costs a whole cache line from memory, twice. Tiles cure that: a block
// of rows few enough to stay in cache has its entries sorted by column, so the
// long vector is only ever streamed.
const (
	tileRows   = 1 << 16
	tileWindow = 6       // entries are sorted by column to within 2^tileWindow
	farJump    = 1 << 17 // rows that span more columns than this defeat the cache
)

// tile is a block of rows.
type tile struct {
	from, to int
	entries  []tileEntry
}

type tileEntry struct {
	val      float64
	row, col int32 // the row counts from the tile's first
}

// tiles holds each part's tiles, by its first row. They are built when first used.
type tiles func() map[int][]tile

// newTiles returns nil for a matrix that would not gain by them.
func newTiles(m *Matrix) tiles {
	if m.dense || m.Cols < 3*farJump {
		return nil
	}
	far := 0
	for i := range m.Rows {
		if js, _ := m.Row(i); len(js) > 2 && js[len(js)-2]-js[1] > farJump {
			far += len(js)
		}
	}
	if 2*far < len(m.Val) {
		return nil
	}
	return sync.OnceValue(func() map[int][]tile {
		lists := make([][]tile, len(m.parts))
		byRow := map[int][]tile{}
		cores.Each(len(m.parts), func(k int) {
			for from := m.parts[k].from; from < m.parts[k].to; from += tileRows {
				lists[k] = append(lists[k], m.newTile(from, min(from+tileRows, m.parts[k].to)))
			}
		})
		for k, p := range m.parts {
			byRow[p.from] = lists[k] // of parts that start alike, only the last has rows
		}
		return byRow
	})
}

func (m *Matrix) newTile(from, to int) tile {
	next := make([]int32, m.Cols>>tileWindow+2)
	for _, j := range m.col[m.Start[from]:m.Start[to]] {
		next[j>>tileWindow+1]++
	}
	for k := 1; k < len(next); k++ {
		next[k] += next[k-1]
	}
	t := tile{from, to, make([]tileEntry, m.Start[to]-m.Start[from])}
	for i := from; i < to; i++ {
		js, vs := m.Row(i)
		for k, j := range js {
			t.entries[next[j>>tileWindow]] = tileEntry{vs[k], int32(i - from), j}
			next[j>>tileWindow]++
		}
	}
	return t
}

var multiples = sync.Pool{New: func() any { return new([tileRows]float64) }}

func (m *Matrix) sweepTiles(from, lo int, sums, dots, v, weight []float64, combine Combine) {
	multiple, _ := multiples.Get().(*[tileRows]float64)
	defer multiples.Put(multiple)
	for _, t := range m.tiles()[from] {
		clear(multiple[:])
		for _, e := range t.entries {
			multiple[e.row&(tileRows-1)] += e.val * v[e.col]
		}
		for i := t.from; i < t.to; i++ {
			dots[i] = multiple[i-t.from]
			multiple[i-t.from] = combine.of(weight[i], dots[i])
		}
		for _, e := range t.entries {
			sums[int(e.col)-lo] += e.val * multiple[e.row&(tileRows-1)]
		}
	}
}
