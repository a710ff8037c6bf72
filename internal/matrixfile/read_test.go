package matrixfile_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

func TestPackedFiles(t *testing.T) {
	packed := gzipped(t, "1,2\n3,4\n")
	run(t, []example{
		{name: "gzip", file: packed, want: "[1 2; 3 4]"},
		{name: "bzip2", file: "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x93\xb7\x0d\x0c\x00\x00\x02\x58\x00\x00\x10\x00\x04\x3c\x00\x20\x00\x30\xc0\x08\x69\xb2\x88\x23\x27\x8b\xb9\x22\x9c\x28\x48\x49\xdb\x86\x86\x00", want: "[1 2; 3 4]"},
		{name: "gzip of npy", file: gzipped(t, npy("<f8", "1, 1", 2.)), want: "[2]"},
		{name: "cut off", file: packed[:len(packed)-4], err: "cannot unpack"},
	})
}

func TestSmallFilesCannotDemandMuchMemory(t *testing.T) {
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	_, err := z.CreateRaw(&zip.FileHeader{Name: "a.npy", UncompressedSize64: 1 << 33})
	must(t, errors.Join(err, z.Close()))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run(t, []example{
		{name: "dimensions", file: coordinate + "2000000000 2000000000 1\n1 1 1\n", err: "limit of 100000000"},
		{name: "dimensions for few entries", file: coordinate + "90000000 90000000 1\n1 1 1\n", err: "limit is 1000000"},
		{name: "entries", file: coordinate + "90000000 90000000 900000000\n1 1 1\n", err: "900000000 entries"},
		{name: "array", file: banner + "array real general\n30000 30000\n1\n", err: "900000000 entries"},
		{name: "index", file: "1 1 1\n2000000000 1 1\n", err: "beyond the limit"},
		{name: "npy", file: npy("<f8", "30000, 30000", 1.), err: "900000000 values"},
		{name: "zip", file: bomb.String(), err: "unpacks to more than the limit"},
		{name: "gzip", file: strings.Repeat(gzipped(t, strings.Repeat("#"+strings.Repeat(" ", 4094)+"\n", 256)), 200), err: "unpacks to more than the limit"},
	})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 100<<20 {
		t.Errorf("allocated %d MiB", used>>20)
	}
}

func TestCancellationEndsAStalledRead(t *testing.T) {
	stdin, writer := io.Pipe()
	defer func() { must(t, writer.Close()) }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = writer.Write([]byte("1,2\n"))
		cancel()
	}()
	if _, err := mf.Read(ctx, "-", stdin, mf.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestProgressReachesTheSize(t *testing.T) {
	var last [2]int64
	_, err := mf.Read(t.Context(), tempFile(t, "1,2\n"), nil, mf.Options{Progress: func(read, total int64) { last = [2]int64{read, total} }})
	if err != nil || last != [2]int64{4, 4} {
		t.Errorf("progress %v, error %v", last, err)
	}
}

func TestErrorsTellFlagsFromFiles(t *testing.T) {
	read := func(o mf.Options) error {
		_, err := mf.Read(t.Context(), "missing.csv", nil, o)
		return err
	}
	_, badFormat := mf.ParseFormat("doc")
	_, badDecimal := mf.ParseDecimal("dot")
	_, _, badList := mf.ReadTargets(t.Context(), "1,,2", 3, nil, mf.Options{})
	for i, err := range []error{
		badFormat, badDecimal, badList, mf.CheckOutput("out.doc"),
		read(mf.Options{Range: "B2"}), read(mf.Options{Range: "C3:B2"}), read(mf.Options{Encoding: "runes"}),
	} {
		if !errors.Is(err, mf.ErrOption) {
			t.Errorf("error %d is %v, want a wrong option", i, err)
		}
	}
	if err := read(mf.Options{}); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "missing.csv: ") {
		t.Errorf("error %v", err)
	}
}

func TestFormatNamesMatchTheConstants(t *testing.T) {
	for name, want := range map[string]mf.Format{"auto": mf.Detect, "TSV": mf.TSV, "header+labels": mf.Labelled, "triplets": mf.Triplets, "xlsx": mf.XLSX} {
		if got, err := mf.ParseFormat(name); got != want || err != nil {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}
