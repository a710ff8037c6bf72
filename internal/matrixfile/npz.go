package matrixfile

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// npz maps the names of an archive's arrays to their members.
type npz map[string]*zip.File

func npzMembers(z *zip.Reader) npz {
	arrays := npz{}
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			arrays[name] = f
		}
	}
	return arrays
}

// with opens one member, and names it in any error.
func (z npz) with(name string, use func(in io.Reader, size int64) error) error {
	f := z[name]
	if f == nil {
		return fmt.Errorf("there is no array %s, only %s", quote(name), quoteList(slices.Sorted(maps.Keys(z))))
	}
	in, err := f.Open()
	if err == nil {
		defer func() { _ = in.Close() }()
		err = use(in, int64(f.UncompressedSize64))
	}
	if err != nil {
		return fmt.Errorf("array %s: %w", quote(name), err)
	}
	return nil
}

func (z npz) withArray(name string, use func(*npyArray) error) error {
	return z.with(name, func(in io.Reader, size int64) error {
		a, err := openNPY(in, size)
		if err != nil {
			return err
		}
		return use(a)
	})
}

func (z npz) indices(name string, most int) (out []int32, err error) {
	err = z.withArray(name, func(a *npyArray) error {
		out, err = a.indices(most)
		return err
	})
	return out, err
}

func (r *reader) readNPZ(z npz) (t *Table, err error) {
	name := r.Sheet
	if name == "" {
		if z["format"] != nil && z["shape"] != nil {
			return r.readSparseNPZ(z)
		}
		names := slices.Sorted(maps.Keys(z))
		if len(names) > 1 {
			return nil, errors.New("the archive holds the arrays " + quoteList(names) + "; pick one with --sheet")
		}
		name = names[0]
	}
	err = z.with(name, func(in io.Reader, size int64) error {
		t, err = r.readNPY(in, size)
		return err
	})
	return t, err
}

// readSparseNPZ reads what scipy.sparse.save_npz writes.
func (r *reader) readSparseNPZ(z npz) (*Table, error) {
	shape, err := z.indices("shape", maxDimension)
	if err != nil {
		return nil, err
	}
	if len(shape) != 2 {
		return nil, fmt.Errorf("the array has %d dimensions, and a matrix has 2", len(shape))
	}
	t, b := &Table{Rows: int(shape[0]), Cols: int(shape[1])}, &batch{}
	err = z.withArray("data", func(a *npyArray) error {
		if err := checkSparseSize(t.Rows, t.Cols, a.count); err != nil {
			return err
		}
		b.re, b.im, err = a.values()
		return err
	})
	if err != nil {
		return nil, err
	}
	if b.row, b.col, err = z.places(t, len(b.re)); err != nil {
		return nil, err
	}
	if len(b.row) != len(b.re) || len(b.col) != len(b.re) {
		return nil, errors.New("the arrays of indices and of values differ in length")
	}
	return t, r.assemble(t, []*batch{b}, general)
}

func (z npz) storage() (name string, err error) {
	err = z.withArray("format", func(a *npyArray) error {
		raw, err := io.ReadAll(io.LimitReader(a.in, 64))
		name = strings.ReplaceAll(string(raw), "\x00", "") // ASCII, as bytes or as UTF-32
		return err
	})
	return name, err
}

func (z npz) places(t *Table, entries int) (row, col []int32, err error) {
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
		err = errors.New("the sparse format " + quote(storage) + " is not read; save the matrix after tocsr()")
	}
	return row, col, err
}

func (z npz) compressed(lines, length, entries int) (major, minor []int32, err error) {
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
