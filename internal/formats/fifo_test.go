//go:build unix

package formats_test

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

func TestWriteIntoAFIFO(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	ft.Must(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() {
		done <- atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "1,2\n")
			return err
		})
	}()
	matrix, _, err := formats.Read(t.Context(), formats.File(path), reading.Options{})
	ft.Must(t, <-done)
	ft.Must(t, err)
	info, err := os.Stat(path)
	ft.Must(t, err)
	if ft.Show(matrix) != "[1 2]" || info.Mode().IsRegular() {
		t.Errorf("read %s from a file of mode %v", ft.Show(matrix), info.Mode())
	}
}
