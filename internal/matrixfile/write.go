package matrixfile

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/atomicfile"
)

func outputFormat(path string) (Format, error) {
	if path == "-" {
		return CSV, nil
	}
	format, ok := map[string]Format{".csv": CSV, ".tsv": TSV, ".mtx": MatrixMarket, ".npy": NPY}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return Detect, inFile(path, badOption("the name must end in .csv, .tsv, .mtx or .npy, or be - for standard output"))
	}
	return format, nil
}

// CheckOutput reports whether Write knows the format that path asks for.
func CheckOutput(path string) error {
	_, err := outputFormat(path)
	return err
}

// Write saves t at full precision, in the format of the path's extension. The
// path "-" is CSV on stdout. Only CSV and TSV hold labels.
func Write(path string, stdout io.Writer, t *Table) error {
	format, err := outputFormat(path)
	if err != nil {
		return err
	}
	if format == NPY && t.RowStart != nil && t.Rows*t.Cols > maxDensifyCells {
		return inFile(path, fmt.Errorf(".npy is dense, and %d by %d is beyond the limit of %d cells for a sparse matrix; write .mtx", t.Rows, t.Cols, maxDensifyCells))
	}
	return emit(path, stdout, func(w *bufio.Writer) {
		switch format {
		case MatrixMarket:
			writeMarket(w, t)
		case NPY:
			writeNPY(w, t)
		default:
			newRecords(w, format).table(t)
		}
	})
}

// emit leaves errors to the buffered writer, which keeps the first until Flush.
func emit(path string, stdout io.Writer, write func(*bufio.Writer)) error {
	buffered := func(to io.Writer) error {
		w := bufio.NewWriterSize(to, 256<<10)
		write(w)
		return w.Flush()
	}
	if path == "-" {
		return buffered(stdout)
	}
	return atomicfile.Write(path, buffered)
}

func put(w *bufio.Writer, b []byte) { _, _ = w.Write(b) }

// appendFloat writes the shortest text that reads back as v.
func appendFloat(b []byte, v float64) []byte {
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		return strconv.AppendFloat(b, v, 'f', -1, 64)
	}
	if math.IsInf(v, 1) {
		return append(b, "inf"...)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

// appendValue writes a complex number as NumPy does.
func appendValue(b []byte, v complex128) []byte {
	if imag(v) == 0 {
		return appendFloat(b, real(v))
	}
	b = appendFloat(append(b, '('), real(v))
	if imag(v) > 0 {
		b = append(b, '+')
	}
	return append(appendFloat(b, imag(v)), "j)"...)
}

func writeMarket(w *bufio.Writer, t *Table) {
	field := "real"
	if t.Imag != nil {
		field = "complex"
	}
	endEntry := func(b []byte, v complex128) {
		if b = appendFloat(b, real(v)); t.Imag != nil {
			b = appendFloat(append(b, ' '), imag(v))
		}
		put(w, append(b, '\n'))
	}
	if t.RowStart == nil {
		fmt.Fprintf(w, "%%%%MatrixMarket matrix array %s general\n%d %d\n", field, t.Rows, t.Cols)
		for j := range t.Cols {
			for i := range t.Rows {
				endEntry(w.AvailableBuffer(), t.value(i*t.Cols+j))
			}
		}
		return
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, t.Rows, t.Cols, len(t.Real))
	for e := range t.stored {
		b := append(strconv.AppendInt(w.AvailableBuffer(), int64(e.i+1), 10), ' ')
		endEntry(append(strconv.AppendInt(b, int64(e.j+1), 10), ' '), e.v)
	}
}

func writeNPY(w *bufio.Writer, t *Table) {
	dtype, parts := "<f8", 1
	if t.Imag != nil {
		dtype, parts = "<c16", 2
	}
	// The padding starts the values at byte 128, as NumPy aligns them.
	header := fmt.Sprintf("%-117s\n", fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d, %d), }", dtype, t.Rows, t.Cols))
	put(w, binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), uint16(len(header))))
	put(w, []byte(header))
	row := make([]byte, 8*parts*t.Cols)
	for i := range t.Rows {
		clear(row)
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			element := row[8*parts*t.Column(k):]
			binary.LittleEndian.PutUint64(element, math.Float64bits(t.Real[k]))
			if t.Imag != nil {
				binary.LittleEndian.PutUint64(element[8:], math.Float64bits(t.Imag[k]))
			}
		}
		put(w, row)
	}
}
