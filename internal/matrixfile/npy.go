package matrixfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// npyArray is an array whose header has been read and whose values come next.
type npyArray struct {
	in       io.Reader
	order    binary.ByteOrder
	kind     byte // NumPy's letter: b, i, u, f, c, S or U
	size     int  // of one element, in bytes
	byColumn bool
	shape    []int
	count    int
	sized    bool // the file is known to be long enough
}

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16|[SU]\d)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)

	errNPYHeader = errors.New("the .npy header is damaged or cut off")
	errNPYType   = errors.New("the array does not hold plain numbers (it may hold objects, records or text); save it after astype(float), or a sparse matrix with scipy.sparse.save_npz")
)

// openNPY reads a header. fileSize is 0 when it is not known.
func openNPY(in io.Reader, fileSize int64) (*npyArray, error) {
	header, err := readNPYHeader(in)
	if err != nil {
		return nil, err
	}
	dtype, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return nil, errNPYHeader
	}
	if dtype == nil {
		return nil, errNPYType
	}
	a := &npyArray{in: in, order: binary.LittleEndian, kind: dtype[2][0], byColumn: order[1] == "True", count: 1, sized: fileSize > 0}
	a.size, _ = strconv.Atoi(dtype[2][1:]) // the pattern admits only digits
	if dtype[1] == ">" {
		a.order = binary.BigEndian
	}
	for _, word := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.Atoi(word)
		if err != nil || n > maxEntries || a.count*n > maxEntries {
			return nil, fmt.Errorf("the shape %s is %w", quote(shape[1]), errTooMany)
		}
		a.shape, a.count = append(a.shape, n), a.count*n
	}
	if a.sized && int64(a.count*a.size) > fileSize {
		return nil, fmt.Errorf("the header declares %s, but the file has only %d bytes", count(a.count, "value"), fileSize)
	}
	return a, nil
}

func readNPYHeader(in io.Reader) (string, error) {
	var start [12]byte
	if _, err := io.ReadFull(in, start[:10]); err != nil || string(start[:6]) != npyMagic {
		return "", errors.New("this is not a NumPy .npy file")
	}
	if start[6] > 1 { // later versions give the length in four bytes
		if _, err := io.ReadFull(in, start[10:]); err != nil {
			return "", errNPYHeader
		}
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > math.MaxUint16 {
		return "", errNPYHeader
	}
	header := make([]byte, length)
	if _, err := io.ReadFull(in, header); err != nil {
		return "", errNPYHeader
	}
	return string(header), nil
}

func (a *npyArray) fill(b []byte) error {
	_, err := io.ReadFull(a.in, b)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the file ends before the %s that its header declares", count(a.count, "value"))
	}
	return err
}

// finish reads to the end, which is where gzip and zip verify their checksums.
func (a *npyArray) finish() error {
	n, err := io.CopyN(io.Discard, a.in, 1)
	if n > 0 {
		return errors.New("more data follows the array; save one array in each .npy file")
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

const npyStep = 1 << 16

// blocks passes the elements to use, a few at a time.
func (a *npyArray) blocks(use func(raw []byte) error) error {
	if a.kind == 'S' || a.kind == 'U' {
		return errNPYType
	}
	buffer := make([]byte, min(a.count, npyStep)*a.size)
	for left := a.count; left > 0; left -= npyStep {
		raw := buffer[:min(left, npyStep)*a.size]
		if err := a.fill(raw); err != nil {
			return err
		}
		if err := use(raw); err != nil {
			return err
		}
	}
	return a.finish()
}

// capacity trusts the header only as far as the file's size backs it.
func (a *npyArray) capacity() int {
	if a.sized {
		return a.count
	}
	return min(a.count, npyStep)
}

func (a *npyArray) values() (re, im []float64, err error) {
	re = make([]float64, 0, a.capacity())
	if a.sized && a.kind == 'f' && a.size == 8 && a.order.Uint16([]byte{1, 0}) == binary.NativeEndian.Uint16([]byte{1, 0}) {
		re = re[:a.count]
		if err := a.fill(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(re))), 8*len(re))); err != nil {
			return nil, nil, err
		}
		return re, nil, a.finish()
	}
	err = a.blocks(func(raw []byte) error {
		for element := range slices.Chunk(raw, a.size) {
			if a.kind == 'c' {
				re, im = append(re, a.decode(element[:a.size/2])), append(im, a.decode(element[a.size/2:]))
			} else {
				re = append(re, a.decode(element))
			}
		}
		return nil
	})
	return re, im, err
}

// indices reads whole numbers from 0 to most.
func (a *npyArray) indices(most int) ([]int32, error) {
	out := make([]int32, 0, a.capacity())
	if a.kind != 'i' && a.kind != 'u' {
		return nil, errors.New("the array does not hold integers")
	}
	err := a.blocks(func(raw []byte) error {
		for element := range slices.Chunk(raw, a.size) {
			v := a.decode(element)
			if v < 0 || v > float64(most) {
				return fmt.Errorf("element %d is %.0f, outside the limits of 0 and %d", len(out), v, most)
			}
			out = append(out, int32(v))
		}
		return nil
	})
	return out, err
}

func (a *npyArray) decode(b []byte) float64 {
	bits := uint64(b[0])
	switch len(b) {
	case 2:
		bits = uint64(a.order.Uint16(b))
	case 4:
		bits = uint64(a.order.Uint32(b))
	case 8:
		bits = a.order.Uint64(b)
	}
	switch unused := 64 - 8*len(b); {
	case a.kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case a.kind == 'u', a.kind == 'b':
		return float64(bits)
	case len(b) == 2:
		return halfFloat(bits)
	case len(b) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func halfFloat(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// readNPY reads a matrix, or a vector as one column.
func (r *reader) readNPY(in io.Reader, fileSize int64) (*Table, error) {
	a, err := openNPY(in, fileSize)
	if err != nil {
		return nil, err
	}
	if len(a.shape) != 1 && len(a.shape) != 2 {
		return nil, fmt.Errorf("the array has %d dimensions, and a matrix has 2", len(a.shape))
	}
	t := &Table{Rows: a.shape[0], Cols: append(a.shape, 1)[1]}
	if err := checkDenseSize(t.Rows, t.Cols); err != nil {
		return nil, err
	}
	if t.Real, t.Imag, err = a.values(); err != nil {
		return nil, err
	}
	if a.byColumn {
		t.Real, t.Imag = byRows(t.Real, t.Rows, t.Cols), byRows(t.Imag, t.Rows, t.Cols)
	}
	return t, r.checkValues(t)
}

// byRows reorders values that are stored column by column, in strips that stay in cache.
func byRows(values []float64, rows, cols int) []float64 {
	if values == nil {
		return nil
	}
	const strip = 32
	out := make([]float64, len(values))
	for first := 0; first < cols; first += strip {
		for i := range rows {
			for j := first; j < min(first+strip, cols); j++ {
				out[i*cols+j] = values[j*rows+i]
			}
		}
	}
	return out
}
