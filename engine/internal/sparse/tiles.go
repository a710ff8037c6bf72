package sparse

import (
	"math"
	"sync"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// When a vector outgrows the cache and the columns jump about in it, every entry costs a whole
// cache line from memory, twice. Tiles cure that. A product takes one window of columns at a
// time, which stays in a core's own cache, and goes down the rows in order.
//
// Each row still meets its columns in order, and each column its rows. So no
// result depends on the tiles' sizes, or on how the cores share them out.
const (
	tileBits = 16
	tileSide = 1 << tileBits // the most rows and columns of a tile
	turnRows = 1 << 19       // that a core goes down at a time, so that they stay in the shared cache
)

// tiles is a copy of a matrix, cut into bands of rows and windows of columns.
type tiles struct {
	bands   []band
	windows int
	width   int // of each window
}

type band struct {
	from, to int
	start    []int32  // of each window's entries
	place    []uint32 // the row within the tile, and in the low bits the column
	val      []float64
}

// lazyTiles returns nil for a matrix that would not gain by them.
func lazyTiles(m *Matrix) func() *tiles {
	if m.dense || m.Cols < 2*tileSide {
		return nil
	}
	far := 0
	for i := range m.Rows {
		if js, _ := m.Row(i); len(js) > 2 && js[len(js)-2]-js[1] > tileSide {
			far += len(js)
		}
	}
	if 2*far < len(m.Val) {
		return nil
	}
	return sync.OnceValue(func() *tiles { return newTiles(m) })
}

func newTiles(m *Matrix) *tiles {
	t := &tiles{windows: pieces(m.Cols, tileSide, cores.Count())}
	t.width = ceilDiv(m.Cols, t.windows)
	share := ceilDiv(len(m.Val), pieces(m.Rows, tileSide, cores.MaxParts))
	for from := 0; from < m.Rows; {
		to := from + 1
		for to < min(from+tileSide, m.Rows) && int(m.Start[to]-m.Start[from]) < share {
			to++
		}
		t.bands = append(t.bands, band{from: from, to: to})
		from = to
	}
	cores.Each(len(t.bands), func(k int) { t.fill(&t.bands[k], m) })
	return t
}

// pieces returns into how many to cut n, so that none exceeds most and the workers get equally many.
func pieces(n, most, workers int) int { return workers * ceilDiv(n, workers*most) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// fill sorts the band's entries by their windows.
func (t *tiles) fill(b *band, m *Matrix) {
	width := uint32(t.width)
	next := make([]int32, t.windows+2)
	cols := m.col[m.Start[b.from]:m.Start[b.to]]
	for _, j := range cols {
		next[uint32(j)/width+2]++
	}
	for k := 2; k < len(next); k++ {
		next[k] += next[k-1]
	}
	place, val := make([]uint32, len(cols)), make([]float64, len(cols))
	for i := b.from; i < b.to; i++ {
		js, vs := m.Row(i)
		for k, j := range js {
			at := &next[uint32(j)/width+1]
			place[*at] = uint32(i-b.from)<<tileBits | uint32(j)%width
			val[*at] = vs[k]
			*at++
		}
	}
	b.start, b.place, b.val = next[:t.windows+1], place, val
}

func (b *band) tile(window int) (place []uint32, val []float64) {
	from, to := b.start[window], b.start[window+1]
	return b.place[from:to], b.val[from:to]
}

// window returns a window's part of a vector.
func (t *tiles) window(v []float64, w int) []float64 {
	return v[min(w*t.width, len(v)):min((w+1)*t.width, len(v))]
}

// turn returns one of so many runs of the bands.
func (t *tiles) turn(k, turns int) []band {
	return t.bands[len(t.bands)*k/turns : len(t.bands)*(k+1)/turns]
}

// gather sets dots = M·v.
func (t *tiles) gather(dots, v []float64) {
	turns := pieces(len(dots), turnRows, cores.Count())
	cores.Each(turns, func(k int) {
		for _, b := range t.turn(k, turns) {
			clear(dots[b.from:b.to])
		}
		for w := range t.windows {
			cols := t.window(v, w)
			fetch(cols)
			for _, b := range t.turn(k, turns) {
				place, val := b.tile(w)
				intoRows(dots[b.from:b.to], cols, place, val)
			}
		}
	})
}

// scatter clears out, and calls add for each tile with its window's number and its rows' multiples.
func (t *tiles) scatter(out, multiples []float64, add func(w int, rows []float64, place []uint32, val []float64)) {
	turns := ceilDiv(len(multiples), 2*turnRows)
	for k := range turns {
		cores.Each(t.windows, func(w int) {
			if k == 0 {
				clear(t.window(out, w))
			}
			fetch(t.window(out, w))
			for _, b := range t.turn(k, turns) {
				place, val := b.tile(w)
				add(w, multiples[b.from:b.to], place, val)
			}
		})
	}
}

func (t *tiles) sweep(multiples, out, dots, v, weight []float64, combine Combine) {
	t.gather(dots, v)
	cores.Ranges(len(dots), func(from, to int) {
		if combine == Multiply {
			vector.Mul(multiples[from:to], weight[from:to], dots[from:to])
		} else {
			vector.Div(multiples[from:to], weight[from:to], dots[from:to])
		}
	})
	t.scatter(out, multiples, func(w int, rows []float64, place []uint32, val []float64) {
		intoColumns(rows, t.window(out, w), place, val)
	})
}

func (t *tiles) squares(multiples, out, dots, v, weight []float64) {
	cores.Ranges(len(dots), func(from, to int) {
		for i := from; i < to; i++ {
			multiples[i] = math.Sqrt(weight[i]) / dots[i]
		}
	})
	t.scatter(out, multiples, func(w int, rows []float64, place []uint32, val []float64) {
		sums, v := t.window(out, w), t.window(v, w)
		for k, p := range place {
			b := val[k] * v[p%tileSide] * rows[p/tileSide]
			sums[p%tileSide] += b * b
		}
	})
}

// fetch brings values into the cache in order, which is far quicker than as they are wanted.
func fetch(values []float64) { vector.Bounds(values) }

// In both loops the conversion forbids a fused multiply-add, so a tile's last entries round as the others do.
func intoRows(rows, cols []float64, place []uint32, val []float64) {
	for k := intoRowsByFours(rows, cols, place, val); k < len(place); k++ {
		rows[place[k]/tileSide] += float64(val[k] * cols[place[k]%tileSide])
	}
}

func intoColumns(rows, cols []float64, place []uint32, val []float64) {
	for k := intoColumnsByFours(rows, cols, place, val); k < len(place); k++ {
		cols[place[k]%tileSide] += float64(val[k] * rows[place[k]/tileSide])
	}
}
