package table

import (
	"math/cmplx"
	"runtime"
	"slices"
	"sync"
)

// Symmetry says how one triangle follows from the other.
type Symmetry int

// The symmetries, in the order in which Matrix Market lists them.
const (
	General Symmetry = iota
	Symmetric
	SkewSymmetric
	Hermitian
)

// Image returns the value across the diagonal from v.
func (s Symmetry) Image(v complex128) complex128 {
	switch s {
	case SkewSymmetric:
		return 0 - v
	case Hermitian:
		return cmplx.Conj(v)
	default:
		return v
	}
}

// Batch is a run of entries in file order. Im is nil while all are real.
type Batch struct {
	Row, Col []int32
	Re, Im   []float64
}

// NewBatch makes room for real entries.
func NewBatch(capacity int) *Batch {
	return &Batch{Row: make([]int32, 0, capacity), Col: make([]int32, 0, capacity), Re: make([]float64, 0, capacity)}
}

// Add appends an entry.
func (b *Batch) Add(i, j int, v complex128) {
	if b.Im == nil && imag(v) != 0 {
		b.Im = make([]float64, len(b.Re), cap(b.Re))
	}
	b.Row = append(b.Row, int32(i))
	b.Col = append(b.Col, int32(j))
	b.Re = append(b.Re, real(v))
	if b.Im != nil {
		b.Im = append(b.Im, imag(v))
	}
}

// Value returns the value of entry k.
func (b *Batch) Value(k int) complex128 {
	if b.Im == nil {
		return complex(b.Re[k], 0)
	}
	return complex(b.Re[k], b.Im[k])
}

// Assemble fills t, whose dimensions are set, with compressed rows. It
// returns how many entries it added to an earlier one. Sums are taken in file
// order, so they do not depend on the number of threads.
func (t *Table) Assemble(batches []*Batch, s Symmetry) (repeats int) {
	t.RowStart = rowStarts(t.Rows, batches, s)
	n := t.RowStart[t.Rows]
	t.Col = make([]int32, n)
	t.Real = make([]float64, n)
	t.Imag = nil
	if slices.ContainsFunc(batches, func(b *Batch) bool { return b.Im != nil }) {
		t.Imag = make([]float64, n)
	}
	// Every worker scans all entries for its own rows, so more than a few gain nothing.
	workers := min(runtime.GOMAXPROCS(0), 8, 1+int(n)>>16)
	var wg sync.WaitGroup
	for w := range workers {
		from := t.Rows * w / workers
		to := t.Rows * (w + 1) / workers
		wg.Go(func() {
			t.scatter(batches, s, from, to)
			t.sortRows(from, to)
		})
	}
	wg.Wait()
	return t.sumRepeats()
}

func rowStarts(rows int, batches []*Batch, s Symmetry) []int32 {
	start := make([]int32, rows+1)
	for _, b := range batches {
		for k, i := range b.Row {
			start[i+1]++
			if s != General && b.Col[k] != i {
				start[b.Col[k]+1]++
			}
		}
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	return start
}

func (t *Table) scatter(batches []*Batch, s Symmetry, from, to int) {
	next := slices.Clone(t.RowStart[from:to])
	place := func(local int, j int32, v complex128) {
		k := next[local]
		next[local]++
		t.Col[k] = j
		t.Real[k] = real(v)
		if t.Imag != nil {
			t.Imag[k] = imag(v)
		}
	}
	for _, b := range batches {
		for k, i := range b.Row {
			j := b.Col[k]
			if local := int(i) - from; uint(local) < uint(len(next)) {
				place(local, j, b.Value(k))
			}
			if local := int(j) - from; s != General && i != j && uint(local) < uint(len(next)) {
				place(local, i, s.Image(b.Value(k)))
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
				t.Set(n-1, t.Value(n-1)+t.Value(k))
				continue
			}
			if n != k {
				t.Col[n] = t.Col[k]
				t.Set(n, t.Value(k))
			}
			n++
		}
	}
	repeats = len(t.Col) - n
	t.RowStart[t.Rows] = int32(n)
	t.Col = t.Col[:n]
	t.Real = t.Real[:n]
	if t.Imag != nil {
		t.Imag = t.Imag[:n]
	}
	return repeats
}
