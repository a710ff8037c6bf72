// Package flow decides whether a pattern can carry given row and column sums
// (Proposition 2.2 of the paper), and splits it into blocks (Lemma C.3).
// Nothing here recurses.
package flow

import (
	"context"
	"slices"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Tolerance is the relative difference below which two totals count as equal.
const Tolerance = 1e-12

// crumb is the share of a line's target that is not worth routing.
const crumb = 1e-14

// Flow is a maximum pseudoflow from the rows, which supply their targets, through
// entries of unlimited capacity to the columns. Vertex i is row i, and vertex
// Rows+j is column j.
type Flow struct {
	a      *sparse.Matrix
	target []float64 // by vertex
	excess []float64 // by vertex; negative in one that has room left
	along  []float64 // by entry

	// The entries by column, built only if greedy routing leaves something over.
	colStart, colRow, colEntry []int32

	label, cursor []int32
	queue         []int32
	queued        []bool
}

// Max routes as much as possible of the row targets r to the column targets c. It returns nil if ctx ends first.
func Max(ctx context.Context, a *sparse.Matrix, r, c []float64) *Flow {
	f := &Flow{a: a, target: slices.Concat(r, c), along: make([]float64, len(a.Val))}
	f.excess = slices.Clone(f.target)
	for v := a.Rows; v < len(f.excess); v++ {
		f.excess[v] = -f.excess[v]
	}
	f.routeGreedily()
	for i := range a.Rows {
		if f.overflows(int32(i)) {
			f.indexColumns()
			f.sweep(ctx)
			f.pushRelabel(ctx)
			break
		}
	}
	if len(f.queue) > 0 {
		return nil
	}
	return f
}

func (f *Flow) overflows(v int32) bool { return f.excess[v] > crumb*f.target[v] }
func (f *Flow) hasRoom(v int32) bool   { return f.excess[v] < -crumb*f.target[v] }

// routeGreedily first uses diagonal entries that settle both their lines. Then
// it fills the earliest columns, which for a banded matrix leaves nothing over.
func (f *Flow) routeGreedily() {
	rows := int32(f.a.Rows)
	send := func(i, j int32, k int) {
		if f.hasRoom(rows + j) {
			amount := min(f.excess[i], -f.excess[rows+j])
			f.along[int(f.a.Start[i])+k] += amount
			f.excess[i] -= amount
			f.excess[rows+j] += amount
		}
	}
	for i := range rows {
		js, _ := f.a.Row(int(i))
		if k, found := slices.BinarySearch(js, i); found && f.target[i] == f.target[rows+i] {
			send(i, i, k)
		}
	}
	for i := range rows {
		js, _ := f.a.Row(int(i))
		for k := 0; k < len(js) && f.overflows(i); k++ {
			send(i, js[k], k)
		}
	}
}

func (f *Flow) indexColumns() {
	if f.colStart != nil {
		return
	}
	f.colStart = make([]int32, f.a.Cols+2)
	for i := range f.a.Rows {
		js, _ := f.a.Row(i)
		for _, j := range js {
			f.colStart[j+2]++
		}
	}
	for j := 2; j < len(f.colStart); j++ {
		f.colStart[j] += f.colStart[j-1]
	}
	f.colRow, f.colEntry = make([]int32, len(f.along)), make([]int32, len(f.along))
	for i := range f.a.Rows {
		js, _ := f.a.Row(i)
		for k, j := range js {
			p := f.colStart[j+1]
			f.colRow[p] = int32(i)
			f.colEntry[p] = f.a.Start[i] + int32(k)
			f.colStart[j+1]++
		}
	}
}

func (f *Flow) column(v int32) (rows, entries []int32) {
	j := int(v) - f.a.Rows
	from, to := f.colStart[j], f.colStart[j+1]
	return f.colRow[from:to], f.colEntry[from:to]
}

// pushRelabel is Goldberg and Tarjan's method, first in first out, with exact
// labels restored whenever relabelling has cost about as much as that does.
func (f *Flow) pushRelabel(ctx context.Context) {
	n := len(f.excess)
	f.label = make([]int32, n)
	f.cursor = make([]int32, n)
	f.queued = make([]bool, n)
	var batch []int32
	for f.relabelAll(); len(f.queue) > 0 && ctx.Err() == nil; f.relabelAll() {
		for budget := (len(f.along) + n) / 2; len(f.queue) > 0 && budget > 0; {
			batch, f.queue = f.queue, batch[:0]
			for _, v := range batch {
				f.queued[v] = false
				if int(v) < f.a.Rows {
					budget -= f.dischargeRow(v)
				} else {
					budget -= f.dischargeColumn(v)
				}
			}
		}
	}
}

// relabelAll sets each label to the distance from a vertex with room, and
// queues the farthest vertices first, so that excesses merge as they travel.
func (f *Flow) relabelAll() {
	rows := int32(f.a.Rows)
	far := int32(len(f.label))
	order := make([]int32, 0, far)
	for v := range far {
		f.label[v] = far
		f.cursor[v] = 0
		f.queued[v] = false
		if f.hasRoom(v) {
			f.label[v] = 0
			order = append(order, v)
		}
	}
	for p := 0; p < len(order); p++ {
		v := order[p]
		if v >= rows {
			is, _ := f.column(v)
			for _, i := range is {
				if f.label[i] == far {
					f.label[i] = f.label[v] + 1
					order = append(order, i)
				}
			}
			continue
		}
		js, _ := f.a.Row(int(v))
		for k, amount := range f.along[f.a.Start[v]:f.a.Start[v+1]] {
			if amount > 0 && f.label[rows+js[k]] == far {
				f.label[rows+js[k]] = f.label[v] + 1
				order = append(order, rows+js[k])
			}
		}
	}
	f.queue = f.queue[:0]
	for _, v := range slices.Backward(order) {
		f.activate(v)
	}
}

func (f *Flow) activate(v int32) {
	if !f.queued[v] && f.overflows(v) {
		f.queued[v] = true
		f.queue = append(f.queue, v)
	}
}

func (f *Flow) push(from, to int32, amount float64) {
	f.excess[from] -= amount
	f.excess[to] += amount
	f.activate(to)
}

// dischargeRow sends the row's whole excess to its nearest column, and returns
// the number of entries it looked at.
func (f *Flow) dischargeRow(i int32) (work int) {
	js, _ := f.a.Row(int(i))
	labels := f.label[f.a.Rows:]
	far := int32(len(f.label))
	k := int(f.cursor[i])
	for k < len(js) && labels[js[k]] >= f.label[i] {
		k++
	}
	if k == len(js) {
		k = 0
		work = len(js)
		for p, j := range js {
			if labels[j] < labels[js[k]] {
				k = p
			}
		}
		f.label[i] = min(labels[js[k]]+1, far)
		if f.label[i] == far {
			return work
		}
	}
	f.cursor[i] = int32(k)
	f.along[int(f.a.Start[i])+k] += f.excess[i]
	f.push(i, int32(f.a.Rows)+js[k], f.excess[i])
	return work + 1
}

// dischargeColumn hands the column's overflow back to the rows that feed it.
func (f *Flow) dischargeColumn(v int32) (work int) {
	is, entries := f.column(v)
	far := int32(len(f.label))
	for f.label[v] < far {
		nearest := far
		from := int(f.cursor[v])
		for k := from; k < len(is); k++ {
			along := &f.along[entries[k]]
			if *along == 0 {
				continue
			}
			if f.label[is[k]] >= f.label[v] {
				nearest = min(nearest, f.label[is[k]])
				continue
			}
			amount := min(*along, f.excess[v])
			*along -= amount
			f.push(v, is[k], amount)
			if !f.overflows(v) {
				f.cursor[v] = int32(k)
				return work + 1
			}
		}
		work += len(is)
		if from == 0 { // only a whole scan may raise the label
			f.label[v] = min(nearest+1, far)
		}
		f.cursor[v] = 0
	}
	return work
}
