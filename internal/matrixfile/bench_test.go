package matrixfile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

func benchmarkRead(b *testing.B, path string, o mf.Options) {
	b.Helper()
	info, err := os.Stat(path)
	must(b, err)
	b.SetBytes(info.Size())
	b.ReportAllocs()
	for b.Loop() {
		_, err := mf.Read(b.Context(), path, nil, o)
		must(b, err)
	}
}

func BenchmarkReadSparse(b *testing.B) {
	const n, entries = 100_000, 1_000_000
	lines, _ := randomEntries(n, entries)
	b.Run("mtx", func(b *testing.B) {
		benchmarkRead(b, tempFile(b, fmt.Sprintln(coordinate, n, n, entries)+lines), mf.Options{})
	})
	b.Run("triplets", func(b *testing.B) { benchmarkRead(b, tempFile(b, lines), format(mf.Triplets)) })
}

func BenchmarkReadDense(b *testing.B) {
	const n = 1000
	random := rand.New(rand.NewPCG(1, 2))
	table := &mf.Table{Rows: n, Cols: n, Real: make([]float64, n*n)}
	for k := range table.Real {
		table.Real[k] = random.Float64()
	}
	for _, extension := range []string{"csv", "mtx", "npy"} {
		b.Run(extension, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "a."+extension)
			must(b, mf.Write(path, nil, table))
			benchmarkRead(b, path, mf.Options{})
		})
	}
}
