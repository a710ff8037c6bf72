package npz

import (
	"archive/zip"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// arrays maps the names of an archive's arrays to their members.
type arrays map[string]*zip.File

func arraysOf(z *zip.Reader) arrays {
	found := arrays{}
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			found[name] = f
		}
	}
	return found
}

// with opens one member, and names it in any error.
func (z arrays) with(name string, use func(in io.Reader, size int64) error) error {
	f := z[name]
	if f == nil {
		return message.Errorf("there is no array %s, only %s",
			message.Quote(name), message.QuoteList(slices.Sorted(maps.Keys(z))))
	}
	in, err := f.Open()
	if err == nil {
		defer func() { _ = in.Close() }()
		err = use(in, int64(f.UncompressedSize64))
	}
	if err != nil {
		return message.Errorf("array %s: %w", message.Quote(name), err)
	}
	return nil
}

func (z arrays) withArray(name string, use func(*npy.Array) error) error {
	return z.with(name, func(in io.Reader, size int64) error {
		a, err := npy.Open(in, size)
		if err != nil {
			return err
		}
		return use(a)
	})
}

func (z arrays) indices(name string, most int) (out []int32, err error) {
	err = z.withArray(name, func(a *npy.Array) error {
		out, err = a.Indices(most)
		return err
	})
	return out, err
}

func read(job *reading.Job, file *format.File) (t *table.Table, err error) {
	z := arraysOf(file.Zip)
	name := job.Sheet
	if name == "" {
		if z["format"] != nil && z["shape"] != nil {
			return readSparse(job, z)
		}
		names := slices.Sorted(maps.Keys(z))
		if len(names) > 1 {
			return nil, message.Errorf("the archive holds the arrays %s; pick one with %v",
				message.QuoteList(names), message.Sheet)
		}
		name = names[0]
	}
	err = z.with(name, func(in io.Reader, size int64) error {
		t, err = npy.ReadTable(job, in, size)
		return err
	})
	return t, err
}

// readSparse reads what scipy.sparse.save_npz writes.
func readSparse(job *reading.Job, z arrays) (*table.Table, error) {
	shape, err := z.indices("shape", table.MaxDimension)
	if err != nil {
		return nil, err
	}
	if len(shape) != 2 {
		return nil, message.Errorf("the array has %d dimensions, and a matrix has 2", len(shape))
	}
	t := &table.Table{Rows: int(shape[0]), Cols: int(shape[1])}
	b := &table.Batch{}
	err = z.withArray("data", func(a *npy.Array) error {
		if err := table.CheckSparseSize(t.Rows, t.Cols, a.Len()); err != nil {
			return err
		}
		b.Re, b.Im, err = a.Values()
		return err
	})
	if err != nil {
		return nil, err
	}
	if b.Row, b.Col, err = z.places(t, len(b.Re)); err != nil {
		return nil, err
	}
	if len(b.Row) != len(b.Re) || len(b.Col) != len(b.Re) {
		return nil, errors.New("the arrays of indices and of values differ in length")
	}
	return t, job.Assemble(t, []*table.Batch{b}, table.General)
}

func (z arrays) storage() (name string, err error) {
	err = z.withArray("format", func(a *npy.Array) error {
		name, err = a.ShortText()
		return err
	})
	return name, err
}

func (z arrays) places(t *table.Table, entries int) (row, col []int32, err error) {
	storage, err := z.storage()
	switch {
	case err != nil:
	case storage == "csr":
		row, col, err = z.compressed(t.Rows, t.Cols, entries)
	case storage == "csc":
		col, row, err = z.compressed(t.Cols, t.Rows, entries)
	case storage == "coo":
		if row, err = z.indices("row", t.Rows-1); err == nil {
			col, err = z.indices("col", t.Cols-1)
		}
	default:
		err = message.Errorf("the sparse format %s is not read; save the matrix after tocsr()", message.Quote(storage))
	}
	return row, col, err
}

func (z arrays) compressed(lines, length, entries int) (major, minor []int32, err error) {
	start, err := z.indices("indptr", entries)
	if err != nil {
		return nil, nil, err
	}
	if len(start) != lines+1 || start[0] != 0 || int(start[lines]) != entries || !slices.IsSorted(start) {
		return nil, nil, errors.New(`array "indptr" does not fit the shape and the number of values`)
	}
	major = make([]int32, entries)
	for line := range lines {
		for k := start[line]; k < start[line+1]; k++ {
			major[k] = int32(line)
		}
	}
	minor, err = z.indices("indices", length-1)
	return major, minor, err
}
