package formats_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func benchmarkRead(b *testing.B, path string, o reading.Options) {
	b.Helper()
	info, err := os.Stat(path)
	ft.Must(b, err)
	b.SetBytes(info.Size())
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := formats.Read(b.Context(), formats.File(path), o)
		ft.Must(b, err)
	}
}

func BenchmarkReadSparse(b *testing.B) {
	const n, entries = 100_000, 1_000_000
	lines, _ := ft.RandomEntries(n, entries)
	b.Run("mtx", func(b *testing.B) {
		benchmarkRead(b, ft.TempFile(b, fmt.Sprintln(ft.Coordinate, n, n, entries)+lines), reading.Options{})
	})
	b.Run("triplets", func(b *testing.B) { benchmarkRead(b, ft.TempFile(b, lines), ft.Format(reading.Triplets)) })
}

func BenchmarkReadDense(b *testing.B) {
	const n = 1000
	random := rand.New(rand.NewPCG(1, 2))
	matrix := &table.Table{Rows: n, Cols: n, Real: make([]float64, n*n)}
	for k := range matrix.Real {
		matrix.Real[k] = random.Float64()
	}
	for _, extension := range []string{"csv", "mtx", "npy"} {
		b.Run(extension, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "a."+extension)
			ft.Must(b, formats.WriteFile(path, nil, matrix))
			benchmarkRead(b, path, reading.Options{})
		})
	}
}
