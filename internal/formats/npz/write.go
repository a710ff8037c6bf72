package npz

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/table"
)

// write saves compressed rows as scipy.sparse.save_npz does. A dense table loses its zeros.
func write(w *bufio.Writer, t *table.Table) {
	starts, cols := []int32{0}, []int32{}
	var data []float64
	for i := range t.Rows {
		for k, end := t.Span(i); k < end; k++ {
			if t.RowStart == nil && t.Value(k) == 0 {
				continue
			}
			cols = append(cols, int32(t.Column(k)))
			data = append(data, t.Real[k])
			if t.Imag != nil {
				data = append(data, t.Imag[k])
			}
		}
		starts = append(starts, int32(len(cols)))
	}
	dtype := "<f8"
	if t.Imag != nil {
		dtype = "<c16"
	}
	archive := zip.NewWriter(w)
	putArray(archive, "format", "|S3", "()", []byte("csr"))
	putArray(archive, "shape", "<i8", vector(2), []int64{int64(t.Rows), int64(t.Cols)})
	putArray(archive, "indptr", "<i4", vector(len(starts)), starts)
	putArray(archive, "indices", "<i4", vector(len(cols)), cols)
	putArray(archive, "data", dtype, vector(len(cols)), data)
	_ = archive.Close()
}

// writeFactors saves the logarithms alone, as a factor may lie beyond float64.
func writeFactors(w *bufio.Writer, _ *table.Table, logRows, logCols []float64) {
	archive := zip.NewWriter(w)
	putArray(archive, "log_u", "<f8", vector(len(logRows)), logRows)
	putArray(archive, "log_v", "<f8", vector(len(logCols)), logCols)
	_ = archive.Close()
}

func vector(length int) string { return fmt.Sprintf("(%d,)", length) }

func putArray[T byte | int32 | int64 | float64](archive *zip.Writer, name, dtype, shape string, values []T) {
	format.PutMember(archive, name+".npy", func(w *bufio.Writer) {
		npy.WriteHeader(w, dtype, shape)
		_ = binary.Write(w, binary.LittleEndian, values)
	})
}
