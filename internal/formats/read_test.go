package formats_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/targets"
)

func gzipped(tb testing.TB, content string) string {
	tb.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(content))
	ft.Must(tb, err)
	ft.Must(tb, w.Close())
	return b.String()
}

func TestPackedFiles(t *testing.T) {
	packed := gzipped(t, "1,2\n3,4\n")
	ft.Run(t, []ft.Example{
		{Name: "gzip", File: packed, Want: "[1 2; 3 4]"},
		{
			Name: "bzip2",
			File: "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x93\xb7\x0d\x0c\x00\x00\x02\x58\x00\x00\x10\x00\x04" +
				"\x3c\x00\x20\x00\x30\xc0\x08\x69\xb2\x88\x23\x27\x8b\xb9\x22\x9c\x28\x48\x49\xdb\x86\x86\x00",
			Want: "[1 2; 3 4]",
		},
		{Name: "gzip of npy", File: gzipped(t, ft.NPY("<f8", "1, 1", 2.)), Want: "[2]"},
		{Name: "padded gzip", File: packed + strings.Repeat("\x00", 512), Want: "[1 2; 3 4]"},
		{Name: "several members", File: packed + gzipped(t, "") + "\x00" + gzipped(t, "5,6"), Want: "[1 2; 3 4; 5 6]"},
		{Name: "text after the padding", File: packed + "\x005,6\n7,8\n9,10\n", Err: "cannot unpack"},
		{Name: "cut off", File: packed[:len(packed)-4], Err: "cannot unpack"},
	})
}

func TestATridiagonalMatrixIsNoBomb(t *testing.T) {
	const n = 3500
	var packed bytes.Buffer
	z := zip.NewWriter(&packed)
	w, err := z.Create("a.npy")
	ft.Must(t, err)
	_, err = io.WriteString(w, ft.NPY[float64]("<f8", "3500, 3500"))
	ft.Must(t, err)
	row := make([]byte, 8*n)
	for i := range n {
		clear(row)
		for j := max(i-1, 0); j < min(i+2, n); j++ {
			row[8*j+7] = 0x40 // the number 2
		}
		_, err = w.Write(row)
		ft.Must(t, err)
	}
	ft.Must(t, z.Close())
	matrix, _, err := formats.Read(t.Context(), ft.Text(packed.String()), reading.Options{})
	ft.Must(t, err)
	sum := 0.0
	for _, v := range matrix.Real {
		sum += v
	}
	if sum != 2*(3*n-2) {
		t.Errorf("the entries sum to %v", sum)
	}
}

func TestSmallFilesCannotDemandMuchMemory(t *testing.T) {
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	_, err := z.CreateRaw(&zip.FileHeader{Name: "a.npy", UncompressedSize64: 1 << 33})
	ft.Must(t, errors.Join(err, z.Close()))
	comments := gzipped(t, strings.Repeat("#"+strings.Repeat(" ", 4094)+"\n", 256))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	ft.Run(t, []ft.Example{
		{Name: "dimensions", File: ft.Coordinate + "2000000000 2000000000 1\n1 1 1\n", Err: "limit of 100000000"},
		{
			Name: "dimensions for few entries", File: ft.Coordinate + "90000000 90000000 1\n1 1 1\n",
			Err: "limit is 1000000",
		},
		{Name: "entries", File: ft.Coordinate + "90000000 90000000 900000000\n1 1 1\n", Err: "900000000 entries"},
		{Name: "array", File: ft.Banner + "array real general\n30000 30000\n1\n", Err: "900000000 entries"},
		{Name: "index", File: "1 1 1\n2000000000 1 1\n", Err: "beyond the limit"},
		{Name: "npy", File: ft.NPY("<f8", "30000, 30000", 1.), Err: "900000000 values"},
		{Name: "zip", File: bomb.String(), Err: "unpacks to more than the limit"},
		{Name: "gzip", File: strings.Repeat(comments, 400), Err: "unpacks to more than the limit"},
	})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 100<<20 {
		t.Errorf("allocated %d MiB", used>>20)
	}
}

func TestCancellationEndsAStalledRead(t *testing.T) {
	stdin, writer := io.Pipe()
	defer func() { ft.Must(t, writer.Close()) }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = writer.Write([]byte("1,2\n"))
		cancel()
	}()
	if _, _, err := formats.Read(ctx, formats.Stream("", stdin), reading.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestProgressReachesTheSize(t *testing.T) {
	var last [2]int64
	o := reading.Options{Progress: func(read, total int64) { last = [2]int64{read, total} }}
	_, _, err := formats.Read(t.Context(), formats.File(ft.TempFile(t, "1,2\n")), o)
	if err != nil || last != [2]int64{4, 4} {
		t.Errorf("progress %v, error %v", last, err)
	}
}

func TestErrorsTellOptionsFromFiles(t *testing.T) {
	read := func(o reading.Options) error {
		_, _, err := formats.Read(t.Context(), formats.File("missing.csv"), o)
		return err
	}
	_, badFormat := formats.ParseFormat("doc")
	_, badDecimal := formats.ParseDecimal("dot")
	_, _, badList := targets.NewSource("1,,2").Load(t.Context(), reading.Options{}).Match(reading.Lines{N: 3})
	for i, err := range []error{
		badFormat, badDecimal, badList, formats.CheckOutput("out.doc"),
		read(reading.Options{Range: "B2"}), read(reading.Options{Range: "C3:B2"}),
		read(reading.Options{Encoding: "runes"}),
	} {
		if !errors.Is(err, message.ErrOption) {
			t.Errorf("error %d is %v, want a wrong option", i, err)
		}
	}
	err := read(reading.Options{})
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "missing.csv: ") {
		t.Errorf("error %v", err)
	}
}

func TestFormatNamesMatchTheConstants(t *testing.T) {
	for name, want := range map[string]reading.Format{
		"auto": reading.Detect, "TSV": reading.TSV, "header+labels": reading.Labelled, "triplets": reading.Triplets,
		"xlsx": "xlsx",
	} {
		if got, err := formats.ParseFormat(name); got != want || err != nil {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}
