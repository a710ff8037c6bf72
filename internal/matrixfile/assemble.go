package matrixfile

import (
	"math/cmplx"
	"runtime"
	"slices"
	"sync"
)

// symmetry says how one triangle follows from the other.
type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
	hermitian
)

func (s symmetry) image(v complex128) complex128 {
	switch s {
	case skewSymmetric:
		return 0 - v
	case hermitian:
		return cmplx.Conj(v)
	default:
		return v
	}
}

// batch is a run of entries in file order. im is nil while all are real.
type batch struct {
	row, col []int32
	re, im   []float64
}

func newBatch(capacity int) *batch {
	return &batch{row: make([]int32, 0, capacity), col: make([]int32, 0, capacity), re: make([]float64, 0, capacity)}
}

func (b *batch) add(i, j int, v complex128) {
	if b.im == nil && imag(v) != 0 {
		b.im = make([]float64, len(b.re), cap(b.re))
	}
	b.row, b.col, b.re = append(b.row, int32(i)), append(b.col, int32(j)), append(b.re, real(v))
	if b.im != nil {
		b.im = append(b.im, imag(v))
	}
}

func (b *batch) value(k int) complex128 {
	if b.im == nil {
		return complex(b.re[k], 0)
	}
	return complex(b.re[k], b.im[k])
}

// assemble fills t, whose dimensions are set, with compressed rows. It
// returns how many entries it added to an earlier one. Sums are taken in file
// order, so they do not depend on the number of threads.
func (t *Table) assemble(batches []*batch, s symmetry) (repeats int) {
	t.RowStart = rowStarts(t.Rows, batches, s)
	n := t.RowStart[t.Rows]
	t.Col, t.Real, t.Imag = make([]int32, n), make([]float64, n), nil
	if slices.ContainsFunc(batches, func(b *batch) bool { return b.im != nil }) {
		t.Imag = make([]float64, n)
	}
	// Every worker scans all entries for its own rows, so more than a few gain nothing.
	workers := min(runtime.GOMAXPROCS(0), 8, 1+int(n)>>16)
	var wg sync.WaitGroup
	for w := range workers {
		from, to := t.Rows*w/workers, t.Rows*(w+1)/workers
		wg.Go(func() {
			t.scatter(batches, s, from, to)
			t.sortRows(from, to)
		})
	}
	wg.Wait()
	return t.sumRepeats()
}

func rowStarts(rows int, batches []*batch, s symmetry) []int32 {
	start := make([]int32, rows+1)
	for _, b := range batches {
		for k, i := range b.row {
			start[i+1]++
			if s != general && b.col[k] != i {
				start[b.col[k]+1]++
			}
		}
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	return start
}

func (t *Table) scatter(batches []*batch, s symmetry, from, to int) {
	next := slices.Clone(t.RowStart[from:to])
	put := func(local int, j int32, v complex128) {
		k := next[local]
		next[local]++
		t.Col[k], t.Real[k] = j, real(v)
		if t.Imag != nil {
			t.Imag[k] = imag(v)
		}
	}
	for _, b := range batches {
		for k, i := range b.row {
			j := b.col[k]
			if local := int(i) - from; uint(local) < uint(len(next)) {
				put(local, j, b.value(k))
			}
			if local := int(j) - from; s != general && i != j && uint(local) < uint(len(next)) {
				put(local, i, s.image(b.value(k)))
			}
		}
	}
}

func (t *Table) sortRows(first, end int) {
	var keys []uint64
	var scratch []float64
	for i := first; i < end; i++ {
		from, to := t.Span(i)
		cols := t.Col[from:to]
		if slices.IsSorted(cols) {
			continue
		}
		// The position in the low half keeps the sort stable.
		keys = keys[:0]
		for k, j := range cols {
			keys = append(keys, uint64(j)<<32|uint64(k))
		}
		slices.Sort(keys)
		for k, key := range keys {
			cols[k] = int32(key >> 32)
		}
		for _, part := range [][]float64{t.Real, t.Imag} {
			if part == nil {
				continue
			}
			scratch = append(scratch[:0], part[from:to]...)
			for k, key := range keys {
				part[from+k] = scratch[uint32(key)]
			}
		}
	}
}

func (t *Table) sumRepeats() (repeats int) {
	n := 0
	for i := range t.Rows {
		from, to := t.Span(i)
		first := n
		t.RowStart[i] = int32(n)
		for k := from; k < to; k++ {
			if n > first && t.Col[n-1] == t.Col[k] {
				t.set(n-1, t.value(n-1)+t.value(k))
				continue
			}
			if n != k {
				t.Col[n] = t.Col[k]
				t.set(n, t.value(k))
			}
			n++
		}
	}
	repeats = len(t.Col) - n
	t.RowStart[t.Rows], t.Col, t.Real = int32(n), t.Col[:n], t.Real[:n]
	if t.Imag != nil {
		t.Imag = t.Imag[:n]
	}
	return repeats
}

// assemble tells the user of repeated entries, whose sum may also overflow.
func (r *reader) assemble(t *Table, batches []*batch, s symmetry) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if repeats := t.assemble(batches, s); repeats > 0 {
		note := "added " + count(repeats, "repeated entry") + " to the first at the same row and column"
		if s != general {
			note += " (mirror images count: a symmetric file should hold one triangle)"
		}
		r.notes.add(note)
	}
	return r.checkValues(t)
}
