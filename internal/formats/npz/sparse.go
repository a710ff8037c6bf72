package npz

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

var errLengths = errors.New("the arrays of indices and of values differ in length")

// sparse is a SciPy matrix whose values have been read, and not yet their places.
type sparse struct {
	arrays
	rows, cols int
	vector     bool // it has one dimension, which SciPy stores as a row
	data       *npy.Array
	values     *table.Batch
}

// isSparse holds for what scipy.sparse.save_npz writes, and for a matrix's attributes given to numpy.savez.
func (z arrays) isSparse() bool {
	indexed := z["indptr"] != nil && z["indices"] != nil || z["row"] != nil && z["col"] != nil
	return z["shape"] != nil && (z["format"] != nil || z["data"] != nil && indexed)
}

func readSparse(job *reading.Job, z arrays) (*table.Table, error) {
	s, err := openSparse(z)
	if err != nil {
		return nil, err
	}
	storage, err := s.storage(job)
	if err != nil {
		return nil, err
	}
	b, err := s.entries(storage)
	if err != nil {
		return nil, err
	}
	job.Describef("a SciPy sparse matrix in the %s layout", strings.ToUpper(storage))
	t := &table.Table{Rows: s.rows, Cols: s.cols}
	if s.vector { // a column, as a dense vector is
		t.Rows, t.Cols = t.Cols, t.Rows
		b.Row, b.Col = b.Col, b.Row
	}
	if err := job.Assemble(t, []*table.Batch{b}, table.General); err != nil {
		return nil, err
	}
	if s.data.IsBoolean() { // true plus true is true
		for k, v := range t.Real {
			t.Real[k] = min(v, 1)
		}
	}
	return t, nil
}

func openSparse(z arrays) (*sparse, error) {
	shape, err := z.indices("shape", table.MaxDimension)
	if err != nil {
		return nil, err
	}
	s := &sparse{arrays: z, vector: len(shape) == 1, values: &table.Batch{}}
	if s.vector {
		shape = []int32{1, shape[0]}
	}
	if len(shape) != 2 {
		return nil, message.Errorf("the array has %d dimensions, and a matrix has 2", len(shape))
	}
	s.rows, s.cols = int(shape[0]), int(shape[1])
	return s, z.withArray("data", func(a *npy.Array) error {
		if err := table.CheckSparseSize(s.rows, s.cols, a.Len()); err != nil {
			return err
		}
		s.data = a
		s.values.Re, s.values.Im, err = a.Values()
		return err
	})
}

// storage returns SciPy's name for the layout, which the arrays suggest where the archive does not give it.
func (s *sparse) storage(job *reading.Job) (name string, err error) {
	switch {
	case s.arrays["format"] != nil:
		err = s.withArray("format", func(a *npy.Array) error {
			name, err = a.ShortText()
			return err
		})
		return name, err
	case s.arrays["indptr"] == nil:
		return "coo", nil
	}
	err = s.withArray("indptr", func(a *npy.Array) error {
		name = "csr"
		if a.Len() != s.rows+1 {
			name = "csc"
		}
		return nil
	})
	if s.rows == s.cols {
		job.Notef("the archive does not name its layout, and was read as CSR; if it is CSC, this is its transpose, " +
			"so save it with scipy.sparse.save_npz")
	}
	return name, err
}

func (s *sparse) entries(storage string) (b *table.Batch, err error) {
	b = s.values
	switch storage {
	case "csr":
		b.Row, b.Col, err = s.compressed(s.rows, s.cols, len(b.Re))
	case "csc":
		b.Col, b.Row, err = s.compressed(s.cols, s.rows, len(b.Re))
	case "coo":
		b.Row, b.Col, err = s.coordinates()
	case "dia":
		return s.diagonals()
	case "bsr":
		return s.blocks()
	default:
		err = message.Errorf("the sparse format %s is not read; save the matrix after tocsr()", message.Quote(storage))
	}
	if err == nil && (len(b.Row) != len(b.Re) || len(b.Col) != len(b.Re)) {
		err = errLengths
	}
	return b, err
}

func (s *sparse) compressed(lines, length, entries int) (major, minor []int32, err error) {
	start, err := s.indices("indptr", entries)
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
	minor, err = s.indices("indices", length-1)
	return major, minor, err
}

// coordinates reads "row" and "col", or "coords", which has a row for each dimension.
func (s *sparse) coordinates() (row, col []int32, err error) {
	if s.arrays["coords"] == nil {
		if row, err = s.indices("row", s.rows-1); err == nil {
			col, err = s.indices("col", s.cols-1)
		}
		return row, col, err
	}
	n := len(s.values.Re)
	row = make([]int32, n)
	col = make([]int32, n)
	sides := [][]int32{row, col}
	if s.vector {
		sides = sides[1:]
	}
	return row, col, s.withArray("coords", func(a *npy.Array) error {
		if !slices.Equal(a.Shape(), []int{len(sides), n}) {
			return errLengths
		}
		coords, err := a.Integers(0, table.MaxDimension)
		if err != nil {
			return err
		}
		stride := a.Strides()
		for k := range n {
			for d, side := range sides {
				side[k] = coords[d*stride[0]+k*stride[1]]
			}
			if int(row[k]) >= s.rows || int(col[k]) >= s.cols {
				return message.Errorf("entry %d lies outside the shape", k)
			}
		}
		return nil
	})
}

// diagonals reads DIA, where data[d, j] lies in column j of the diagonal offsets[d].
// As in SciPy, zeros and what falls outside the matrix are padding.
func (s *sparse) diagonals() (*table.Batch, error) {
	var offsets []int32
	err := s.withArray("offsets", func(a *npy.Array) (err error) {
		offsets, err = a.Integers(math.MinInt32, math.MaxInt32)
		return err
	})
	if err != nil {
		return nil, err
	}
	shape := s.data.Shape()
	if len(shape) != 2 || shape[0] != len(offsets) {
		return nil, errors.New(`array "data" does not have one row for each offset`)
	}
	stride := s.data.Strides()
	b := &table.Batch{}
	for d, offset := range offsets {
		for j := range min(shape[1], s.cols) {
			i := j - int(offset)
			v := s.values.Value(d*stride[0] + j*stride[1])
			if i >= 0 && i < s.rows && v != 0 {
				b.Add(i, j, v)
			}
		}
	}
	return b, nil
}

// blocks reads BSR, which is CSR with a dense block for each entry.
func (s *sparse) blocks() (*table.Batch, error) {
	shape := s.data.Shape()
	if len(shape) != 3 || shape[1] == 0 || shape[2] == 0 || s.rows%shape[1] != 0 || s.cols%shape[2] != 0 {
		return nil, errors.New(`array "data" does not hold blocks that divide the shape`)
	}
	count, height, width := shape[0], shape[1], shape[2]
	row, col, err := s.compressed(s.rows/height, s.cols/width, count)
	if err != nil {
		return nil, err
	}
	if len(col) != count {
		return nil, errLengths
	}
	stride := s.data.Strides()
	b := table.NewBatch(s.data.Len())
	for k := range count {
		for i := range height {
			for j := range width {
				v := s.values.Value(k*stride[0] + i*stride[1] + j*stride[2])
				b.Add(int(row[k])*height+i, int(col[k])*width+j, v)
			}
		}
	}
	return b, nil
}
