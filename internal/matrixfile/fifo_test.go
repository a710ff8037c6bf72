//go:build unix

package matrixfile_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/matscale/matscale/internal/atomicfile"
	mf "github.com/matscale/matscale/internal/matrixfile"
)

func TestWriteIntoAFIFO(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() { done <- atomicfile.Write(path, writeText("1,2\n", nil)) }()
	table, err := mf.Read(t.Context(), path, nil, mf.Options{})
	must(t, <-done)
	must(t, err)
	info, err := os.Stat(path)
	must(t, err)
	if show(table) != "[1 2]" || info.Mode().IsRegular() {
		t.Errorf("read %s from a file of mode %v", show(table), info.Mode())
	}
}
