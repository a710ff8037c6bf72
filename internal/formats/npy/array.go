package npy

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/table"
)

// Array is an array whose header has been read and whose values come next.
type Array struct {
	in       io.Reader
	order    binary.ByteOrder
	kind     byte // NumPy's letter: b, i, u, f, c, S or U
	size     int  // of one element, in bytes
	byColumn bool
	shape    []int
	count    int
	sized    bool // the file is known to be long enough

	given int       // the elements that NextRow has returned
	held  []float64 // for NextRow, in the order of the rows
}

var (
	typeField  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248]|f16|c8|c16|c32|[SU]\d)['"]`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)

	errHeader = errors.New("the .npy header is damaged or cut off")
	errType   = errors.New("the array does not hold plain numbers (it may hold objects, records or text); " +
		"save it after astype(float), or a sparse matrix with scipy.sparse.save_npz")
)

// Open reads an array's header. fileSize is 0 when it is not known.
func Open(in io.Reader, fileSize int64) (*Array, error) {
	header, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	dtype := typeField.FindStringSubmatch(header)
	order := orderField.FindStringSubmatch(header)
	shape := shapeField.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return nil, errHeader
	}
	if dtype == nil {
		return nil, errType
	}
	a := &Array{
		in:       in,
		order:    binary.LittleEndian,
		kind:     dtype[2][0],
		byColumn: order[1] == "True",
		count:    1,
		sized:    fileSize > 0,
	}
	a.size, _ = strconv.Atoi(dtype[2][1:]) // the pattern admits only digits
	if dtype[1] == ">" {
		a.order = binary.BigEndian
	}
	for _, word := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.Atoi(word)
		if err != nil || n > table.MaxEntries || a.count*n > table.MaxEntries {
			return nil, message.Errorf("the shape %s is %w", message.Quote(shape[1]), table.ErrTooMany)
		}
		a.shape = append(a.shape, n)
		a.count *= n
	}
	if a.sized && int64(a.count*a.size) > fileSize {
		return nil, message.Errorf("the header declares %s, but the file has only %d bytes",
			message.Count(a.count, "value", "values"), fileSize)
	}
	return a, nil
}

func readHeader(in io.Reader) (string, error) {
	var start [12]byte
	if _, err := io.ReadFull(in, start[:10]); err != nil || string(start[:6]) != magic {
		return "", errors.New("this is not a NumPy .npy file")
	}
	if start[6] > 1 { // later versions give the length in four bytes
		if _, err := io.ReadFull(in, start[10:]); err != nil {
			return "", errHeader
		}
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > math.MaxUint16 {
		return "", errHeader
	}
	header := make([]byte, length)
	if _, err := io.ReadFull(in, header); err != nil {
		return "", errHeader
	}
	return string(header), nil
}

func (a *Array) fill(b []byte) error {
	_, err := io.ReadFull(a.in, b)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return message.Errorf("the file ends before the %s that its header declares",
			message.Count(a.count, "value", "values"))
	}
	return err
}

// finish reads to the end, which is where gzip and zip verify their checksums.
func (a *Array) finish() error {
	n, err := io.CopyN(io.Discard, a.in, 1)
	if n > 0 {
		return errors.New("more data follows the array; save one array in each .npy file")
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

const step = 1 << 16

// blocks passes the elements to use, a few at a time.
func (a *Array) blocks(use func(raw []byte) error) error {
	if a.kind == 'S' || a.kind == 'U' {
		return errType
	}
	buffer := make([]byte, min(a.count, step)*a.size)
	for left := a.count; left > 0; left -= step {
		raw := buffer[:min(left, step)*a.size]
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
func (a *Array) capacity() int {
	if a.sized {
		return a.count
	}
	return min(a.count, step)
}

// Len returns the number of elements.
func (a *Array) Len() int { return a.count }

// Shape returns the length of each dimension.
func (a *Array) Shape() []int { return a.shape }

// Strides returns, for each dimension, how far apart its neighbours are among the elements.
func (a *Array) Strides() []int {
	strides := make([]int, len(a.shape))
	stride := 1
	for k := range a.shape {
		if !a.byColumn {
			k = len(a.shape) - 1 - k
		}
		strides[k] = stride
		stride *= a.shape[k]
	}
	return strides
}

// IsBoolean reports whether the elements are true and false.
func (a *Array) IsBoolean() bool { return a.kind == 'b' }

// ShortText reads an array that holds a word in ASCII, as bytes or as UTF-32.
func (a *Array) ShortText() (string, error) {
	raw, err := io.ReadAll(io.LimitReader(a.in, 64))
	return strings.ReplaceAll(string(raw), "\x00", ""), err
}

// Values reads the elements. im is nil unless they are complex.
func (a *Array) Values() (re, im []float64, err error) {
	re = make([]float64, 0, a.capacity())
	native := a.order.Uint16([]byte{1, 0}) == binary.NativeEndian.Uint16([]byte{1, 0})
	if a.sized && a.kind == 'f' && a.size == 8 && native {
		re = re[:a.count]
		if err := a.fill(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(re))), 8*len(re))); err != nil {
			return nil, nil, err
		}
		return re, nil, a.finish()
	}
	err = a.blocks(func(raw []byte) (err error) {
		size := a.size
		if size == 32 || size == 16 && a.kind == 'f' {
			if raw, err = narrow(raw, a.order); err != nil {
				return err
			}
			size /= 2
		}
		for element := range slices.Chunk(raw, size) {
			if a.kind == 'c' {
				re = append(re, a.decode(element[:size/2]))
				im = append(im, a.decode(element[size/2:]))
			} else {
				re = append(re, a.decode(element))
			}
		}
		return nil
	})
	return re, im, err
}

// Integers reads whole numbers from least to most.
func (a *Array) Integers(least, most int) ([]int32, error) {
	out := make([]int32, 0, a.capacity())
	if a.kind != 'i' && a.kind != 'u' {
		return nil, errors.New("the array does not hold integers")
	}
	err := a.blocks(func(raw []byte) error {
		for element := range slices.Chunk(raw, a.size) {
			v := a.decode(element)
			if v < float64(least) || v > float64(most) {
				return message.Errorf("element %d is %.0f, outside the limits of %d and %d", len(out), v, least, most)
			}
			out = append(out, int32(v))
		}
		return nil
	})
	return out, err
}

func (a *Array) decode(b []byte) float64 {
	bits := uint64(b[0])
	switch len(b) {
	case 2:
		bits = uint64(a.order.Uint16(b))
	case 4:
		bits = uint64(a.order.Uint32(b))
	case 8:
		bits = a.order.Uint64(b)
	}
	switch {
	case a.kind == 'i':
		unused := 64 - 8*len(b)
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
	sign := 1 - 2*float64(bits>>15)
	exponent := int(bits >> 10 & 31)
	fraction := float64(bits & 1023)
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
