package sparse

import (
	"math"
	"sync"

	"github.com/matscale/matscale/engine/internal/cores"
)

// When a vector outgrows the cache and the columns jump about in it, every
// entry costs a whole cache line from memory, twice. Tiles cure that: a block
// of rows few enough to stay in cache has its entries sorted into windows of
// columns, so the long vector is only ever streamed.
const (
	windowBits = 14
	window     = 1 << windowBits
	tileRows   = 1 << (32 - windowBits)
	farJump    = 1 << 16 // rows that span more columns than this defeat the cache
)

// tile is a block of rows.
type tile struct {
	from, to int
	start    []int32  // of each window's entries
	place    []uint32 // the row within the tile, and in the low bits the column within the window
	val      []float64
}

// tiles holds each part's tiles, by its first row. They are built when first used.
type tiles func() map[int][]tile

// newTiles returns nil for a matrix that would not gain by them.
func newTiles(m *Matrix) tiles {
	if m.dense || m.Cols < 2*farJump {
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
	next := make([]int32, (m.Cols-1)/window+3)
	cols := m.col[m.Start[from]:m.Start[to]]
	for _, j := range cols {
		next[j/window+2]++
	}
	for k := 2; k < len(next); k++ {
		next[k] += next[k-1]
	}
	t := tile{from, to, next[:len(next)-1], make([]uint32, len(cols)), make([]float64, len(cols))}
	for i := from; i < to; i++ {
		js, vs := m.Row(i)
		for k, j := range js {
			at := &next[j/window+1]
			t.place[*at] = uint32(i-from)<<windowBits | uint32(j%window)
			t.val[*at] = vs[k]
			*at++
		}
	}
	return t
}

// desk is where one tile is worked on. A window is copied to it in order, which is far
// quicker than fetching its values as they are wanted.
type desk struct {
	rows [tileRows]float64
	cols [window]float64
}

// side is where on the desk the products go.
type side bool

const toRows, toColumns side = false, true

// add multiplies each entry by its value on the other side, and adds that to its own.
func (d *desk) add(to side, place []uint32, val []float64) {
	val = val[:len(place)]
	for k := d.byFours(to, place, val); k < len(place); k++ {
		row, col := &d.rows[place[k]/window], &d.cols[place[k]%window]
		if to == toRows {
			*row += val[k] * *col
		} else {
			*col += val[k] * *row
		}
	}
}

var desks = sync.Pool{New: func() any { return new(desk) }}

// eachTile works on the tiles of the part that begins at a row.
func (m *Matrix) eachTile(from int, work func(t *tile, d *desk)) {
	d, _ := desks.Get().(*desk)
	defer desks.Put(d)
	for _, t := range m.tiles()[from] {
		work(&t, d)
	}
}

// gather sets the dots of the tile's rows.
func (t *tile) gather(d *desk, dots, v []float64) {
	clear(d.rows[:t.to-t.from])
	for w, end := range t.start[1:] {
		copy(d.cols[:], v[w*window:])
		d.add(toRows, t.place[t.start[w]:end], t.val[t.start[w]:end])
	}
	copy(dots[t.from:t.to], d.rows[:])
}

// scatter adds the multiples of the rows that lie on the desk to sums, which begin at column lo.
// If v is given, it adds each term's product with v, squared.
func (t *tile) scatter(d *desk, sums []float64, lo int, v []float64) {
	for w, end := range t.start[1:] {
		place := t.place[t.start[w]:end]
		val := t.val[t.start[w]:][:len(place)]
		if len(place) == 0 {
			continue
		}
		first := max(w*window, lo)
		own := sums[first-lo : min((w+1)*window-lo, len(sums))]
		copy(d.cols[first%window:], own)
		if v == nil {
			d.add(toColumns, place, val)
		} else {
			for k, p := range place {
				b := val[k] * v[w*window+int(p%window)] * d.rows[p/window]
				d.cols[p%window] += b * b
			}
		}
		copy(own, d.cols[first%window:])
	}
}

func (m *Matrix) sweepTiles(from, lo int, sums, dots, v, weight []float64, combine Combine) {
	m.eachTile(from, func(t *tile, d *desk) {
		t.gather(d, dots, v)
		for i, w := range weight[t.from:t.to] {
			d.rows[i] = combine.of(w, d.rows[i])
		}
		t.scatter(d, sums, lo, nil)
	})
}

func (m *Matrix) squareTiles(from, lo int, sums, dots, v, weight []float64) {
	m.eachTile(from, func(t *tile, d *desk) {
		for i, w := range weight[t.from:t.to] {
			d.rows[i] = math.Sqrt(w) / dots[t.from+i]
		}
		t.scatter(d, sums, lo, v)
	})
}
